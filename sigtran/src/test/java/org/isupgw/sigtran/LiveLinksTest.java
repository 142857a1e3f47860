package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.await;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.loopback;
import static org.isupgw.sigtran.Fixtures.reaching;
import static org.isupgw.sigtran.Fixtures.rlc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reloads of the whole service, over TCP on loopback. */
class LiveLinksTest {
  private final RecordingUser gatewayUser = new RecordingUser();
  private final RecordingUser exchangeUser = new RecordingUser();
  private final List<Mtp> opened = new ArrayList<>();

  @AfterEach
  void closeAll() {
    opened.forEach(Mtp::close);
  }

  @ParameterizedTest
  @EnumSource
  void aLinkMovesUnderTrafficWithNothingLostOrOutOfOrder(TrafficMode mode) throws Exception {
    Mtp exchange = exchange(listen("x", 0), listen("y", 0).priority(1));
    Mtp gateway = gateway(connect("a", exchange, 0).trafficMode(mode));
    gatewayUser.nextEvent();
    exchangeUser.nextEvent();
    int[] sent = {0};
    Runnable send =
        () -> {
          assertThat(gateway.transfer(rlc(US, THEM, 16 * sent[0] & 0xFFFF))).isTrue();
          assertThat(exchange.transfer(rlc(THEM, US, sent[0]++))).isTrue();
        };

    send.run();
    reload(gateway, connect("a", exchange, 1).trafficMode(mode));
    Leftover former = gateway.leftovers().get(0);
    await(gateway, 0, status -> meanwhile(send) && former.needed().isEmpty());
    former.close();
    await(exchange, 0, status -> meanwhile(send) && status.state() == State.DOWN);

    List<Integer> received = new ArrayList<>();
    for (int i = 0; i < sent[0]; i++) {
      assertThat(cic(exchangeUser.nextMessage())).isEqualTo(16 * i & 0xFFFF);
      received.add(cic(gatewayUser.nextMessage()));
    }
    assertThat(received).doesNotHaveDuplicates();
    assertThat(former.kind()).isEqualTo(Leftover.Kind.FORMER_ADDRESS);
    assertThat(gatewayUser.events()).isEmpty();
    assertThat(exchangeUser.events()).isEmpty();
    assertThat(gateway.links().get(0).counters())
        .containsEntry(Counter.SENT, (long) sent[0])
        .containsEntry(Counter.ERRORS, 0L);
  }

  @ParameterizedTest
  @EnumSource
  void aRenamedOrRemovedAndRestoredLinkKeepsItsAssociation(Protocol protocol) throws Exception {
    Mtp exchange = exchange(listen("x", 0).protocol(protocol));
    Mtp gateway = gateway(connect("a", exchange, 0).protocol(protocol));
    InetSocketAddress ours = await(gateway, 0, s -> s.state() == State.ACTIVE).local();

    reload(
        gateway,
        connect("b", exchange, 0).protocol(protocol).priority(3).destinations(Set.of(THEM)));
    assertThat(gateway.leftovers()).isEmpty();
    reload(gateway, listen("c", 0));
    assertThat(gateway.links()).map(LinkStatus::name).containsExactly("c");
    assertThat(gateway.leftovers()).map(Leftover::link).containsExactly("b");
    reload(gateway, connect("d", exchange, 0).protocol(protocol));

    assertThat(gateway.links()).map(LinkStatus::local).containsExactly(ours);
    assertThat(gatewayUser.events()).containsExactly("resume 200");
  }

  @Test
  void aTakenPortRefusesTheWholeChangeAndFreesWhatWasBound() throws Exception {
    int taken = exchange(listen("x", 0)).links().get(0).local().getPort();
    Mtp gateway = gateway(listen("a", 0));
    int free = freePort();

    assertThatThrownBy(() -> reload(gateway, listen("b", free), listen("c", taken)))
        .hasMessageStartingWith("signalling link c: cannot listen on 127.0.0.1:" + taken);

    assertThat(gateway.links()).map(LinkStatus::name).containsExactly("a");
    reload(gateway, listen("b", free));
    exchange(connect("y", gateway, 0));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
  }

