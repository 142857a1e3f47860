package org.isupgw.inap.ops;

import java.time.Duration;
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
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withCancel(@Nullable String cancel) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withStart(@Nullable String start) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withFirstDigitTimeout(@Nullable Duration firstDigitTimeout) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withInterDigitTimeout(@Nullable Duration interDigitTimeout) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withErrorTreatment(ErrorTreatment errorTreatment) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }

  public CollectedDigits withInterruptible(boolean interruptible) {
    return new CollectedDigits(
        minimum,
        maximum,
        endOfReply,
        cancel,
        start,
        firstDigitTimeout,
        interDigitTimeout,
        errorTreatment,
        interruptible,
        voiceInformation,
        voiceBack);
  }
}
