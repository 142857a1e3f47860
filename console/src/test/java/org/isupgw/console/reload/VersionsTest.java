package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.console.reload.Desk.lines;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.KeptTables;
import org.isupgw.config.SettingsText;
import org.isupgw.console.access.AuditEntry;
import org.isupgw.console.reload.Version.How;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class VersionsTest {
  private Desk desk;
  private Path stored;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    desk = new Desk(folder);
    stored = folder.resolve("data/versions");
  }

  @Test
  void eachWayOfApplyingMakesAVersionUnlessNothingHasChanged() throws Exception {
    desk.start().edit("+36", "+43");
    assertThat(desk.reloader.reload("ann", null).version()).isEqualTo(2);
    desk.edit("1-15", "1-14");
    desk.reloader.reload();
    desk.edit("routes:", "# Only a comment.\nroutes:");
    assertThat(desk.reloader.reload().version()).isEqualTo(3);
    desk.start();
    desk.edit("1-14", "1-13");
    desk.write("ported.csv", "\"+4930222\";\"D002\"\n+4930333;D001\n");
    desk.start();

    assertThat(desk.kept())
        .extracting(Version::version, Version::user, Version::how)
        .containsExactly(
            tuple(4L, "start", How.START),
            tuple(3L, "SIGHUP", How.SIGHUP),
            tuple(2L, "ann", How.RELOAD),
            tuple(1L, "start", How.START));
    List<String> atTheRestart =
        List.of(
            "portability changed from ported.csv to ported.csv with other contents",
            "trunkGroups[east].circuits.cics changed from 1-14 to 1-13",
            "ported.csv[line 1 before] removed: +4930111,D001",
            "ported.csv[line 2] added: +4930333;D001");
    assertThat(lines(desk.kept().get(0).changes())).isEqualTo(atTheRestart);
    assertThat(desk.audited())
        .extracting(AuditEntry::user, AuditEntry::changes)
        .containsExactly(
            tuple("start", atTheRestart),
            tuple("SIGHUP", List.of()),
            tuple("SIGHUP", List.of("trunkGroups[east].circuits.cics changed from 1-15 to 1-14")));
    assertThat(lines(desk.versions.compare(4, 2).changes()))
        .contains("trunkGroups[east].circuits.cics changed from 1-13 to 1-15")
        .contains("ported.csv[line 1] added: +4930111,D001");
    assertThat(desk.versions.page(4, 2).next()).isEqualTo(2);
    assertThat(stored.resolve("tables").toFile().list()).hasSize(3);
  }

  @Test
  void aKeyThatWaitsIsAChangeOfTheRestart() throws Exception {
    desk.start().edit("Code: 49}", "Code: 49, name: b}", "1-15", "1-14");
    desk.reloader.reload();
    desk.start();
    assertThat(desk.kept())
        .map(version -> version.changes().stream().map(Change::key).toList())
        .containsExactly(
            List.of("node.name"), List.of("trunkGroups[east].circuits.cics"), List.of());
  }

  @Test
  void theTableThatWasLoadedIsKeptThoughItsFileIsRewritten() throws Exception {
    desk.start().write("ported.csv", "+4930111,D009\n");
    desk.gateway = config -> rewrite("+4930111,D777\n");
    desk.reloader.reload();

    Version.Table table = desk.kept().get(0).tables().get(1);
    assertThat(table.name()).isEqualTo("ported.csv");
    assertThat(desk.versions.table(2, table.digest()).open()).hasContent("+4930111,D009\n");
    assertThat(lines(desk.reloader.preview()))
        .contains("portability[30111] changed from D009 to D777");
  }

  private void rewrite(String rows) {
    try {
      desk.write("ported.csv", rows);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void noSecretIsStoredOrShownButAChangedOneIsAChange() throws Exception {
    desk.edit(
        "password: hunter2",
        "password: *word",
        "name: core,",
        "name: core, description: &word hunter2,",
        "name: spare,",
        "name: spare, description: '${PATH}',",
        "routes:",
        """
        # The password was hunter0.
        records: {database: {url: "jdbc:postgresql://db/gw", password: hunter4}}
        pair: {member: a, hook: [/bin/true, --token, hunter5]}
        routes:""");
    desk.start().edit("hunter2", "hunter3");
    desk.start();

    assertThat(lines(desk.kept().get(0).changes()))
        .contains("sip.peers[core].auth.password changed from (secret) to (secret)");
    String all = everythingIn(stored.getParent()) + desk.versions.text(1) + desk.versions.text(2);
    assertThat(all)
        .contains("${PATH}", "password: (secret)", "/bin/true")
        .doesNotContain("hunter", System.getenv("PATH"));
    assertThat(desk.start().kept()).hasSize(2);
  }

  @Test
  void aDamagedVersionIsAnAlarmAndTheHistoryGoesOn() throws Exception {
    desk.start().edit("1-15", "1-14");
    desk.reloader.reload();
    Files.writeString(stored.resolve("0000000002.v1.jsonl.gz"), "torn");
    for (Path table : files(stored.resolve("tables"))) {
      Files.writeString(table, "torn");
    }
    desk.start();

    assertThat(desk.alarmKeys()).containsExactly("version-damaged");
    assertThat(desk.kept()).map(Version::version).containsExactly(3L, 1L);
    assertThat(desk.versions.page(9, 9).problems()).singleElement().asString().contains("02.v1");
    assertThatThrownBy(() -> desk.versions.text(2)).hasMessageContaining("cannot be read");
    assertThat(desk.reloader.rollBack(1, "ann", null).applied()).as("tables are mended").isTrue();
  }

  @Test
  void aVersionOfALaterFormatKeepsItsNumber() throws Exception {
    desk.start();
    Files.writeString(stored.resolve("0000000002.v2.jsonl.gz"), "");
    assertThat(desk.start().versions.page(9, 9).problems())
        .containsExactly("Version 2 was written by a newer isupgw.");
    assertThat(desk.kept()).map(Version::version).containsExactly(3L, 1L);
  }

  @Test
  void aFolderThatCannotBeWrittenStopsNeitherStartNorReload() throws Exception {
    Files.createDirectories(stored.getParent());
    Files.writeString(stored, "in the way");
    desk.start().edit("1-15", "1-14");
    Report report = desk.reloader.reload();
    assertThat(report.applied()).isTrue();
    assertThat(report.version()).isNull();
    assertThat(desk.alarmKeys()).containsExactly("version-not-kept");

    Files.delete(stored);
    assertThat(desk.reloader.reload().version()).isEqualTo(1);
    assertThat(desk.alarmKeys()).isEmpty();
  }

  @Test
  void theOldestVersionsAndTablesMakeRoom() throws Exception {
    desk.bounds = new VersionFiles.Bounds(4, Long.MAX_VALUE, 1);
    desk.start();
    for (int day = 2; day <= 5; day++) {
      desk.write("ported.csv", "+4930111,D00" + day + "\n");
      desk.reloader.reload();
    }
    assertThat(desk.kept()).map(Version::version).containsExactly(5L, 4L, 3L, 2L);
    assertThat(desk.reloader.previewRollback(4).valid()).isTrue();
    assertThat(desk.reloader.previewRollback(3).errors())
        .singleElement()
        .asString()
        .contains("no longer kept");
    assertThat(desk.versions.compare(3, 5).changes().toString()).contains("cannot be compared");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "~",
        "<<",
        "",
        "a: b # c",
        "[x]",
        "*y",
        "!z",
        "it's \"so\"",
        "ä\n\tb",
        "1:2"
      })
  void aTextSaysWhatItsFileSaid(String words) throws Exception {
    String quoted = words.replace("\"", "\\\"").replace("\n", "\\n");
    desk.edit(
        "name: spare,", "name: spare, description: \"" + quoted + "\",", "hunter2", "'${PATH}'");
    assertSaysTheSame(desk.folder.resolve("gw.yaml"));
  }

  static Stream<Path> examples() throws IOException {
    return files(Path.of("../config/examples")).stream()
        .filter(file -> file.toString().endsWith(".yaml"))
        .filter(file -> !everythingIn(file).matches("(?s).*(\\$\\{|password:|hook:|\\.crt).*"));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theTextOfAnExampleSaysWhatItsFileSaid(Path example) throws Exception {
    assertSaysTheSame(example);
  }

  private static void assertSaysTheSame(Path file) throws Exception {
    Config read = ConfigLoader.load(file);
    Config again =
        ConfigLoader.load(file, SettingsText.of(read.source().settings()), KeptTables.NONE);
    assertThat(again.source().settings()).isEqualTo(read.source().settings());
  }

  /** The fixture is what format 1 stored, and is never edited. */
  @Test
  void format1OpensWhole() throws Exception {
    Path fixture = Path.of(URI.create(getClass().getResource("versions-1").toString()));
    for (Path file : files(fixture)) {
      Path copy =
          desk.folder.resolve(fixture.relativize(file).toString().replace("data-dir", "data"));
      Files.createDirectories(copy.getParent());
      Files.write(copy, Files.readAllBytes(file));
    }
    desk.start();

    assertThat(desk.alarmKeys()).containsExactly("rolled-back");
    assertThat(desk.kept())
        .extracting(Version::version, Version::user, Version::how, Version::restores)
        .containsExactly(
            tuple(3L, "bob", How.ROLLBACK, 1L),
            tuple(2L, "ann", How.RELOAD, null),
            tuple(1L, "start", How.START, null));
    assertThat(
            desk.reloader
                .config()
                .portability()
                .orElseThrow()
                .routingNumber("30111", Instant.now()))
        .contains("D001");
    assertThat(lines(desk.kept().get(1).changes()))
        .contains("portability[30111] changed from D001 to D009");
    assertThat(desk.versions.text(2).text()).contains("cics: 1-14", "password: (secret)");
  }

  private static String everythingIn(Path folder) {
    StringBuilder all = new StringBuilder();
    try {
      for (Path file : files(folder)) {
        try (InputStream in = Files.newInputStream(file)) {
          InputStream plain = file.toString().endsWith(".gz") ? new GZIPInputStream(in) : in;
          all.append(new String(plain.readAllBytes(), ISO_8859_1));
        }
      }
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    return all.toString();
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
