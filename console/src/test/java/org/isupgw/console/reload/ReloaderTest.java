package org.isupgw.console.reload;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.isupgw.console.reload.Desk.lines;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.isupgw.config.Config;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.lab.Inbox;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.Staging;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloaderTest {
  private Desk desk;
  private Reloader reloader;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    desk = new Desk(folder).start();
    reloader = desk.reloader;
  }

  @Test
  void howTheFileIsSavedAndOrderedIsNoChange() throws IOException {
    String spare = "    - {name: spare, address: \"udp:127.0.0.3:5080\"}\n";
    desk.edit(spare, "", "  peers:\n", "  peers: # two\n" + spare, "pointCode", "POINTCODE");
    desk.edit("listen: udp:127.0.0.1:5060", "listen: ['udp:127.0.0.1:5060']");
    Path file = desk.folder.resolve("gw.yaml");
    Files.writeString(file, Files.readString(file).replace("\n", "\r\n"), StandardCharsets.UTF_16);

    assertThat(reloader.preview().valid()).isTrue();
    assertThat(reloader.preview().changes()).isEmpty();
  }

  @Test
  void aFifthReadingInLineIsRefusedAtOnce() {
    ReloadResource resource = new ReloadResource(reloader);
    List<FutureTask<Report>> inLine =
        Stream.generate(() -> new FutureTask<>(resource::preview)).limit(4).toList();
    // As a long reading would.
    Object lock = reloader;
    synchronized (lock) {
      List<Thread> threads = inLine.stream().map(Thread::new).toList();
      threads.forEach(Thread::start);
      await()
          .atMost(Inbox.PATIENCE)
          .until(() -> threads.stream().allMatch(ReloaderTest::waitsForTheReloader));
      for (ThrowingCallable fifth :
          List.<ThrowingCallable>of(resource::preview, () -> resource.reload(null, null, null))) {
        assertThatThrownBy(fifth)
            .hasMessage("Too many reloads and previews at once. Try again in 1 s.");
      }
    }
    inLine.forEach(preview -> assertThat(preview).succeedsWithin(Inbox.PATIENCE));
    assertThat(resource.preview().valid()).isTrue();
    assertThat(desk.applied).isEmpty();
  }

  private static boolean waitsForTheReloader(Thread thread) {
    return Stream.of(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(Reloader.class.getName()));
  }

  @Test
  void theDiffNamesEntriesAndShowsNoSecret() throws IOException {
    desk.edit("hunter2", "hunter3", "[core, spare]", "[spare, core]", "+36", "+43");
    desk.edit("{cics: 1-15}", "{cics: 1-16}, timers: {t7: 20s}");

    Report preview = reloader.preview();
    assertThat(lines(preview))
        .containsExactly(
            "trunkGroups[east].circuits.cics changed from 1-15 to 1-16",
            "trunkGroups[east].timers.t7 added: 20s",
            "sip.peers[core].auth.password changed from (secret) to (secret)",
            "routes[from east, prefix +49].to changed from [core, spare] to [spare, core]",
            "routes[from east, prefix +43] added: {from: east, prefix: +43, to: spare}",
            "routes[from east, prefix +36] removed: {from: east, prefix: +36, to: spare}");
    assertThat(desk.applied).isEmpty();

    assertThat(reloader.reload().summary()).isEqualTo("applied 6 changes");
    assertThat(desk.applied).containsExactly(reloader.config());
    desk.edit("name: core", "name: hub", "core", "hub");
    assertThat(reloader.preview().toString()).contains("sip.peers[hub]").doesNotContain("hunter");
  }

  @Test
  void aRoutesPriorityAndTheEmergencyNumberAreCompared() throws IOException {
    desk.edit(
        "+36, to: spare",
        "+36, to: spare, priority: true",
        "Code: 49",
        "Code: 49, emergencyNumber: 110");
    Report report = reloader.reload();
    assertThat(report.changes())
        .extracting(Change::key, Change::restart)
        .containsExactly(
            tuple("node.emergencyNumber", false),
            tuple("routes[from east, prefix +36].priority", false));
    assertThat(reloader.config().routes().get(1).priority()).isTrue();
  }

  @Test
  void theRowsOfTheTablesAreCompared() throws IOException {
    String digest = reloader.preview().digest();
    Files.writeString(desk.folder.resolve("ported.csv"), "+4930222;D003\n+4930333;D001\n");
    Files.writeString(desk.folder.resolve("causes.csv"), "to-sip,34,503\nto-isup,31,other\n");

    assertThatThrownBy(() -> reloader.reload("ann", digest))
        .isInstanceOf(Reloader.ChangedMeanwhile.class);
    assertThat(lines(reloader.reload()))
        .contains(
            "portability[30111] removed: D001",
            "portability[30222] changed from D002 to D003",
            "portability[30333] added: D001",
            "trunkGroups[west].causes.file[to-sip, cause 34] changed from 480 to 503",
            "trunkGroups[west].causes.file[to-isup, status other] added: 31");
    assertThat(reloader.config().portability().orElseThrow().routingNumber("30222", Instant.now()))
        .contains("D003");
    assertThat(reloader.preview().changes()).isEmpty();
  }

  @Test
  void aBadFileChangesNothing() throws IOException {
    desk.edit("+36", "+43", "to: spare", "to: nowhere", "1-15", "1-17");
    Report report = reloader.reload();
    assertThat(report.summary()).isEqualTo("refused: the file has 2 errors");
    assertThat(report.errors().get(1)).contains("gw.yaml:14: routes[1].to");
    assertThat(desk.applied).isEmpty();
    assertThat(desk.alarmKeys()).containsExactly("reload-refused");

    desk.edit("nowhere", "spare", "1-17", "1-16", "Code: 49}", "Code: 49, name: b}");
    reloader.reload();
    assertThat(desk.alarmKeys()).containsExactly("restart-needed");
    desk.edit(", name: b}", "}");
    reloader.reload();
    assertThat(desk.alarmKeys()).isEmpty();
  }

  @Test
  void aRestartIsAskedForUntilTheChangeIsTakenBack() throws IOException {
    desk.edit(
        "Code: 49}",
        "Code: 49, name: b}",
        "portability:",
        "dataDir: elsewhere\nportability:",
        "+36",
        "+43");
    assertThat(reloader.reload().summary())
        .isEqualTo(
            "applied 2 changes; a restart is needed for 2 changes, not in force until then: node.name, dataDir");
    assertThat(reloader.config().dataDir()).hasFileName("data");

    assertThat(reloader.preview().restartNeeded()).containsExactly("node.name", "dataDir");
    assertThat(reloader.preview().changes()).hasSize(2).allMatch(Change::restart);
    desk.edit(", name: b}", "}");
    assertThat(reloader.preview().restartNeeded()).containsExactly("dataDir");
  }

  @Test
  void aNameThatFollowsThePointCodeWaitsForARestartUnlessItIsWrittenDown() throws IOException {
    desk.edit("pointCode: 100", "pointCode: 101");
    Report report = reloader.reload();
    assertThat(report.outcome()).isEqualTo(Report.Outcome.PARTIAL);
    assertThat(lines(report))
        .containsExactly(
            "node.pointCode changed from 100 to 101", "node.name changed from pc100 to pc101");
    assertThat(reloader.preview().restartNeeded()).containsExactly("node.name");

    desk.edit("Code: 49}", "Code: 49, name: pc100}");
    assertThat(reloader.reload().outcome()).isEqualTo(Report.Outcome.APPLIED);
    assertThat(desk.alarmKeys()).isEmpty();
    assertThat(desk.versions.text(3).text()).contains("name: pc100");
  }

  @Test
  void aMemberIsNotRenamedOutOfItsPairByAnotherPointCode() throws Exception {
    desk.edit(
        "routes:",
        "pair: {member: a}\nrecords: {database: {url: 'jdbc:postgresql://db/gw'}}\nroutes:");
    desk.start().edit("pointCode: 100", "pointCode: 101");
    assertThat(desk.reloader.reload().errors()).singleElement().asString().contains("name: pc100");
    assertThat(desk.applied).isEmpty();

    desk.edit("Code: 49}", "Code: 49, name: pc100}");
    assertThat(desk.reloader.reload().outcome()).isEqualTo(Report.Outcome.APPLIED);
  }

  @Test
  void allButTheStoresIsPassedOn() throws IOException {
    desk.edit(
        "name: west, pointCode: 200", "name: far, pointCode: 300", "west", "far", ":2905", ":2906");
    desk.edit("Code: 49}", "Code: 49, name: other, nationalPrefix: 06}");
    desk.edit(
        "routes:", "records: {keep: 9d, database: {url: 'jdbc:postgresql://db/gw'}}\nroutes:");
    Config before = reloader.config();

    assertThat(reloader.reload().restartNeeded())
        .containsExactly("node.name", "records.database.url");
    Config running = reloader.config();
    assertThat(running.trunkGroups()).map(TrunkGroupConfig::name).containsExactly("east", "far");
    assertThat(running.signalling()).isNotEqualTo(before.signalling());
    assertThat(running.node().nationalPrefix()).isEqualTo("06");
    assertThat(running.node().name()).isEqualTo(before.node().name());
    assertThat(running.records().keep()).isPresent();
    assertThat(running.records().database()).isEmpty();
    assertThat(reloader.preview().changes()).hasSize(2).allMatch(Change::restart);
  }

  @Test
  void theRowsOfAScreeningListAreCompared() throws IOException {
    Path list = desk.folder.resolve("blocked.csv");
    Files.writeString(list, "calling,prefix,bar\n");
    desk.edit("routes:", "screening: [{from: core, file: blocked.csv}]\nroutes:");
    assertThat(reloader.reload().applied()).isTrue();
    Files.writeString(list, "calling,prefix,bar\n+4940666,,21\n,+49900,21\n,+49137,21\n");
    assertThat(lines(reloader.reload()))
        .contains("screening[blocked.csv: prefix +49900] added: bar 21");

    Files.writeString(list, "prefix,calling,bar\n0900,,allow\n0137,,21\n");
    assertThat(lines(reloader.reload()))
        .filteredOn(line -> line.contains(".csv: "))
        .containsExactly(
            "screening[blocked.csv: calling +4940666] removed: bar 21",
            "screening[blocked.csv: prefix +49900] changed from bar 21 to allow");
    assertThat(reloader.config().screening().lists().get(0).table().size()).isEqualTo(2);

    Files.writeString(
        list,
        "prefix\n"
            + Stream.iterate(1000, n -> n + 1)
                .limit(500)
                .map(n -> "+4930" + n + "\n")
                .reduce("", String::concat));
    assertThat(lines(reloader.preview()))
        .hasSizeLessThan(110)
        .last()
        .asString()
        .contains("400 more");
  }

  @Test
  void aPartialReloadIsNotCalledApplied() throws IOException {
    desk.edit("Code: 49}", "Code: 49, name: b}", "1-15", "1-14");
    Report report = reloader.reload();
    assertThat(report.applied()).isFalse();
    assertThat(report.outcome()).isEqualTo(Report.Outcome.PARTIAL);
    assertThat(desk.audited().get(0).outcome()).isEqualTo(report.summary());
    assertThat(desk.audited().get(0).changes())
        .containsExactly(
            "needs a restart: node.name added: b",
            "trunkGroups[east].circuits.cics changed from 1-15 to 1-14");
  }

  @Test
  void whatCannotBeMadeReadyRefusesAllOfIt() throws IOException {
    desk.gateway =
        config -> {
          throw new UncheckedIOException(new IOException("The port is in use."));
        };
    desk.edit("1-15", "1-14");
    Report report = reloader.reload();
    assertThat(report.summary()).isEqualTo("refused: The port is in use.");
    assertThat(report.errors()).containsExactly("The port is in use.");
    assertThat(desk.alarmKeys()).containsExactly("reload-refused");
    assertThat(reloader.preview().changes()).hasSize(1);
    assertThat(desk.kept()).hasSize(1);
  }

  @Test
  void aCommitThatFailsIsNeitherAppliedNorRefused() throws IOException {
    desk.gateway =
        config -> {
          Staging staging = new Staging();
          staging.add(
              () -> {
                throw new UncheckedIOException(new IOException("only for this test"));
              });
          staging.apply();
        };
    desk.edit("1-15", "1-14");
    Report report = reloader.reload();
    assertThat(report.applied()).isFalse();
    assertThat(report.outcome()).isEqualTo(Report.Outcome.FAILED);
    assertThat(desk.audited().get(0).outcome()).contains("Only a part");
    assertThat(desk.alarmKeys()).containsExactly("reload-failed");

    desk.gateway = config -> {};
    assertThat(reloader.reload().summary()).isEqualTo("applied 1 change");
    assertThat(desk.alarmKeys()).isEmpty();
  }

  @Test
  void aDescriptionNeedsNoRestart() throws Exception {
    desk.edit("routes:", "records: {database: {url: 'jdbc:postgresql://db/gw'}}\nroutes:");
    Reloader again = desk.start().reloader;
    desk.edit("db/gw'", "db/gw', description: in Bonn");
    assertThat(again.reload().summary()).isEqualTo("applied 1 change");
    assertThat(again.preview().changes()).isEmpty();
  }

  @Test
  void aMaskThatIsCopiedIntoTheFileGetsAWarning() throws IOException {
    desk.write("gw.yaml", desk.versions.text(1).text());
    assertThat(reloader.preview().warnings())
        .anyMatch(line -> line.contains("auth.password: this is the mask"));
  }

  @Test
  void tablesThatFitOnlyOnceAreNotReadAgain() {
    assertThat(TableHeap.shortage(reloader.config(), new Heap(1 << 20))).isEmpty();
    assertThat(TableHeap.shortage(reloader.config(), new Heap(2000)).orElseThrow())
        .contains("no room to read them again");
  }

  @Test
  void aLongTableHasItsFirstRowsAndACount() throws IOException {
    desk.write(
        "ported.csv",
        IntStream.range(1000, 4000).mapToObj(i -> "+4940" + i + ",D001\n").collect(joining()));
    Report report = reloader.reload();
    assertThat(report.changeCount()).isEqualTo(3003);
    assertThat(report.changes()).hasSize(102).last().hasToString("portability[2902 more]");
    assertThat(desk.audited().get(0).changes()).hasSize(21).endsWith("and 2983 more");
  }

  @Test
  void entriesAreMatchedThoughTheyGainANameOrShareOne() throws IOException {
    desk.edit("+36, to", "+36, name: out, to", "+49, to", "+49, name: out, to");
    desk.edit("{name: west,", "{name: west, description: Bonn,");
    assertThat(lines(reloader.reload()))
        .containsExactly(
            "trunkGroups[west].description added: Bonn",
            "routes[out, from east, prefix +49].name added: out",
            "routes[out, from east, prefix +36].name added: out");
    desk.edit("+36, name: out", "+43, name: out", "+49, name: out", "+49, name: home");
    assertThat(reloader.preview().changes())
        .map(Change::key)
        .containsExactly("routes[home].name", "routes[out].prefix");
  }
}
