package org.isupgw.lab.load;

import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The generator's timers, in nanoseconds. They run when {@link #expire} is called. */
final class Timers {
  private final LongSupplier clock;
  private final TreeSet<Timer> running =
      new TreeSet<>(
          (a, b) -> a.due == b.due ? Long.compare(a.order, b.order) : Long.signum(a.due - b.due));
  private long started;

  Timers(LongSupplier clock) {
    this.clock = clock;
  }

  long now() {
    return clock.getAsLong();
  }

  Timer timer() {
    return new Timer();
  }

  void expire() {
    long now = now();
    while (!running.isEmpty() && running.first().due - now <= 0) {
      Timer timer = running.first();
      Runnable action = timer.action;
      timer.stop();
      if (action != null) {
        action.run();
      }
    }
  }

  final class Timer {
    private long due;
    private long order;
    private @Nullable Runnable action;

    /** Starts the timer, or starts it anew. */
    void start(long nanos, Runnable expiry) {
      stop();
      due = now() + nanos;
      order = ++started;
      action = expiry;
      running.add(this);
    }

    void stop() {
      if (action != null) {
        running.remove(this);
        action = null;
      }
    }
  }
}
