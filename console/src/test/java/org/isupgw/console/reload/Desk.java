package org.isupgw.console.reload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AuditEntry;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.Alarms;

/** A reloader with its files, alarms and audit log, and no gateway behind it. */
final class Desk {
  static final String YAML =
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

  final Path folder;
  final List<Config> applied = new ArrayList<>();
  Consumer<Config> gateway = applied::add;
  VersionFiles.Bounds bounds = VersionFiles.Bounds.USUAL;
  Reloader reloader;
  Versions versions;
  Alarms alarms;
  private AuditLog audit;

  Desk(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    write("ported.csv", "+4930111,D001\n+4930222,D002\n");
    write("causes.csv", "to-sip,34,480\n");
    write("gw.yaml", YAML);
  }

  /** As a new process does. */
  Desk start() throws IOException, ConfigException {
    Config file = ConfigLoader.load(folder.resolve("gw.yaml"));
    alarms = new Alarms(InstantSource.system());
    audit = AuditLog.open(file.dataDir(), InstantSource.system());
    Outset outset = Outset.of(file, new VersionFiles(file.dataDir(), bounds));
    Reloader.Target target = new Reloader.Target(config -> gateway.accept(config), List::of);
    reloader = new Reloader(outset, target, alarms, audit);
    reloader.started();
    reloader.close();
    versions = new Versions(reloader);
    return this;
  }

  void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** Each old text is followed by its new one. */
  void edit(String... edits) throws IOException {
    String yaml = read("gw.yaml");
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(yaml).contains(edits[i]);
      yaml = yaml.replace(edits[i], edits[i + 1]);
    }
    write("gw.yaml", yaml);
  }

  List<String> alarmKeys() {
    return alarms.active().stream().map(Alarm::key).toList();
  }

  /** The newest first. */
  List<AuditEntry> audited() throws IOException {
    return audit.page(Long.MAX_VALUE, 100).entries();
  }

  /** The newest first. */
  List<Version> kept() {
    return versions.page(Long.MAX_VALUE, 100).versions();
  }

  static List<String> lines(Report report) {
    assertThat(report.errors()).isEmpty();
    return lines(report.changes());
  }

  static List<String> lines(List<Change> changes) {
    return changes.stream().map(Change::toString).toList();
  }
}
