package org.isupgw.console.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.console.reload.Desk.lines;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.isupgw.config.Setting;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Version 1 has 15 circuits and routing number D001; version 2 has 14, and D009. */
class RollbackTest {
  private Desk desk;

  @BeforeEach
  void twoVersions(@TempDir Path folder) throws Exception {
    desk = new Desk(folder).start();
    desk.edit("1-15", "1-14");
    desk.write("ported.csv", "+4930111,D009\n");
    desk.reloader.reload();
  }

  @Test
  void itHoldsThroughASignalAndARestartUntilTheFileChanges() throws Exception {
    desk.edit("+36", "+43");
    String withUnappliedEdit = desk.read("gw.yaml");
    Report preview = desk.reloader.previewRollback(1);
    assertThat(lines(preview)).contains("portability[30111] changed from D009 to D001");
    assertThat(running()).isEqualTo("14 D009");

    Report report = desk.reloader.rollBack(1, "ann", preview.digest());
    assertThat(report.applied()).isTrue();
    assertThat(report.version()).isEqualTo(3);
    assertThat(report.warnings()).singleElement().asString().contains("outlasts a SIGHUP");
    assertThat(running()).isEqualTo("15 D001");
    assertThat(desk.read("gw.yaml")).isEqualTo(withUnappliedEdit);

    assertThat(desk.reloader.reload().summary())
        .isEqualTo("applied 0 changes; version 1 takes the place of the file");
    desk.start();
    assertThat(running()).isEqualTo("15 D001");
    assertThat(desk.alarmKeys()).containsExactly("rolled-back");
    assertThat(desk.kept()).hasSize(3);

    desk.edit("1-14", "1-13");
    assertThat(desk.reloader.reload().warnings())
        .contains("The file ends the rollback to version 1");
    assertThat(running()).isEqualTo("13 D009");
    assertThat(desk.alarmKeys()).isEmpty();
    desk.edit("1-13", "1-14");
    desk.start();
    assertThat(running()).isEqualTo("14 D009");
  }

  @Test
  void aChangedTableEndsItAtAStartForGood() throws Exception {
    desk.reloader.rollBack(1, "ann", null);
    desk.write("ported.csv", "+4930111,D005\n");
    desk.start();
    assertThat(running()).isEqualTo("14 D005");
    desk.write("ported.csv", "+4930111,D009\n");
    desk.start();
    assertThat(running()).isEqualTo("14 D009");
  }

  @Test
  void anAdminsReloadEndsItAndSoDoesARollbackToWhatTheFileSays() throws Exception {
    desk.reloader.rollBack(1, "ann", null);
    desk.reloader.reload("ann", null);
    assertThat(running()).isEqualTo("14 D009");

    desk.reloader.rollBack(1, "ann", null);
    assertThat(desk.reloader.rollBack(2, "ann", null).warnings()).isEmpty();
    assertThat(desk.alarmKeys()).isEmpty();
  }

  @Test
  void itNeedsNeitherAValidFileNorItsTables() throws Exception {
    Files.delete(desk.folder.resolve("ported.csv"));
    desk.reloader.reload();
    Report report = desk.reloader.rollBack(1, "ann", null);
    assertThat(running()).isEqualTo("15 D001");
    assertThat(report.warnings()).singleElement().asString().contains("a restart would fail");
    assertThat(desk.alarmKeys()).containsExactly("reload-refused", "rolled-back");
  }

  @Test
  void secretsAndTheStoresAreThoseOfThePresent() throws Exception {
    desk.edit("hunter2", "'a$${b} #c'", "Code: 49}", "Code: 49, name: b}");
    desk.start();
    Report report = desk.reloader.rollBack(1, "ann", null);
    assertThat(report.applied()).isTrue();
    assertThat(report.warnings().get(0)).startsWith("sip.peers[core].auth.password was another");
    assertThat(password()).isEqualTo("a${b} #c");
    assertThat(desk.reloader.config().node().name()).isEqualTo("b");

    desk.edit("'a$${b} #c'", "renewed");
    desk.reloader.reload();
    assertThat(password()).isEqualTo("renewed");
    assertThat(running()).isEqualTo("15 D001");
  }

  @Test
  void aSecretThatIsNoLongerKnownRefusesIt() throws Exception {
    desk.edit(", auth: {user: gw, password: hunter2}", "");
    desk.reloader.reload();
    Report report = desk.reloader.rollBack(1, "ann", null);
    assertThat(report.outcome()).isEqualTo(Report.Outcome.REFUSED);
    assertThat(report.errors())
        .singleElement()
        .asString()
        .startsWith("version 1: sip.peers[core].auth.password: this secret is not kept");
    assertThat(running()).isEqualTo("14 D009");
    assertThat(desk.alarmKeys()).isEmpty();
  }

  @Test
  void oneThatCannotOutlastARestartSaysSoAndThenRaisesAnAlarm() throws Exception {
    desk.edit(", auth: {user: gw, password: hunter2}", "");
    assertThat(desk.reloader.rollBack(1, "ann", null).warnings().get(0))
        .startsWith("This rollback will not outlast a restart");
    desk.start();
    assertThat(running()).isEqualTo("14 D009");
    assertThat(desk.alarmKeys()).containsExactly("rollback-lost");
  }

  @Test
  void theDigestOfAnotherPreviewIsRefused() {
    String digest = desk.reloader.previewRollback(2).digest();
    assertThatThrownBy(() -> desk.reloader.rollBack(1, "ann", digest))
        .isInstanceOf(Reloader.ChangedMeanwhile.class);
  }

  private String running() {
    return desk.reloader.config().trunkGroups().get(0).circuits().size()
        + " "
        + desk.reloader
            .config()
            .portability()
            .orElseThrow()
            .routingNumber("30111", Instant.now())
            .orElseThrow();
  }

  private String password() {
    Setting.Keys settings = desk.reloader.config().source().settings();
    return List.copyOf(Leaves.find(settings, Setting.Text::holdsSecret).values()).get(0).value();
  }
}
