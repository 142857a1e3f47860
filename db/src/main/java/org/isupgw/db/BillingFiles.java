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
import java.util.function.Function;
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

  private record Plan(Filing filing, Duration period) {}

  private final Function<Settings, Filing> filings;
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

  /** Null while no files are wanted. */
  private volatile @Nullable Plan plan;

  private @Nullable Plan ticked;
  private long lastPeriod = -1;

  /** Null from the end of a period until it is known. */
  private @Nullable Numbering due;

  private Instant failed = Instant.MIN;
  private volatile boolean overdue;

  /** Only {@code complete} must include all records that were appended before it is asked. */
  BillingFiles(
      Function<Settings, Filing> filings,
      Settings settings,
      Reached complete,
      Reached available,
      Consumer<@Nullable String> report) {
    this.filings = filings;
    plan = new Plan(filings.apply(settings), settings.period());
    this.complete = complete;
    this.available = available;
    this.report = report;
  }

  BillingFiles start() {
    ticks = thread.scheduleWithFixedDelay(() -> tick(Instant.now()), 0, 1, TimeUnit.SECONDS);
    return this;
  }

  /**
   * Goes on with other settings, and does not wait. A file that is being written is finished as it
   * began: one thread and one ledger serve all settings, so each record stays in exactly one file.
   */
  public void change(Settings next) {
    plan = new Plan(filings.apply(next), next.period());
  }

  /** Writes a last file, and then none until {@link #change}. It does not wait. */
  public void pause() {
    Plan last = plan;
    plan = null;
    if (last != null && !thread.isShutdown()) {
      thread.execute(
          () -> {
            fileRest(last);
            report.accept(null);
          });
    }
  }

  /** What an earlier run, or earlier settings, left is due at the first tick. */
  void tick(Instant now) {
    Plan wanted = plan;
    if (wanted == null) {
      return;
    }
    if (!wanted.equals(ticked)) {
      ticked = wanted;
      lastPeriod = -1;
      failed = Instant.MIN;
    }
    long present = now.toEpochMilli() / wanted.period().toMillis();
    if (present != lastPeriod) {
      lastPeriod = present;
      due = null;
    }
    if (Duration.between(failed, now).abs().compareTo(RETRY) >= 0 && !fileAll(wanted)) {
      failed = now;
    }
  }

  private void fileRest(@Nullable Plan last) {
    if (last != null) {
      due = null;
      fileAll(last);
    }
  }

  private boolean fileAll(Plan by) {
    try {
      Numbering upTo = due != null ? due : complete.get();
      due = upTo;
      boolean more = true;
      while (more && !overdue && !isReplaced(by)) {
        more = by.filing().fileNext(upTo, available.get());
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

  private boolean isReplaced(Plan by) {
    Plan wanted = plan;
    return wanted != null && !wanted.equals(by);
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
    thread.execute(() -> fileRest(plan));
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
