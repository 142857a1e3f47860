package org.isupgw.gateway.flow;

import java.net.URI;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;

/** A configuration for a {@link Run}, with its features drawn by lot. */
final class RandomConfig {
  static final List<String> PROFILES = List.of("itu", "etsi-v2", "q767", "de-t-isup", "hu-n3");

  private static final String TEMPLATE =
      """
      node: {pointCode: 100, countryCode: 49, timeZone: Asia/Kolkata}
      signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:2905"}]
      mediaGateways: [{name: mg1, protocol: mgcp, address: "127.0.0.9:2427"}]
      trunkGroups:
        - {name: east, pointCode: 200, circuits: [{cics: 1-4, endpoint: "ds/{cic}@mg1"}], %s}
        - {name: west, pointCode: 300, circuits: [{cics: 33-35, endpoint: "ds/{cic}@mg1"}], %s}
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", %s}
          - {name: backup, address: "tcp:127.0.0.3:5080", %s}
      routes:
        - {from: east, prefix: "+493", to: core}
        - {from: east, prefix: "+494", to: [core, backup]}
        - {from: east, prefix: "+495", to: [west, core]}
        - {from: east, prefix: "+496", to: [backup, west]}
        - {from: east, prefix: "+497", to: west}
        - {from: east, prefix: "+498", to: [core, west]}
        - {from: east, routingNumber: [D222111, "222111"], to: [core, west]}
        - {from: west, prefix: "+493", to: [backup, core]}
        - {from: west, to: [east, backup]}
        - {from: core, to: [east, west]}
        - {from: backup, to: east}
        - from: east
          prefix: "+494"
          name: odd minutes
          destination: Hamburg
          days: sun
          time: [ODD]
          order: cheapest
          to: [{name: core, cost: 0.02}, {name: backup, cost: 0.01}]
      """
          .replace("ODD", oddMinutes());

  /** Calls to this are barred, unless their number goes on as {@link #ALLOWED} does. */
  static final String BARRED = "+4960123456";

  static final String ALLOWED = BARRED + "78";

  /** What the peer backup's callers get, as it may present none of their numbers. */
  static final String DEFAULT_CALLER = "+49301230";

  /** The called numbers that may have the malicious call trace; the last one at once. */
  static final List<String> TRACED = List.of("+493", "+496", "+4940123");

  private static final String SCREENING =
      """
      screening:
        - {prefix: "%s"}
        - {prefix: "%s", allow: true}
        - {prefix: "+495012", match: whole, bar: 31}
        - {calling: anonymous, prefix: "+497", bar: 24}
      """
          .formatted(BARRED, ALLOWED);

  private static final int MOVED = 101;

  private final Weather weather;

  /** The keys that stay for a whole run. */
  private final String fixed;

  private final RandomIn in;

  /** Whether the west's exchange must not get IN parameters. */
  private final boolean plainWest;

  /** Whether each of the two peers has {@code profile: ims}, which no reload changes. */
  private final List<Boolean> ims;

  private final RandomTariffs firstTariffs;

  /** Those of the latest revision. */
  private RandomTariffs tariffs;

  RandomConfig(Weather weather) {
    this.weather = weather;
    in = new RandomIn(weather);
    ims = List.of(weather.chance(45), weather.chance(45));
    firstTariffs = RandomTariffs.draw(weather);
    tariffs = firstTariffs;
    plainWest = weather.intelligent && weather.chance(30);
    fixed =
        (weather.screens ? SCREENING : "")
            + (weather.chance(50) ? "portability: '%s'\n".formatted(ported()) : "")
            + weather.oneOf(List.of("", "restart: {keepCalls: 30s}\n"));
  }

  /** The charging tables of the latest text, or those of the first. */
  RandomTariffs tariffs(boolean first) {
    return first ? firstTariffs : tariffs;
  }

  private static Path ported() {
    return Path.of(URI.create("" + RandomConfig.class.getResource("ported.csv")));
  }

