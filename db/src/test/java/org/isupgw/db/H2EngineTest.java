package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
}
