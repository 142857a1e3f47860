package org.isupgw.inap.ops;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which digits to collect. Times are whole seconds.
 *
 * @param endOfReply like {@code cancel} and {@code start}, one or two keys: 0-9, star or hash
 * @param interruptible the first digit stops the prompt
 * @param voiceInformation the digits are spoken, not keyed
 * @param voiceBack the digits are read back to the caller
 */
public record CollectedDigits(
    int minimum,
    int maximum,
    @Nullable String endOfReply,
    @Nullable String cancel,
    @Nullable String start,
    @Nullable Duration firstDigitTimeout,
    @Nullable Duration interDigitTimeout,
    ErrorTreatment errorTreatment,
    boolean interruptible,
    boolean voiceInformation,
    boolean voiceBack) {

  /** What follows input that is wrong or missing. */
  public enum ErrorTreatment {
    REPORT_ERROR,
    HELP,
    REPEAT_PROMPT
  }

  /** So many digits, and all else by default. */
  public static CollectedDigits of(int minimum, int maximum) {
    return new CollectedDigits(
        minimum,
        maximum,
        null,
        null,
        null,
        null,
        null,
        ErrorTreatment.REPORT_ERROR,
        true,
        false,
        false);
  }

  public CollectedDigits withEndOfReply(@Nullable String endOfReply) {
    return edit(draft -> draft.endOfReply = endOfReply);
  }

  public CollectedDigits withCancel(@Nullable String cancel) {
    return edit(draft -> draft.cancel = cancel);
  }

  public CollectedDigits withStart(@Nullable String start) {
    return edit(draft -> draft.start = start);
  }

  public CollectedDigits withFirstDigitTimeout(@Nullable Duration firstDigitTimeout) {
    return edit(draft -> draft.firstDigitTimeout = firstDigitTimeout);
  }

  public CollectedDigits withInterDigitTimeout(@Nullable Duration interDigitTimeout) {
    return edit(draft -> draft.interDigitTimeout = interDigitTimeout);
  }

  public CollectedDigits withErrorTreatment(ErrorTreatment errorTreatment) {
    return edit(draft -> draft.errorTreatment = errorTreatment);
  }

  public CollectedDigits withInterruptible(boolean interruptible) {
    return edit(draft -> draft.interruptible = interruptible);
  }

  private CollectedDigits edit(Consumer<Draft> change) {
    Draft d = new Draft();
    change.accept(d);
    return new CollectedDigits(
        d.minimum,
        d.maximum,
        d.endOfReply,
        d.cancel,
        d.start,
        d.firstDigitTimeout,
        d.interDigitTimeout,
        d.errorTreatment,
        d.interruptible,
        d.voiceInformation,
        d.voiceBack);
  }

  /** A copy that can be changed. */
  private final class Draft {
    int minimum = minimum();
    int maximum = maximum();
    @Nullable String endOfReply = endOfReply();
    @Nullable String cancel = cancel();
    @Nullable String start = start();
    @Nullable Duration firstDigitTimeout = firstDigitTimeout();
    @Nullable Duration interDigitTimeout = interDigitTimeout();
    ErrorTreatment errorTreatment = errorTreatment();
    boolean interruptible = interruptible();
    boolean voiceInformation = voiceInformation();
    boolean voiceBack = voiceBack();
  }
}
