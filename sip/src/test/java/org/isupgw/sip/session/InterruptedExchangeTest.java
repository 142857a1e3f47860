package org.isupgw.sip.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Restart;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;

/** What was under way in an answered session when its process died comes to a good end. */
class InterruptedExchangeTest extends RestartRig {
  private static final Media HOLDING = OURS.withDirection(Direction.SENDONLY);

  @Test
  void our200IsRepeatedUntilItsAckAndTheProbeWaitsForThat() {
    SipMessage ok = answered(newInvite());
    crash(1);
    assertThat(expects(200).octets()).isEqualTo(ok.octets());
    sends(invite);
    expectsNothing();
    advance(1);
    expects(200);
    acks();
    replies("OPTIONS", 200);
    advance(60);
    assertThat(heard).isEmpty();
  }

  @Test
  void anAckThatNeverComesEndsNothing() {
    answered(newInvite());
    crash(40);
    advance(4);
    SipMessage probe = inbox.removeLast();
    assertThat(probe.method()).isEqualTo("OPTIONS");
    sends(response(probe, 200));
    advance(60);
    assertThat(drain()).containsExactly("200");
    assertThat(heard).isEmpty();
  }

  @Test
  void aFurtherInviteStandsForTheAck() {
    answered(newInvite());
    crash(1);
    expects(200);
    sends(request("INVITE").withSdp(HELD));
    assertThat(expects(200).audio().direction()).isEqualTo(Direction.RECVONLY);
    acks();
    advance(4);
    replies("OPTIONS", 200);
  }

  @Test
  void theAnswerToOurFirstOfferComesInTheAck() {
    answered(offerless(newInvite()));
    crash(1);
    expects(200);
    sends(request("ACK").withSdp(THEIRS));
    replies("OPTIONS", 200);
    assertThat(session.agreement().orElseThrow().theirs()).contains(THEIRS);
  }

  @Test
  void ifThatAckIsLostTheSameOfferGoesInAReinvite() {
    SipMessage ok = answered(offerless(newInvite()));
    crash(40);
    advance(4);
    inbox.removeIf(message -> !message.isRequest());
    assertThat(answersOffer(THEIRS).body()).isEqualTo(ok.body());
    replies("OPTIONS", 200);
    assertThat(session.agreement().orElseThrow().theirs()).contains(THEIRS);
    assertThat(heard).isEmpty();
  }

  @Test
  void aLaterOfferInA200IsTakenBackAndFollowedByAFreshOne() {
    String first = origin(callFromPeer());
    ours = HOLDING;
    sends(request("INVITE"));
    expects(200);
    ours = OURS;
    crash(1);
    expects(200);
    sends(request("ACK").withSdp(THEIRS.withDirection(Direction.RECVONLY)));
    assertThat(origin(answersOffer(THEIRS))).isEqualTo(first.replace(" 1 IN", " 3 IN"));
    replies("OPTIONS", 200);
  }

  @Test
  void aByeWaitsOnlyBrieflyForAnAckFromBeforeTheRestart() {
    answered(newInvite());
    restore(400);
    session.abandon(SipContent.EMPTY);
    advance(4);
    inbox.removeIf(message -> !message.isRequest());
    replies("BYE", 200);
  }

  @Test
  void anAckThatMayNotHaveLeftIsRepeatedOverTcp() {
    transport = Transport.TCP;
    callToPeer();
    restart(new Restart(false, Duration.ofSeconds(1), Duration.ZERO));
    assertThat(expects("ACK").header("CSeq")).isEqualTo("1 ACK");
    replies("OPTIONS", 200);
  }

  @Test
  void the200ToOurReinviteIsAcknowledgedAndTheOfferMadeAgain() {
    SipMessage reinvite = ourReinviteAtTheCrash();
    contact = "sip:moved@127.0.0.2:5080";
    sends(response(reinvite, 200).withSdp(THEIRS));
    SipMessage ack = expects("ACK");
    assertThat(ack.requestUri()).isEqualTo(contact);
    assertThat(sequenceOf(ack)).isEqualTo(sequenceOf(reinvite));
    assertThat(answersOffer(THEIRS).body()).isEqualTo(reinvite.body());
  }

