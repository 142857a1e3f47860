package org.isupgw.gateway.warm;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.isupgw.runtime.Scheduler;

/** The loop of a rehearsal, on the caller's thread. Its time leaps from one task to the next. */
final class Stage implements Scheduler, Executor {
  /** Many times what a step takes. More would be neighbours that answer each other for ever. */
  private static final int MOST_TASKS = 100_000;

  private record Task(long due, long order, Runnable work) {}

  private final BooleanSupplier stop;
  private final NavigableSet<Task> tasks =
      new TreeSet<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private long now;
  private long scheduled;

  Stage(BooleanSupplier stop) {
    this.stop = stop;
  }

  @Override
  public Timeout schedule(Duration delay, Runnable work) {
    Task task = new Task(now + Math.max(0, delay.toNanos()), scheduled++, work);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  @Override
  public void execute(Runnable work) {
    var unused = schedule(Duration.ZERO, work);
  }

  @Override
  public long nanos() {
    return now;
  }

  /** Runs all that falls due in that time. */
  void play(Duration time) {
    long end = now + time.toNanos();
    for (int done = 0; !tasks.isEmpty() && tasks.first().due() <= end; done++) {
      checkStop();
      if (done == MOST_TASKS) {
        throw new IllegalStateException("the rehearsal does not come to rest");
      }
      Task task = tasks.first();
      tasks.remove(task);
      now = task.due();
      task.work().run();
    }
    now = end;
  }

  /** Forgets every task, as the end of a process does. */
  void clear() {
    tasks.clear();
  }

  /** Throws {@link CancellationException} if the rehearsal is to stop. */
  void checkStop() {
    if (stop.getAsBoolean()) {
      throw new CancellationException();
    }
  }
}
