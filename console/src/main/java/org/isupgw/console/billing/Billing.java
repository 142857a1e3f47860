package org.isupgw.console.billing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.config.RecordsConfig;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Severity;
import org.isupgw.db.BillingFiles;
import org.isupgw.db.ExportFormat;
import org.isupgw.db.RecordStore;
import org.isupgw.runtime.Staging;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How records leave a running gateway, apart from the API: as files, exports, and by their age. */
public final class Billing implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Billing.class);
  private static final String ALARM = "billing-files";

  private final RecordStore store;
  private final Alarms alarms;
  private RecordsConfig running;
  private volatile @Nullable BillingFiles files;
  private @Nullable ExportServer exports;

  /**
   * Starts them. To be closed after the last call has ended, and before the store.
   *
   * @param exported told how each export to the command line went
   */
  public Billing(Config config, RecordStore store, Alarms alarms, Consumer<String> exported) {
    this.store = store;
    this.alarms = alarms;
    running = config.records();
    running.files().ifPresent(this::writeFiles);
    retain(running);
    try {
      exports = ExportServer.start(config.dataDir(), store, exported);
    } catch (IOException e) {
      LOG.warn("cdr export will not work while the gateway runs; use the API. {}", e.toString());
    }
  }

  /** Refuses a new folder that cannot be written, which would hold all further files back. */
  public Staging.Staged stage(RecordsConfig next) throws IOException {
    Optional<Path> folder = next.files().map(RecordsConfig.Files::folder);
    if (folder.isPresent()
        && !folder.equals(running.files().map(RecordsConfig.Files::folder))
        && !(Files.isDirectory(folder.get()) && Files.isWritable(folder.get()))) {
      throw new IOException(
          "%s is no folder that this user may write; create it, or change records.files.folder"
              .formatted(folder.get()));
    }
    return () -> changeTo(next);
  }

  private void changeTo(RecordsConfig next) {
    if (!next.keep().equals(running.keep())
        || next.files().isPresent() != running.files().isPresent()) {
      retain(next);
    }
    if (!next.files().equals(running.files())) {
      next.files().ifPresentOrElse(this::writeFiles, () -> Objects.requireNonNull(files).pause());
    }
    running = next;
  }

  private void retain(RecordsConfig by) {
    by.keep()
        .ifPresentOrElse(
            keep -> store.deleteAfter(keep, by.files().isPresent()), store::keepForEver);
  }

  private void writeFiles(RecordsConfig.Files given) {
    if (files == null) {
      files = store.billingFiles(settings(given), problem -> report(problem, alarms));
    } else {
      files.change(settings(given));
    }
  }

  private static BillingFiles.Settings settings(RecordsConfig.Files given) {
    ExportFormat format = ExportFormat.valueOf(given.format().name());
    return new BillingFiles.Settings(given.folder(), format, given.period(), given.maxRecords());
  }

  private static void report(@Nullable String problem, Alarms alarms) {
    if (problem == null) {
      alarms.clear(ALARM);
    } else {
      alarms.raise(ALARM, Severity.MAJOR, "billing files", problem);
    }
  }

  @Override
  public void close() throws IOException {
    if (files != null) {
      files.close();
    }
    if (exports != null) {
      exports.close();
    }
  }
}
