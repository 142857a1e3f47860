package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.gateway.ReloadedSite.AUDIO;
import static org.isupgw.gateway.ReloadedSite.NUMBER;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isupgw.console.reload.Report;
import org.isupgw.gateway.ReloadedSite.Call;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A reload changes the SIP listeners and nameservers under calls. */
@Tag("slow")
class LiveListenersTest {
  @TempDir Path folder;
  private final int first = FreePorts.next();
  private final int second = FreePorts.next();
  private final int peer = FreePorts.next();
  private final List<TestPhone> phones = new ArrayList<>();
  private ReloadedSite site;
  private Transport transport = Transport.UDP;

  @BeforeEach
  void open() throws IOException {
    site = new ReloadedSite(folder);
  }

  @AfterEach
  void close() throws IOException {
    site.close();
    for (TestPhone phone : phones) {
      phone.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRemovedListenerServesItsCallsBothWaysAndThenCloses(Transport by) throws Exception {
    transport = by;
    TestPhone phone = phone(peer, loopback(first));
    site.start(listen("127.0.0.1:" + first));
    List<Call> calls =
        List.of(site.callFrom(phone), site.callFrom(phone), site.callTo(phone), site.callTo(phone));

    site.reload(listen("127.0.0.1:" + second));

    phone.invites(NUMBER, AUDIO).expectsFinal(503);
    assertThat(options(phone)).isEqualTo(503);
    site.callFrom(phone, "112").exchangeHangsUp();
    TestPhone moved = phone(0, loopback(second));
    assertThat(options(moved)).isEqualTo(200);
    site.callFrom(moved).phoneHangsUp();
    Call later = site.callTo(phone);
    assertThat(later.phone().invite().header("Contact")).contains(":" + second);

    calls.get(0).phoneHangsUp();
    calls.get(1).exchangeHangsUp();
    calls.get(2).phoneHangsUp();
    assertThat(isFree(loopback(first))).isFalse();
    calls.get(3).exchangeHangsUp();
    Await.until(() -> isFree(loopback(first)), () -> "the listener is still open");
    later.exchangeHangsUp();
    // A record waits for the media gateway's figures.
    await()
        .atMost(Inbox.PATIENCE)
        .until(() -> site.gateway.records().query(null, null).count() >= 8);
    assertThat(site.gateway.records().query(null, null).map(it -> it.call().reason()))
        .hasSize(8)
        .containsOnlyOnce("it came to a SIP listener that has been removed");
  }

  /** The phone's connection, which came in by the wildcard, goes on to carry new calls. */
  @ParameterizedTest
  @EnumSource
  void onePortGoesFromAnAddressToTheWildcardAndBack(Transport by) throws Exception {
    transport = by;
    TestPhone phone = phone(peer, loopback(first));
    site.start(listen("127.0.0.1:" + first));
    Call before = site.callFrom(phone);

    site.reload(listen("0.0.0.0:" + first));
    site.callFrom(phone).phoneHangsUp();
    TestPhone other = phone(0, new InetSocketAddress("127.0.0.2", first));
    Call byWildcard = site.callFrom(other);
    Call outgoing = site.callTo(phone);

    site.reload(listen("127.0.0.2:" + first));
    assertThat(options(phone)).isEqualTo(503);
    site.callFrom(other).phoneHangsUp();
    before.phoneHangsUp();
    byWildcard.exchangeHangsUp();
    outgoing.phoneHangsUp();
    Await.until(() -> isFree(loopback(first)), () -> "the wildcard is still open");
    assertThat(isFree(new InetSocketAddress("127.0.0.2", first))).isFalse();
    assertThat(options(other)).isEqualTo(200);
  }

  @Test
  void aListenerIsPutBackWhileItDrainsAndATakenPortChangesNothing() throws Exception {
    TestPhone phone = phone(peer, loopback(first));
    site.start(listen("127.0.0.1:" + first));
    Call call = site.callFrom(phone);
    site.reload(listen("127.0.0.1:" + second));
    site.reload(listen("127.0.0.1:" + first));
    Await.until(() -> isFree(loopback(second)), () -> "the unused listener is still open");

    try (DatagramSocket taken = new DatagramSocket(loopback(0))) {
      Report report =
          site.tryReload(listen("127.0.0.1:" + second + ", udp:127.0.0.1:" + taken.getLocalPort()));
      assertThat(report.applied()).isFalse();
      assertThat(report.errors())
          .singleElement()
          .asString()
          .contains("SIP cannot listen on udp:127.0.0.1:" + taken.getLocalPort());
    }
    Await.until(() -> isFree(loopback(second)), () -> "the refused reload has left a socket");
    call.phoneHangsUp();
    site.callFrom(phone).exchangeHangsUp();
  }

  @Test
  void aCallOnAListenerThatDrainsMovesToAnotherAtARestart() throws Exception {
    TestPhone phone = phone(peer, loopback(first));
    site.start(listen("127.0.0.1:" + first));
    Call call = site.callTo(phone);
    site.reload(listen("127.0.0.1:" + second));

    site.gateway.detach();
    site.start(listen("127.0.0.1:" + second));

    assertThat(call.phone().expects("INVITE").header("Contact")).contains(":" + second);
    assertThat(site.gateway.status().callsInProgress()).isOne();
  }

  @Test
  void otherNameserversAreAskedAtOnce() throws Exception {
    TestPhone phone = phone(peer, loopback(first));
    try (DatagramSocket former = new DatagramSocket(loopback(0));
        DatagramSocket next = new DatagramSocket(loopback(0))) {
      new Thread(() -> answer(former, "127.0.0.1")).start();
      new Thread(() -> answer(next, "127.0.0.2")).start();
      String keys =
          "sip: {listen: 'udp:127.0.0.1:%d', nameservers: '127.0.0.1:%d',"
              + " peers: {name: core, address: 'udp:core.test:%d', probe: 1h}}";
      site.start(keys.formatted(first, former.getLocalPort(), peer));
      Call before = site.callTo(phone);
      TestPhone moved =
          TestPhone.open(transport, new InetSocketAddress("127.0.0.2", peer), loopback(first));
      phones.add(moved);

      site.reload(keys.formatted(first, next.getLocalPort(), peer));

      Await.until(() -> options(moved) == 200, () -> "the peer's new address is unknown");
      site.callTo(moved).phoneHangsUp();
      before.phoneHangsUp();
    }
  }

  private static void answer(DatagramSocket server, String host) {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
        server.receive(packet);
        Message message = new Message(packet.getData());
        message.getHeader().setFlag(Flags.QR);
        if (message.getQuestion().getType() == Type.A) {
          InetAddress address = InetAddress.getByName(host);
          message.addRecord(
              new ARecord(message.getQuestion().getName(), DClass.IN, 3600, address),
              Section.ANSWER);
        }
        packet.setData(message.toWire());
        server.send(packet);
      }
    } catch (IOException e) {
      assertThat(server.isClosed()).as(e.toString()).isTrue();
    }
  }

  private String listen(String address) {
    String token = transport.name().toLowerCase(Locale.ROOT);
    return "sip:\n  listen: [%s:%s]\n  peers: {name: core, address: '%1$s:127.0.0.1:%3$d'}\n"
        .formatted(token, address, peer);
  }

  private TestPhone phone(int port, InetSocketAddress gateway) throws IOException {
    TestPhone phone = TestPhone.open(transport, loopback(port), gateway);
    phones.add(phone);
    return phone;
  }

  private static int options(TestPhone phone) {
    return phone.sends(phone.request("OPTIONS", NUMBER)).expectsFinal().status();
  }

  private boolean isFree(InetSocketAddress address) {
    try {
      if (transport == Transport.UDP) {
        new DatagramSocket(address).close();
      } else {
        new ServerSocket(address.getPort(), 1, address.getAddress()).close();
      }
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}
