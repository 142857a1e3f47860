package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Scheduler;

/** The clock as one process has it: with an origin of its own, and timers that die with it. */
final class Lifetime implements Scheduler {
  private final FakeClock clock;
  private final long origin;
  private final Set<Timeout> running = new LinkedHashSet<>();
  private boolean over;

  Lifetime(FakeClock clock) {
    this.clock = clock;
    origin = clock.nanos();
  }

  @Override
  public Timeout schedule(Duration delay, Runnable task) {
    if (over) {
      return () -> {};
    }
    Timeout[] timeout = new Timeout[1];
    timeout[0] =
        clock.schedule(
            delay,
            () -> {
              running.remove(timeout[0]);
              task.run();
            });
    running.add(timeout[0]);
    return () -> {
      running.remove(timeout[0]);
      timeout[0].cancel();
    };
  }

  @Override
  public long nanos() {
    return clock.nanos() - origin;
  }

  boolean isOver() {
    return over;
  }

  void unlessOver(Runnable task) {
    if (!over) {
      task.run();
    }
  }

  void end() {
    over = true;
    running.forEach(Timeout::cancel);
    running.clear();
  }
}
