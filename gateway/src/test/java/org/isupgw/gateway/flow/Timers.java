package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import org.isupgw.runtime.Scheduler;

/** The simulation's clock as the call logic sees it, which tells its timers from all others. */
final class Timers implements Scheduler {
  private final Weather weather;
  private final Lifetime life;
  private final Ladders ladders;
  private final Set<Timer> running = new LinkedHashSet<>();

  private final class Timer {
    final Duration delay;
    final long due;
    final String call = ladders.latestCall();
    final Throwable origin = weather.logs ? new Throwable("the timer was started") : null;

    Timer(Duration delay) {
      this.delay = delay;
      due = nanos() + delay.toNanos();
    }
  }

  Timers(Weather weather, Lifetime life, Ladders ladders) {
    this.life = life;
    this.weather = weather;
    this.ladders = ladders;
  }

  @Override
  public Timeout schedule(Duration delay, Runnable task) {
    Timer timer = new Timer(delay);
    running.add(timer);
    Timeout timeout =
        life.schedule(
            delay,
            () -> {
              running.remove(timer);
              task.run();
            });
    return () -> {
      running.remove(timer);
      timeout.cancel();
    };
  }

  @Override
  public long nanos() {
    return life.nanos();
  }

  void assertNoneOutlasts(Duration time) {
    for (Timer timer : running) {
      if (timer.due - nanos() >= time.toNanos()) {
        Fault fault = new Fault(Check.TIMERS, timer.call, "has left a timer of " + timer.delay);
        fault.initCause(timer.origin);
        throw fault;
      }
    }
  }
}
