package org.isupgw.db;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jdbi.v3.core.Handle;

/**
 * Deletes a node's old records, in small batches and in the order of their numbers, so that what is
 * left has no gaps. A call's interim records go with its last one.
 */
final class Retention implements Runnable {
  private static final int BATCH = 500;
  private static final Duration BETWEEN_ROUNDS = Duration.ofMinutes(1);
  private static final Duration BETWEEN_BATCHES = Duration.ofMillis(100);

  /** Tells which records billing no longer needs. */
  interface Released {
    Numbering get() throws IOException;
  }

  private final Database database;
  private final String node;
  private final Duration keep;
  private final Released released;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Trouble trouble = new Trouble("Deleting old call records", "it is tried again");

  Retention(Database database, String node, Duration keep, Released released) {
    this.database = database;
    this.node = node;
    this.keep = keep;
    this.released = released;
  }

  void stop() {
    stopped.countDown();
  }

  @Override
  public void run() {
    while (pause(BETWEEN_ROUNDS)) {
      try {
        round(Instant.now());
        trouble.clear();
      } catch (IOException | RuntimeException e) {
        trouble.raise(e);
      }
    }
  }

  void round(Instant now) throws IOException {
    Numbering limit = released.get();
    long last = 0;
    do {
      Select next =
          new Select().where("node = ? AND seq > ? AND seq <= ?", node, last, limit.calls());
      List<StoredRecord> batch =
          database.read(connection -> next.records(connection, "call_record", "node, seq", BATCH));
      List<StoredRecord> old = new ArrayList<>();
      boolean more = collectOld(batch, now, old) && batch.size() == BATCH;
      if (!old.isEmpty()) {
        more &= database.use(connection -> delete(connection, old, limit));
      }
      if (!more) {
        return;
      }
      last = batch.get(BATCH - 1).sequence();
    } while (pause(BETWEEN_BATCHES));
  }

  /** False at a record that is to be kept. One that a wrong clock put in the future stops none. */
  private boolean collectOld(List<StoredRecord> batch, Instant now, List<StoredRecord> old) {
    for (StoredRecord record : batch) {
      CallRecord call = record.call();
      Instant end = Objects.requireNonNullElse(call.releaseTime(), call.setupTime());
      if (end.isBefore(now.minus(keep))) {
        old.add(record);
      } else if (end.isBefore(now.plus(Duration.ofDays(1)))) {
        return false;
      }
    }
    return true;
  }

  /** False if billing has yet to take an interim record of these calls. */
  private boolean delete(Handle connection, List<StoredRecord> old, Numbering limit) {
    List<String> ids = old.stream().map(record -> record.call().id()).toList();
    String rows =
        " FROM " + database.engine().tableBy("call_record_by_id") + " WHERE id IN (<ids>)";
    long lowest =
        connection
            .createQuery("SELECT MIN(seq)" + rows)
            .bindList("ids", ids)
            .mapTo(long.class)
            .one();
    if (-lowest > limit.interims()) {
      return false;
    }
    PairSeries series = database.series();
    if (series != null) {
      series.rememberDeleted(connection, ids);
    }
    // First, so that the numbers are noted whether or not the records then go.
    connection.execute("INSERT INTO record_series VALUES (?, 0, 0) ON CONFLICT DO NOTHING", node);
    connection.execute(
        "UPDATE record_series SET last_deleted = GREATEST(last_deleted, ?),"
            + " lowest_deleted = LEAST(lowest_deleted, ?) WHERE node = ?",
        old.get(old.size() - 1).sequence(),
        lowest,
        node);
    connection
        .createUpdate("DELETE FROM call_record WHERE id IN (<ids>)")
        .bindList("ids", ids)
        .execute();
    return true;
  }

  /** False once stopped. */
  private boolean pause(Duration time) {
    try {
      return !stopped.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
