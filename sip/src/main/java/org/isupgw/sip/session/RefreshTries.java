package org.isupgw.sip.session;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.session.SavedSession.Overdue;
import org.jspecify.annotations.Nullable;

/**
 * The tries of one refresh, from when it falls due until a 2xx. They must be in time, and must not
 * go on without pause (RFC 4028 10).
 */
final class RefreshTries {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);

  /** The time that a last try has to get through. */
  private static final Duration AHEAD = Duration.ofSeconds(2);

  private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);

  /** With this many, the pause is longer than any interval. */
  private static final int MOST_COUNTED = 10;

  private final transient Scheduler scheduler;
  private final transient Runnable changing;

  /** The number of the latest try, or zero while no refresh is due. */
  @Saved private int tries;

  /** Runs until the session expires. */
  @Saved private final Timer expiry;

  /** That of an earlier process, until the timer is started. */
  private transient @Nullable Instant inherited;

  RefreshTries(Scheduler scheduler, Runnable changing) {
    this.scheduler = scheduler;
    this.changing = changing;
    expiry = new Timer(scheduler);
  }

  /** A refresh is due in a session that has this long to live, unless one is already. */
  void begin(Duration left) {
    if (tries == 0) {
      tries = 1;
      expiry.start(left, changing);
    }
  }

  boolean isDue() {
    return tries > 0;
  }

  boolean hasFailed() {
    return tries > 1;
  }

  /** Whether no further try would come before the expiry. */
  boolean isTooLate() {
    return isDue() && untilLastTry().compareTo(LEAST_PAUSE) < 0;
  }

  /**
   * Counts a further try, and gives the pause before it. Each is four times the last. One try comes
   * just before the peer would give up, and one just before the session expires.
   *
   * @param asked the Retry-After, or zero
   * @param margin how long before the expiry the peer gives up
   * @param usual the time between refreshes that work, which also holds after the expiry
   */
  Duration next(Duration asked, Duration margin, Duration usual) {
    Duration grown = FIRST_PAUSE.multipliedBy(1L << (2 * (Math.min(tries++, MOST_COUNTED) - 1)));
    Duration wanted = asked.compareTo(grown) > 0 ? asked : grown;
    Duration last = untilLastTry();
    for (Duration latest : List.of(last.minus(margin), last)) {
      if (latest.compareTo(LEAST_PAUSE) >= 0) {
        return shorter(shorter(wanted, latest), usual);
      }
    }
    return usual;
  }

  void stop() {
    tries = 0;
    inherited = null;
    expiry.stop();
  }

  Optional<Overdue> saved(Timeline timeline) {
    return isDue()
        ? Optional.of(
            new Overdue(
                tries, Optional.ofNullable(inherited).or(() -> timeline.deadlineOf(expiry))))
        : Optional.empty();
  }

  void restore(Overdue saved) {
    tries = saved.tries();
    inherited = saved.expiry().orElse(null);
  }

  void resume(Timeline timeline) {
    if (inherited != null) {
      expiry.start(timeline.until(inherited), changing);
      inherited = null;
    }
  }

  /** Zero once it has passed. */
  Duration untilExpiry() {
    long now = scheduler.nanos();
    return Duration.ofNanos(Math.max(0, expiry.deadline().orElse(now) - now));
  }

  private Duration untilLastTry() {
    return untilExpiry().minus(AHEAD);
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) <= 0 ? one : other;
  }
}
