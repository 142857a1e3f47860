package org.isupgw.console.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.lab.Inbox;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloaderTest {
  private static final String YAML =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      portability: ported.csv
      trunkGroups:
        - {name: east, pointCode: 200, circuits: {cics: 1-15}}
        - {name: west, pointCode: 200, circuits: {cics: 17-31}, causes: {file: causes.csv}}
      sip:
        listen: udp:127.0.0.1:5060
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", auth: {user: gw, password: hunter2}}
          - {name: spare, address: "udp:127.0.0.3:5080"}
      routes:
        - {from: east, prefix: +49, to: [core, spare]}
        - {from: east, prefix: +36, to: spare}
        - {from: core, to: [east, west]}
      """;

  @TempDir Path folder;
  private final List<Config> applied = new ArrayList<>();
  private final Alarms alarms = new Alarms(InstantSource.system());
  private Reloader reloader;

  @BeforeEach
  void start() throws Exception {
    Files.writeString(folder.resolve("ported.csv"), "+4930111,D001\n+4930222,D002\n");
    Files.writeString(folder.resolve("causes.csv"), "to-sip,34,480\n");
    Path file = Files.writeString(folder.resolve("gw.yaml"), YAML);
    reloader =
        new Reloader(
            ConfigLoader.load(file), applied::add, report -> Reloading.alarm(alarms, report));
  }

  @Test
  void howTheFileIsSavedAndOrderedIsNoChange() throws IOException {
    String spare = "    - {name: spare, address: \"udp:127.0.0.3:5080\"}\n";
    edit(spare, "", "  peers:\n", "  peers: # two\n" + spare, "pointCode", "POINTCODE");
    edit("listen: udp:127.0.0.1:5060", "listen: ['udp:127.0.0.1:5060']");
    Path file = folder.resolve("gw.yaml");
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
          List.<ThrowingCallable>of(resource::preview, () -> resource.reload(null))) {
        assertThatThrownBy(fifth)
            .hasMessage("Too many reloads and previews at once. Try again in 1 s.");
      }
    }
    inLine.forEach(preview -> assertThat(preview).succeedsWithin(Inbox.PATIENCE));
    assertThat(resource.preview().valid()).isTrue();
    assertThat(applied).isEmpty();
  }

  private static boolean waitsForTheReloader(Thread thread) {
    return Stream.of(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(Reloader.class.getName()));
  }

  @Test
  void theDiffNamesEntriesAndShowsNoSecret() throws IOException {
    edit("hunter2", "hunter3", "[core, spare]", "[spare, core]", "+36", "+43");
    edit("{cics: 1-15}", "{cics: 1-16}, timers: {t7: 20s}");

    Report preview = reloader.preview();
    assertThat(lines(preview))
        .containsExactly(
            "trunkGroups[east].circuits.cics changed from 1-15 to 1-16",
            "trunkGroups[east].timers.t7 added: 20s",
            "sip.peers[core].auth.password changed from (secret) to (secret)",
            "routes[from east, prefix +49].to changed from [core, spare] to [spare, core]",
            "routes[from east, prefix +43] added: {from: east, prefix: +43, to: spare}",
            "routes[from east, prefix +36] removed: {from: east, prefix: +36, to: spare}");
    assertThat(applied).isEmpty();

    assertThat(reloader.reload().summary()).isEqualTo("applied 6 changes");
    assertThat(applied).containsExactly(reloader.config());
    edit("name: core", "name: hub", "core", "hub");
    assertThat(reloader.preview().toString()).contains("sip.peers[hub]").doesNotContain("hunter");
  }

  @Test
  void aRoutesPriorityAndTheEmergencyNumberAreCompared() throws IOException {
    edit(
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
    Files.writeString(folder.resolve("ported.csv"), "+4930222;D003\n+4930333;D001\n");
    Files.writeString(folder.resolve("causes.csv"), "to-sip,34,503\nto-isup,31,other\n");

    assertThatThrownBy(() -> reloader.reload(digest)).isInstanceOf(Reloader.ChangedMeanwhile.class);
    assertThat(lines(reloader.reload()))
        .contains(
            "portability[30111] removed: D001",
            "portability[30222] changed from D002 to D003",
            "portability[30333] added: D001",
            "trunkGroups[west].causes.file[to-sip, cause 34] changed from 480 to 503",
            "trunkGroups[west].causes.file[to-isup, status other] added: 31");
    assertThat(reloader.config().portability().orElseThrow().routingNumber("30222"))
        .contains("D003");
    assertThat(reloader.preview().changes()).isEmpty();
  }

  @Test
  void aBadFileChangesNothing() throws IOException {
    edit("+36", "+43", "to: spare", "to: nowhere", "1-15", "1-17");
    Report report = reloader.reload();
    assertThat(report.summary()).isEqualTo("refused: the file has 2 errors");
    assertThat(report.errors().get(1)).contains("gw.yaml:14: routes[1].to");
    assertThat(applied).isEmpty();
    assertThat(alarms.active()).map(Alarm::key).containsExactly("reload-refused");

    edit("nowhere", "spare", "1-17", "1-16", "Code: 49}", "Code: 49, name: b}");
    reloader.reload();
    assertThat(alarms.active()).map(Alarm::key).containsExactly("restart-needed");
    edit(", name: b}", "}");
    reloader.reload();
    assertThat(alarms.active()).isEmpty();
  }

  @Test
  void aRestartIsAskedForUntilTheChangeIsTakenBack() throws IOException {
    edit(
        "Code: 49}",
        "Code: 49, name: b}",
        "portability:",
        "dataDir: elsewhere\nportability:",
        "+36",
        "+43");
    assertThat(reloader.reload().summary())
        .isEqualTo("applied 2 changes; a restart is needed for 2 changes");
    assertThat(reloader.config().dataDir()).hasFileName("data");

    assertThat(reloader.preview().restartNeeded()).containsExactly("node.name", "dataDir");
    assertThat(reloader.preview().changes()).hasSize(2).allMatch(Change::restart);
    edit(", name: b}", "}");
    assertThat(reloader.preview().restartNeeded()).containsExactly("dataDir");
  }

  @Test
  void allButTheStoresIsPassedOn() throws IOException {
    edit(
        "name: west, pointCode: 200", "name: far, pointCode: 300", "west", "far", ":2905", ":2906");
    edit("Code: 49}", "Code: 49, name: other, nationalPrefix: 06}");
    edit("routes:", "records: {keep: 9d, database: {url: 'jdbc:postgresql://db/gw'}}\nroutes:");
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
    Path list = folder.resolve("blocked.csv");
    Files.writeString(list, "calling,prefix,bar\n");
    edit("routes:", "screening: [{from: core, file: blocked.csv}]\nroutes:");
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
        .contains("402 more");
  }

  private void edit(String... edits) throws IOException {
    Path file = folder.resolve("gw.yaml");
    String yaml = Files.readString(file);
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(yaml).contains(edits[i]);
      yaml = yaml.replace(edits[i], edits[i + 1]);
    }
    Files.writeString(file, yaml);
  }

  private static List<String> lines(Report report) {
    assertThat(report.errors()).isEmpty();
    return report.changes().stream().map(Change::toString).toList();
  }
}
