package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class H2EngineTest {
  @TempDir Path dataDir;

  /** A save from another thread can catch half a transaction, which no recovery undoes. */
  @Test
  void fileIsWrittenOnlyByTheThreadThatChangesIt() throws IOException {
    Database database = new Database(new H2Engine(dataDir));
    database.open();
    try {
      database.makeDurable();
      Path file = dataDir.resolve(H2Engine.FILE);
      byte[] before = Files.readAllBytes(file);
      database.insert(List.of(new StoredRecord("gw1", 1, Calls.bare(1))));
      int rows =
          database.read(
              reader -> reader.select("SELECT COUNT(*) FROM call_record").mapTo(int.class).one());
      assertThat(rows).isOne();

      assertThat(Thread.getAllStackTraces().keySet())
          .extracting(Thread::getName)
          .noneMatch(name -> name.contains("MVStore") && name.contains(dataDir.toString()));
      assertThat(file).hasBinaryContent(before);
      database.makeDurable();
      assertThat(Files.readAllBytes(file)).isNotEqualTo(before);
    } finally {
      database.close();
    }
  }

  /** H2 2.5.252 fell back to an older state once it had begun to use freed space again. */
  @Test
  void syncedRecordsSurviveCrashesWhileSpaceIsReused() throws Exception {
    Random random = new Random(1);
    long synced = 0;
    for (int run = 0; run < 40; run++) {
      H2Engine engine = new H2Engine(dataDir);
      Database database = new Database(engine);
      database.open();
      assertThat(database.lastSequence("gw1")).as("at start %d", run).isEqualTo(synced);
      // Freed space is kept for 45 s otherwise.
      execute(engine, "SET RETENTION_TIME " + (run < 10 || random.nextBoolean() ? 45_000 : 0));
      for (int batch = random.nextInt(3); batch > 0; batch--) {
        long first = synced + 1;
        synced += 1 + random.nextInt(60);
        database.insert(
            LongStream.rangeClosed(first, synced)
                .mapToObj(n -> new StoredRecord("gw1", n, Calls.bare(n)))
                .toList());
        database.makeDurable();
      }
      execute(engine, "SHUTDOWN IMMEDIATELY");
      database.close();
    }
  }

  @Test
  void recoveryKnowsWhichRecordsOnlyTheDatabaseCanHave() throws IOException {
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      LongStream.rangeClosed(1, 3).forEach(n -> store.append(Calls.bare(n)));
      assertThat(Calls.summary(store)).hasSize(3);
    }
    assertThat(Recovery.of(new Segments(dataDir.resolve("journal")), "gw1").dropped()).isEqualTo(3);
  }

  private static void execute(H2Engine engine, String command) throws SQLException {
    try (Connection connection = engine.source().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(command);
    }
  }
}
