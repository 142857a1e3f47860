package org.isupgw.media.control;

import java.util.concurrent.TimeUnit;

/**
 * How long the gateway takes to respond: the average delay and the average deviation of RFC 3435
 * 3.5.3 and RFC 3525 D.1.3. All times are in nanoseconds.
 */
final class RoundTrip {
  /** The longest wait before a retransmission that both of them suggest. */
  static final long MAX_WAIT = TimeUnit.SECONDS.toNanos(4);

  private static final int DEVIATIONS = 4;

  private boolean measured;
  private long average;
  private long deviation;
  private long backedOff;

  /** Takes the delay of a command that was sent once. */
  void measure(long delay) {
    if (measured) {
      deviation += (Math.abs(delay - average) - deviation) / 4;
      average += (delay - average) / 8;
    } else {
      measured = true;
      average = delay;
      deviation = delay / 4;
    }
    backedOff = 0;
  }

  /**
   * A command was answered only after a repeat, and nobody knows which copy that was for. If the
   * gateway has become slower than our wait, only a longer one can measure it again.
   */
  void backOff(long waited) {
    backedOff = Math.max(backedOff, 2 * waited);
  }

  long average() {
    return average;
  }

  /** How long a response may take before the command is taken to be lost. */
  long limit() {
    // A steady gateway has no deviation, and would be sent a repeat as its response is due.
    long margin = Math.max(DEVIATIONS * deviation, average / 2);
    return Math.min(MAX_WAIT, Math.max(backedOff, average + margin));
  }
}
