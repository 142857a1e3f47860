package org.isupgw.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.isupgw.console.http.TestServer;
import org.isupgw.console.node.Ending;
import org.isupgw.gateway.ReloadedSite.Call;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sip.wire.TestCertificates;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reload changes the console, the billing files, the export and the stop under calls. */
@Tag("slow")
class LiveSettingsTest {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();

  @TempDir Path folder;
  private final int port = FreePorts.next();

  @AutoClose
  private final TestPhone phone =
      TestPhone.open(TestPhone.Transport.UDP, loopback(0), loopback(port));

  private final String sip =
      "sip: {listen: 'udp:127.0.0.1:%d', peers: {name: core, address: 'udp:127.0.0.1:%d'}}\n"
          .formatted(port, phone.address().getPort());

  @AutoClose private ReloadedSite site;

  LiveSettingsTest() throws IOException {}

  @BeforeEach
  void open() throws IOException {
    site = new ReloadedSite(folder);
  }

  @Test
  void theConsoleMovesAndChangesItsCertificateAndStillAnswersTheReload() throws Exception {
    TestCertificates first = TestCertificates.make(folder, "first", "");
    TestCertificates second = TestCertificates.make(folder, "second", "");
    int former = FreePorts.next();
    int next = FreePorts.next();
    String tls = ", tls: {certificate: first.crt, key: first.key}";
    site.start(console("127.0.0.1:" + former, ""));
    site.gateway.serveHttp(Ending.ofEmbedded());
    Call call = site.callFrom(phone);

    try (Socket idle = new Socket(HOST, former)) {
      site.write(console("127.0.0.1:" + next, tls));
      assertThat(reloadBy(new Socket(HOST, former))).contains(" 200 ", "\"applied\":true");
      idle.setSoTimeout((int) Inbox.PATIENCE.toMillis());
      idle.getOutputStream().write("GET /health HTTP/1.1\r\nHost: gw\r\n\r\n".getBytes(ISO_8859_1));
      assertThat(idle.getInputStream().readAllBytes()).asString().contains("Connection: close");
    }
    assertThatIOException().isThrownBy(() -> new Socket(HOST, former).close());

    for (String ending : List.of(".crt", ".key")) {
      Files.copy(
          folder.resolve("second" + ending),
          folder.resolve("first" + ending),
          StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(reloadBy(trusting(first, next))).contains("\"applied\":true", "Strict-Transport");
    assertThatIOException().isThrownBy(() -> reloadBy(trusting(first, next)));

    site.write(console("0.0.0.0:" + next, tls));
    assertThat(reloadBy(trusting(second, next))).contains("\"applied\":true");
    site.write(console("127.0.0.1:" + next, ""));
    assertThat(reloadBy(trusting(second, next))).contains("\"applied\":true");
    assertThat(reloadBy(new Socket(HOST, next)))
        .contains(" 200 ")
        .doesNotContain("Strict-Transport");
    call.phoneHangsUp();
  }

  @Test
  void eachRecordIsInOneBillingFileWhateverChanges() throws Exception {
    Path first = Files.createDirectory(folder.resolve("first"));
    Path second = Files.createDirectory(folder.resolve("second"));
    site.start(sip);
    Call last = site.callFrom(phone);
    recordedCall(1);

    assertThat(site.tryReload(sip + "records: {files: {folder: nowhere}}").errors())
        .singleElement()
        .asString()
        .contains("nowhere is no folder that this user may write");
    site.reload(sip + "records: {files: {folder: first, period: 1s}}");
    awaitFiles(first, "pc100-000000000001-000000000001.csv");
    site.reload(sip + "records: {files: {folder: second, format: jsonl, maxRecords: 1}}");
    recordedCall(2);
    awaitFiles(second, "pc100-000000000002-000000000002.jsonl");
    site.reload(sip);
    last.phoneHangsUp();
    site.reload(sip + "records: {files: {folder: first, period: 1s}}");
    site.gateway.close();

    assertThat(Stream.concat(files(first).stream(), files(second).stream()))
        .map(name -> name.substring(6, 31))
        .containsExactlyInAnyOrder(
            "000000000001-000000000001", "000000000002-000000000002", "000000000003-000000000003");
  }

  @Test
  void theExportMovesToAnotherCollectorInMidCall() throws Exception {
    try (DatagramSocket first = new DatagramSocket(loopback(0));
        DatagramSocket second = new DatagramSocket(loopback(0))) {
      String keys = sip + "tracing: {hep: {address: '127.0.0.1:%d', password: %s}}";
      site.start(sip);
      site.reload(keys.formatted(first.getLocalPort(), "first-word"));
      Call call = site.callFrom(phone);
      assertThat(exported(first, "INVITE sip:")).contains("first-word");

      site.reload(keys.formatted(second.getLocalPort(), "second-word"));
      call.phoneHangsUp();
      assertThat(exported(second, "BYE sip:")).contains("second-word");
    }
  }

  @Test
  void aCallFromBeforeKeepCallsOutlivesADetachAndAShorterWaitEndsTheStop() throws Exception {
    site.start(sip + "restart: {keepCalls: off}");
    Call call = site.callFrom(phone);
    site.reload(sip);
    site.gateway.detach();
    site.start(sip + "shutdown: {wait: 1h}");
    assertThat(site.gateway.status().callsInProgress()).isOne();

    site.reload(sip + "shutdown: {wait: 0s}");
    CompletableFuture<Void> drained = new CompletableFuture<>();
    site.gateway.drain(() -> drained.complete(null));
    call.exchange().expects(CGB);
    call.exchange().expectsRelease(TEMPORARY_FAILURE);
    call.phone().expectsBye();
    assertThat(drained).succeedsWithin(Inbox.PATIENCE);
  }

  private void recordedCall(int sequence) {
    site.callFrom(phone).phoneHangsUp();
    Await.until(
        () -> {
          try {
            return site.gateway.records().series("pc100", sequence, sequence).count() == 1;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        () -> "no record " + sequence);
  }

  private static void awaitFiles(Path in, String name) {
    Await.until(() -> files(in).equals(List.of(name)), () -> files(in).toString());
  }

  private static List<String> files(Path in) {
    return List.of(in.toFile().list());
  }

  private static String exported(DatagramSocket collector, String wanted) throws IOException {
    collector.setSoTimeout((int) Inbox.PATIENCE.toMillis());
    while (true) {
      DatagramPacket packet = new DatagramPacket(new byte[9000], 9000);
      collector.receive(packet);
      String text = new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
      if (text.contains(wanted)) {
        return text;
      }
    }
  }

  private String console(String listen, String more) {
    return sip + "console: {listen: '" + listen + "'" + more + "}";
  }

  private static String reloadBy(Socket socket) throws IOException {
    try (socket) {
      String request =
          "POST /api/v1/config/reload HTTP/1.0\r\nAuthorization: "
              + TestServer.basic("admin", ReloadedSite.PASSWORD)
              + "\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n{}";
      socket.setSoTimeout((int) Inbox.PATIENCE.toMillis());
      socket.getOutputStream().write(request.getBytes(ISO_8859_1));
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
  }

  private static Socket trusting(TestCertificates only, int port) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("only", only.certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context.getSocketFactory().createSocket(HOST, port);
  }
}
