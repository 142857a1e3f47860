package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.capture.CaptureWriter.Flow;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.Trace;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * {@code bin/isupgw run} on the smallest configuration, with only its ports changed, and the
 * neighbours that it names. Their signalling goes to a capture.
 */
final class Site implements AutoCloseable {
  final Path folder;
  final Path captureFile;
  final InetSocketAddress sip = loopback(FreePorts.next());
  final InetSocketAddress peer = loopback(FreePorts.next());
  final InetSocketAddress callAgent = loopback(FreePorts.next());
  final Api api = new Api(FreePorts.next(), Program.PASSWORD);
  final TestMgcpGateway mediaGateway;
  final M3uaRelay relay;
  TestExchange exchange;
  TestPhone phone;
  Program gateway;
  String moreJavaOptions = "";

  private final InetSocketAddress mgcp = loopback(FreePorts.next());
  private final InetSocketAddress m3ua = loopback(FreePorts.next());
  private final CaptureWriter capture;
  private Transport transport = Transport.UDP;
  private String configuration = smallestConfiguration();

  Site(Path folder) throws IOException {
    this.folder = folder;
    captureFile = folder.resolve("calls.pcap");
    capture = CaptureWriter.create(captureFile);
    mediaGateway = new TestMgcpGateway(mgcp, this::captureMgcp);
    relay = new M3uaRelay(m3ua, capture);
    edit(":2905 ", ":" + relay.port() + " ");
    edit(":2427\n", ":" + mgcp.getPort() + "\n");
    edit(":2727\n", ":" + callAgent.getPort() + "\n");
    edit(":5060\"", ":" + sip.getPort() + "\"");
    edit(":5080\n", ":" + peer.getPort() + "\n");
    edit(":8080\n", ":" + api.port() + "\n");
  }

  static String smallestConfiguration() throws IOException {
    return resource("smallest.yaml");
  }

  static String resource(String name) throws IOException {
    try (InputStream in = Site.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  String configuration() {
    return configuration;
  }

  /** Replaces the whole configuration. */
  void configure(String yaml) {
    configuration = yaml;
  }

  /** Replaces text that the configuration must hold. */
  Site edit(String old, String replacement) {
    assertThat(configuration).contains(old);
    configuration = configuration.replace(old, replacement);
    return this;
  }

  /** Replaces the links by these entries. */
  Site withSignalling(String links) {
    return replace("signalling:", "mediaGateways:", "signalling:\n" + links);
  }

  /** Leaves one circuit, CIC 1, on the built-in gateway. The span has 80 frames in a packet. */
  Site withOneCircuitOn(TestSpan span) {
    int rtp = FreePorts.range(20);
    return replace(
        "mediaGateways:",
        "sip:\n",
        """
        mediaGateways:
          - name: tdm
            protocol: builtin
            rtp: {address: 127.0.0.1, ports: %d-%d}
            holdOff: 30s
            spans: [{span: 0, listen: "127.0.0.1:0", address: "127.0.0.1:%d", timeslots: 1, framesPerPacket: 80}]
        trunkGroups:
          - {name: exchange, pointCode: 200, circuits: [{cics: 1}]}
        """
            .formatted(rtp, rtp + 19, span.address().getPort()));
  }

  /** Replaces the text from one key up to another. */
  Site replace(String from, String upTo, String replacement) {
    return edit(
        configuration.substring(configuration.indexOf(from), configuration.indexOf(upTo)),
        replacement);
  }

  /** Opens the phone, and has the gateway speak that transport to it. */
  Site withPhone(Transport chosen) throws IOException {
    transport = chosen;
    phone = TestPhone.open(chosen, peer, sip);
    return chosen == Transport.TCP ? edit("udp:", "tcp:") : this;
  }

  Site withExchange() throws IOException {
    return withExchange(
        LinkSettings.listen("gateway", m3ua)
            .transport(LinkSettings.Transport.TCP)
            .routingContext(1)
            .build());
  }

  Site withExchange(LinkSettings link) throws IOException {
    exchange = TestExchange.open(new Spc(200), new Spc(100), link);
    return this;
  }

  /** Starts the gateway without waiting for it. */
  Program launch() throws IOException {
    Files.writeString(folder.resolve("isupgw.yaml"), configuration);
    gateway = Program.isupgwWith(moreJavaOptions, folder, "run", "isupgw.yaml");
    return gateway;
  }

  /** Starts the gateway, and returns when every circuit is in service. */
  void start() throws IOException {
    launch();
    awaitService();
  }

  void awaitService() {
    gateway.runsUntil("it is in service", () -> api.health() == 200 && api.allIdle());
  }

  /** Checks that no circuit and no media connection is left behind. */
  void awaitQuiet() {
    await()
        .atMost(Inbox.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(api.circuits()).allMatch(c -> c.path("state").asText().equals("idle"));
              assertThat(mediaGateway.connections()).isEmpty();
            });
  }

  /** Ends everything; the capture is then complete. */
  @Override
  public void close() throws IOException {
    if (gateway != null) {
      gateway.close();
    }
    if (exchange != null) {
      exchange.close();
    }
    relay.close();
    mediaGateway.close();
    if (phone != null) {
      phone.close();
      captureSip();
    }
    capture.close();
  }

  private void captureSip() throws IOException {
    for (Trace.Entry entry : phone.trace().drain()) {
      Flow flow = entry.sent() ? new Flow(peer, sip) : new Flow(sip, peer);
      if (transport == Transport.TCP) {
        capture.tcp(entry.time(), flow, entry.octets());
      } else {
        capture.udp(entry.time(), flow, entry.octets());
      }
    }
  }

  private void captureMgcp(InetSocketAddress from, InetSocketAddress to, byte[] payload) {
    try {
      if (from.equals(mgcp) || to.equals(mgcp)) {
        capture.udp(Instant.now(), new Flow(from, to), payload);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
