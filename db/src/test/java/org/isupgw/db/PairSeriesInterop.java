package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.PairOfStores.SOON;
import static org.isupgw.db.States.ended;
import static org.isupgw.db.States.up;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairSeriesInterop {
  private static final Duration DAY = Duration.ofDays(1);

  private static Postgres server;

  @TempDir Path root;
  private PairOfStores pair;

  @BeforeAll
  static void startServer() throws IOException {
    server = Postgres.create();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  @BeforeEach
  void createPair() throws IOException {
    pair = new PairOfStores(server, root);
  }

  @AfterEach
  void stopPair() throws IOException {
    pair.close();
  }

  @Test
  void membersShareOneSeriesWithOneLastRecordForEachCall() throws IOException {
    pair.load("a", ended("x"), interim("y", 1000), ended("x"));
    pair.load("b", up("x", 5), interim("y", 1000), interim("y", 2000), ended("y"));
    pair.load("a", up("z", 5));
    assertThat(pair.series())
        .containsExactly(
            "1:x:final", "2:y:final", "3:z:interrupted", "-1:y:interim", "-2:y:interim");
    assertThat(Calls.summary(pair.member("b"))).contains("1:x", "2:y", "3:z");
  }

  @Test
  void recordKeepsAllItsFields() throws IOException {
    pair.load("a", Calls.diverted());
    assertThat(Calls.all(pair.member("b")))
        .containsExactly(new StoredRecord("gw1", 1, Calls.diverted()));
  }

  @Test
  void savedCallIsLeftToTheOwner() throws IOException {
    pair.owner("b");
    pair.save(up("adopted", 0));
    pair.load("a", interim("adopted", 1), up("adopted", 5), ended("unheard"));
    assertThat(pair.member("a").status().backlog()).isZero();
    pair.load("b", ended("adopted"));
    assertThat(pair.series()).containsExactly("1:unheard:final", "2:adopted:final");
  }

  @Test
  void callThatAPartyReleasedAtTheOldMemberGetsThatRecord() throws IOException {
    pair.owner("b");
    pair.save(up("x", 0));
    pair.save(up("y", 0));
    pair.load(
        "a",
        ended("x").toBuilder().releasedBy("callee").build(),
        ended("y").toBuilder().releasedBy("gateway").build());
    pair.load("b", up("x", 0), up("y", 0));
    assertThat(pair.series()).containsExactly("1:x:final", "2:y:interrupted");
  }

  @Test
  void leaseWithoutAnOwnerBarsNobody() throws IOException {
    pair.save(up("x", 0));
    pair.save(up("y", 0));
    pair.load("a", up("x", 5));
    pair.owner(null);
    pair.load("b", up("y", 5));
    assertThat(pair.series()).containsExactly("1:x:interrupted", "2:y:interrupted");
  }

  @Test
  void recordThatWasPassedOverStaysSoWhenItsMemberIsTheOwnerAndReplaysIt() throws IOException {
    pair.owner("b");
    pair.save(up("x", 0));
    pair.load("a", up("x", 5));
    pair.owner("a");
    pair.kill("a");
    pair.load("a");
    server.crash();
    server.start();
    pair.load("a", ended("x"));
    assertThat(pair.series()).containsExactly("1:x:final");
  }

  @Test
  void ownerWhoseJournalLacksTheAnswerLeavesTheCallToBeAdopted() throws IOException {
    pair.owner("a");
    CallRecord ringing = up("ringing", 0).toBuilder().answerTime(null).build();
    pair.member("a").note(ringing);
    pair.member("a").note(up("x", 0).toBuilder().answerTime(null).build());
    pair.save(ringing);
    pair.save(up("x", 0));
    pair.kill("a");
    pair.load("a");
    pair.owner("b");
    pair.load("b", ended("x"));
    assertThat(pair.series()).containsExactly("1:ringing:interrupted", "2:x:final");
  }

  @Test
  void memberWithANewDataFolderGoesOnInTheSeries() throws IOException {
    pair.load("a", bare(1), bare(2));
    pair.kill("a");
    pair.start("new", "a", pair.login);
    pair.load("new", bare(3), bare(4), bare(5));
    assertThat(pair.series()).isEqualTo(finals(5));
  }

  @Test
  void singleNodeBecomesAPairAndSingleAgainWithRecordsInItsJournal() throws IOException {
    pair.single("a");
    pair.load("a", bare(1));
    pair.kill("a");
    pair.cutOff("a", null).append(bare(3));
    pair.kill("a");
    pair.load("b", bare(2));
    pair.load("a", bare(1), bare(2), bare(2), bare(4));
    pair.kill("a");
    pair.cutOff("a", "a").append(bare(5));
    pair.kill("a");

    pair.owner("b");
    pair.save(up("c6", 0));
    pair.cutOff("a", null).append(bare(6));
    pair.kill("a");
    pair.single("a");
    pair.load("a", bare(7));
    assertThat(pair.series()).isEqualTo(finals(7));
  }

  @Test
  void numberingGoesOnFromH2() throws IOException {
    try (RecordStore before = RecordStore.open(pair.dataDir("a"), "gw1")) {
      before.append(bare(1));
    }
    pair.load("a", bare(2));
    assertThat(pair.series()).containsExactly("2:c2:final");
  }

  @Test
  void damagedNoteOfTheMembershipIsWrittenAnew() throws IOException {
    pair.load("a", bare(1), bare(1), bare(2));
    pair.kill("a");
    Files.writeString(pair.dataDir("a").resolve("pair-series.json"), "{");
    pair.single("a");
    pair.load("a", bare(3));
    assertThat(pair.series()).isEqualTo(finals(3));
  }

  @Test
  void memberThatReturnsAfterRetentionBringsOnlyWhatTheDatabaseNeverHad() throws IOException {
    pair.owner("a");
    pair.load("a", bare(1));
    pair.kill("a");
    RecordStore last = pair.cutOff("a", "a");
    last.append(ended("lacking"));
    last.note(up("adopted", 0), States.dialog(1));
    pair.kill("a");
    pair.sql("INSERT INTO pair_member VALUES ('gw1', 'a', '', ?::TIMESTAMPTZ)", NOON.toString());

    pair.owner("b");
    pair.load("b", interim("adopted", 1), ended("adopted"), bare(3600));
    pair.member("b").retention(DAY, false).round(NOON.plus(DAY).plus(DAY));
    assertThat(pair.series()).isEmpty();
    assertThat(pair.texts("SELECT id FROM pair_deleted")).doesNotContain("c3600");

    pair.member("a").closeSurvivorsOlderThan(Duration.ofMillis(-1));
    pair.load("a", interim("next", 1));
    assertThat(pair.series()).containsExactly("4:lacking:final", "-2:next:interim");
  }

  @Test
  void onlyTheOwnerDeletesAndOnlyWhatIsFiled() throws IOException {
    pair.owner("a");
    pair.load("a", bare(1));
    pair.file("a");
    pair.load("a", bare(2));
    pair.owner("b");
    pair.load("b");
    pair.member("a").retention(DAY, true).round(NOON.plus(DAY).plus(DAY));
    assertThat(pair.series()).hasSize(2);
    pair.member("b").retention(DAY, true).round(NOON.plus(DAY).plus(DAY));
    assertThat(pair.series()).containsExactly("2:c2:final");
  }

  @Test
  void memberFrozenInItsTransactionIsEvicted() throws IOException {
    pair.load("b");
    Handle frozen = pair.connect().begin();
    frozen.execute("SELECT pg_advisory_xact_lock(hashtext('isupgw series'), hashtext('gw1'))");
    frozen.execute("UPDATE pair_series SET numbered = 7");
    pair.load("b", bare(1));
    assertThat(pair.series()).isEqualTo(finals(1));
    assertThat(Readers.isAlive(frozen)).isFalse();
    Database.closeQuietly(frozen);
  }

  @Test
  void connectionWithoutAnAnswerIsGivenUp() throws IOException {
    pair.load("a");
    RecordStore store = pair.member("a");
    try (Handle inTheWay = pair.connect().begin()) {
      inTheWay.execute("LOCK TABLE call_record");
      store.append(bare(1));
      SOON.untilAsserted(() -> assertThat(store.status().problem()).contains("no answer within 5"));
      inTheWay.rollback();
    }
    pair.load("a", bare(2));
    assertThat(pair.series()).isEqualTo(finals(2));
  }

  @Test
  void loaderNeverWaitsForTheLeaseRow() throws IOException {
    pair.owner("a");
    try (Handle renewal = pair.connect().begin()) {
      renewal.execute("UPDATE pair_lease SET beat = beat + 1");
      pair.load("a", bare(1));
      pair.file("a");
      renewal.rollback();
    }
    assertThat(pair.fetch()).containsExactly(1L);
  }

  private static CallRecord interim(String id, long ms) {
    return up(id, ms).toBuilder().type(RecordType.INTERIM).releaseTime(null).build();
  }

  private static Iterable<String> finals(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> n + ":c" + n + ":final").toList();
  }
}
