package org.isupgw.runtime;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Real time, and the timers of an executor with one thread, such as Netty's event loop. */
public final class ExecutorScheduler implements Scheduler {
  private static final Logger LOG = LoggerFactory.getLogger(ExecutorScheduler.class);

  private final ScheduledExecutorService executor;
  private final LongSupplier time;
  private final Consumer<RuntimeException> failed;

  /** A task that fails is logged. */
  public ExecutorScheduler(ScheduledExecutorService executor) {
    this(executor, failure -> LOG.error("A timer's task failed", failure));
  }

  /** {@code failed} hears of a task that fails, which the executor would keep to itself. */
  public ExecutorScheduler(ScheduledExecutorService executor, Consumer<RuntimeException> failed) {
    this(executor, System::nanoTime, failed);
  }

  /** For an executor that keeps a time of its own, in nanoseconds. */
  public ExecutorScheduler(
      ScheduledExecutorService executor, LongSupplier time, Consumer<RuntimeException> failed) {
    this.executor = executor;
    this.time = time;
    this.failed = failed;
  }

  @Override
  public Timeout schedule(Duration delay, Runnable task) {
    Future<?> future = executor.schedule(() -> run(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> future.cancel(false);
  }

  @Override
  public long nanos() {
    return time.getAsLong();
  }

  private void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      failed.accept(e);
    }
  }
}
