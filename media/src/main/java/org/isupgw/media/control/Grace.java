package org.isupgw.media.control;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.isupgw.runtime.Timer;

/**
 * The time for which the calls of a gateway that does not answer are kept. It is counted in steps,
 * so that a pause of our own process, however long, counts as one step.
 */
final class Grace {
  private static final Duration STEP = Duration.ofSeconds(1);

  private final Timer timer;
  private final Supplier<Duration> length;
  private final BooleanSupplier answers;
  private final Runnable over;

  /** It begins anew at each step at which the gateway {@code answers}. */
  Grace(Timer timer, Supplier<Duration> length, BooleanSupplier answers, Runnable over) {
    this.timer = timer;
    this.length = length;
    this.answers = answers;
    this.over = over;
  }

  /** One that is running goes on. */
  void start() {
    if (!isRunning()) {
      step(length.get());
    }
  }

  boolean isRunning() {
    return timer.isRunning();
  }

  void stop() {
    timer.stop();
  }

  private void step(Duration left) {
    timer.start(
        STEP,
        () -> {
          if (answers.getAsBoolean()) {
            step(length.get());
          } else if (left.compareTo(STEP) > 0) {
            step(left.minus(STEP));
          } else {
            over.run();
          }
        });
  }
}
