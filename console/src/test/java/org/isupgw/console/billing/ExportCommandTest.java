package org.isupgw.console.billing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.Stores;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordStore;
import org.isupgw.db.RecordType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ExportCommandTest {
  private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  @TempDir Path folder;
  private final StringWriter errors = new StringWriter();
  private final List<String> audited = new CopyOnWriteArrayList<>();
  private final Alarms alarms = new Alarms(InstantSource.system());
  private Path file;
  private Path output;
  private Config config;

  /** The data folder's name is too long for a socket's path. */
  @BeforeEach
  void configure() throws IOException, ConfigException {
    String yaml =
        """
        node: {name: gw1, pointCode: 100, networkIndicator: national, countryCode: 49}
        dataDir: %s
        signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:2905"}]
        mediaGateways: [{name: mg1}]
        trunkGroups: [{name: exchange, pointCode: 200, profile: itu, circuits: [{cics: 1}]}]
        sip:
          listen: ["udp:127.0.0.1:5060"]
          peers: [{name: core, address: "udp:127.0.0.2:5080"}]
        routes: [{from: exchange, to: core}]
        records: {files: {folder: out}}
        """;
    file = Files.writeString(folder.resolve("gw.yaml"), yaml.formatted("d".repeat(110)));
    output = folder.resolve("march.csv");
    config = ConfigLoader.load(file);
  }

  @Test
  void exportsWhileTheGatewayRunsAndAfterItHasDied() throws IOException {
    try (RecordStore store = Stores.open(config)) {
      Billing billing = new Billing(config, store, alarms, audited::add);
      store.append(CallRecord.builder("busy", NOON).cause(17).build());
      store.append(
          CallRecord.builder("long", NOON.plusSeconds(1)).type(RecordType.INTERIM).build());
      store.note(
          CallRecord.builder("long", NOON.plusSeconds(1)).type(RecordType.INTERRUPTED).build());

      assertThat(exported()).containsExactly("id", "busy");
      assertThat(exported("--interim")).containsExactly("id", "busy", "long");
      assertThat(audited).containsExactly("done", "done");
      await().atMost(Duration.ofSeconds(60)).until(() -> !alarms.active().isEmpty());
      assertThat(alarms.active().get(0).text()).contains("out is missing");
      billing.close();
    }

    assertThat(exported("--from", "2026-03-01T12:00:01Z")).containsExactly("id", "long");
    assertThat(output).content().contains(",interrupted,");
  }

  @Test
  void leavesASavedCallToTheNextStartUnlessNoneWouldKeepIt() throws IOException {
    try (RecordStore store = Stores.open(config)) {
      store.note(
          CallRecord.builder("saved", NOON).type(RecordType.INTERRUPTED).build(),
          JsonNodeFactory.instance::objectNode);
    }
    assertThat(exported()).containsExactly("id");

    Files.writeString(file, Files.readString(file) + "restart: {keepCalls: \"off\"}\n");
    assertThat(exported()).containsExactly("id", "saved");
  }

  @Test
  void failureLeavesTheOlderFileAndNoOther() throws IOException {
    Files.writeString(output, "older");
    RecordStore store = Stores.open(config);
    ExportServer server = ExportServer.start(config.dataDir(), store, audited::add);
    store.close();

    assertThat(run()).isEqualTo(1);
    server.close();
    assertThat(errors.toString()).contains("store is closed");
    assertThat(output).hasContent("older");
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
  }

  @Test
  void badOptionAndUnusedDataFolderAreSaidPlainly() {
    assertThat(run("--from", "yesterday")).isEqualTo(2);
    assertThat(run()).isEqualTo(1);

    assertThat(errors.toString()).contains("write 2026-03-01", "No gateway has run in");
    assertThat(output).doesNotExist();
    assertThat(config.dataDir()).doesNotExist();
  }

  /** The first column. */
  private List<String> exported(String... options) throws IOException {
    assertThat(run(options)).as("%s", errors).isZero();
    return Files.readAllLines(output).stream().map(line -> line.split(",", 2)[0]).toList();
  }

  private int run(String... options) {
    Stream<String> usual = Stream.of(file.toString(), "-o", output.toString());
    return new CommandLine(new ExportCommand())
        .setErr(new PrintWriter(errors, true))
        .execute(Stream.concat(usual, Stream.of(options)).toArray(String[]::new));
  }
}
