package org.isupgw.gateway.in.srf;

import java.time.Duration;
import org.isupgw.isup.circuit.Scheduler;
import org.jspecify.annotations.Nullable;

/** A timer that waits for one thing at a time. */
final class Timer {
  private final Scheduler scheduler;
  private Scheduler.@Nullable Timeout running;

  Timer(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  void start(Duration delay, Runnable task) {
    stop();
    running = scheduler.schedule(delay, task);
  }

  void stop() {
    if (running != null) {
      running.cancel();
      running = null;
    }
  }
}
