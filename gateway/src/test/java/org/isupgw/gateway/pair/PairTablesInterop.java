package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.Postgres;
import org.isupgw.db.RecordText;
import org.isupgw.db.RecordType;
import org.isupgw.db.pair.Lease;
import org.isupgw.db.pair.PairConnection;
import org.isupgw.db.pair.PairRow;
import org.isupgw.lab.FreePorts;
import org.isupgw.sip.transaction.SavedFarewell;
import org.isupgw.sip.wire.Flow;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The lease and the saved calls on a real server, as two members write and follow them. */
class PairTablesInterop {
  private static Postgres postgres;

  private PairDatabase database;
  private PairConnection a;
  private PairConnection b;

  @BeforeAll
  static void start() throws IOException {
    postgres = Postgres.create();
  }

  @AfterAll
  static void stop() throws IOException {
    postgres.close();
  }

  @BeforeEach
  void memberATakesTheLease() throws IOException {
    database = new PairDatabase(postgres.newDatabase());
    a = new PairConnection(database, "gw", Duration.ofMinutes(1), PairConnection.Commits.HASTY);
    b = new PairConnection(database, "gw", Duration.ofMinutes(1), PairConnection.Commits.HASTY);
    assertThat(a.leases().claim(a.leases().read(), "a1")).isTrue();
    assertThat(a.leases().take("a", "a1")).contains(1L);
  }

  @AfterEach
  void close() {
    a.close();
    b.close();
  }

  @Test
  void aRenewalBeatsAClaimUntilTheLeaseIsTaken() throws IOException {
    Lease seen = b.leases().read();
    assertThat(a.calls().write("a1", 1, List.of())).isTrue();
    assertThat(b.leases().claim(seen, "b1")).isFalse();

    assertThat(b.leases().claim(b.leases().read(), "b1")).isTrue();
    assertThat(a.calls().write("a1", 2, List.of())).isTrue();
    assertThat(b.leases().renewClaim("b1")).isFalse();
    assertThat(b.leases().take("b", "b1")).isEmpty();
  }

  @Test
  void nothingOfAnEarlierEpochIsWritten() throws IOException {
    bTakesOver();
    assertThat(a.calls().write("a1", 1, List.of(open("late", 1)))).isFalse();
    assertThat(a.leases().release("a1")).isFalse();
    assertThat(a.leases().retake("a", "a1", 1, 1, false)).isEmpty();
    assertThat(b.calls().openKeys()).isEmpty();
    assertThat(b.leases().read().takeover().from()).isEqualTo("a");
  }

  @Test
  void aWriteThatArrivesAfterALaterOneUndoesNothing() throws IOException {
    assertThat(a.calls().write("a1", 20, List.of(ended("x", 20)))).isTrue();
    assertThat(a.calls().write("a1", 10, List.of(open("x", 10)))).isFalse();
    assertThat(a.calls().openKeys()).isEmpty();
  }

  @Test
  void aTakeoverThatTheDatabaseHasLostIsWrittenAgain() throws IOException {
    assertThat(b.leases().retake("b", "b1", 2, 0, false)).contains(2L);
    assertThat(a.calls().write("a1", 1, List.of())).isFalse();
  }

