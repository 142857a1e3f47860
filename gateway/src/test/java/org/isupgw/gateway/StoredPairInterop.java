package org.isupgw.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.http.CircuitView;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.db.StoredRecord;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A pair goes on from what version 1 of its formats stored. Member a was active, ended a call while
 * it was cut off from the database, and was killed with two calls up. The fixture is never edited.
 */
class StoredPairInterop {
  /** The saved dialogs lead there, whatever the configuration says. */
  private static final int PEER = 19563;

  private static final String CONFIGURATION =
      """
      node: {name: gw1, pointCode: 100, countryCode: 49}
      dataDir: data-dir
      pair: {member: %s, lease: 6s}
      signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:%d"}]
      mediaGateways: [{name: mg1, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}]
      trunkGroups:
        - name: exchange
          pointCode: 200
          circuits: [{cics: 1-6, endpoint: "ds/e1-{span}/{timeslot}@mg1"}]
      sip: {listen: "udp:127.0.0.1:%d", peers: [{name: core, address: "udp:127.0.0.1:%d"}]}
      routes: [{from: exchange, to: core}]
      console: {listen: "127.0.0.1:%d"}
      records:
        database: {url: "%s", user: %s, password: "%s"}
        files: {folder: ../billing, maxRecords: 1}
      """;

  @TempDir Path site;
  private final int link = FreePorts.next();
  private final int mediaGateway = FreePorts.next();
  private final int callAgent = FreePorts.next();
  private final int sip = FreePorts.next();

  @Test
  @SuppressWarnings("try") // The neighbours are reached through their ports.
  void theOtherMemberAdoptsTheCallsAndEachIsBilledOnce() throws Exception {
    LinkSettings settings =
        LinkSettings.listen("gateway", loopback(link))
            .transport(LinkSettings.Transport.TCP)
            .build();
    try (Postgres postgres = Postgres.create();
        TestExchange exchange = TestExchange.open(new Spc(200), new Spc(100), settings);
        TestPhone phone = TestPhone.open(TestPhone.Transport.UDP, loopback(PEER), loopback(sip));
        TestMgcpGateway media =
            new TestMgcpGateway(loopback(mediaGateway), (from, to, octets) -> {})) {
      PostgresLogin login = install(postgres);
      try (Gateway b = start("b", login)) {
        until(() -> b.counters().getOrDefault("restart.adopted", 0L) == 2);
        assertThat(b.pair().orElseThrow().status().epoch()).isEqualTo(3);
        until(() -> b.circuits().get(5).state() == CircuitView.State.BLOCKED);
        assertThat(roleOf("noc:test-only-noc", b)).isEqualTo("operator");
        // This media gateway does not have their connections, so the calls end. Their records
        // wait for the other member, which might have truer ones.
        until(() -> b.status().callsInProgress() == 0);
        assertThat(b.records().query(null, null)).hasSize(2);
        try (Gateway a = start("a", login)) {
          until(() -> billed().size() == 5);
          until(() -> a.pair().orElseThrow().status().unprotected() == null);
          assertThat(a.records().query(null, null).map(record -> record.call().called()))
              .containsExactly(
                  "+4940555101", "+4940555102", "+4940555103", "+4930123456", "+4940555104");
          assertThat(a.records().query(null, null).map(StoredRecord::sequence))
              .containsExactlyInAnyOrder(1L, 2L, 3L, 4L, 5L);
        }
      }
      assertThat(billed()).hasSize(5).doesNotHaveDuplicates();
    }
  }

  /** Moves the last sign of life to the present, or the calls would be too old. */
  private PostgresLogin install(Postgres postgres) throws Exception {
    Path fixture = Path.of(getClass().getResource("stored/pair-1").toURI());
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = site.resolve(fixture.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    PostgresLogin login = postgres.newDatabase();
    try (Connection connection =
            DriverManager.getConnection(login.url(), login.user(), login.password());
        Statement statement = connection.createStatement()) {
      statement.execute(Files.readString(site.resolve("database.sql")));
      statement.execute("UPDATE public.pair_lease SET renewed_at = now(), pid = NULL");
    }
    return login;
  }

  private Gateway start(String member, PostgresLogin login) throws Exception {
    String yaml =
        CONFIGURATION.formatted(
            member,
            link,
            mediaGateway,
            callAgent,
            sip,
            PEER,
            FreePorts.next(),
            login.url(),
            login.user(),
            login.password());
    Config config = ConfigLoader.load(Files.writeString(site.resolve(member + "/gw.yaml"), yaml));
    return Gateway.start(config, AdminPassword.of("test-only-admin"));
  }

  /** The ids in all billing files. */
  private List<String> billed() throws IOException {
    List<String> ids = new ArrayList<>();
    try (Stream<Path> files = Files.list(site.resolve("billing"))) {
      for (Path file : files.filter(it -> it.toString().endsWith(".csv")).toList()) {
        Files.readAllLines(file).stream().skip(1).forEach(line -> ids.add(line.split(",", 2)[0]));
      }
    }
    return ids;
  }

  private static String roleOf(String login, Gateway gateway) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + gateway.httpPort() + "/api/v1/session"))
            .header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))
            .build();
    String body =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
    return new ObjectMapper().readTree(body).path("role").asText();
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(3)).ignoreException(IOException.class).until(condition);
  }
}
