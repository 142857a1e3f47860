package org.isupgw.sigtran;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A protocol timer, used only from the thread of its clock. */
final class Alarm {
  private final ScheduledExecutorService clock;
  private @Nullable Future<?> pending;

  Alarm(ScheduledExecutorService clock) {
    this.clock = clock;
  }

  /** Starts the timer, or starts it anew. */
  void start(Duration delay, Runnable expiry) {
    stop();
    Runnable ring =
        () -> {
          pending = null;
          expiry.run();
        };
    pending = clock.schedule(ring, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  void startUnlessRunning(Duration delay, Runnable expiry) {
    if (!running()) {
      start(delay, expiry);
    }
  }

  void stop() {
    if (pending != null) {
      pending.cancel(false);
      pending = null;
    }
  }

  boolean running() {
    return pending != null;
  }
}
