package org.isupgw.call.sip;

import java.time.Duration;
import java.util.function.IntSupplier;
import org.isupgw.config.SipConfig.Limits;
import org.isupgw.runtime.RateLimiter;
import org.isupgw.runtime.Scheduler;

/** The calls of one peer in one direction, as far as its limits need them counted. */
final class Allowance {
  final int maxCalls;
  final int maxRate;

  private final IntSupplier calls;
  private final Scheduler clock;
  private final RateLimiter.Window starts;

  Allowance(int maxCalls, int maxRate, IntSupplier calls, Scheduler clock) {
    this.maxCalls = maxCalls;
    this.maxRate = maxRate;
    this.calls = calls;
    this.clock = clock;
    starts = RateLimiter.atMost(maxRate, Duration.ofSeconds(1));
  }

  void keepPaceOf(Allowance former) {
    starts.keepPaceOf(former.starts);
  }

  /** Counts a call against the rate. */
  void charge() {
    if (maxRate != Limits.NONE) {
      starts.charge(clock.nanos());
    }
  }

  /** How many are in progress. */
  int calls() {
    return calls.getAsInt();
  }

  boolean isTooFast() {
    return !starts.allows(clock.nanos());
  }
}
