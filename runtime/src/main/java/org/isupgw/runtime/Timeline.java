package org.isupgw.runtime;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The time of one call. It begins at a reading of the wall clock and counts on by the monotonic
 * one, and the next process takes it up where this one left it. So a deadline on it can be saved,
 * and a clock that is set during the call moves no timer and changes no duration.
 */
public final class Timeline {
  private final Scheduler scheduler;
  private final Instant origin;
  private final long originNanos;

  /** Makes one that reads {@code now} at this moment. */
  public Timeline(Scheduler scheduler, Instant now) {
    this.scheduler = scheduler;
    origin = now.truncatedTo(ChronoUnit.MILLIS);
    originNanos = scheduler.nanos();
  }

  public Instant now() {
    return at(scheduler.nanos());
  }

  /** The moment of a reading of {@link Scheduler#nanos}, cut to milliseconds since the origin. */
  public Instant at(long nanos) {
    return origin.plusMillis((nanos - originNanos) / 1_000_000);
  }

  /** Empty unless the timer is running. */
  public Optional<Instant> deadlineOf(Timer timer) {
    OptionalLong due = timer.deadline();
    return due.isPresent() ? Optional.of(at(due.getAsLong())) : Optional.empty();
  }

  /** Zero for a deadline that has passed. */
  public Duration until(Instant deadline) {
    Duration left = Duration.between(now(), deadline);
    return left.isNegative() ? Duration.ZERO : left;
  }
}