  @Test
  void aListeningSocketPassesToALinkOfTheOtherProtocol() throws Exception {
    int port = freePort();
    Mtp gateway = gateway(listen("a", port));

    reload(gateway, listen("a", port).protocol(Protocol.M2PA));
    gateway.leftovers().forEach(Leftover::close);

    exchange(connect("y", gateway, 0).protocol(Protocol.M2PA));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
  }

  @Test
  void aPeerThatIsNoLongerAdmittedDrainsAndIsThenRefused() throws Exception {
    int port = freePort();
    Mtp gateway = gateway(listen("a", port));
    exchange(connect("y", gateway, 0));
    gatewayUser.nextEvent();
    reload(gateway, listen("a", port).admit(List.of(InetAddress::isLoopbackAddress)));
    assertThat(gateway.leftovers()).isEmpty();

    reload(gateway, listen("a", port).admit(List.of(InetAddress::isMulticastAddress)));
    assertThat(gateway.transfer(rlc(US, THEM, 1))).isTrue();
    gateway.leftovers().get(0).close();

    assertThat(cic(exchangeUser.nextMessage())).isEqualTo(1);
    assertThat(gatewayUser.nextEvent()).isEqualTo("pause 200");
    await(gateway, 0, status -> status.count(Counter.REFUSED) > 0);
  }

  @Test
  void aLinkThatNeedsTheSameSourcePortBreaksFirst() throws Exception {
    Mtp exchange = exchange(listen("x", 0));
    List<InetSocketAddress> source = List.of(loopback(freePort()));
    Mtp gateway = gateway(connect("a", exchange, 0).from(source));
    gatewayUser.nextEvent();

    reload(gateway, connect("a", exchange, 0).from(source).aspIdentifier(7));

    assertThat(gateway.leftovers()).isEmpty();
    assertThat(await(gateway, 0, s -> s.state() == State.ACTIVE).count(Counter.CONNECTIONS))
        .isEqualTo(2);
  }

  @Test
  void aStandbyBindsNothingAndLaterStartsWithTheNewLinks() throws Exception {
    int former = exchange(listen("x", 0)).links().get(0).local().getPort();
    Mtp standby =
        new Mtp(US, NATIONAL, Set.of(FAR), List.of(listen("a", former).build()), gatewayUser);
    opened.add(standby);
    int port = freePort();

    reload(standby, listen("b", port));
    new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
    assertThat(standby.leftovers()).isEmpty();
    standby.drop(new Destination(HOME, FAR));
    standby.start();

    exchange(connect("y", standby, 0));
    assertThat(gatewayUser.nextEvent()).isEqualTo("resume 200");
  }

  private static boolean meanwhile(Runnable action) {
    action.run();
    return true;
  }

  private static int freePort() throws IOException {
    try (ServerSocket trial = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return trial.getLocalPort();
    }
  }

  private static void reload(Mtp gateway, LinkSettings.Builder... links) throws IOException {
    gateway.stage(reaching(THEM), built(links)).commit();
  }

  private static LinkSettings.Builder listen(String name, int port) {
    return LinkSettings.listen(name, loopback(port)).transport(Transport.TCP);
  }

  private static LinkSettings.Builder connect(String name, Mtp to, int link) {
    return LinkSettings.connect(name, to.links().get(link).local()).transport(Transport.TCP);
  }

  private static List<LinkSettings> built(LinkSettings.Builder... links) {
    return Stream.of(links).map(LinkSettings.Builder::build).toList();
  }

  private Mtp exchange(LinkSettings.Builder... links) throws IOException {
    return start(new Mtp(THEM, NATIONAL, Set.of(US), built(links), exchangeUser));
  }

  private Mtp gateway(LinkSettings.Builder... links) throws IOException {
    return start(new Mtp(US, NATIONAL, Set.of(THEM), built(links), gatewayUser));
  }

  private Mtp start(Mtp mtp) throws IOException {
    opened.add(mtp);
    mtp.start();
    return mtp;
  }
}
