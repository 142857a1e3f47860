package org.isupgw.db;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Journals.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JournalSyncTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path folder;

  @Test
  void recordIsSafeFromAKillWhileAnEarlierOneIsBeingSynced() throws IOException {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    CompletableFuture<Void> over = new CompletableFuture<>();
    Journal journal =
        journal(
            file -> {
              begun.complete(null);
              over.join();
            });
    Journals.Writing writer = Journals.writing(journal, 100);
    CompletableFuture<Void> writing = Pipeline.start("writer", writer.writer());
    try {
      writer.queue().offer(bare(1));
      begun.join();
      writer.queue().offer(bare(2));

      await().atMost(PATIENCE).until(() -> written().contains("\"c2\""));
      assertThat(writer.progress().journalled().records()).as("for the database").isZero();
      assertThat(journal.taken()).as("for billing").isEqualTo(Numbering.NONE);
      over.complete(null);
      assertThat(writer.progress().await(() -> writer.queue().waiting() == 0, PATIENCE)).isTrue();
    } finally {
      over.complete(null);
      writer.stop();
      writing.join();
    }
  }

  @Test
  void whatAFailedSyncDroppedIsWrittenAgain() throws IOException {
    AtomicBoolean broken = new AtomicBoolean(true);
    Journal journal =
        journal(
            file -> {
              if (broken.getAndSet(false)) {
                file.truncate(file.size() - 50);
                throw new IOException("Input/output error");
              }
            });
    journal.append(List.of(bare(1)), List.of(), at(0));
    String whole = written();

    assertThatThrownBy(journal::sync).hasMessage("Input/output error");
    assertThat(journal.end().records()).isZero();
    journal.sync();

    assertThat(written()).isEqualTo(whole);
    assertThat(journal.end().records()).isEqualTo(1);
  }

  @Test
  void failingSyncRefusesNewCallsAndDoesNotHoldUpTheStop() throws IOException {
    Journal journal =
        journal(
            file -> {
              throw new IOException("Input/output error");
            });
    Journals.Writing writer = Journals.writing(journal, 100);
    CompletableFuture<Void> writing = Pipeline.start("writer", writer.writer());
    writer.queue().offer(bare(1));

    await().atMost(PATIENCE).until(() -> writer.writer().problem() != null);
    assertThat(writer.writer().problem()).contains("Input/output error", "new calls are refused");
    writer.stop();
    writing.join();
    assertThat(writer.queue().waiting()).isEqualTo(1);
  }

  private Journal journal(Unsynced.Force force) throws IOException {
    return Journals.open(new Segments(folder), 1 << 20, force);
  }

  private String written() throws IOException {
    return Files.readString(new Segments(folder).path(1), ISO_8859_1);
  }
}
