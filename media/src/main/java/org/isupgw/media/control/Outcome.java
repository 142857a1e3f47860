package org.isupgw.media.control;

import org.isupgw.media.ControlTap;

/** Hears one of "answered", "unanswered" and "unsent" of a command, once. */
public interface Outcome<R> {
  void answered(R response);

  /** It was sent as often as its patience allows, and may or may not have been carried out. */
  void unanswered();

  /** It has never left: it was no longer wanted, the gateway went down, or the queue was full. */
  default void unsent() {
    unanswered();
  }

  /** A final response has come after all. */
  default void answeredLate(R response) {}

  /** Asked when the command is handed over, and at each {@link Transactions#review}. */
  Urgency urgency();

  /** Asked of a command that has had to wait. If it is not wanted, it is not sent. */
  default boolean isWanted() {
    return true;
  }

  /** The endpoint by which {@link Transactions#review} finds the command; empty for none. */
  default String endpoint() {
    return "";
  }

  /** Who is shown the command and its responses. */
  default ControlTap tap() {
    return ControlTap.NONE;
  }
}
