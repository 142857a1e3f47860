package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class H2StoreTest extends StoreContract {
  @Override
  Engine newEngine() throws IOException {
    return new H2Engine(dataDir);
  }

  @Test
  void backupTakenWhileRecordsComeRestoresWithoutAGap(@TempDir Path restored) throws IOException {
    // The backup waits only for the first; the others are being loaded meanwhile.
    store.append(Calls.bare(1));
    CompletableFuture<Void> more =
        CompletableFuture.runAsync(
            () -> IntStream.rangeClosed(2, 600).forEach(n -> store.append(Calls.bare(n))));
    try (ZipInputStream zip = new ZipInputStream(Channels.newInputStream(store.backup()))) {
      Files.copy(zip, restored.resolve(zip.getNextEntry().getName()));
    }
    more.join();

    assertThat(dataDir.resolve("backup.partial")).doesNotExist();
    try (RecordStore copy = RecordStore.open(restored, "gw1")) {
      List<String> found = Calls.summary(copy);
      assertThat(found).isNotEmpty().isEqualTo(Calls.summary(store).subList(0, found.size()));
      copy.append(Calls.bare(999));
      assertThat(Calls.summary(copy)).endsWith((found.size() + 1) + ":c999");
    }
  }

  @Test
  void queryThatDoesNotEndHoldsUpNoLoading() throws IOException {
    Database database = new Database(engine);
    database.open();
    try {
      List<StoredRecord> records = List.of(new StoredRecord("gw2", 1, Calls.bare(1)));
      FutureTask<Boolean> loading =
          new FutureTask<>(
              () -> {
                database.insert(records);
                return true;
              });
      database.read(
          connection -> {
            new Thread(loading).start();
            return assertThat(loading).succeedsWithin(Duration.ofMinutes(2));
          });
    } finally {
      database.close();
    }
  }
}