  private String settings() {
    return tariffs.yaml()
        + "records: {interim: %s}\n".formatted(weather.oneOf(List.of("off", "10m", "5s", "5s")))
        + weather.oneOf(
            List.of(
                "", "", "tracing: {enabled: false}\n", "tracing: {memory: 1MB, perCall: 4kB}\n"));
  }

  String yaml(String profile) {
    String other = weather.chance(50) ? profile : weather.oneOf(PROFILES);
    return placed(
            TEMPLATE.formatted(trunkGroup(profile), trunkGroup(other) + west(), peer(0), backup()))
        + fixed
        + settings()
        + in();
  }

  /** For the same exchanges and phones, with other features, names, circuits and addresses. */
  String revised(Config first) {
    tariffs = RandomTariffs.draw(weather);
    String listener = weather.oneOf(List.of("udp", "tcp")) + ":127.0.0.1:";
    List<String> groups =
        first.trunkGroups().stream().map(group -> trunkGroup(group.profile().name())).toList();
    return placed(
                TEMPLATE
                    .formatted(groups.get(0), groups.get(1) + west(), peer(0), backup())
                    .replace("1-4", weather.oneOf(List.of("1-4", "1-4", "1-2", "2-4", "'1,4'")))
                    .replace("33-35", weather.oneOf(List.of("33-35", "34")))
                    .replace(
                        "pointCode: 300", weather.chance(10) ? "pointCode: 400" : "pointCode: 300")
                    .replace("east", weather.chance(20) ? "orient" : "east")
                    .replace("west", weather.chance(20) ? "occident" : "west")
                    .replace("backup", weather.chance(20) ? "spare" : "backup"))
            .replace(
                "abroad, pointCode: 100",
                "abroad, pointCode: " + (weather.chance(15) ? MOVED : 100))
            .replace(listener + "5060", listener + (weather.chance(10) ? "5062" : "5060"))
            .replace("abroad", weather.chance(20) ? "overseas" : "abroad")
        + fixed
        + settings()
        + in();
  }

  /** Those of the first hour of a run, which begins at 15:30 in the node's zone. */
  static String oddMinutes() {
    return IntStream.range(0, 30)
        .mapToObj(i -> LocalTime.of(15, 31).plusMinutes(2L * i))
        .map(start -> start + "-" + start.plusMinutes(1))
        .collect(Collectors.joining(", "));
  }

  /** By the lots, and not by what the loader has made of them. */
  boolean allowsInParameters(TrunkGroupConfig group) {
    return weather.intelligent
        && !group.profile().name().equals("q767")
        && !(plainWest && group.name().equals("west"));
  }

  private String backup() {
    return peer(1)
        + (weather.screens
            ? ", callingNumbers: {allow: '+4930', default: '%s'}".formatted(DEFAULT_CALLER)
            : "");
  }

  /** The number of a circuit's endpoint, by which the witnesses know it, as CICs may repeat. */
  static Cic channel(String trunkGroup, Cic cic) {
    boolean west = trunkGroup.equals("west") || trunkGroup.equals("occident");
    return west && cic.value() < 30 ? new Cic(30 + cic.value()) : cic;
  }

  /** Those of a call's circuits. */
  static Stream<Cic> channels(CallRecord record) {
    return Stream.concat(
        Stream.ofNullable(record.cic()).map(cic -> channel(record.trunkGroup(), new Cic(cic))),
        Stream.ofNullable(record.details().get("cicOut"))
            .map(cic -> channel(record.to(), new Cic(Integer.parseInt(cic)))));
  }

  /** Whether its own point code or ours is one that no exchange knows. */
  static boolean hasMoved(TrunkGroupConfig group) {
    return group.network().pointCode().value() == MOVED || group.pointCode().value() == 400;
  }

