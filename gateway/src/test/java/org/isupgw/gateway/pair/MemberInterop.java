package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.Estate;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.Stores;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.CallRecord;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.db.RecordStore;
import org.isupgw.lab.FreePorts;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Members on a real database, with services that fail in ways that a process cannot be made to. */
class MemberInterop {
  private static final Estate NOTHING =
      new Estate(List.of(), Map.of(), List.of(), false, () -> Duration.ZERO);
  private static final SavedCall STATE =
      new SavedCall(Optional.empty(), Optional.empty(), Optional.empty());
  private static Postgres postgres;

  @TempDir Path folder;
  private final List<Host> hosts = new ArrayList<>();
  private PostgresLogin login;

  @BeforeAll
  static void start() throws IOException {
    postgres = Postgres.create();
  }

  @AfterAll
  static void stop() throws IOException {
    postgres.close();
  }

  @BeforeEach
  void newDatabase() {
    login = postgres.newDatabase();
  }

  @AfterEach
  void close() throws IOException {
    for (Host host : hosts) {
      host.member.detach();
      host.records.close();
    }
  }

  @Test
  void aMemberWhoseLoopHangsIsSilencedAndExitsForTheStandby() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    a.hangs = true;
    Host b = new Host("b").start();
    until(() -> a.death != null && b.isActive());
    assertThat(a.death).contains("call loop hangs");
    assertThat(a.term.fence().maySend()).isFalse();
    assertThat(b.death).isNull();
  }

  @Test
  void aSwitchoverThatTheDatabaseFailsLeavesTheMemberActive() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    a.notes("call");
    Host b = new Host("b").start();
    until(b::isReady);
    a.atDetach = () -> sql("ALTER TABLE pair_call RENAME TO away");

    assertThat(a.member.switchover(false)).isEmpty();
    until(() -> a.adopted.size() == 2);
    assertThat(a.adopted.get(1).calls()).map(call -> call.record().id()).containsExactly("call");

    sql("ALTER TABLE away RENAME TO pair_call");
    until(() -> b.isReady() && b.member.status().savedCalls() == 1);
    assertThat(b.adopted).isEmpty();
  }

  @Test
  void aMemberTakesItsCallsBackIfTheOtherCannotBind() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    a.notes("call");
    Host b = new Host("b");
    b.canBind = false;
    until(b.start()::isReady);

    assertThat(b.member.switchover(false)).isEmpty();
    until(() -> String.valueOf(b.member.status().problem()).contains("the port is in use"));
    until(() -> a.adopted.size() == 2);
    assertThat(a.adopted.get(1).calls()).hasSize(1);
    assertThat(a.records.query(null, null)).isEmpty();
  }

  @Test
  void aRehearsalThatAFailedClaimCutShortIsHeldAgain() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    Host b = new Host("b");
    b.canBind = false;
    until(b.start()::isReady);
    until(() -> b.rehearsals.get() == 1);

    assertThat(b.member.switchover(false)).isEmpty();
    until(() -> b.rehearsals.get() == 2);
    assertThat(b.adopted).isEmpty();
  }

  @Test
  void twoProcessesOfOneNameAreReportedAndOnlyOneIsActive() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    Host copy = new Host("a").start();
    until(() -> String.valueOf(a.member.status().problem()).contains("Two gateways"));
    assertThat(copy.adopted).isEmpty();
  }

  @Test
  void afterTenDeadTakeoversNoStateIsAdopted() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    a.notes("call");
    a.member.detach();
    sql("UPDATE pair_lease SET unsettled = 9");
    Host b = new Host("b").start();
    until(() -> b.adopted.size() == 1);
    assertThat(b.adopted.get(0).calls().get(0).state()).isPresent();
    until(() -> sql("UPDATE pair_lease SET beat = beat WHERE unsettled = 0") == 1);

    b.member.detach();
    sql("UPDATE pair_lease SET unsettled = 10");
    Host c = new Host("a").start();
    until(() -> c.adopted.size() == 1);
    assertThat(c.adopted.get(0).calls().get(0).state()).isEmpty();
  }

  @Test
  void aMemberWhoseAdoptionHangsExitsForTheStandby() throws Exception {
    Host a = new Host("a", "500ms", NOTHING);
    a.adoption = new CompletableFuture<>();
    try {
      until(a.start()::isActive);
      Host b = new Host("b").start();
      await().atMost(Duration.ofSeconds(40)).until(() -> a.death != null && b.isActive());
      assertThat(a.term.fence().maySend()).isFalse();
    } finally {
      a.adoption.complete(null);
    }
  }

  @Test
  void aCallThatADetachCouldNotSaveInTheDatabaseIsCleared() throws Exception {
    Host b = new Host("b").start();
    until(b::isActive);
    CallRecord answered =
        CallRecord.builder("call", Instant.EPOCH).answerTime(Instant.EPOCH).build();
    Adoption.Left call = new Adoption.Left(answered, Optional.of(STATE), Duration.ZERO);
    new Host("a", "3s", new Estate(List.of(call), Map.of(), List.of(), true, () -> Duration.ZERO))
        .start();
    await().atMost(Duration.ofSeconds(20)).until(() -> b.cleared.size() == 1);
  }

  @Test
  void aStandbyThatCannotReadTheCallsLeavesTheAddressWhereItIs() throws Exception {
    Host a = new Host("a").start();
    until(a::isActive);
    Host b = new Host("b").start();
    until(b::isReady);
    try (Handle locker = new PairDatabase(login).connect(Duration.ofMinutes(1))) {
      locker.begin().execute("LOCK TABLE pair_call");
      until(
          () -> {
            assertThat(b.member.status().role()).isEqualTo(PairRole.STANDBY);
            return b.member.status().problem() != null;
          });
      locker.rollback();
    }
    until(b::isReady);
    assertThat(b.adopted).isEmpty();
  }

  private int sql(String statement) {
    try (Handle handle = new PairDatabase(login).connect(Duration.ofMinutes(1))) {
      return handle.execute(statement);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void until(BooleanSupplier condition) {
    await().atMost(Duration.ofMinutes(3)).until(condition::getAsBoolean);
  }

  /** A member, and its gateway. */
  private final class Host implements Duties {
    final RecordStore records;
    final Member member;
    final List<Estate> adopted = new CopyOnWriteArrayList<>();
    final List<SavedCall> cleared = new CopyOnWriteArrayList<>();
    volatile CompletableFuture<Void> adoption = CompletableFuture.completedFuture(null);
    final AtomicInteger rehearsals = new AtomicInteger();
    volatile Term term;
    volatile boolean hangs;
    volatile boolean canBind = true;
    volatile Runnable atDetach = () -> {};
    volatile String death;

    Host(String name) throws Exception {
      this(name, "3s", NOTHING);
    }

    Host(String name, String lease, Estate own) throws Exception {
      Path file = Files.createTempDirectory(folder, name).resolve("gw.yaml");
      Files.writeString(
          file,
          """
          node: {pointCode: 100, countryCode: 49}
          dataDir: data
          pair: {member: %s, lease: %s}
          signalling: [{name: stp, transport: tcp, connect: "127.0.0.1:9"}]
          mediaGateways: [{name: mg, protocol: mgcp, address: "127.0.0.1:9", listen: "127.0.0.1:%d"}]
          trunkGroups: [{name: x, pointCode: 200, circuits: [{cics: 1, endpoint: "e/{cic}@mg"}]}]
          sip: {listen: "udp:127.0.0.1:%d", peers: [{name: core, address: "udp:127.0.0.1:7"}]}
          routes: [{from: x, to: core}]
          records: {database: {url: "%s", user: %s, password: "%s"}}
          """
              .formatted(
                  name,
                  lease,
                  FreePorts.next(),
                  FreePorts.next(),
                  login.url(),
                  login.user(),
                  login.password()));
      Config config = ConfigLoader.load(file);
      records = Stores.open(config);
      member = new Member(config, new PairDatabase(login), records, own, this, "test");
      term = member.firstTerm();
      hosts.add(this);
    }

    Host start() {
      member.start();
      return this;
    }

    boolean isActive() {
      return member.status().role() == PairRole.ACTIVE && !adopted.isEmpty();
    }

    boolean isReady() {
      return member.status().unprotected() == null;
    }

    void notes(String id) {
      Calls.RecordSink journal =
          new Calls.RecordSink() {
            @Override
            public boolean isAccepting() {
              return true;
            }

            @Override
            public void append(CallRecord record) {}
          };
      term.around(new Core.Ports(msu -> true, null, Map.of(), journal), Runnable::run)
          .records()
          .note(CallRecord.builder(id, Instant.EPOCH).build(), STATE);
    }

    @Override
    public void bind() throws IOException {
      if (!canBind) {
        throw new IOException("the port is in use");
      }
    }

    @Override
    public void activate(Estate estate) {
      adopted.add(estate);
      adoption.join();
    }

    @Override
    public void detach() {
      atDetach.run();
      atDetach = () -> {};
    }

    @Override
    public void stop() {}

    @Override
    public void renew(Term next) {
      term = next;
    }

    @Override
    public void post(Runnable task) {
      if (!hangs) {
        task.run();
      }
    }

    @Override
    public void reclaim() {}

    @Override
    public void clear(SavedCall stray) {
      cleared.add(stray);
    }

    @Override
    public Map<String, String> fingerprint() {
      return Map.of();
    }

    @Override
    public void rehearse(BooleanSupplier stop) {
      rehearsals.incrementAndGet();
      until(stop);
    }

    @Override
    public void die(String why) {
      death = why;
    }
  }
}
