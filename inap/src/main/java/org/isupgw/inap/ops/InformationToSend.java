package org.isupgw.inap.ops;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the caller is to hear or see. Times are whole seconds. */
public sealed interface InformationToSend {
  /**
   * An announcement. It ends with its repetitions or its duration, whichever comes first.
   *
   * @param repetitions how often it is played in all, 1 to 127
   * @param duration of all repetitions and intervals together; zero is without end
   * @param interval the pause between repetitions
   */
  record Inband(
      MessageId message,
      @Nullable Integer repetitions,
      @Nullable Duration duration,
      @Nullable Duration interval)
      implements InformationToSend {
    /** One elementary message. */
    public static Inband of(int messageId) {
      return new Inband(new MessageId.Elementary(List.of(messageId)), null, null, null);
    }
  }

  /**
   * A tone.
   *
   * @param duration zero is without end
   */
  record Tone(int id, @Nullable Duration duration) implements InformationToSend {}

  /** IA5 text for the caller's display. */
  record Display(String text) implements InformationToSend {}
}