  /** With two networks, only the indicator tells the west's messages from the east's. */
  private String placed(String yaml) {
    return !weather.twoNetworks
        ? yaml
        : yaml.replace("pointCode: 300", "pointCode: 200")
                .replaceFirst("name: (west|occident),", "$0 network: abroad,")
                .replace("cics: 33-35, endpoint: \"ds/", "cics: 3-5, endpoint: \"ds/3")
                .replace("cics: 34, endpoint: \"ds/", "cics: 4, endpoint: \"ds/3")
            + "networks: [{name: abroad, pointCode: 100, networkIndicator: international}]\n";
  }

  private String west() {
    return plainWest ? ", inParameters: false" : "";
  }

  private String in() {
    return weather.intelligent ? in.yaml() : "";
  }

  private String trunkGroup(String profile) {
    String keys =
        "profile: "
            + profile
            + maybe(40, "overlap: {minDigits: 4}")
            + maybe(20, "maxIamDigits: 5")
            + maybe(
                40,
                "announcements: [{causes: '1,3,34,41', play: sorry}, {causes: 17, play: busy-tone}]");
    return switch (profile) {
      case "de-t-isup" -> keys + germanServices();
      case "hu-n3" -> keys + maybe(50, "services: {tariffInformation: {send: true}}");
      default -> keys + maybe(30, "continuityCheck: true");
    };
  }

  private String germanServices() {
    return ", services: {charging: {"
        + weather.oneOf(List.of("", "send: chg, ", "send: chge, "))
        + "zoned: ['%s']}".formatted(weather.chance(70) ? RandomTariffs.ZONED : "+33")
        + maybe(75, "holding: true, preemption: true")
        + maybe(
            60, "callTrace: {numbers: ['%s', '%s'], immediate: ['%s']}".formatted(TRACED.toArray()))
        + maybe(30, "rerouting: {pointCodes: [999], direct: false}")
        + "}";
  }

  private String peer(int index) {
    String prack =
        maybe(ims.get(index) ? 20 : 50, "prack: " + weather.oneOf(List.of("off", "required")));
    String preconditions = weather.oneOf(List.of("off", "supported", "required"));
    return weather.oneOf(List.of("trusted: false", "trusted: true", "trusted: true, mode: sip-i"))
        + (ims.get(index) ? ", profile: ims" : "")
        + prack
        + maybe(prack.contains("off") ? 0 : 25, "preconditions: " + preconditions)
        + interconnect()
        + maybe(60, "sessionTimer: " + weather.oneOf(List.of("off", "90s", "90s")))
        + maybe(50, "overlap: true")
        + maybe(20, "probe: 30s")
        + maybe(50, "responseTimeout: " + weather.oneOf(List.of("off", "100ms", "1s")))
        + maybe(
            60, "adviceOfCharge: " + weather.oneOf(List.of("true", "{setUp: info, during: 2s}")))
        + maybe(40, "auth: {user: gw, password: secret}")
        + maybe(25, "limits: {calls: 3, callsOut: 2, rateIn: 1}");
  }

  private String interconnect() {
    List<String> codecs = List.of("PCMA", "PCMU", "PCMU, PCMA", "PCMU, PCMA", "G729, PCMA");
    List<String> domains =
        List.of("ims.example.com", "{from: gw.example.net, requestUri: sbc.example.com}");
    return maybe(35, "codecs: [" + weather.oneOf(codecs) + "]")
        + maybe(40, "domain: " + weather.oneOf(domains))
        + maybe(40, "operatorId: tdm.example.net")
        + maybe(40, "addHeaders: {" + InterconnectWitness.ADDED + ": '{peer};{id}'}")
        + maybe(40, "recordHeaders: [" + InterconnectWitness.RECORDED + "]")
        + maybe(40, "tgrp: true")
        + maybe(40, "dtmf: " + weather.oneOf(List.of("dtmf-relay", "dtmf")));
  }

  private String maybe(int percent, String key) {
    return weather.chance(percent) ? ", " + key : "";
  }
}
