package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the rotating files for billing, on a thread of its own. */
public final class BillingFiles implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BillingFiles.class);
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);
  private static final Duration RETRY = Duration.ofSeconds(5);

  /**
   * Where and how often.
   *
   * @param period a file is due at each multiple of it, counted in UTC
   * @param maxRecords a file is also due when so many records wait
   */
  public record Settings(Path folder, ExportFormat format, Duration period, int maxRecords) {}

  /** Tells how far the series has come. */
  interface Reached {
    Numbering get() throws IOException;
  }

  private final Filing filing;
  private final Duration period;
  private final Reached complete;
  private final Reached available;
  private final Consumer<@Nullable String> report;
  private final Trouble trouble =
      new Trouble("Writing billing files", "the records are kept and the files will follow");
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread daemon = new Thread(task, "cdr-files");
            daemon.setDaemon(true);
            return daemon;
          });
  private @Nullable ScheduledFuture<?> ticks;
  private long lastPeriod = -1;

  /** Null from the end of a period until it is known. */
  private @Nullable Numbering due;

  private Instant failed = Instant.MIN;
  private volatile boolean overdue;

  /** Only {@code complete} must include all records that were appended before it is asked. */
  BillingFiles(
      Filing filing,
      Duration period,
      Reached complete,
      Reached available,
      Consumer<@Nullable String> report) {
    this.filing = filing;
    this.period = period;
    this.complete = complete;
    this.available = available;
    this.report = report;
  }

  BillingFiles start() {
    ticks = thread.scheduleWithFixedDelay(() -> tick(Instant.now()), 0, 1, TimeUnit.SECONDS);
    return this;
  }

  /** What an earlier run left is due at the first tick. */
  void tick(Instant now) {
    long present = now.toEpochMilli() / period.toMillis();
    if (present != lastPeriod) {
      lastPeriod = present;
      due = null;
    }
    if (Duration.between(failed, now).abs().compareTo(RETRY) >= 0 && !fileAll()) {
      failed = now;
    }
  }

  private boolean fileAll() {
    try {
      Numbering upTo = due != null ? due : complete.get();
      due = upTo;
      boolean more = true;
      while (more && !overdue) {
        more = filing.fileNext(upTo, available.get());
        trouble.clear();
        report.accept(null);
      }
      return true;
    } catch (IOException | RuntimeException e) {
      if (!overdue) {
        trouble.raise(e);
        report.accept(trouble.sentence());
      }
      return false;
    }
  }

  /** Begins no further file, so that {@link #close} has nothing to wait for. */
  void abandon() {
    overdue = true;
    thread.shutdown();
  }

  /** Writes a last file. What does not go out in time does so after the next start. */
  @Override
  public void close() {
    if (thread.isShutdown()) {
      return;
    }
    if (ticks != null) {
      ticks.cancel(false);
    }
    thread.execute(
        () -> {
          due = null;
          fileAll();
        });
    thread.shutdown();
    awaitEnd();
  }

  void awaitEnd() {
    try {
      if (!thread.awaitTermination(CLOSE_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.warn("Some billing files are left for the next start");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      overdue = true;
    }
  }
}
