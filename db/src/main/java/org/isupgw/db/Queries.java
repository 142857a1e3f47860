package org.isupgw.db;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The questions that can be put to the database. */
final class Queries {
  private static final int SEARCHES_AT_ONCE = 4;

  /** Interim records count down from -1. */
  private static final String FINAL_FIRST = "SIGN(seq) DESC, ABS(seq) DESC";

  /** Returns when the database has the records that the answer must include. */
  interface Complete {
    void await() throws IOException;
  }

  private final Database database;

  /** Look-ups by key are quick and take no turn, so that searches cannot hold up billing. */
  private final Semaphore turns = new Semaphore(SEARCHES_AT_ONCE, true);

  Queries(Database database) {
    this.database = database;
  }

  Stream<StoredRecord> export(RecordFilter filter, Complete complete) throws IOException {
    RecordCursor cursor =
        new RecordCursor(
            (last, size) -> {
              complete.await();
              RecordKey after = last == null ? null : RecordKey.of(last);
              return read(new Search(database.engine(), filter, false, after, size));
            });
    return shown(StreamSupport.stream(cursor, false), filter);
  }

  RecordPage search(RecordFilter filter, @Nullable RecordKey before, int limit) throws IOException {
    List<StoredRecord> found = read(new Search(database.engine(), filter, true, before, limit + 1));
    return new RecordPage(
        shown(found.stream().limit(limit), filter).toList(),
        found.size() > limit ? RecordKey.of(found.get(limit - 1)) : null);
  }

  Optional<StoredRecord> find(String id) throws IOException {
    Select select = new Select().where("id = ?", Storable.text(id, Storable.WORD));
    String table = database.engine().tableBy("call_record_by_id");
    return database.read(connection -> select.records(connection, table, FINAL_FIRST, 1)).stream()
        .findFirst();
  }

  Stream<StoredRecord> series(String node, long first, long last, Complete complete)
      throws IOException {
    RecordCursor cursor =
        new RecordCursor(
            (after, size) -> {
              complete.await();
              long from = after == null ? first : after.sequence();
              Select select =
                  new Select().where("node = ? AND seq BETWEEN ? AND ?", node, from, last);
              if (after != null) {
                select.where("(seq, id) > (?, ?)", from, after.call().id());
              }
              return database.read(
                  connection -> select.records(connection, "call_record", "node, seq, id", size));
            });
    return StreamSupport.stream(cursor, false);
  }

  private static Stream<StoredRecord> shown(Stream<StoredRecord> records, RecordFilter filter) {
    return filter.withheld() ? records : records.map(Withheld::mask);
  }

  private List<StoredRecord> read(Search search) throws IOException {
    try {
      if (!turns.tryAcquire(Readers.TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("Too many searches for call records are running; try again.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("The search for call records was interrupted.", e);
    }
    try {
      return database.read(search::page);
    } finally {
      turns.release();
    }
  }
}
