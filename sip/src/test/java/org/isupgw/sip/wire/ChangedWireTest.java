package org.isupgw.sip.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sip.wire.Flow.Transport.TCP;
import static org.isupgw.sip.wire.Flow.Transport.TLS;

import java.net.InetAddress;
import java.nio.file.Path;
import org.isupgw.lab.Await;
import org.isupgw.lab.Inbox;
import org.isupgw.runtime.Drains;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a reload does to TLS and its connections. */
class ChangedWireTest {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  private static final String INVITE = message("INVITE", "");
  private static final String REINVITE = message("INVITE", ";tag=1");
  private static final String BYE = message("BYE", ";tag=1");

  private static TestCertificates own;
  private static TestCertificates renewed;
  private static TestCertificates far;

  @BeforeAll
  static void makeCertificates(@TempDir Path folder) throws Exception {
    own = TestCertificates.make(folder, "own", "DNS:gw.test");
    renewed = TestCertificates.make(folder, "renewed", "DNS:gw.test");
    far = TestCertificates.make(folder, "far", "DNS:peer.test");
  }

  @Test
  void newHandshakesGetTheNewCertificateAndConnectionsStay() throws Exception {
    try (TestWire gateway = TestWire.tls(own.trusting(true, far));
        TestWire before = TestWire.tls(far.trusting(false, own));
        TestWire after = TestWire.tls(far.trusting(false, renewed))) {
      before.sends(before.to(gateway.address, "gw.test"), INVITE);
      Flow first = gateway.next().flow();

      gateway.reloads(renewed.trusting(true, far), TLS);

      after.sends(after.to(gateway.address, "gw.test"), INVITE);
      assertThat(gateway.next().flow().names()).containsExactly("peer.test");
      before.sends(before.to(gateway.address, "gw.test"), BYE);
      assertThat(gateway.next().flow()).isEqualTo(first);
      assertThat(gateway.draining()).isEmpty();
    }
  }

  @Test
  void aClientThatIsNoLongerTrustedProvesNoNameAndIsClosedAfterItsCalls() throws Exception {
    try (TestWire gateway = TestWire.tls(own.trusting(true, far));
        TestWire peer = TestWire.tls(far.trusting(false, own))) {
      Flow toGateway = peer.to(gateway.address, "gw.test");
      peer.sends(toGateway, INVITE);
      Flow call = gateway.next().flow();
      gateway.calls.add(call);

      gateway.reloads(own.trusting(true, renewed), TLS);
      assertThat(gateway.draining())
          .containsExactly(new Drains.Status("SIP connection", call.toString(), 1));
      peer.sends(toGateway, INVITE);
      assertThat(gateway.next().flow().names()).isEmpty();
      gateway.sends(call, BYE);
      assertThat(peer.next().text()).isEqualTo(BYE);

      gateway.reloads(own.trusting(true, far), TLS);
      assertThat(gateway.draining()).isEmpty();
      peer.sends(toGateway, INVITE);
      assertThat(gateway.next().flow()).isEqualTo(call);

      gateway.reloads(own.trusting(true, renewed), TLS);
      gateway.calls.clear();
      Await.until(() -> peer.connections() == 0, () -> "the connection is still open");
    }
  }

  @Test
  void aServerThatIsNoLongerTrustedGetsNoNewCall() throws Exception {
    try (TestWire gateway = TestWire.tls(own.trusting(false, far));
        TestWire peer = TestWire.tls(far.trusting(false, own))) {
      Flow call = gateway.to(peer.address, "peer.test");
      gateway.sends(call, INVITE);
      Flow first = peer.next().flow();
      gateway.calls.add(call);

      gateway.reloads(own.trusting(false, renewed), TLS);

      gateway.sends(call, INVITE);
      assertThat(gateway.fault()).startsWith("TLS failed");
      gateway.sends(call, REINVITE);
      assertThat(peer.next()).isEqualTo(new TestWire.Arrival(first, REINVITE));
    }
  }

  @Test
  void aPortThatGoesFromTcpToTlsSpeaksBothUntilTheLastCallOverTcpHasEnded() throws Exception {
    try (TestWire gateway = new TestWire(TCP, HOST, null, Inbox.PATIENCE);
        TestWire plain = new TestWire(TCP, HOST, null, Inbox.PATIENCE);
        TestWire secure = TestWire.tls(far.trusting(false, own))) {
      gateway.calls.add(gateway.to(plain.address));

      gateway.reloads(own.trusting(false, far), TLS);

      plain.sends(plain.to(gateway.address), BYE);
      assertThat(gateway.next().flow().transport()).isEqualTo(TCP);
      secure.sends(secure.to(gateway.address, "gw.test"), INVITE);
      assertThat(gateway.next().flow().transport()).isEqualTo(TLS);

      gateway.calls.clear();
      Await.until(() -> plain.connections() == 0, () -> "the TCP connection is still open");
      plain.sends(plain.to(gateway.address), INVITE);
      assertThat(gateway.fault()).isEqualTo("TLS failed: the far end speaks something else");
      assertThat(secure.connections()).isOne();
    }
  }

  private static String message(String method, String tag) {
    return "%s sip:a@b SIP/2.0\r\nTo: <sip:a@b>%s\r\nContent-Length: 0\r\n\r\n"
        .formatted(method, tag);
  }
}
