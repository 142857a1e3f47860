package org.isupgw.console.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.isupgw.console.access.AuditLog.AuditPage;
import org.isupgw.console.access.AuditLog.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  @TempDir Path folder;

  @Test
  void floodOfFailedLoginsPushesOutNoChange() throws IOException {
    AuditLog log = open();
    log.add("ann", "reload", "applied");
    for (int i = 0; i < 100; i++) {
      log.add(Kind.STRANGERS, null, "192.0.2.1", "login", "401");
    }

    List<AuditEntry> kept = open().page(Long.MAX_VALUE, 1000).entries();
    assertThat(kept).hasSize(2 * Kind.STRANGERS.files + 1);
    assertThat(kept.get(kept.size() - 1))
        .isEqualTo(
            new AuditEntry(
                1, "1970-01-01T00:00:00Z", "ann", null, "reload", "applied", null, null));
  }

  @Test
  void pagesRunThroughAllKindsAndRestarts() throws IOException {
    for (int i = 0; i < 7; i++) {
      open().add(i % 3 == 0 ? Kind.LOGINS : Kind.EXPORTS, "ann", null, "action", "done");
    }

    AuditPage first = open().page(Long.MAX_VALUE, 4);
    AuditPage last = open().page(first.next(), 3);
    assertThat(first.entries()).map(AuditEntry::id).containsExactly(7L, 6L, 5L, 4L);
    assertThat(last.entries()).map(AuditEntry::id).containsExactly(3L, 2L, 1L);
    assertThat(last.next()).isNull();
  }

  @Test
  void tornLineCostsNoOtherEntryAndTextStaysText() throws IOException {
    open().add("ann", "first", "done");
    Files.writeString(
        folder.resolve("changes-v1-000000000001.jsonl"),
        "{\"id\":2,\"ti",
        StandardOpenOption.APPEND);
    AuditLog log = new AuditLog(folder, InstantSource.fixed(Instant.EPOCH), 10);
    log.add("ann", "a\n\"b\"\033" + "c".repeat(1000), "done");

    assertThat(log.page(Long.MAX_VALUE, 9).entries())
        .map(AuditEntry::action)
        .containsExactly("a?\"b\"?" + "c".repeat(294) + "...", "first");
  }

  @Test
  void newerFormatIsRefused() throws IOException {
    Files.createFile(folder.resolve("changes-v2-000000000001.jsonl"));

    assertThatThrownBy(this::open).hasMessageContaining("a newer isupgw");
  }

  private AuditLog open() throws IOException {
    return new AuditLog(folder, InstantSource.fixed(Instant.EPOCH), 2);
  }
}
