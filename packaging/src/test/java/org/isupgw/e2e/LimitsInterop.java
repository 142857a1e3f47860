package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedWriter;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.isupgw.gateway.QueueLimitsTest;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.TestH248Gateway;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.sip.wire.TestCertificates;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Oversteps the limits of docs/limits.md, on one process with a heap of 256 MB. After each, the
 * gateway must carry a call both ways.
 */
class LimitsInterop extends SharedSite {
  private static final String UNROUTED = "+15550100";

  private final InetSocketAddress tls = loopback(FreePorts.next());
  private final InetSocketAddress m2pa = loopback(FreePorts.next());
  private final InetSocketAddress megaco = loopback(FreePorts.next());
  private final InetSocketAddress span = loopback(FreePorts.next());
  private TestH248Gateway h248;
  private TestCertificates certificates;

  private interface Step {
    void run() throws Exception;
  }

  @Override
  void prepare() throws Exception {
    h248 = new TestH248Gateway();
    certificates = TestCertificates.make(site.folder, "gw", "dns:gw.test");
    int rtp = FreePorts.range(8);
    site.moreJavaOptions = "-Xmx256m";
    site.withPhone(Transport.UDP).withExchange();
    site.edit("[\"udp:", "[\"tcp:%s\", \"tls:%s\", \"udp:".formatted(text(site.sip), text(tls)));
    site.edit("\nsip:\n", "\nsip:\n  tls: {certificate: gw.crt, key: gw.key}\n");
    site.edit(
        "mediaGateways:\n",
        """
          - {name: spare, protocol: m2pa, transport: tcp, listen: "%s", priority: 1}
        mediaGateways:
          - {name: mg2, protocol: h248, messageId: mgc1, address: "%s", listen: "%s"}
          - name: own
            rtp: {ports: %d-%d}
            spans: [{span: 1, listen: "%s", address: "%s"}]
        """
            .formatted(
                text(m2pa),
                text(h248.address()),
                text(megaco),
                rtp,
                rtp + 7,
                text(span),
                text(loopback(FreePorts.next()))));
    site.edit(
        "\nsip:\n",
        """

          - name: other
            pointCode: 200
            circuits:
              - {cics: 33, mediaGateway: own}
              - {cics: 65, mediaGateway: mg2, endpoint: "tdm/{span}/{timeslot}"}
        sip:
        """);
    site.edit("routes:", "routes:\n  - {from: other, to: core}\n ");
  }

  @AfterEach
  void callsAreStillCarried() {
    site.awaitService();
    Call.bothWays(site);
    assertThat(site.gateway.output()).doesNotContain("\tat ", "OutOfMemory");
  }

  @AfterAll
  void stopFarSide() {
    h248.close();
  }

  @Test
  void m3uaAndM2pa() throws Exception {
    counts("link.sg1.malformed", () -> site.relay.sendToGateway(hex("0100010100002004")));
    try (Socket link = connect(m2pa)) {
      counts("link.spare.malformed", () -> link.getOutputStream().write(hex("01000b0100002004")));
      assertEnds(link);
    }
    List<Socket> open = new ArrayList<>();
    try {
      connect(m2pa, 17, open);
      await().atMost(Inbox.PATIENCE).until(() -> hasEnded(open));
    } finally {
      closeAll(open);
    }
  }

  @Test
  void sipAndSdpOverUdp() throws Exception {
    SipMessage manyHeaders = invite(UNROUTED);
    for (int i = 0; i < 256; i++) {
      manyHeaders = manyHeaders.plus("Subject", "x");
    }
    refusedAsMalformed(manyHeaders, "more than 256 headers");
    refusedAsMalformed(
        invite(UNROUTED).plus("Route", "<sip:a" + ";p".repeat(1024) + ">"), "more than 1024");
    refusedWithMoreSdp("a=x\r\n".repeat(3300), "16384");
    refusedWithMoreSdp("m=a 0 b c\r\n".repeat(1024), "1024 m= lines");
  }

  private void refusedWithMoreSdp(String more, String reason) throws Exception {
    SipMessage sound = invite("+4930123456").withSdp(AUDIO);
    byte[] sdp = (new String(sound.body(), UTF_8) + more).getBytes(UTF_8);
    site.phone.sends(sound.withBody("application/sdp", sdp)).expectsFinal(400);
    assertThat(site.api.record("callId", sound.callId()).path("reason").asText()).contains(reason);
  }

  @Test
  void aLongSipMessageOverTcpAndTls() throws Exception {
    byte[] head = "OPTIONS sip:a SIP/2.0\r\nContent-Length: 65536\r\n\r\n".getBytes(UTF_8);
    for (Callable<Socket> opener :
        List.<Callable<Socket>>of(() -> connect(site.sip), this::secure)) {
      try (Socket socket = opener.call()) {
        counts("sip.malformed", () -> socket.getOutputStream().write(head));
        assertEnds(socket);
      }
    }
  }

