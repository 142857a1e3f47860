package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.console.http.TestServer.basic;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.http.TestServer;
import org.isupgw.isup.Cic;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The gateway opens whole what each earlier version of the formats stored. A fixture's {@code site}
 * is what that version left when it was killed, and {@code expected} is what the same version read
 * from a copy. Neither is ever edited: a new version adds a folder and a row in {@link #fixtures}.
 */
@Tag("slow")
class StoredFormatsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String ADMIN = basic("admin", "test-only-admin");
  private static final String OPERATOR = basic("noc", "test-only-noc");
  private static final List<String> BILLING = List.of("billing", "billing/interim");

  @TempDir Path site;
  private final Map<String, Integer> ports = new HashMap<>();

  /**
   * What a fixture's files do not tell.
   *
   * @param token that of {@code prometheus}, which never expires
   * @param nextSequence the number of the first call after the upgrade
   * @param savedPorts those of the peers that have saved calls. The ends of these calls go to the
   *     saved addresses, whatever the configuration says, so the test must listen there
   * @param toPeer what ends those of {@code PEER}
   * @param toCarrier the same for {@code CARRIER}
   */
  record Fixture(
      String folder,
      String token,
      Cic blocked,
      int nextSequence,
      Map<String, Integer> savedPorts,
      List<String> toPeer,
      List<String> toCarrier) {
    Path path(String name) {
      return Path.of(URI.create(Fixture.class.getResource("stored/" + folder).toString()))
          .resolve(name);
    }
  }

  static Stream<Named<Fixture>> fixtures() {
    return Stream.of(
            new Fixture(
                "format-1",
                "isupgw_a64068e40e76eeacbf790e3ff431ec258343052a1df93febf1ecc9fff258e02e",
                new Cic(7),
                8,
                Map.of(),
                List.of(),
                List.of()),
            new Fixture(
                "format-2",
                "isupgw_ce9874c760157408e950f74637521bde474abe75689755139bd83b52b08b02e9",
                new Cic(7),
                10,
                Map.of("PEER", 19561, "CARRIER", 19562),
                List.of("BYE", "BYE", "BYE", "BYE", "BYE", "CANCEL"),
                List.of("BYE")))
        .map(fixture -> Named.of(fixture.folder(), fixture));
  }

  /** The order matters, since a login or an export changes what is stored. */
  @ParameterizedTest
  @MethodSource("fixtures")
  @SuppressWarnings("try") // The media gateway and the gateway are reached through their ports.
  void opensWholeAndGoesOn(Fixture fixture) throws Exception {
    ports.putAll(fixture.savedPorts());
    Config config = install(fixture);
    AdminPassword password = AdminPassword.load(config.dataDir(), Map.of(), made -> {});
    try (TestExchange exchange = exchange();
        TestPhone phone = phone("PEER");
        TestPhone carrier = phone("CARRIER");
        TestMgcpGateway media =
            new TestMgcpGateway(loopback(port("MG")), (from, to, octets) -> {});
        Gateway gateway = Gateway.start(config, password)) {
      assertEnds(phone, fixture.toPeer());
      assertEnds(carrier, fixture.toCarrier());
      assertHolds(fixture, "audit", json("audit").required("entries"));
      assertHolds(fixture, "users", json("users"));
      assertHolds(fixture, "tokens", json("tokens"));
      assertHolds(fixture, "alarms", json("alarms").required("history"));
      assertHolds(fixture, "records", lines(body(ADMIN, "cdrs?interim=true")));
      assertLogins(fixture);
      assertBlock(fixture, exchange);

      awaitWhatWasLeftToBill(fixture);
      phone.invites("+3699", Media.audio("127.0.0.1", 9, List.of(Codec.PCMA))).expects(404);
    }
    assertEachRecordIsBilledOnce(fixture, "+3699");
  }

  /** Takes one request for each saved call, passing over repetitions, and accepts it. */
  private static void assertEnds(TestPhone peer, List<String> methods) {
    Map<String, String> byCall = new HashMap<>();
    while (byCall.size() < methods.size()) {
      SipMessage request = peer.expectsStray();
      byCall.put(request.callId(), request.method());
      peer.sendsRaw(request.withStartLine("SIP/2.0 200 OK").octets());
    }
    assertThat(byCall.values()).containsExactlyInAnyOrderElementsOf(methods);
  }

  private void assertLogins(Fixture fixture) throws IOException {
    assertThat(roleOf(ADMIN)).isEqualTo("admin");
    assertThat(roleOf(OPERATOR)).isEqualTo("operator");
    assertThat(roleOf("Bearer " + fixture.token())).isEqualTo("viewer");
    assertThat(get(basic("noc", "test-only-admin"), "session").statusCode()).isEqualTo(401);
  }

  private void assertBlock(Fixture fixture, TestExchange exchange) throws IOException {
    assertThat(exchange.expect(MessageType.BLO).cic()).isEqualTo(fixture.blocked());
    assertThat(json("circuits"))
        .filteredOn(circuit -> circuit.path("state").asText().equals("blocked"))
        .map(circuit -> new Cic(circuit.path("cic").asInt()))
        .containsExactly(fixture.blocked());
  }

  /** The records of saved calls may come too late for the files that a start writes. */
  private void awaitWhatWasLeftToBill(Fixture fixture) throws IOException {
    for (String kind : BILLING) {
      for (Path first : csv(fixture.path("expected/" + kind)).stream().limit(1).toList()) {
        String stem = first.getFileName().toString().replaceFirst("[0-9]+[.]csv", "");
        await(stem)
            .atMost(Inbox.PATIENCE)
            .until(
                () ->
                    csv(site.resolve(kind)).stream()
                        .anyMatch(file -> file.getFileName().toString().startsWith(stem)));
      }
    }
  }

  /** Where one file ends and the next begins depends on the clock, so only the rows are fixed. */
  private void assertEachRecordIsBilledOnce(Fixture fixture, String lastCalled) throws IOException {
    for (String kind : BILLING) {
      List<String> known = rows(fixture.path("site/" + kind));
      known.addAll(rows(fixture.path("expected/" + kind)));
      List<String> billed = rows(site.resolve(kind));
      if (kind.equals("billing")) {
        assertThat(billed.remove(billed.size() - 1))
            .contains("," + lastCalled + ",", ",gw1," + fixture.nextSequence() + ",");
      }
      assertThat(billed).as(kind).zipSatisfy(known, StoredFormatsTest::assertExtends);
    }
    String header = Files.readAllLines(csv(fixture.path("site/billing")).get(0)).get(0);
    for (Path file : csv(site.resolve("billing"))) {
      List<String> lines = Files.readAllLines(file);
      assertExtends(lines.get(0), header);
      assertThat(file)
          .hasFileName(
              "gw1-%012d-%012d.csv"
                  .formatted(sequence(lines.get(1)), sequence(lines.get(lines.size() - 1))));
    }
  }

  /** A later version may add columns, but only at the end. */
  private static void assertExtends(String now, String then) {
    assertThat(now + ",").startsWith(then + ",");
  }

  private static int sequence(String row) {
    return Integer.parseInt(row.replaceFirst(".*,gw1,([0-9]+),.*", "$1"));
  }

  private static List<String> rows(Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path file : csv(folder)) {
      Files.readAllLines(file).stream().skip(1).forEach(rows::add);
    }
    return rows;
  }

  private static List<Path> csv(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> file.toString().endsWith(".csv")).sorted().toList();
    }
  }

  /** The same entries in the same order, each with every field that is expected of it. */
  private static void assertHolds(Fixture fixture, String kind, Iterable<JsonNode> entries)
      throws IOException {
    assertThat(entries)
        .as(kind)
        .zipSatisfy(
            lines(Files.readString(fixture.path("expected/" + kind + ".jsonl"))),
            (now, then) -> {
              List<String> fields = then.properties().stream().map(Map.Entry::getKey).toList();
              JsonNode known = now.<ObjectNode>deepCopy().retain(fields);
              assertThat(known).isEqualTo(then);
            });
  }

  /** Copies the site, and puts a free port in place of each variable of its configuration. */
  private Config install(Fixture fixture) throws IOException, ConfigException {
    for (Path name : files(fixture.path("site"))) {
      Files.createDirectories(site.resolve(name).getParent());
      Files.copy(fixture.path("site").resolve(name), site.resolve(name));
    }
    Path file = site.resolve("isupgw.yaml");
    String yaml =
        Pattern.compile("\\$\\{(\\w+)_PORT}")
            .matcher(Files.readString(file))
            .replaceAll(variable -> String.valueOf(port(variable.group(1))));
    return ConfigLoader.load(Files.writeString(file, yaml));
  }

  private int port(String name) {
    return ports.computeIfAbsent(name, unused -> FreePorts.next());
  }

  private TestExchange exchange() throws IOException {
    LinkSettings link =
        LinkSettings.listen("gateway", loopback(port("LINK")))
            .transport(LinkSettings.Transport.TCP)
            .build();
    return TestExchange.open(new Spc(200), new Spc(100), link);
  }

  private TestPhone phone(String name) throws IOException {
    return TestPhone.open(TestPhone.Transport.UDP, loopback(port(name)), loopback(port("SIP")));
  }

  private String roleOf(String login) throws IOException {
    return JSON.readTree(body(login, "session")).required("role").asText();
  }

  private JsonNode json(String route) throws IOException {
    return JSON.readTree(body(ADMIN, route));
  }

  private String body(String login, String route) throws IOException {
    HttpResponse<String> response = get(login, route);
    assertThat(response.statusCode()).as("%s: %s", route, response.body()).isEqualTo(200);
    return response.body();
  }

  private HttpResponse<String> get(String login, String route) throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + port("HTTP") + "/api/v1/" + route);
    return TestServer.send(HttpRequest.newBuilder(uri).header("Authorization", login));
  }

  private static List<JsonNode> lines(String text) throws IOException {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).map(folder::relativize).toList();
    }
  }
}
