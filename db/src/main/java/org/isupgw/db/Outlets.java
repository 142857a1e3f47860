package org.isupgw.db;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sets up the ways by which a series leaves the store: the billing files, and then retention. */
final class Outlets {
  private final String node;
  private final Database database;
  private final Pipeline pipeline;
  private final Filing.Source source;
  private final LedgerKeeper ledger;

  Outlets(Opening opened, Pipeline pipeline, Filing.Source source) {
    node = opened.node();
    database = opened.database();
    this.pipeline = pipeline;
    this.source = source;
    PairSeries shared = database.series();
    ledger =
        shared == null
            ? new LocalLedger(Ledger.path(opened.lock().folder(), node))
            : shared.ledger(database);
  }

  BillingFiles billingFiles(
      BillingFiles.Settings settings,
      Consumer<@Nullable String> report,
      Consumer<Filing.Step> passed) {
    return new BillingFiles(
        each -> new Filing(each, ledger, node, source, passed),
        settings,
        () -> reached(pipeline.queue().accepted()),
        () -> reached(0),
        report);
  }

  Retention retention(Duration keep, boolean billed) {
    return new Retention(database, node, keep, () -> released(billed));
  }

  /** How far the series has come, with at least so many of the appended records. */
  private Numbering reached(long records) throws IOException {
    PairSeries shared = database.series();
    if (shared == null) {
      return pipeline.takenOnceWritten(records);
    }
    pipeline.requireLoaded(records);
    return database.use(shared::last);
  }

  /** The records that this node or member may delete when they are old. */
  private Numbering released(boolean billed) throws IOException {
    PairSeries shared = database.series();
    if (shared != null && !database.use(shared::isOwner)) {
      return Numbering.NONE;
    }
    return billed ? ledger.read().filed() : reached(0);
  }
}