  @Test
  void tooManySipConnections() throws Exception {
    List<Socket> open = new ArrayList<>();
    try {
      counts("sip.cut_off", () -> connect(site.sip, 257, open));
      assertEnds(open.get(0));
      assertThat(statusOverTcp()).isEqualTo(404);
      await()
          .atMost(Inbox.PATIENCE)
          .until(() -> site.api.get("/api/v1/alarms").body().contains("sip-connections"));
    } finally {
      closeAll(open);
    }
    await().atMost(Inbox.PATIENCE).ignoreExceptions().until(() -> statusOverTcp() == 404);
  }

  @Test
  void aPeerThatStopsReading() throws Exception {
    byte[] options =
        site.phone.request("OPTIONS", UNROUTED).with("Call-ID", "x".repeat(50_000)).octets();
    try (Socket socket = connect(site.sip)) {
      counts("sip.cut_off", () -> writeUntilClosed(socket, options, 1000));
    }
  }

  /** Each refused INVITE is kept, with all its parameters, until its ACK. */
  @Test
  void theHeaviestInvitesFillOnlyTheirShareOfTheHeap() throws Exception {
    StringBuilder caller = new StringBuilder("<sip:a@b>;tag=1");
    for (int i = 0; i < 1000; i++) {
      caller.append(";p").append(i).append('=').append("x".repeat(50));
    }
    try (SipStream peer = new SipStream(connect(site.sip))) {
      List<SipMessage> refusals = new ArrayList<>();
      long before = count("overload.shed_sip");
      SipMessage last;
      do {
        last = peer.finalResponse(invite(UNROUTED).with("From", caller.toString()));
        refusals.add(last);
      } while (last.status() == 404 && refusals.size() < 200);
      assertThat(last.status()).isEqualTo(503);
      assertThat(last.header("Retry-After")).isEqualTo("1");
      assertThat(count("overload.shed_sip")).isEqualTo(before + 1);
      assertThat(site.api.record("callId", last.callId()).path("reason").asText()).contains("heap");
      for (SipMessage refusal : refusals) {
        peer.acknowledge(refusal);
      }
    }
    await().atMost(Inbox.PATIENCE).until(() -> statusOverTcp() == 404);
    // The congestion level would otherwise reach the calls of the next test.
    site.gateway.prints("The overload is over");
  }

  @Test
  void mgcpAndH248() throws Exception {
    String restart = "RSIP 7 ds/e1-0/1@mg1 MGCP 1.0\r\nRM: restart\r\n";
    counts("media.mg1.malformed", () -> site.mediaGateway.send(restart + "X: " + "1".repeat(8000)));
    counts("media.mg1.malformed", () -> site.mediaGateway.send(restart + "X: 1\r\n".repeat(64)));
    String notify = "MEGACO/1 testgw T=7{C=-{N=root{OE=1{a/b}}}}";
    counts(
        "media.mg2.malformed", () -> send((notify + " ".repeat(32_768)).getBytes(UTF_8), megaco));
    String deep = "MEGACO/1 testgw T=8{" + "a{".repeat(25) + "b" + "}".repeat(26);
    counts("media.mg2.malformed", () -> send(deep.getBytes(UTF_8), megaco));
  }

  @Test
  void rtpAndCesopsn() throws Exception {
    counts("media.own.malformed", () -> send(new byte[9000], span));
    try (DatagramSocket far = new DatagramSocket(loopback(0))) {
      Call call = Call.fromExchange(site, 33, "40555100", Call.audioAt(far.getLocalPort()));
      byte[] packet = Arrays.copyOf(hex("800800010000000100000001"), 12 + 1601);
      InetSocketAddress to = loopback(call.gatewayAudio().port());
      counts("media.own.malformed", () -> far.send(new DatagramPacket(packet, packet.length, to)));
      call.exchangeHangsUp();
    }
  }

