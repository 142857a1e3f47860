package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.StoreContract.number;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isupgw.db.RecordStore.Limits;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints how long searches take among many records. No build runs it: see docs/database.md. */
class SearchTiming {
  private static final int RECORDS = Integer.getInteger("records", 2_000_000);
  private static final int BATCH = 50_000;

  /** A call a second, from scattered numbers. Every tenth goes to one hotline. */
  private static final String FILL =
      """
      INSERT INTO call_record (node, seq, id, calling_number, calling_restricted, called_number,
        setup_time, duration_ms, cause, trunk_group, peer, reason, details)
      SELECT 'gw1', x, 'c' || (100000000 + x), '+4930' || (10000000 + MOD(x * 7919, 9999991)), FALSE,
        CASE WHEN MOD(x, 10) = 0 THEN '+49800123' ELSE '+361' || (10000000 + MOD(x * 104729, 9999991)) END,
        TIMESTAMP WITH TIME ZONE '2026-03-01 12:00:00+00' + x * INTERVAL '1' SECOND, 60000, 16,
        'exchange', 'core', 'The caller hung up.', '{"route":"exchange to core","rtpSent":"3000"}'
      FROM generate_series(CAST(? AS BIGINT), CAST(? AS BIGINT)) AS numbers(x)
      """;

  @TempDir Path dataDir;

  @Test
  void h2() throws Exception {
    measure(new H2Engine(dataDir));
  }

  @Test
  void postgres() throws Exception {
    try (Postgres server = Postgres.create()) {
      measure(new PostgresEngine(server.newDatabase()));
    }
  }

  private void measure(Engine engine) throws Exception {
    fill(engine);
    System.out.println(engine.getClass().getSimpleName() + ", " + RECORDS + " records");
    try (RecordStore store = RecordStore.open(dataDir, "gw1", Limits.DEFAULT, engine)) {
      RecordFilter hour = RecordFilter.between(NOON.plusSeconds(3600), NOON.plusSeconds(7200));
      time("newest", () -> found(store, RecordFilter.between(null, null)));
      time("an old hour", () -> found(store, hour));
      for (String number :
          new String[] {"+493010007919", "+49800123", "+493010007*", "+4930100*", "+4930*"}) {
        time(number, () -> found(store, number(number, false)));
      }
      time("id", () -> store.find("c100000007").stream().toList().size());
      time("sequence", () -> store.series("gw1", RECORDS / 2, RECORDS / 2 + 99).toList().size());
    }
  }

  private void fill(Engine engine) throws IOException {
    RecordStore.open(dataDir, "gw1", Limits.DEFAULT, engine).close();
    try (Handle connection = Jdbi.open(engine.source())) {
      for (int first = 1; first <= RECORDS; first += BATCH) {
        connection.execute(FILL, first, Math.min(RECORDS, first + BATCH - 1));
      }
      connection.execute("ANALYZE");
    }
  }

  private static int found(RecordStore store, RecordFilter filter) throws IOException {
    return store.search(filter, null, 50).records().size();
  }

  private static void time(String name, Callable<Integer> search) throws Exception {
    long start = System.nanoTime();
    int found = search.call();
    long middle = System.nanoTime();
    assertThat(search.call()).isEqualTo(found).isPositive();
    System.out.printf(
        "%-14s %3d found, first %5d ms, again %5d ms%n",
        name, found, (middle - start) / 1_000_000, (System.nanoTime() - middle) / 1_000_000);
  }
}
