package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.all;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Calls.summary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.awaitility.core.ConditionFactory;
import org.isupgw.db.RecordStore.Limits;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordStoreTest {
  private static final ConditionFactory SOON = await().atMost(Duration.ofSeconds(60));

  @TempDir Path dataDir;

  @Test
  void everyFieldComesBackAndNumberingGoesOnAfterARestart() throws IOException {
    try (RecordStore store = open()) {
      store.append(Calls.diverted());
    }
    assertThat(journalFiles()).hasSize(1);
    try (RecordStore store = open()) {
      store.append(bare(2));

      assertThat(all(store))
          .containsExactly(
              new StoredRecord("gw1", 1, Calls.diverted()), new StoredRecord("gw1", 2, bare(2)));
      assertThat(all(store).get(0).call().details().keySet())
          .containsExactly("zone", "band", "chargeBand");
      assertThat(store.status()).isEqualTo(new StoreStatus(true, 0, null, 0, 0));
    }
  }

  @Test
  void eachNodeNameHasItsOwnSeries() throws IOException {
    int call = 0;
    for (String node : List.of("gw1", "gw2", "gw1")) {
      try (RecordStore store = RecordStore.open(dataDir, node)) {
        store.append(bare(++call));
      }
    }
    try (RecordStore store = open()) {
      assertThat(summary(store)).containsExactly("1:c1", "1:c2", "2:c3");
    }
  }

  @Test
  void oddValuesAreCleanedAndStored() throws IOException {
    CallRecord.Builder odd =
        CallRecord.builder("i".repeat(999), Instant.MAX)
            .calling("a\0b\r\n\u001e" + (char) 0xD800)
            .called("9".repeat(127) + "😀")
            .callId("😀".repeat(9999))
            .answerTime(Instant.MAX)
            .releaseTime(Instant.MIN);
    IntStream.range(0, 100).forEach(i -> odd.detail(i + "€".repeat(200), "€".repeat(9999)));
    try (RecordStore store = open()) {
      store.append(odd.build());

      CallRecord stored = all(store).get(0).call();
      assertThat(stored).isEqualTo(odd.build());
      assertThat(stored.calling()).isEqualTo("a�b����");
      assertThat(stored.called()).isEqualTo("9".repeat(127));
      assertThat(stored.callId()).isEqualTo("😀".repeat(256));
      assertThat(stored.durationMs()).isZero();
      assertThat(stored.details()).hasSize(64);
    }
  }

  @Test
  void concurrentAppendsAreNumberedWithoutGapsAndPagedWithoutLoss() throws IOException {
    try (RecordStore store = RecordStore.open(dataDir, "gw1", new Limits(10_000, 50_000))) {
      IntStream.range(0, 1500)
          .parallel()
          .forEach(i -> store.append(CallRecord.builder("c" + i, NOON).build()));

      List<StoredRecord> found = all(store);
      assertThat(found.stream().map(StoredRecord::sequence).toList())
          .isEqualTo(LongStream.rangeClosed(1, 1500).boxed().toList());
      assertThat(found.stream().map(r -> r.call().id()).distinct()).hasSize(1500);
      assertThat(journalFiles()).hasSize(1);
    }
  }

  @Test
  void rangeIsHalfOpenAndOrderedBySetupTime() throws IOException {
    try (RecordStore store = open()) {
      List.of(4, 3, 1, 2).forEach(n -> store.append(bare(n)));

      assertThat(store.query(NOON.plusSeconds(2), NOON.plusSeconds(4)).map(r -> r.call().id()))
          .containsExactly("c2", "c3");
      assertThat(store.query(Instant.MIN, Instant.MAX)).hasSize(4);
    }
  }

  @Test
  void recordsWaitInTheJournalWhileTheDatabaseFails() throws IOException {
    try (RecordStore store = RecordStore.open(dataDir, "gw1", new Limits(100, 1))) {
      store.append(bare(1));
      assertThat(summary(store)).containsExactly("1:c1");
      sql("ALTER TABLE call_record RENAME TO away");
      store.append(bare(2));
      store.append(bare(3));

      SOON.until(() -> store.status().problem() != null);
      assertThat(store.status().problem()).startsWith("The call record database is failing (");
      assertThat(store.status().accepting()).isTrue();
      assertThat(store.status().backlog()).isGreaterThanOrEqualTo(2);
      assertThatThrownBy(() -> all(store)).hasMessageContaining("database is failing");

      sql("ALTER TABLE away RENAME TO call_record");
      SOON.until(() -> store.status().problem() == null);
      assertThat(summary(store)).containsExactly("1:c1", "2:c2", "3:c3");
      assertThat(store.status().backlog()).isZero();
    }
  }

  @Test
  void commitsThatAFailedDatabaseLostAreLoadedAgain() throws IOException {
    try (RecordStore store = open()) {
      store.append(bare(1));
      assertThat(all(store)).hasSize(1);
      sql("DELETE FROM call_record; SHUTDOWN");
      store.append(bare(2));

      SOON.ignoreExceptions()
          .untilAsserted(() -> assertThat(summary(store)).containsExactly("1:c1", "2:c2"));
    }
  }

  @Test
  void unreadableDatabaseDoesNotStopTheStart() throws IOException {
    try (RecordStore store = open()) {
      store.append(bare(1));
    }
    Path file = dataDir.resolve("records.mv.db");
    byte[] good = Files.readAllBytes(file);
    Files.writeString(file, "junk".repeat(5000));
    try (RecordStore store = open()) {
      store.append(bare(2));
      SOON.until(() -> store.status().problem() != null);
    }
    Files.write(file, good);
    try (RecordStore store = open()) {
      assertThat(summary(store)).containsExactly("1:c1", "2:c2");
    }
  }

  @Test
  void failingJournalRefusesCallsAndKeepsRecordsUpToTheBound() throws IOException {
    try (RecordStore store = RecordStore.open(dataDir, "gw1", new Limits(3, 1 << 20))) {
      assertThat(all(store)).isEmpty();
      Path obstacle = blockJournal();
      IntStream.rangeClosed(1, 4).forEach(n -> store.append(bare(n)));

      SOON.until(() -> String.valueOf(store.status().problem()).contains("journal is failing"));
      assertThat(store.status().accepting()).isFalse();
      assertThat(store.status().refused()).isEqualTo(1);

      Files.delete(obstacle);
      SOON.until(() -> store.status().problem() == null);
      assertThat(summary(store)).containsExactly("1:c1", "2:c2", "3:c3");
    }
  }

  @Test
  void closeSaysHowManyRecordsItCouldNotWrite() throws IOException {
    RecordStore store = open();
    blockJournal();
    store.append(bare(1));

    assertThatThrownBy(store::close).hasMessageStartingWith("1 call records could not be written");
    store.append(bare(2));
    assertThat(store.status().refused()).isEqualTo(1);
  }

  @Test
  void secondStoreOnTheFolderIsRefused() throws IOException {
    try (RecordStore first = open()) {
      assertThatThrownBy(this::open).hasMessageContaining("is in use by another isupgw");
      first.append(bare(1));
      assertThat(all(first)).hasSize(1);
    }
  }

  @Test
  void fileInPlaceOfTheFolderIsOnePlainLine() throws IOException {
    Path file = Files.createFile(dataDir.resolve("file"));

    assertThatThrownBy(() -> RecordStore.open(file, "gw1"))
        .hasMessageContaining("a file is in the way). Set dataDir");
  }

  @Test
  void newerSchemaIsRefused() throws IOException {
    open().close();
    int migrated = Jdbi.create(Database.url(dataDir)).withHandle(Schema::version);
    assertThat(migrated).isEqualTo(Schema.VERSION);
    sql("UPDATE schema_history SET version = '99' WHERE version = '1'");

    assertThatThrownBy(this::open)
        .hasMessageContaining("has schema 99")
        .hasMessageContaining("newer isupgw");
  }

  @Test
  void migrationThatACrashInterruptedIsRunAgain() throws IOException {
    open().close();
    sql("DELETE FROM schema_history WHERE version = '1'; DROP INDEX call_record_by_setup");
    try (RecordStore store = open()) {
      store.append(bare(1));
      assertThat(summary(store)).containsExactly("1:c1");
    }
  }

  private RecordStore open() throws IOException {
    return RecordStore.open(dataDir, "gw1");
  }

  private void sql(String statements) throws IOException {
    try (Connection connection = DriverManager.getConnection(Database.url(dataDir));
        Statement statement = connection.createStatement()) {
      statement.execute(statements);
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  /** Puts a folder in place of the open segment, which fails writes even for root. */
  private Path blockJournal() throws IOException {
    Path segment = new Segments(dataDir.resolve("journal")).path(1);
    Files.delete(segment);
    return Files.createDirectory(segment);
  }

  private String[] journalFiles() {
    return dataDir.resolve("journal").toFile().list();
  }
}