  /** In a JVM of its own, since a call loop can be held up only from within. */
  @Test
  void fullQueuesFitTheSameHeap() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    List<String> command =
        List.of(
            java,
            "-Xmx256m",
            "-XX:+ExitOnOutOfMemoryError",
            "-cp",
            classPath,
            QueueLimitsTest.class.getName());
    try (Program queues = Program.start(site.folder, command)) {
      assertThat(queues.endsWith(0)).doesNotContain("OutOfMemory");
    }
  }

  @Test
  void http() throws Exception {
    String post = "POST /api/v1/session HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n";
    assertThat(http(post + "Content-Length: 65537\r\n\r\n" + " ".repeat(65_537))).contains(" 413");
    assertThat(http(post + "X: " + "x".repeat(8192) + "\r\n\r\n")).contains(" 431");
    // The name "x" with the password "y", which holds up nobody else.
    String guess = "GET /api/v1/status HTTP/1.1\r\nHost: a\r\nAuthorization: Basic eDp5\r\n\r\n";
    int tries = 1;
    while (http(guess).contains(" 401") && tries < 25) {
      tries++;
    }
    assertThat(tries).isBetween(11, 24);
  }

  @Test
  void configurationAndCsv() throws Exception {
    Path file = site.folder.resolve("isupgw.yaml");
    Path table = site.folder.resolve("ported.csv");
    String sound = Files.readString(file);
    try {
      assertThat(preview(sound + "#".repeat(2 << 20))).contains("larger than 2 MiB");
      assertThat(preview(sound + "x: [" + "a,\n".repeat(600_000) + "]"))
          .contains("more than 400000");
      Files.writeString(table, "+4930123456,D001" + ",".repeat(200_000));
      assertThat(preview(sound + "portability: ported.csv\n")).contains("longer than 65536");
      try (BufferedWriter rows = Files.newBufferedWriter(table)) {
        for (String row : Collections.nCopies(2_100_000, "+49301,1\n")) {
          rows.write(row);
        }
      }
      assertThat(preview(sound + "portability: ported.csv\n")).contains("rows fit this heap");
    } finally {
      Files.writeString(file, sound);
    }
  }

  private String preview(String yaml) throws Exception {
    Files.writeString(site.folder.resolve("isupgw.yaml"), yaml);
    byte[] user = ("admin:" + site.api.password()).getBytes(UTF_8);
    String login = Base64.getEncoder().encodeToString(user);
    String request = "GET /api/v1/config/preview HTTP/1.0\r\nAuthorization: Basic " + login;
    try (Socket socket = connect(loopback(site.api.port()))) {
      // Two million rows outlast the usual patience on a busy machine.
      socket.setSoTimeout(300_000);
      socket.getOutputStream().write((request + "\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private SipMessage invite(String number) {
    return site.phone.request("INVITE", number);
  }

  private int statusOverTcp() throws IOException {
    try (SipStream peer = new SipStream(connect(site.sip))) {
      SipMessage response = peer.finalResponse(invite(UNROUTED));
      peer.acknowledge(response);
      return response.status();
    }
  }

  private void refusedAsMalformed(SipMessage request, String why) throws Exception {
    counts(
        "sip.malformed",
        () ->
            assertThat(site.phone.sends(request).expectsFinal(400).header("Warning"))
                .contains(why));
  }

  private void counts(String counter, Step step) throws Exception {
    long before = count(counter);
    step.run();
    await(counter).atMost(Inbox.PATIENCE).until(() -> count(counter) > before);
  }

  private long count(String counter) throws Exception {
    String all = site.api.get("/api/v1/counters").body();
    return new ObjectMapper().readTree(all).required(counter).asLong();
  }

  /** The status line. */
  private String http(String request) throws IOException {
    try (Socket socket = connect(loopback(site.api.port()))) {
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readNBytes(12), UTF_8);
    }
  }

  private Socket secure() throws Exception {
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    trusted.setCertificateEntry("gw", certificates.certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context.getSocketFactory().createSocket(connect(tls), "gw.test", tls.getPort(), true);
  }

  private static Socket connect(InetSocketAddress to) throws IOException {
    Socket socket = new Socket(to.getAddress(), to.getPort());
    socket.setSoTimeout((int) Inbox.PATIENCE.toMillis());
    return socket;
  }

  private static void connect(InetSocketAddress to, int times, List<Socket> open)
      throws IOException {
    for (int i = 0; i < times; i++) {
      open.add(connect(to));
    }
  }

  private static void closeAll(List<Socket> open) throws IOException {
    for (Socket socket : open) {
      socket.close();
    }
  }

  private static void assertEnds(Socket socket) throws IOException {
    assertThat(socket.getInputStream().readNBytes(10_000).length).isLessThan(10_000);
  }

  private static boolean hasEnded(List<Socket> sockets) throws IOException {
    for (Socket socket : sockets) {
      socket.setSoTimeout(10);
      try {
        if (socket.getInputStream().read(new byte[4096]) < 0) {
          return true;
        }
      } catch (SocketTimeoutException stillOpen) {
        // The next one may be the one that gave way.
      }
    }
    return false;
  }

  private static void writeUntilClosed(Socket socket, byte[] message, int most) throws IOException {
    try {
      for (int i = 0; i < most; i++) {
        socket.getOutputStream().write(message);
      }
    } catch (SocketException closed) {
      // The counter tells whether that was for the limit.
    }
  }

  private static void send(byte[] datagram, InetSocketAddress to) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(loopback(0))) {
      socket.send(new DatagramPacket(datagram, datagram.length, to));
    }
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static String text(InetSocketAddress address) {
    return "127.0.0.1:" + address.getPort();
  }
}
