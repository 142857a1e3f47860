package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.await;
import static org.isupgw.sigtran.Fixtures.loopback;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Set;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.isupgw.sigtran.PairScenarios.Member;
import org.junit.jupiter.api.Test;

/** The members of a pair, over TCP on loopback. */
class PairLinksTest {
  @Test
  void theTrafficGoesToTheMemberThatAskedLastAndMayAsk() throws Exception {
    try (Mtp exchange = exchange(listen(loopback(0)))) {
      PairScenarios.override(exchange, connect(address(exchange)), connect(address(exchange)));
    }
  }

  @Test
  void aSourcePortPassesFromMemberToMember() throws Exception {
    try (Mtp exchange = exchange(listen(loopback(0)))) {
      PairScenarios.handOver(exchange, connect(address(exchange)).from(List.of(freeAddress())));
    }
  }

  @Test
  void aListeningPortIsRefusedWhileTheOtherMemberHasItAndFreeAtOnceAfterwards() throws Exception {
    InetSocketAddress address = freeAddress();
    try (Mtp exchange = exchange(connect(address))) {
      for (int turn = 1; turn <= 2; turn++) {
        try (Member member = Member.start(listen(address), true)) {
          member.receives(exchange, turn);
          assertThatThrownBy(() -> Member.start(listen(address), true))
              .hasMessageContaining("address already in use");
        }
      }
    }
  }

  @Test
  void inDoubtAnM2paLinkDoesNotConnectAndOnceActiveItIsProof() throws Exception {
    try (Mtp exchange = exchange(listen(loopback(0)).protocol(Protocol.M2PA));
        Member member = Member.start(connect(address(exchange)).protocol(Protocol.M2PA), false)) {
      await(member.mtp(), 0, status -> status.detail().startsWith("not connecting"));
      assertThat(exchange.links().get(0).count(Counter.CONNECTIONS)).isZero();

      member.tenure().certain = true;
      member.awaitState(State.ACTIVE);
      member.tenure().certain = false;

      await(member.mtp(), 0, status -> !member.tenure().provenMillis.isEmpty());
    }
  }

  @Test
  void aTakeoverGivesEachAttemptToConnectMoreTime() {
    assertThat(List.of(ofMillis(0), ofMillis(250), ofSeconds(2)))
        .map(Link::connectTimeout)
        .containsExactly(ofMillis(150), ofMillis(150), ofSeconds(1));
    assertThat(Link.connectTimeout(null)).isEqualTo(ofSeconds(4));
  }

  private static Mtp exchange(LinkSettings.Builder link) throws IOException {
    Mtp mtp = new Mtp(THEM, NATIONAL, Set.of(US), List.of(link.build()), new RecordingUser());
    mtp.start();
    return mtp;
  }

  private static LinkSettings.Builder listen(InetSocketAddress on) {
    return LinkSettings.listen("in", on).transport(Transport.TCP);
  }

  private static LinkSettings.Builder connect(InetSocketAddress to) {
    return LinkSettings.connect("out", to).transport(Transport.TCP);
  }

  private static InetSocketAddress address(Mtp listening) {
    return listening.links().get(0).local();
  }

  private static InetSocketAddress freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return loopback(socket.getLocalPort());
    }
  }
}