  @Test
  void aNewOwnerCountsAsConnectedUntilItsFirstWrite() throws IOException {
    int pid =
        number(
            "SELECT MIN(pid) FROM pg_stat_activity WHERE datname = current_database()"
                + " AND backend_type = 'client backend' AND pid <> pg_backend_pid()");
    a.close();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> number("SELECT COUNT(*) FROM pg_stat_activity WHERE pid = " + pid) == 0);
    assertThat(b.leases().read().connected()).isTrue();
  }

  @Test
  void aWriteThatOverfillsTheSocketOfAFrozenServerFailsToo() throws Exception {
    List<PairRow> rows =
        IntStream.range(0, 200)
            .mapToObj(i -> new PairRow(Saved.ofCall("c" + i), 1, false, null, "x".repeat(100_000)))
            .toList();
    try (PairConnection hasty =
        new PairConnection(database, "gw", Duration.ofSeconds(2), PairConnection.Commits.HASTY)) {
      assertThat(hasty.calls().write("a1", 1, List.of())).isTrue();
      String pid = Integer.toString(number("SELECT pid FROM pair_lease"));
      assertThat(new ProcessBuilder("kill", "-STOP", pid).start().waitFor()).isZero();
      try {
        FutureTask<Boolean> write = new FutureTask<>(() -> hasty.calls().write("a1", 2, rows));
        var unused = Waits.start("writer", write);
        assertThat(write)
            .failsWithin(Duration.ofSeconds(20))
            .withThrowableOfType(ExecutionException.class)
            .withCauseInstanceOf(IOException.class);
      } finally {
        new ProcessBuilder("kill", "-CONT", pid).start().waitFor();
      }
      assertThat(hasty.calls().write("a1", 3, rows.subList(0, 2))).isTrue();
      assertThat(b.calls().openKeys()).hasSize(2);
    }
  }

  @Test
  void aClosedConnectionShowsInTheLease() throws IOException {
    assertThat(a.calls().write("a1", 1, List.of())).isTrue();
    assertThat(b.leases().read().connected()).isTrue();
    a.close();
    await().atMost(Duration.ofMinutes(1)).until(() -> !b.leases().read().connected());
  }

  @Test
  void noIdOfAPeersChoosingCanFailAWrite() throws IOException {
    StringBuilder id = new StringBuilder("\0\"\\{,\ud800");
    new Random(1).ints(9000, 0x4e00, 0x9fff).forEach(id::appendCodePoint);
    PairRow row = new PairRow(Saved.ofFarewell(id.toString()), 1, false, null, "{}");
    assertThat(a.calls().write("a1", 1, List.of(row))).isTrue();
    assertThat(a.calls().openKeys()).containsExactly(row.key());
  }

  @Test
  void theRowOfAnEndedCallStaysUntilItHasARecord() throws IOException {
    assertThat(a.calls().write("a1", 1, List.of(ended("x", 1)))).isTrue();
    a.calls().sweep(1_000_000);
    bTakesOver();
    assertThat(b.calls().unbilledBefore(2)).containsExactly(record("x"));
  }

  @Test
  void onlyACallWhoseAnswerThePairNeverHeardOfIsAStray() throws IOException {
    CallRecord answered =
        CallRecord.builder("known", Instant.EPOCH).answerTime(Instant.EPOCH).build();
    PairRow known =
        new PairRow(
            Saved.ofCall("known"), 1, false, RecordText.write(answered), "{\"standing\":{}}");
    CallRecord up = answered.toBuilder().type(RecordType.INTERRUPTED).build();
    PairRow unconfirmed =
        new PairRow(Saved.ofCall("no PRACK"), 1, false, RecordText.write(up), "{}");
    assertThat(a.calls().write("a1", 1, List.of(known, unconfirmed, open("ringing", 1)))).isTrue();
    assertThat(
            a.calls()
                .offerStrays(Map.of("known", "1", "ringing", "2", "new", "3", "no PRACK", "4")))
        .isEqualTo(3);
    assertThat(b.calls().takeStrays()).containsExactlyInAnyOrder("2", "3", "4");
    assertThat(b.calls().takeStrays()).isEmpty();
  }

  /** Releases, whose rows are swept with no record; the standby often sleeps through that. */
  @Test
  void theStandbyHasExactlyTheOpenRowsHoweverSeldomItLooks() throws IOException {
    Random random = new Random(14);
    Follower follower = new Follower();
    Set<PairRow.Key> open = new HashSet<>();
    long clock = 0;
    for (int round = 0; round < 60; round++) {
      clock += random.nextInt(4000);
      Map<PairRow.Key, PairRow> rows = new HashMap<>();
      for (int i = random.nextInt(10) == 0 ? 2500 : 20; i > 0; i--) {
        PairRow.Key key = Saved.ofFarewell("id " + random.nextInt(3000));
        Saved saved =
            random.nextInt(3) > 0 ? farewell(key, clock) : new Saved.Ended(Optional.empty(), clock);
        rows.put(key, saved.toRow(key, SavedForms.newest()));
        var unused = saved.hasEnded() ? open.remove(key) : open.add(key);
      }
      assertThat(a.calls().write("a1", clock, List.copyOf(rows.values()))).isTrue();
      a.calls().sweep(clock);
      if (random.nextInt(4) == 0) {
        follower.catchUp(b.calls(), b.leases().read());
        assertThat(follower.without(Set.of()).keySet().equals(open)).as("round %d", round).isTrue();
      }
    }
    assertThat(open).hasSizeGreaterThan(1000);
  }

  private int number(String query) throws IOException {
    try (Handle handle = database.connect(Duration.ofMinutes(1))) {
      return handle.select(query).mapTo(int.class).one();
    }
  }

  private void bTakesOver() throws IOException {
    assertThat(b.leases().claim(b.leases().read(), "b1")).isTrue();
    assertThat(b.leases().take("b", "b1")).contains(2L);
  }

  private static Saved farewell(PairRow.Key key, long atMs) {
    InetSocketAddress address = FreePorts.loopback(5060);
    Flow flow = new Flow(Flow.Transport.UDP, address, address);
    return new Saved.Farewell(new SavedFarewell(key.id(), flow, "BYE"), atMs);
  }

  private static PairRow open(String id, long atMs) {
    return new PairRow(Saved.ofCall(id), atMs, false, record(id), null);
  }

  private static PairRow ended(String id, long atMs) {
    return new PairRow(Saved.ofCall(id), atMs, true, record(id), null);
  }

  private static String record(String id) {
    return RecordText.write(CallRecord.builder(id, Instant.EPOCH).build());
  }
}
