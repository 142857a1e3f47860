package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.isupgw.inap.ops.Continue;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.load.Site.Exchange;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.scp.LinkedScp;
import org.isupgw.sigtran.Spc;
import org.isupgw.sip.wire.TestCertificates;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Makes each kind of change in one real process under load. After each change more calls are left
 * standing, so all later changes meet calls that began under every earlier configuration.
 */
class LiveChangesIT {
  private static final String FIRST =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling:
        - {name: east1, network: default, destinations: 200, transport: tcp, connect: "<east1>"}
      mediaGateways:
        - {name: mg1, protocol: mgcp, address: "<mg1>", listen: "<agent1>"}
      trunkGroups:
        - name: east
          pointCode: 200
          circuits:
            - {cics: 1-248, timeslots: 1-31, mediaGateway: mg1, endpoint: "a/{cic}@mg1"}
            - {cics: 249-496, span: 8, timeslots: 1-31, mediaGateway: mg1, endpoint: "b/{cic}@mg1"}
      sip:
        listen:
          - "udp:<sip1>"
        peers:
          - {name: sbc1, address: "udp:<sbc1>", trusted: true}
      routes:
        - {from: east, to: sbc1}
        - {from: sbc1, to: east}
      console: {listen: "<console>"}
      """;

  private static final int SPANS = 2;

  private final List<LiveTraffic> loaded = new ArrayList<>();
  private LiveSite site;

  @Test
  void noCallIsLostAndEachHasOneRecord(@TempDir Path folder) throws Exception {
    site = new LiveSite(folder, FIRST);
    try (LiveSite closed = site;
        LiveTraffic east = traffic("1", 200, 100, 496, List.of("east1", "east2", "east3"));
        LiveTraffic west = traffic("2", 300, 101, 31 * SPANS, List.of("west1"))) {
      site.start();
      begin(east);
      changeRecords("{files: {folder: billing, period: 1s}}");
      changeLinks();
      changeMediaGateways(east);
      changeTables();
      changeScps();
      changeCertificates();
      changeTracing();
      refuseAPortThatIsTaken();
      addAndRemoveAnInterconnect(west);
      site.remove("records:");
      changeRecords("{interim: 1h, keep: 90d, files: {folder: billing, period: 2s}}");

      east.endShortCalls();
      east.hangUp();
      site.until("nothing drains", () -> site.draining().isEmpty() && site.api().allIdle());
      List<String> callers =
          Stream.concat(east.callers().stream(), west.callers().stream()).toList();
      site.until("all records are there", () -> site.api().records().size() >= callers.size());
      assertThat(site.api().records())
          .allMatch(record -> record.path("cause").asInt() == 16)
          .map(record -> record.path("calling").asText())
          .containsExactlyInAnyOrderElementsOf(callers);
      site.until("all are billed", () -> billed() >= callers.size());
      assertThat(billed()).isEqualTo(callers.size());
      assertThat(closed.log().lines().filter(line -> line.contains(" ERROR ")))
          .allMatch(
              line -> line.contains("refused") || line.contains(":" + site.at("taken").getPort()));
    }
  }

  private void changeLinks() throws Exception {
    site.add(
        "signalling",
        "  - {name: east2, network: default, destinations: 200, transport: tcp,"
            + " connect: \"<east2>\"}");
    reload();
    site.until("both links are up", () -> inService("links").equals(List.of("east2", "east1")));
    site.remove("name: east1");
    reload();
    site.edit("<east2>", "<east3>");
    reload();
    site.until("the old associations are gone", () -> site.draining().isEmpty());
    assertThat(inService("links")).containsExactly("east2");
  }

  /** The circuits are blocked while they move, as the generator repeats no call after a reset. */
  private void changeMediaGateways(LiveTraffic east) throws Exception {
    String half = "/api/v1/trunk-groups/east/circuits/249-496/";
    site.edit("<agent1>\"", "<agent1>\", codecs: [PCMA], auditInterval: 2s");
    reload();
    for (String[] move : new String[][] {{"mg1", "mg2"}, {"mg2", "mg1"}}) {
      block(east, half);
      String circuits = "mediaGateway: %1$s, endpoint: \"b/{cic}@%1$s\"";
      site.edit(circuits.formatted(move[0]), circuits.formatted(move[1]));
      if (move[1].equals("mg2")) {
        site.add(
            "mediaGateways",
            "  - {name: mg2, protocol: mgcp, address: \"<mg1b>\", listen: \"<agent2>\"}");
      } else {
        site.remove("name: mg2");
      }
      reload();
      assertThat(site.api().post(half + "unblock")).isEqualTo(202);
      // The gateway's own calls must come to the second half, whichever circuits it prefers.
      String rest = "/api/v1/trunk-groups/east/circuits/1-248/";
      goOn();
      block(east, rest);
      assertThat(site.api().post(rest + "unblock")).isEqualTo(202);
      goOn();
    }
    assertThat(site.draining()).contains("media gateway mg2");
  }

  /**
   * No call is being set up meanwhile. An exchange repeats an IAM that a block has crossed (Q.764
   * 2.8.2.1), so its callee would be called twice, and it would have two records.
   */
  private void block(LiveTraffic east, String circuits) throws Exception {
    east.endShortCalls();
    assertThat(site.api().post(circuits + "block")).isEqualTo(202);
    east.begin();
    goOn();
  }

  private void changeTables() throws Exception {
    Files.writeString(
        site.folder.resolve("routes.csv"), "from,prefix,to,name\nsbc1,+4930,east,b\n");
    Files.writeString(site.folder.resolve("blocked.csv"), "prefix,bar\n+49900,21\n");
    site.edit("console:", "routeFiles: routes.csv\nscreening: {file: blocked.csv}\nconsole:");
    reload();
    Files.writeString(
        site.folder.resolve("routes.csv"), "from,prefix,to,name\nsbc1,+4930,east,c\n");
    reload();
    site.until("both names are in records", () -> routes().containsAll(List.of("b", "c")));
  }

  private void changeScps() throws Exception {
    for (int pointCode : new int[] {400, 401}) {
      String name = "scp" + pointCode;
      try (LinkedScp scp = LinkedScp.open(new Spc(pointCode), new Spc(100), site.link(name))) {
        AtomicInteger asked = new AtomicInteger();
        scp.scp()
            .runs(
                (dialogue, operation) -> {
                  asked.incrementAndGet();
                  dialogue.ends(new Continue());
                });
        String link =
            "  - {name: %s, network: default, destinations: %d, transport: tcp, connect: \"<%1$s>\"}";
        String in =
            "in: {scps: {name: %s, pointCode: %d},"
                + " triggers: {prefix: '+4930', serviceKey: 1, scp: %1$s, default: continue}}\n";
        site.add("signalling", link.formatted(name, pointCode));
        site.edit("console:", in.formatted(name, pointCode) + "console:");
        reload();
        site.until("the SCP is asked", () -> asked.get() > 5);
        site.remove(name);
        reload();
        site.until(
            "it has drained", () -> site.draining().stream().noneMatch(it -> it.contains(name)));
      }
    }
  }

  private void changeCertificates() throws Exception {
    site.add("  listen", "    - \"tls:<tls>\"");
    site.add("sip", "  tls: {certificate: gw.crt, key: gw.key}");
    for (String name : List.of("old", "new")) {
      TestCertificates made = TestCertificates.make(site.folder, name, "dns:" + name + ".test");
      for (String kind : List.of(".crt", ".key")) {
        Files.write(
            site.folder.resolve("gw" + kind), Files.readAllBytes(site.folder.resolve(name + kind)));
      }
      reload();
      assertThat(shownAt(site.at("tls"), made)).isEqualTo(made.certificate());
    }
    site.remove("<tls>").remove("gw.crt");
    reload();
  }

  private void changeTracing() throws Exception {
    try (DatagramSocket homer = new DatagramSocket(site.at("hep"))) {
      homer.setSoTimeout((int) Inbox.PATIENCE.toMillis());
      site.edit("console:", "tracing: {perCall: 16kB, hep: {address: \"<hep>\"}}\nconsole:");
      reload();
      DatagramPacket packet = new DatagramPacket(new byte[4], 4);
      homer.receive(packet);
      assertThat(packet.getData()).asString().isEqualTo("HEP3");
      site.remove("tracing:").edit("console:", "tracing: {enabled: false}\nconsole:");
      reload();
    }
  }

  private void changeRecords(String keys) throws Exception {
    Files.createDirectories(site.folder.resolve("billing"));
    site.edit("console:", "records: " + keys + "\nconsole:");
    reload();
  }

  /** The bar would stop half of the load, had it been applied without the listener. */
  private void refuseAPortThatIsTaken() throws Exception {
    try (DatagramSocket taken = new DatagramSocket(site.at("taken"))) {
      site.add("  listen", "    - \"udp:<taken>\"");
      site.add("routes", "  - {from: east, prefix: '+4930', bar: 21}");
      JsonNode answer = site.tryReload();
      assertThat(answer.path("applied").asBoolean()).isFalse();
      assertThat(answer.path("errors").toString()).contains("" + taken.getLocalPort());
      goOn();
      site.remove("<taken>").remove("bar: 21");
    }
  }

  /** It has a network, a link, a media gateway, a listener and a peer of its own. */
  private void addAndRemoveAnInterconnect(LiveTraffic west) throws Exception {
    List<Integer> timeslots = IntStream.rangeClosed(1, 31).boxed().toList();
    try (TestSpan first = new TestSpan(timeslots, 40);
        TestSpan second = new TestSpan(timeslots, 40)) {
      int rtp = FreePorts.range(200);
      String span = "{span: %d, listen: '127.0.0.1:0', address: '127.0.0.1:%d'}";
      String one = span.formatted(0, first.address().getPort());
      announce("sorry", 800);
      site.edit("signalling:", "networks: {name: west, pointCode: 101}\nsignalling:")
          .add(
              "signalling",
              "  - {name: west1, network: west, transport: tcp, connect: \"<west1>\"}")
          .add(
              "mediaGateways",
              "  - {name: west-tdm, announcements: wav, framesPerPacket: 40, holdOff: 60s, spans: [%s], rtp: {ports: %d-%d, timeout: off}}"
                  .formatted(one, rtp, rtp + 199))
          .add(
              "trunkGroups",
              "  - {name: west, network: west, pointCode: 300, circuits: {cics: 1-31, timeslots: 1-31, mediaGateway: west-tdm}}")
          .add("  listen", "    - \"udp:<sip2>\" # west")
          .add("  peers", "    - {name: sbc2, address: \"udp:<sbc2>\", trusted: true} # west")
          .add("routes", "  - {from: west, to: sbc2}\n  - {from: sbc2, to: west}");
      reload();
      awaitIdle("west", 31);

      site.edit(one, one + ", " + span.formatted(1, second.address().getPort()));
      site.edit("cics: 1-31,", "cics: 1-62,");
      reload();
      awaitIdle("west", 62);
      begin(west);
      announce("sorry", 1600);
      reload();

      west.endShortCalls();
      loaded.remove(west);
      site.remove("west");
      reload();
      assertThat(site.draining())
          .contains("link west1", "media gateway west-tdm", "trunk group west")
          .anyMatch(it -> it.startsWith("SIP listener"));
      west.hangUp();
      site.until(
          "it has drained", () -> site.draining().stream().noneMatch(it -> it.contains("west")));
    }
  }

  private void awaitIdle(String trunkGroup, int circuits) {
    site.until(
        trunkGroup + " is in service",
        () ->
            site.api()
                .json("status")
                .path("trunkGroups")
                .valueStream()
                .anyMatch(
                    it ->
                        it.path("name").asText().equals(trunkGroup)
                            && it.path("idle").asInt() == circuits));
  }

  private void reload() throws Exception {
    site.reload();
    goOn();
  }

  private void begin(LiveTraffic traffic) throws InterruptedException {
    traffic.begin();
    loaded.add(traffic);
  }

  private void goOn() throws InterruptedException {
    for (LiveTraffic traffic : loaded) {
      traffic.goesOn();
    }
  }

  private LiveTraffic traffic(String n, int pointCode, int ours, int circuits, List<String> links)
      throws IOException {
    Exchange exchange =
        new Exchange(
            new Spc(pointCode),
            List.of(new Spc(ours)),
            links.stream().map(site::link).toList(),
            IntStream.rangeClosed(1, circuits).boxed().toList());
    return new LiveTraffic(
        new org.isupgw.lab.load.Site(
            site.at("sbc" + n),
            site.at("sip" + n),
            List.of(exchange),
            List.of(site.at("mg" + n), site.at("mg" + n + "b"))));
  }

  private List<String> inService(String list) throws Exception {
    return site.api()
        .json("status")
        .path(list)
        .valueStream()
        .filter(it -> it.path("state").asText().equals("active"))
        .map(it -> it.path("name").asText())
        .toList();
  }

  private List<String> routes() throws Exception {
    return site.api().records().stream().map(record -> record.path("route").asText()).toList();
  }

  /** The rows of all billing files, without their headers. */
  private int billed() throws IOException {
    int rows = 0;
    try (Stream<Path> files = Files.list(site.folder.resolve("billing"))) {
      for (Path file : files.filter(it -> it.toString().endsWith(".csv")).toList()) {
        rows += Files.readAllLines(file).size() - 1;
      }
    }
    return rows;
  }

  private void announce(String name, int samples) throws IOException {
    AudioFormat format = new AudioFormat(AudioFormat.Encoding.ALAW, 8000, 8, 1, 1, 8000, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(new byte[samples]), format, samples),
        AudioFileFormat.Type.WAVE,
        Files.createDirectories(site.folder.resolve("wav")).resolve(name + ".wav").toFile());
  }

  private static Certificate shownAt(InetSocketAddress address, TestCertificates trusted)
      throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("gateway", trusted.certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    try (SSLSocket socket =
        (SSLSocket)
            context.getSocketFactory().createSocket(address.getAddress(), address.getPort())) {
      socket.startHandshake();
      return socket.getSession().getPeerCertificates()[0];
    }
  }
}
