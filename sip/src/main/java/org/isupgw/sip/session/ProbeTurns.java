package org.isupgw.sip.session;

import java.time.Duration;
import org.isupgw.runtime.Scheduler;

/**
 * Spreads the first probes of a start over time. To write one for each of many thousand dialogs
 * would keep the links down, and their replies would crowd out the calls' own messages.
 */
final class ProbeTurns {
  static final int AT_ONCE = 200;
  static final Duration SPACING = Duration.ofMillis(1);

  private final Scheduler clock;

  /** When all that have been given a turn will have had it. */
  private long drained;

  ProbeTurns(Scheduler clock) {
    this.clock = clock;
    drained = clock.nanos();
  }

  /** How long one more probe is to wait. */
  Duration next() {
    long now = clock.nanos();
    long ahead = Math.max(0, drained - now);
    drained = now + ahead + SPACING.toNanos();
    return Duration.ofNanos(Math.max(0, drained - now - AT_ONCE * SPACING.toNanos()));
  }
}
