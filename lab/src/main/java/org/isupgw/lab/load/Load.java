package org.isupgw.lab.load;

import java.time.Duration;

/**
 * Calls at a fixed rate, whatever becomes of those before. The called party rings at once and
 * answers, and the caller hangs up.
 *
 * @param rate calls a second, in both directions together
 * @param ring from the ringing to the answer; it is not counted as set-up delay
 * @param hold from the answer to the release
 * @param patience the longest wait for the answer, and again for the release of both ends
 */
public record Load(
    double rate,
    long calls,
    Duration ring,
    Duration hold,
    Duration patience,
    Origin origin,
    double priorityShare,
    double emergencyShare) {

  private static final Duration UNTIL_STOPPED = Duration.ofDays(365);

  /** The side that calls. */
  public enum Origin {
    SIP,
    ISUP,
    /** Each in turn. */
    BOTH
  }

  public Load {
    if (!(rate > 0) || calls < 1 || hold.isNegative() || priorityShare + emergencyShare > 1) {
      throw new IllegalArgumentException("a load needs a rate, a call, and shares of at most 1");
    }
  }

  /**
   * Ordinary calls from both sides, answered at once and held for 200 ms, with a patience of 32 s.
   */
  public static Load of(double rate, long calls) {
    return new Load(
        rate,
        calls,
        Duration.ZERO,
        Duration.ofMillis(200),
        Duration.ofSeconds(32),
        Origin.BOTH,
        0,
        0);
  }

  public static Load of(double rate, Duration time) {
    return of(rate, Math.max(1, Math.round(rate * time.toMillis() / 1000)));
  }

  public Load ringing(Duration time) {
    return new Load(rate, calls, time, hold, patience, origin, priorityShare, emergencyShare);
  }

  public Load holding(Duration time) {
    return new Load(rate, calls, ring, time, patience, origin, priorityShare, emergencyShare);
  }

  /** The calls stay up until {@link Run#stop}. */
  public Load standing() {
    return holding(UNTIL_STOPPED);
  }

  public Load waiting(Duration time) {
    return new Load(rate, calls, ring, hold, time, origin, priorityShare, emergencyShare);
  }

  public Load from(Origin side) {
    return new Load(rate, calls, ring, hold, patience, side, priorityShare, emergencyShare);
  }

  /** The shares, from 0 to 1, of priority calls and of emergency calls. */
  public Load urgent(double priority, double emergency) {
    return new Load(rate, calls, ring, hold, patience, origin, priority, emergency);
  }
}
