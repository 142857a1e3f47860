package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.await;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.loopback;
import static org.isupgw.sigtran.Fixtures.octets;
import static org.isupgw.sigtran.Fixtures.rlc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The whole service, over TCP on loopback. */
class MtpTest {

  private final RecordingUser gatewayUser = new RecordingUser();
  private final RecordingUser exchangeUser = new RecordingUser();
  private final List<Tap.Message> tapped = new CopyOnWriteArrayList<>();
  private final List<AutoCloseable> opened = new ArrayList<>();

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void messagesFlowBothWaysInOrder(Protocol protocol) throws Exception {
    Mtp exchange = exchange(listen(0).protocol(protocol).routingContext(7));
    Mtp gateway = gateway(connect(exchange).protocol(protocol).routingContext(7));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
    assertThat(exchangeUser.nextEvent()).isEqualTo("resume 100");

    for (int cic = 0; cic < 2000; cic++) {
      assertThat(gateway.transfer(rlc(US, THEM, cic))).isTrue();
      assertThat(exchange.transfer(rlc(THEM, US, cic))).isTrue();
    }

    for (int cic = 0; cic < 2000; cic++) {
      Msu sent = rlc(US, THEM, cic);
      Msu got = exchangeUser.nextMessage();
      assertThat(got.data()).isEqualTo(sent.data());
      assertThat(got)
          .isEqualTo(
              new Msu(
                  US,
                  THEM,
                  sent.serviceIndicator(),
                  sent.networkIndicator(),
                  sent.sls(),
                  got.data()));
      assertThat(cic(gatewayUser.nextMessage())).isEqualTo(cic);
    }
    LinkStatus status = gateway.links().get(0);
    assertThat(status.state()).isEqualTo(State.ACTIVE);
    assertThat(status.counters())
        .containsEntry(Counter.SENT, 2000L)
        .containsEntry(Counter.RECEIVED, 2000L)
        .containsEntry(Counter.ERRORS, 0L);
  }

  @Test
  void theTapSeesBothDirectionsWithTheirAddresses() throws Exception {
    Mtp exchange = exchange(listen(0));
    Mtp gateway = gateway(connect(exchange));
    InetSocketAddress ours = await(gateway, 0, s -> s.state() == State.ACTIVE).local();

    assertThat(List.copyOf(tapped).subList(0, 2))
        .map(m -> List.of(m.link(), m.sent(), m.source(), m.destination(), hex(m.octets())))
        .containsExactly(
            List.of("out", true, ours, address(exchange), "01000301 00000008"),
            List.of("out", false, address(exchange), ours, "01000304 00000008"));
  }

  @Test
  void theLinkComesBackWhenThePeerDoes() throws Exception {
    Mtp exchange = exchange(listen(0));
    int port = address(exchange).getPort();
    Mtp gateway = gateway(connect(exchange));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");

    exchange.close();
    assertThat(gatewayUser.nextEvent()).isEqualTo("pause 200");
    assertThat(gateway.transfer(rlc(US, THEM, 1))).isFalse();
    await(gateway, 0, s -> s.detail().equals("connection refused by 127.0.0.1:" + port));

    exchange(listen(port));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
  }

  @Test
  void backOffDoublesUpToTwoSeconds() {
    assertThat(List.of(0, 1, 4, 5, 1000))
        .map(n -> Link.backOff(n).toMillis())
        .containsExactly(100L, 200L, 1600L, 2000L, 2000L);
  }

  @Test
  void closeSendsWhatWaits() throws Exception {
    Mtp gateway = gateway(connect(exchange(listen(0))));
    gatewayUser.nextEvent();
    for (int cic = 0; cic < 1000; cic++) {
      gateway.transfer(rlc(US, THEM, cic));
    }
    gateway.close();

    for (int cic = 0; cic < 1000; cic++) {
      assertThat(cic(exchangeUser.nextMessage())).isEqualTo(cic);
    }
    assertThat(gateway.transfer(rlc(US, THEM, 1))).isFalse();
    assertThat(gatewayUser.events()).isEmpty();
  }

  @Test
  void whatCannotBeSentIsRefused() throws Exception {
    Mtp gateway = gateway(connect(exchange(listen(0))));
    gatewayUser.nextEvent();

    assertThat(gateway.transfer(rlc(US, FAR, 1))).isFalse();
    assertThat(gateway.transfer(new Msu(US, THEM, 5, NATIONAL, -1, new byte[4]))).isFalse();
    assertThat(gateway.transfer(new Msu(US, THEM, 5, NATIONAL, 0, new byte[Mtp.MAX_DATA + 1])))
        .isFalse();
    assertThat(gateway.transfer(new Msu(US, THEM, 5, NATIONAL, 0, new byte[Mtp.MAX_DATA])))
        .isTrue();
    assertThat(exchangeUser.nextMessage().data()).hasSize(Mtp.MAX_DATA);
  }

  @Test
  void aPortInUseIsOnePlainLine() throws Exception {
    int port = address(exchange(listen(0))).getPort();

    assertThatThrownBy(() -> exchange(listen(port)))
        .isInstanceOf(IOException.class)
        .hasMessage(
            "signalling link in: cannot listen on 127.0.0.1:%d: address already in use; stop the program that has the port, or choose another",
            port);
  }

  @Test
  void sctpEitherWorksOrSaysWhatToDo() {
    try {
      assertThat(address(exchange(listen(0).transport(Transport.SCTP))).getPort()).isPositive();
    } catch (IOException e) {
      assertThat(e.getMessage())
          .matches("signalling link in: .*(modprobe sctp|libsctp1).*, or set `transport: tcp`");
    }
    assertThat(Sockets.missingSctp(new UnsupportedOperationException("libsctp.so.1: no such file")))
        .contains("install libsctp1");
  }

