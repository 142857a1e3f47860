package org.isupgw.runtime;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Work in bulk that no call waits for. It is done at up to 1,000 tasks a second, and in at most a
 * quarter of the loop's time, however slow the loop is. Its user bounds it.
 */
public final class Trickle {
  private static final int SLICE = 10;
  private static final Duration LEAST_REST = Duration.ofMillis(10);
  private static final int REST_PER_WORK = 3;

  private final Scheduler clock;
  private final Timer timer;
  private final Queue<Runnable> tasks = new ArrayDeque<>();

  public Trickle(Scheduler clock) {
    this.clock = clock;
    timer = new Timer(clock);
  }

  public void add(Runnable task) {
    tasks.add(task);
    timer.startUnlessRunning(LEAST_REST, this::slice);
  }

  /** Does all that is left at once. */
  public void finish() {
    timer.stop();
    run(tasks.size());
  }

  private void slice() {
    long began = clock.nanos();
    try {
      run(SLICE);
    } finally {
      // What the tasks have left to the end of the event counts as their work.
      timer.start(Duration.ZERO, () -> rest(Duration.ofNanos(clock.nanos() - began)));
    }
  }

  private void rest(Duration work) {
    Duration earned = work.multipliedBy(REST_PER_WORK);
    if (!tasks.isEmpty()) {
      timer.start(earned.compareTo(LEAST_REST) > 0 ? earned : LEAST_REST, this::slice);
    }
  }

  private void run(int most) {
    for (int i = 0; i < most && !tasks.isEmpty(); i++) {
      tasks.remove().run();
    }
  }
}
