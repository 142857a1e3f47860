package org.isupgw.media.builtin;

import java.time.Duration;

/** The packet loss state of a pseudowire (RFC 5086 6.2.2), and whether its span is down (6.3). */
final class SpanAlarms {
  /** Told on the media thread. */
  interface Listener {
    void down(String reason);

    void up();
  }

  /** No more than this counts for one look, so that a stall of this process is not silence. */
  private static final long LONGEST_STEP_NANOS = 20_000_000;

  private static final long LOSS_NANOS = 20_000_000;
  private static final int PACKETS_TO_LOSE = 3;
  private static final int PACKETS_TO_RECOVER = 3;
  private static final long NANOS_TO_COME_UP = 1_000_000_000;

  /** A far end that has missed our packets may hold its own back, or set the L bit, for a while. */
  private static final long NANOS_TO_SETTLE = 10_000_000_000L;

  private final Listener listener;
  private long holdOff;
  private long longestStep;
  private long lossAfter;
  private boolean everHeard;
  private boolean trunkFailed;
  private boolean loss;
  private boolean down;
  private int recovered;
  private long silence;

  /** For how much longer no fault counts. */
  private long settling;

  /** For how long the state has been at odds with {@code down}. */
  private long pending;

  SpanAlarms(long periodNanos, Duration holdOff, Listener listener) {
    this.listener = listener;
    setHoldOff(holdOff);
    setPeriod(periodNanos);
  }

  void setHoldOff(Duration time) {
    holdOff = time.toNanos();
  }

  void setPeriod(long periodNanos) {
    longestStep = Math.max(LONGEST_STEP_NANOS, periodNanos);
    lossAfter = Math.max(LOSS_NANOS, PACKETS_TO_LOSE * periodNanos);
  }

  /** Calls have been on the span through a gap in our packets. */
  void resumed() {
    settling = NANOS_TO_SETTLE;
  }

  /** Whether packets have come, and the span is not down. */
  boolean hasWorked() {
    return everHeard && !down;
  }

  /** Whether it has worked, and is not halfway to going down for silence. */
  boolean isHeard() {
    return hasWorked() && silence < Math.max(lossAfter, holdOff / 2);
  }

  /** A packet of the pseudowire has come, with or without the L bit. */
  void heard(boolean failed) {
    everHeard = true;
    trunkFailed = failed;
    silence = 0;
    if (loss && ++recovered >= PACKETS_TO_RECOVER) {
      loss = false;
    }
  }

  void elapse(long nanos) {
    long step = Math.min(nanos, longestStep);
    if (silence >= lossAfter) {
      loss = true;
      recovered = 0;
    }
    silence += step;
    settling = Math.max(0, settling - step);
    boolean faulty = settling == 0 && everHeard && (loss || trunkFailed);
    pending = faulty == down ? 0 : pending + step;
    if (down && pending >= NANOS_TO_COME_UP) {
      down = false;
      pending = 0;
      listener.up();
    } else if (faulty && !down && pending >= holdOff) {
      down = true;
      pending = 0;
      listener.down(loss ? "its pseudowire is silent" : "the far end reports a failed E1 (L bit)");
    }
  }

  /** Whether our packets are to carry the R bit. */
  boolean packetLoss() {
    return loss;
  }
}