  @Test
  void lostFramingEndsOnlyThatConnection() throws Exception {
    Mtp exchange = exchange(listen(0));
    Mtp gateway = gateway(connect(exchange));
    gatewayUser.nextEvent();

    Socket stranger = socketTo(exchange);
    stranger.getOutputStream().write(octets("01000101 7fffffff"));
    assertThat(stranger.getInputStream().read()).isEqualTo(-1);

    assertThat(exchange.links().get(0).count(Counter.MALFORMED)).isEqualTo(1);
    gateway.transfer(rlc(US, THEM, 9));
    assertThat(cic(exchangeUser.nextMessage())).isEqualTo(9);
    assertThat(exchangeUser.events()).containsExactly("resume 100");
  }

  @Test
  void aConnectingLinkComesBackAfterLostFraming() throws Exception {
    try (ServerSocket sg = new ServerSocket(0, 1, loopback(0).getAddress())) {
      sg.setSoTimeout(60_000);
      Mtp gateway =
          gateway(
              LinkSettings.connect("out", loopback(sg.getLocalPort())).transport(Transport.TCP));
      try (Socket first = sg.accept()) {
        first.getOutputStream().write(octets("01000304 00000003"));
        try (Socket second = sg.accept()) {
          second.getOutputStream().write(octets(M3uaOctets.ASPUP_ACK + M3uaOctets.ASPAC_ACK));
          assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
        }
      }
      assertThat(gateway.links().get(0).count(Counter.MALFORMED)).isEqualTo(1);
    }
  }

  @Test
  void idleConnectionsDoNotLockThePeerOut() throws Exception {
    Mtp exchange = exchange(listen(0));
    Socket oldest = socketTo(exchange);
    for (int i = 1; i < Link.MAX_ASSOCIATIONS; i++) {
      socketTo(exchange);
    }

    gateway(connect(exchange));

    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
    assertThat(oldest.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void peersAreAdmittedByAddress() throws Exception {
    Mtp strict = exchange(listen(0).admit(List.of(InetAddress::isMulticastAddress)));
    assertThat(socketTo(strict).getInputStream().read()).isEqualTo(-1);
    assertThat(strict.links().get(0).count(Counter.REFUSED)).isEqualTo(1);
    assertThat(strict.links().get(0).detail())
        .endsWith("refused 127.0.0.1, which is not an admitted address");

    gateway(
        connect(exchange(listen(0).admit(List.of(InetAddress::isLoopbackAddress))))
            .from(List.of(loopback(0))));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
  }

  @Test
  void aPeerThatStopsReadingMeetsRefusalsAndNoEndlessBuffer() throws Exception {
    Mtp exchange = exchange(listen(0));
    socketTo(exchange).getOutputStream().write(octets(M3uaOctets.ASPUP + M3uaOctets.ASPAC));
    assertThat(exchangeUser.nextEvent()).isEqualTo("resume 100");
    Msu large = new Msu(THEM, US, Msu.ISUP, NATIONAL, 0, new byte[4000]);
    List<String> events = new ArrayList<>();

    LinkStatus full =
        await(
            exchange,
            0,
            status -> {
              for (int i = 0; i < 100; i++) {
                exchange.transfer(large);
              }
              events.addAll(exchangeUser.events());
              return status.count(Counter.UNSENT) > 0 && !events.isEmpty();
            });

    assertThat(full.count(Counter.SENT) * 4000).isLessThan(64 << 20);
    assertThat(events).startsWith("congested 100");
  }

  @Test
  void aFaultInTheUserTakesNoLinkDown() throws Exception {
    RecordingUser touchy =
        new RecordingUser() {
          @Override
          public void transfer(Msu msu) {
            super.transfer(msu);
            throw new IllegalStateException("a fault for the test");
          }
        };
    Mtp exchange = exchange(listen(0));
    start(new Mtp(US, NATIONAL, Set.of(THEM), List.of(connect(exchange).build()), touchy));
    exchangeUser.nextEvent();

    exchange.transfer(rlc(THEM, US, 1));
    exchange.transfer(rlc(THEM, US, 2));

    assertThat(List.of(cic(touchy.nextMessage()), cic(touchy.nextMessage()))).containsExactly(1, 2);
    assertThat(touchy.events()).containsExactly("resume 200");
  }

  private static LinkSettings.Builder listen(int port) {
    return LinkSettings.listen("in", loopback(port)).transport(Transport.TCP);
  }

  private static LinkSettings.Builder connect(Mtp to) {
    return LinkSettings.connect("out", address(to)).transport(Transport.TCP);
  }

  private static InetSocketAddress address(Mtp listening) {
    return listening.links().get(0).local();
  }

  private Mtp exchange(LinkSettings.Builder link) throws IOException {
    return start(new Mtp(THEM, NATIONAL, Set.of(US), List.of(link.build()), exchangeUser));
  }

  private Mtp gateway(LinkSettings.Builder link) throws IOException {
    return start(
        new Mtp(
            Node.of(US, NATIONAL, Set.of(THEM)),
            List.of(link.build()),
            own -> gatewayUser,
            tapped::add));
  }

  private Mtp start(Mtp mtp) throws IOException {
    opened.add(mtp);
    mtp.start();
    return mtp;
  }

  private Socket socketTo(Mtp listening) throws IOException {
    Socket socket = new Socket();
    opened.add(socket);
    socket.connect(address(listening));
    socket.setSoTimeout(60_000);
    return socket;
  }
}
