package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The record stores of the node gw1 on one database, whose lease and calls are set by SQL. */
final class PairOfStores implements AutoCloseable {
  static final ConditionFactory SOON =
      await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(20))
          .atMost(Duration.ofMinutes(2));

  /** An error, so that nothing tidies up after it. */
  static final class Crash extends Error {
    private static final long serialVersionUID = 1;

    static Consumer<Filing.Step> at(Filing.Step fatal) {
      return step -> {
        if (step == fatal) {
          throw new Crash();
        }
      };
    }
  }

  final PostgresLogin login;
  final List<String> problems = new ArrayList<>();

  /** What billing has fetched. */
  final List<StoredRecord> billed = new ArrayList<>();

  private final Path root;
  private final Map<String, RecordStore> running = new HashMap<>();
  private final Map<String, Path> folders = new HashMap<>();
  private long segment = 4 << 20;

  /** The limit on a login is raised for a loaded machine. */
  PairOfStores(Postgres server, Path root) throws IOException {
    PostgresLogin plain = server.newDatabase();
    login = new PostgresLogin(plain.url() + "?loginTimeout=120", plain.user(), plain.password());
    this.root = root;
    new PairDatabase(login).connect(Duration.ofMinutes(2)).close();
    billTo("out", "out");
  }

  void billTo(String ofA, String ofB) throws IOException {
    folders.put("a", Files.createDirectories(root.resolve(ofA)));
    folders.put("b", Files.createDirectories(root.resolve(ofB)));
  }

  void segmentsOf(long octets) {
    segment = octets;
  }

  Path dataDir(String member) {
    return root.resolve(member);
  }

  /** Starts it unless it runs. */
  RecordStore member(String member) throws IOException {
    RecordStore store = running.get(member);
    return store != null ? store : start(member, member, login);
  }

  /** Starts that member's data folder as a single node. */
  RecordStore single(String member) throws IOException {
    return start(member, null, login);
  }

  RecordStore start(String folder, @Nullable String member, PostgresLogin to) throws IOException {
    RecordStore store =
        RecordStore.open(
            dataDir(folder),
            "gw1",
            member,
            new RecordStore.Limits(4096, segment),
            new PostgresEngine(to),
            InstantSource.system());
    running.put(folder, store);
    return store;
  }

  /** Starts it with a database that refuses it. */
  RecordStore cutOff(String folder, @Nullable String member) throws IOException {
    return start(folder, member, new PostgresLogin(login.url(), login.user(), "wrong"));
  }

  void stop(String member) throws IOException {
    Objects.requireNonNull(running.remove(member)).close();
  }

  /** Ends it as a kill does, with all its segments left to be replayed. */
  void kill(String member) throws IOException {
    RecordStore store = running.remove(member);
    if (store != null) {
      store.detach();
      DataDirLock.acquire(dataDir(member)).close();
    }
  }

  /** Appends them, and waits until they have been through the loader. */
  void load(String member, CallRecord... calls) throws IOException {
    RecordStore store = member(member);
    Stream.of(calls).forEach(store::append);
    SOON.until(() -> store.awaitLoaded(Duration.ofSeconds(10)));
    assertThat(store.status().problem()).isNull();
  }

  void owner(@Nullable String member) {
    sql(
        "INSERT INTO pair_lease (node, owner) VALUES ('gw1', ?)"
            + " ON CONFLICT (node) DO UPDATE SET owner = excluded.owner",
        member);
  }

  void save(CallRecord call) {
    sql(
        "INSERT INTO pair_call (node, kind, id, epoch, beat, at_ms, ended, record)"
            + " VALUES ('gw1', 'call', ?, 0, 0, 0, ?, ?) ON CONFLICT (node, kind, id)"
            + " DO UPDATE SET ended = excluded.ended, record = excluded.record",
        call.id(),
        call.type() == RecordType.FINAL,
        RecordText.write(call));
  }

  /** Deletes the rows of the calls that have their records. */
  void sweep() {
    sql("DELETE FROM pair_call WHERE id IN (SELECT id FROM call_record WHERE seq > 0)");
  }

  void sql(String statement, @Nullable Object... arguments) {
    try (Handle handle = connect()) {
      handle.execute(statement, arguments);
    }
  }

  List<String> texts(String query) {
    try (Handle handle = connect()) {
      return handle.select(query).mapTo(String.class).list();
    }
  }

  Handle connect() {
    return Jdbi.open(login.url(), login.user(), login.password());
  }

  /** Such as "1:c1:final". */
  List<String> series() {
    return texts(
        "SELECT concat_ws(':', seq, id, record_type) FROM call_record"
            + " ORDER BY seq < 0, abs(seq), id");
  }

  /** Writes the files that are due at the end of a period, of three records at most. */
  void file(String member, Consumer<Filing.Step> passed) throws IOException {
    BillingFiles.Settings settings =
        new BillingFiles.Settings(folders.get(member), ExportFormat.JSONL, Duration.ofHours(1), 3);
    member(member)
        .billingFiles(
            settings, problem -> Stream.ofNullable(problem).forEach(problems::add), passed)
        .tick(Instant.now());
  }

  void file(String member) throws IOException {
    file(member, step -> {});
  }

  /** Takes the files away as billing does, and gives the numbers of all that it has had. */
  List<Long> fetch() throws IOException {
    for (Path file : filesEndingIn(".jsonl")) {
      Files.readAllLines(file).forEach(line -> billed.add(RecordJson.parse(line).toRecord()));
      Files.delete(file);
    }
    return billed.stream().map(StoredRecord::sequence).sorted().toList();
  }

  List<Path> filesEndingIn(String ending) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path folder : folders.values().stream().distinct().toList()) {
      try (Stream<Path> all = Files.walk(folder)) {
        all.filter(file -> file.toString().endsWith(ending)).forEach(found::add);
      }
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    for (RecordStore store : running.values()) {
      store.close();
    }
  }
}
