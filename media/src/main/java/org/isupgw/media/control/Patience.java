package org.isupgw.media.control;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * How long a command is tried once it has been sent. The first wait doubles with each repeat.
 *
 * @param firstWait in milliseconds; longer toward a gateway that is known to take longer
 */
public record Patience(long firstWait, int retransmissions) {
  /**
   * Gives up after 3.2 to 6.2 s on a quick gateway, well within T-MAX, since a caller is waiting.
   */
  public static final Patience NORMAL = new Patience(200, 4);

  /** LONGTRAN-TIMER (RFC 3435 3.5.6), and as many retransmissions with it as end within T-MAX. */
  static final Patience AFTER_PROVISIONAL = new Patience(5000, 2);

  /** One copy, for a command that is sent anew when that time is over. */
  static Patience once(Duration wait) {
    return new Patience(wait.toMillis(), 0);
  }

  /** In nanoseconds, toward a gateway whose responses may take that many. */
  long firstWait(long measured) {
    long least = TimeUnit.MILLISECONDS.toNanos(firstWait);
    return retransmissions == 0 ? least : Math.max(least, measured);
  }
}