  @Test
  void itsFailureIsAcknowledgedInItsTransaction() {
    SipMessage reinvite = ourReinviteAtTheCrash();
    sends(response(reinvite, 491));
    SipMessage ack = expects("ACK");
    assertThat(ack.header("Via")).isEqualTo(reinvite.header("Via"));
    assertThat(ack.requestUri()).isEqualTo(reinvite.requestUri());
    answersOffer(THEIRS);
  }

  @Test
  void withoutAResponseTheOfferIsMadeAgainAfterAWhile() {
    SipMessage reinvite = ourReinviteAtTheCrash();
    advance(4);
    expectsNothing();
    advance(1);
    inbox.removeLast(); // Its first repetition.
    assertThat(sequenceOf(answersOffer(THEIRS))).isGreaterThan(sequenceOf(reinvite));
  }

  @Test
  void thePeersOpenReinviteIsAnsweredWithoutBeingRepeated() {
    transport = Transport.TCP;
    peersReinviteAtTheCrash(2);
    replies("OPTIONS", 200);
    SipMessage ok = expects(200);
    assertThat(ok.header("CSeq")).isEqualTo("2 INVITE");
    assertThat(ok.audio().direction()).isEqualTo(Direction.RECVONLY);
    sends(invite);
    acks();
    advance(60);
  }

  @Test
  void ifThePeerHadGivenThatUpAFreshOfferBringsBothIntoStep() {
    peersReinviteAtTheCrash(2);
    replies("OPTIONS", 200);
    advance(4);
    inbox.removeIf(message -> !message.isRequest());
    answersOffer(THEIRS);
    advance(60);
    assertThat(drain()).containsExactly("200");
    assertThat(session.agreement().orElseThrow().theirs()).contains(THEIRS);
    assertThat(heard).isEmpty();
  }

  @Test
  void oneWhoseTimeIsUpIsForgotten() {
    peersReinviteAtTheCrash(40);
    replies("OPTIONS", 200);
    assertThat(session.agreement().orElseThrow().theirs()).contains(THEIRS);
  }

  @Test
  void aRepeatedUpdateGetsTheSameAnswer() {
    callFromPeer();
    SipMessage update = request("UPDATE").withSdp(HELD);
    sends(update);
    SipMessage ok = expects(200);
    answersOffers = false;
    crash(1);
    replies("OPTIONS", 200);
    sends(update);
    assertThat(expects(200).octets()).isEqualTo(ok.octets());
  }

  @Test
  void aRepeatedInfoIsAnsweredAndCountsOnce() {
    callFromPeer();
    SipMessage info = request("INFO");
    sends(info);
    expects(200);
    crash(1);
    replies("OPTIONS", 200);
    sends(info);
    expects(200);
    assertThat(heard).containsExactly("info");
  }

  @Test
  void ourInfoUnderWayIsRepeatedAsItWasAndTheNextFollows() {
    callFromPeer();
    SipHeaders type = SipHeaders.of("Content-Type", "application/isup");
    session.inform(new SipContent(type, new byte[] {13, (byte) 0xFF, 0}));
    session.inform(new SipContent(type, new byte[] {14}));
    SipMessage first = expects("INFO");
    crash(1);
    SipMessage again = expects("INFO");
    assertThat(again.octets()).isEqualTo(first.octets());
    replies("OPTIONS", 200);
    sends(response(again, 200));
    assertThat(replies("INFO", 200).body()).containsExactly(14);
  }

  private SipMessage ourReinviteAtTheCrash() {
    callToPeer();
    ours = HOLDING;
    session.renegotiate();
    SipMessage reinvite = expects("INVITE");
    crash(1);
    replies("OPTIONS", 200);
    expectsNothing();
    return reinvite;
  }

  private void peersReinviteAtTheCrash(int gap) {
    callFromPeer();
    answersOffers = false;
    sends(request("INVITE").withSdp(HELD));
    answersOffers = true;
    crash(gap);
  }

  private static SipMessage offerless(SipMessage invite) {
    return new SipMessage(invite.startLine(), invite.lines(), new byte[0]).without("Content-Type");
  }
}
