package org.isupgw.sip.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sip.transaction.ClientTransaction.Listener.NOBODY;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many calls end at once, toward peers of all kinds. */
class PacingTest {
  private final List<Flow> unconfirmed = new ArrayList<>();
  private ModelPeer peer;

  @BeforeEach
  void overUdp() {
    peer = new ModelPeer(Flow.Transport.UDP);
    peer.transactions.onUnconfirmed(unconfirmed::add);
  }

  @AfterEach
  void nothingIsLeft() {
    peer.advance(70_000);
    assertThat(peer.transactions.size()).isZero();
    assertThat(peer.transactions.unfinishedCount()).isZero();
    assertThat(peer.transactions.room().taken()).isZero();
    assertThat(peer.clock.pending()).isZero();
  }

  @Test
  void aPeerWithTheDefaultBufferLosesNothingAndIsKeptBusy() {
    peer.perMessage = Duration.ofMillis(1);
    byes(2000);
    peer.advance(2001);
    assertThat(peer.transactions.unfinishedCount()).isZero();
    assertThat(peer.sent).hasSize(2000);
  }

  @ParameterizedTest
  @CsvSource({"166, 20", "166, 100", "32, 100", "8, 100", "16, 1000", "4, 50"})
  void aSlowPeerGetsEveryByeAtNearlyItsOwnPace(int buffer, int perSecond) {
    peer.capacity = buffer;
    peer.perMessage = Duration.ofSeconds(1).dividedBy(perSecond);
    byes(1000);
    peer.advance(1000 * 1000 / perSecond * 3 / 2 + 8000);
    assertThat(peer.read).hasSize(1000);
    assertThat(peer.transactions.unfinishedCount()).isZero();
    assertThat(unconfirmed).isEmpty();
  }

  @Test
  void ordinaryTrafficNeverWaitsDespiteLossAndDeadFarEnds() {
    Random random = new Random(1);
    peer.roundTrip = Duration.ofMillis(100);
    peer.lostOnTheWay = message -> random.nextInt(100) == 0;
    peer.answers = call -> call % 50 != 0;
    for (int call = 0; call < 2500; call++) {
      assertThat(peer.request("BYE", call, NOBODY).isSent()).as("BYE %d", call).isTrue();
      peer.advance(random.nextInt(5));
    }
  }

  @Test
  void steadyTrafficDoesNotPileUpAtAPeerThatAnswersNoBye() {
    peer.answers = call -> false;
    for (int call = 0; call < 500; call++) {
      peer.bye(call);
      peer.transactions.serve(peer.incoming("INVITE", 1000 + call)).respond(SipStatus.OK);
      peer.advance(2);
    }
    assertThat(peer.read).containsAll(IntStream.range(0, 500).boxed().toList());
  }

  @Test
  void deadFarEndsHoldUpNoOtherDialog() {
    peer.answers = call -> call >= 70 && call % 5 != 0;
    byes(2000);
    peer.advance(800);
    assertThat(peer.read).hasSize(2000);
  }

  @Test
  void aDeadPeerKeepsTheQueueForTimerFOnly() {
    peer.lostOnTheWay = message -> true;
    byes(3000);
    peer.advance(31_000);
    assertThat(unconfirmed).isEmpty();
    peer.advance(1000);
    assertThat(peer.transactions.unfinishedCount()).isEqualTo(3000 - unconfirmed.size());
    assertThat(unconfirmed).hasSizeGreaterThan(1500);
    peer.advance(33_000);
    assertThat(unconfirmed).hasSize(3000);
  }

  @Test
  void aPeerThatPausesGetsEveryBye() {
    peer.lostOnTheWay = message -> peer.clock.nanos() < Duration.ofSeconds(20).toNanos();
    byes(2000);
    peer.advance(30_000);
    assertThat(peer.read).hasSize(2000);
    assertThat(unconfirmed).isEmpty();
  }

  @Test
  void aConnectionThatIsNotReadGetsLessThanItsWriteBufferHolds() {
    peer = new ModelPeer(Flow.Transport.TCP);
    peer.lostOnTheWay = message -> true;
    String longUri = "sip:" + "b".repeat(4000) + "@127.0.0.2";
    for (int call = 0; call < 1000; call++) {
      peer.transactions.send(
          peer.flow, "BYE", longUri, peer.incoming("BYE", call).content(), NOBODY);
    }
    peer.advance(31_000);
    assertThat(peer.sent.stream().mapToInt(each -> each.octets().length).sum())
        .isBetween(500_000, 600_000);
  }

  @Test
  void probesGoBehindFarewellsAndLeaveThemTheWindow() {
    IntStream.range(1000, 1200).forEach(call -> peer.request("OPTIONS", call, NOBODY));
    assertThat(peer.sent).hasSize(32);
    byes(200);
    assertThat(peer.sent).hasSize(32 + 64);
    peer.advance(100);
    assertThat(peer.sent.subList(32, 232)).allMatch(each -> each.method().equals("BYE"));
    assertThat(peer.read).hasSize(400);
  }

  @Test
  void aRequestThatIsAbandonedWhileItWaitsIsNotSent() {
    byes(64);
    peer.request("OPTIONS", 64, NOBODY).abandon();
    peer.advance(100);
    assertThat(peer.sent).hasSize(64);
  }

  @Test
  void theFailuresOfRingingCallsArePacedByTheirAcks() {
    peer.perMessage = Duration.ofMillis(1);
    List<ServerTransaction> ringing = ring(1000);
    peer.advance(1000);
    ringing.forEach(invite -> invite.respond(SipStatus.SERVICE_UNAVAILABLE));
    assertThat(peer.sent).hasSize(64);
    peer.transactions.cancel(peer.incoming("CANCEL", 999));
    assertThat(peer.sent.subList(64, 66))
        .extracting(each -> each.status())
        .containsExactly(200, 503);
    peer.advance(1100);
    assertThat(peer.read).hasSize(1000);
    assertThat(peer.overflowed).isZero();
    assertThat(peer.transactions.unfinishedCount()).isZero();
  }

  @Test
  void aPromptRefusalNeverWaits() {
    peer.answers = call -> false;
    ring(200).forEach(invite -> invite.respond(SipStatus.SERVICE_UNAVAILABLE));
    assertThat(peer.sent).hasSize(200);
  }

  private List<ServerTransaction> ring(int calls) {
    List<ServerTransaction> invites =
        IntStream.range(0, calls)
            .mapToObj(call -> peer.transactions.serve(peer.incoming("INVITE", call)))
            .toList();
    invites.forEach(invite -> invite.respond(SipStatus.TRYING));
    peer.sent.clear();
    return invites;
  }

  private void byes(int count) {
    IntStream.range(0, count).forEach(peer::bye);
  }
}
