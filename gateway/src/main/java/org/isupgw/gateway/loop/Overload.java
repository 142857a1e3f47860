package org.isupgw.gateway.loop;

import java.time.Duration;
import java.util.function.IntConsumer;
import org.isupgw.isup.circuit.Scheduler;

/**
 * Judges the load of the call loop by how late a timer runs, for automatic congestion control
 * (Q.767 D.2.12). One long pause is no overload: every sample of a window must be late.
 */
public final class Overload {
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final int WINDOW = 10;
  private static final long LEVEL_1 = Duration.ofMillis(100).toNanos();
  private static final long LEVEL_2 = Duration.ofMillis(500).toNanos();

  private final Scheduler scheduler;
  private final IntConsumer changed;
  private long leastDelay = Long.MAX_VALUE;
  private int samples;
  private int level;

  /** {@code changed} is told each new level: 1, 2, or 0 for none. */
  public Overload(Scheduler scheduler, IntConsumer changed) {
    this.scheduler = scheduler;
    this.changed = changed;
  }

  /** Samples from now on. To be called on the loop. */
  public void watch() {
    long due = scheduler.nanos() + INTERVAL.toNanos();
    scheduler.schedule(
        INTERVAL,
        () -> {
          sample(scheduler.nanos() - due);
          watch();
        });
  }

  void sample(long delayNanos) {
    leastDelay = Math.min(leastDelay, delayNanos);
    if (++samples < WINDOW) {
      return;
    }
    int now = leastDelay >= LEVEL_2 ? 2 : leastDelay >= LEVEL_1 ? 1 : 0;
    samples = 0;
    leastDelay = Long.MAX_VALUE;
    if (now != level) {
      level = now;
      changed.accept(now);
    }
  }
}
