package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Calls.summary;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresStoreInterop extends StoreContract {
  private static final ConditionFactory SOON = await().atMost(Duration.ofMinutes(2));
  private static Postgres server;

  @TempDir Path other;
  private PostgresLogin login;

  @BeforeAll
  static void startServer() throws IOException {
    server = Postgres.create();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  /** The limit on a login is raised for a loaded machine. */
  @Override
  Engine newEngine() throws IOException {
    login = server.newDatabase();
    return new PostgresEngine(
        new PostgresLogin(login.url() + "?loginTimeout=120", login.user(), login.password()));
  }

  @Test
  void storesStartAndTakeRecordsWhileTheServerIsDown() throws IOException {
    store.append(bare(1));
    assertThat(summary(store)).containsExactly("1:c1");
    server.crash();
    try (RecordStore fresh = open(other, "gw2")) {
      try {
        SOON.until(() -> store.status().problem() != null);
        store.append(bare(2));
        store.close();
        store = open(dataDir, "gw1");
        store.append(bare(3));
        fresh.append(bare(4));
        assertThatThrownBy(() -> summary(store)).hasMessageContaining("database is failing");
        assertThat(store.status().accepting()).isTrue();
      } finally {
        server.start();
      }
      expectSoon(store, "1:c1", "2:c2", "3:c3", "1:c4");
    }
  }

  @Test
  void nodesMigrateOneDatabaseAtOnce() throws IOException {
    engine = newEngine();
    List<CompletableFuture<RecordStore>> opening =
        Stream.of("a", "b", "c")
            .map(
                node ->
                    CompletableFuture.supplyAsync(
                        () -> openNode(node), task -> new Thread(task).start()))
            .toList();
    try (RecordStore a = opening.get(0).join();
        RecordStore b = opening.get(1).join();
        RecordStore c = opening.get(2).join()) {
      a.append(bare(1));
      b.append(bare(2));
      c.append(bare(3));
      expectSoon(a, "1:c1", "1:c2", "1:c3");
    }
  }

  @Test
  void gatewaysOfOneNameLoseNothingAndAreToldSo() throws IOException {
    try (RecordStore twin = open(other, "gw1")) {
      store.append(bare(1));
      assertThat(summary(store)).containsExactly("1:c1");
      twin.append(bare(2));

      assertThat(summary(twin)).containsExactly("1:c1", "1:c2");
      assertThat(twin.status().problem()).contains("its own node.name");
    }
  }

  @Test
  void wrongPasswordIsReportedButNotShown() throws IOException {
    try (RecordStore refused =
        RecordStore.open(other, "gw2", new PostgresLogin(login.url(), login.user(), "guess"))) {
      SOON.untilAsserted(
          () -> assertThat(refused.status().problem()).contains("authentication failed"));
      assertThat(refused.status().problem()).doesNotContain("guess");
    }
  }

  @Test
  void numberingGoesOnAfterASwitchFromH2() throws IOException {
    try (RecordStore before = RecordStore.open(other, "gw2")) {
      before.append(bare(1));
    }
    try (RecordStore after = open(other, "gw2")) {
      after.append(bare(2));
      assertThat(summary(after)).endsWith("2:c2");
    }
  }

  private RecordStore openNode(String node) {
    try {
      return open(other.resolve(node), node);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void expectSoon(RecordStore store, String... records) {
    SOON.ignoreExceptions()
        .untilAsserted(() -> assertThat(summary(store)).containsExactly(records));
  }
}
