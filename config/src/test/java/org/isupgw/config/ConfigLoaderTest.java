package org.isupgw.config;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.config.Samples.BASE;
import static org.isupgw.config.Samples.SMALLEST;
import static org.isupgw.config.Samples.socket;

import java.io.File;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.isupgw.config.MediaGatewayConfig.Builtin;
import org.isupgw.config.MediaGatewayConfig.Mgcp;
import org.isupgw.config.MediaGatewayConfig.Rtp;
import org.isupgw.config.MediaGatewayConfig.Span;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.SipConfig.Address;
import org.isupgw.config.SipConfig.Mode;
import org.isupgw.config.SipConfig.Peer;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.config.TrunkGroupConfig.Circuit;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Profiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigLoaderTest {
  private static final List<Integer> ALL_TIMESLOTS = IntStream.rangeClosed(1, 31).boxed().toList();

  @Test
  void smallestRealConfigurationLoadsAsPrinted() throws Exception {
    Config config = ConfigLoader.load(Samples.SMALLEST_FILE);

    assertThat(config.node())
        .isEqualTo(
            new NodeConfig(
                "pc100",
                new PointCode(100),
                NetworkIndicator.NATIONAL,
                "49",
                "0",
                "00",
                "112",
                ZoneId.of("UTC")));
    assertThat(config.dataDir()).isEqualTo(Path.of("src/test/resources/data").toAbsolutePath());
    assertThat(config.signalling())
        .containsExactly(
            new SignallingConfig(
                "sg1",
                new M3ua(
                    List.of(new SignallingConfig.RoutingContext(1L, null, List.of(), List.of())),
                    null,
                    Map.of(),
                    null,
                    null,
                    17,
                    false),
                SignallingConfig.Transport.TCP,
                new SignallingConfig.Connect(List.of(socket(2905)), List.of()),
                List.of(),
                List.of(),
                0,
                ofSeconds(30)));
    assertThat(config.mediaGateways())
        .containsExactly(
            new Mgcp(
                "mg1",
                socket(2427),
                socket(2727),
                ofSeconds(5),
                List.of("PCMA", "PCMU", "CLEARMODE", "telephone-event"),
                false,
                "",
                Duration.ofMinutes(5)));
    TrunkGroupConfig trunk = config.trunkGroups().get(0);
    assertThat(trunk.pointCode()).isEqualTo(new PointCode(200));
    assertThat(trunk.profile().name()).isEqualTo("etsi-v2");
    assertThat(trunk.profile().timer(IsupTimer.T7)).isEqualTo(ofSeconds(25));
    assertThat(trunk.circuits())
        .hasSize(30)
        .element(15)
        .isEqualTo(new Circuit(new Cic(17), "mg1", "ds/e1-0/17@mg1", 0, 17));
    assertThat(config.sip().listen()).containsExactly(new Address(Transport.UDP, socket(5060)));
    assertThat(config.sip().peers())
        .singleElement()
        .returns("core", Peer::name)
        .returns("127.0.0.1:5080", peer -> peer.link().address().orElseThrow().hostPort())
        .returns(Mode.SIP, Peer::mode)
        .returns(true, Peer::trusted);
    assertThat(config.routes())
        .map(RoutingKeysTest::outline)
        .containsExactly("exchange [] [core]", "core [+49] [exchange]");
    assertThat(config.console().listen()).isEqualTo(socket(8080));
  }

  @Test
  void defaultsGiveABuiltinGatewayOnTheSipAddress() throws Exception {
    Config config = ConfigLoader.load(Samples.BARE + "sip: {listen: 'udp:127.0.0.9:5060'}", BASE);
    InetAddress sipAddress = config.sip().listen().get(0).socket().getAddress();

    assertThat(config.signalling().get(0).transport()).isEqualTo(SignallingConfig.Transport.SCTP);
    assertThat(config.signalling().get(0).protocol())
        .isEqualTo(new M3ua(List.of(), null, Map.of(), null, null, 17, false));
    assertThat(config.mediaGateways())
        .containsExactly(
            new Builtin(
                "builtin",
                new Rtp(sipAddress, sipAddress, 20_000, 29_999, false, Duration.ofSeconds(60)),
                List.of(new Span(2, socket(2144), socket(3144), ALL_TIMESLOTS, 8)),
                Duration.ofMillis(2500),
                MediaGatewayConfig.Tones.DE,
                Map.of()));
    assertThat(config.trunkGroups().get(0).circuits())
        .containsExactly(new Circuit(new Cic(65), "builtin", "2/1", 2, 1));
  }

  @Test
  void entryOfSpansOverridesItsGateway() throws Exception {
    String gateway =
        """
        mediaGateways:
          name: tdm
          framesPerPacket: 16
          spans:
            - {span: 2, listen: 127.0.0.1:4000, address: 127.0.0.1:4001, timeslots: [5, 1-2]}
            - {span: 3}
        """;
    Builtin builtin =
        (Builtin) ConfigLoader.load(Samples.BARE + gateway, BASE).mediaGateways().get(0);

    assertThat(builtin.spans())
        .containsExactly(new Span(2, socket(4000), socket(4001), List.of(1, 2, 5), 16));
  }

  @Test
  void everyExampleLoads() throws Exception {
    File[] examples = new File("examples").listFiles((folder, name) -> name.endsWith(".yaml"));

    List<String> profiles = new ArrayList<>();
    List<Class<?>> gateways = new ArrayList<>();
    for (File example : examples) {
      Config config = ConfigLoader.load(example.toPath());
      assertThat(config.routes()).isNotEmpty();
      assertThat(config.warnings()).isEmpty();
      config.trunkGroups().forEach(group -> profiles.add(group.profile().name()));
      config.mediaGateways().forEach(gateway -> gateways.add(gateway.getClass()));
    }
    assertThat(profiles).containsAll(Profiles.names());
    assertThat(gateways).contains(MediaGatewayConfig.class.getPermittedSubclasses());
  }

  @Test
  void theExamplePortabilityFileLoads() throws Exception {
    Config config =
        ConfigLoader.load(Samples.BARE + "portability: portability.csv", Path.of("examples"));
    PortabilityTable table = config.portability().orElseThrow();
    assertThat(table.routingNumber("40555100", Instant.now())).contains("D003");
    assertThat(table.routingNumber("40555101", Instant.now())).contains("D002");
  }

  @Test
  void theErrorsOfAllFilesComeAtOnce(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("causes.csv"), "to-sip,34,200\n");
    Files.writeString(folder.resolve("ported.csv"), "+4930111,D001\n+4930222\n");
    String yaml =
        Samples.BARE.replace("circuits:", "causes: {file: causes.csv}, colour: red, circuits:");
    assertThatThrownBy(() -> ConfigLoader.load(yaml + "portability: ported.csv\n", folder))
        .hasMessageContainingAll(":4: trunkGroups[0].colour", "causes.csv:1: ", "ported.csv:2: ");
  }

  @Test
  void theEmergencyNumberIsAShortOne() {
    for (String wrong : List.of("0112", "+49112", "1", "sos")) {
      String yaml =
          SMALLEST.replace("countryCode: 49", "countryCode: 49\n  emergencyNumber: " + wrong);
      assertThatThrownBy(() -> ConfigLoader.load(yaml, BASE))
          .hasMessageContaining("node.emergencyNumber");
    }
  }

  @Test
  void valuesStayAsTyped() throws Exception {
    Config config =
        ConfigLoader.load(
            SMALLEST
                .replace(
                    "countryCode: 49",
                    "countryCode: +49\n  nationalPrefix: 06\n  internationalPrefix: 0011")
                .replace("\"+49\"", "+4930")
                .replace("core", "no")
                .replace("cics: 1-15,17-31", "cics: 030")
                .replace("25s", "4.3 s")
                .replace("ds/e1-{span}/{timeslot}", "{cic}/{cic:x}"),
            BASE);

    assertThat(config.node())
        .extracting(
            NodeConfig::countryCode, NodeConfig::nationalPrefix, NodeConfig::internationalPrefix)
        .containsExactly("49", "06", "0011");
    assertThat(RoutingKeysTest.outline(config.routes().get(1))).isEqualTo("no [+4930] [exchange]");
    assertThat(config.trunkGroups().get(0).circuits().get(0).endpoint()).isEqualTo("30/1e@mg1");
    assertThat(config.trunkGroups().get(0).profile().timer(IsupTimer.T7)).isEqualTo(ofMillis(4300));
  }

  @Test
  void letterCaseOfKeysAndFixedWordsIsFree() throws Exception {
    String shouted = SMALLEST;
    for (String word :
        List.of(
            "national",
            "m3ua",
            "tcp",
            "mgcp",
            "etsi-v2",
            "t7",
            "25s",
            "udp",
            "true",
            "pointCode")) {
      shouted = shouted.replace(word, word.toUpperCase(Locale.ROOT));
    }
    assertThat(ConfigLoader.load(shouted, BASE).toString())
        .isEqualTo(ConfigLoader.load(SMALLEST, BASE).toString());
  }

  @Test
  void untrustedSipIWarnsAndThePasswordIsNeverPrinted() throws Exception {
    String sip =
        """
        sip: {peers: {name: a, address: udp:a.test, mode: sip-i, auth: {user: u, password: s3cret}}}
        mediaGateways: {name: mg, rtp: {advertise: 127.0.0.9}}
        """;
    Config config = ConfigLoader.load(Samples.BARE + sip, BASE);

    assertThat(config.sip().peers().get(0).mode()).isEqualTo(Mode.SIP);
    assertThat(config.warnings()).singleElement().asString().contains("add trusted: true");
    assertThat(config.toString())
        .contains("user=u", "advertise=/127.0.0.9")
        .doesNotContain("s3cret");
  }

  @Test
  void consoleOffLoopbackWithoutTlsIsWarnedOf() throws ConfigException {
    Config config = ConfigLoader.load(Samples.BARE + "console: {listen: 0.0.0.0:8080}", BASE);

    assertThat(config.warnings()).singleElement().asString().contains("add console.tls");
  }

  @Test
  void peersTakeHostNamesIpv6AndMergedKeys() throws Exception {
    String sip =
        """
        sip:
          listen: [udp:127.0.0.1:5060, "tcp:[::1]:5060"]
          peers:
            - {name: a, address: udp:sbc.example:5060}
            - &b {name: b, address: "tcp:[::1]:5070", trusted: yes}
            - {<<: *b, name: c, address: "tcp:[::1]:5071"}
        """;
    assertThat(ConfigLoader.load(Samples.BARE + sip, BASE).sip().peers())
        .extracting(
            peer ->
                peer.name()
                    + " "
                    + peer.link().address().orElseThrow().hostPort()
                    + " "
                    + peer.trusted())
        .containsExactly("a sbc.example:5060 false", "b [::1]:5070 true", "c [::1]:5071 true");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void fileLoadsHoweverItWasSaved(String charset, boolean mark, @TempDir Path folder)
      throws Exception {
    String text = SMALLEST.replace("exchange", "Köln").replace("# optional", "# 5 € – optional");
    String saved = (mark ? Character.toString(0xFEFF) : "") + text.replace("\n", "\r\n");
    Path file = Files.writeString(folder.resolve("gw.yaml"), saved, Charset.forName(charset));

    assertThat(ConfigLoader.load(file).toString())
        .contains("Köln")
        .isEqualTo(ConfigLoader.load(text, folder).toString());
  }
}
