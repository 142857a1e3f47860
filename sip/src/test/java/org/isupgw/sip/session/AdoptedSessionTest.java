package org.isupgw.sip.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.isupgw.config.SipConfig;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Restart;
import org.isupgw.sdp.Direction;
import org.isupgw.sip.transaction.SavedFarewell;
import org.junit.jupiter.api.Test;

/** A session at rest goes on in a new process: its dialog, its probe and its timer. */
class AdoptedSessionTest extends RestartRig {
  @Test
  void theProbeFollowsTheRouteSetAndLeapsOnlyAfterACrash() {
    SipMessage ok = answered(newInvite().with("Record-Route", "<sip:127.0.0.2:5080;lr;x=1>"));
    acks();
    restart(new Restart(true, Duration.ofSeconds(1), Duration.ZERO));
    SipMessage probe = replies("OPTIONS", 200);
    assertThat(probe.header("Route")).isEqualTo("<sip:127.0.0.2:5080;lr;x=1>");
    assertThat(probe.header("From")).isEqualTo(ok.header("To"));
    assertThat(sequenceOf(probe)).isEqualTo(1);
    crash(1);
    assertThat(sequenceOf(replies("OPTIONS", 200))).isEqualTo(1002);
  }

  @Test
  void theVersionStaysForTheSameDescriptionAndRisesByOneForAnother() {
    String first = origin(callFromPeer());
    crash(1);
    replies("OPTIONS", 200);
    sends(request("UPDATE").withSdp(THEIRS));
    assertThat(origin(expects(200))).isEqualTo(first);
    ours = OURS.withDirection(Direction.SENDONLY);
    session.renegotiate();
    assertThat(origin(answersOffer(THEIRS))).isEqualTo(first.replace(" 1 IN", " 2 IN"));
  }

  @Test
  void aRequestThatWasOvertakenBeforeTheRestartIsStillOutOfOrder() {
    callFromPeer();
    SipMessage overtaken = request("INFO");
    sends(request("OPTIONS"));
    expects(200);
    crash(1);
    replies("OPTIONS", 200);
    sends(overtaken);
    expects(500);
  }

  @Test
  void a481EndsTheCallAsOfTheGap() {
    callToPeer();
    crash(5);
    replies("OPTIONS", 481);
    replies("BYE", 481);
    assertThat(heard).containsExactly("ended in the gap");
  }

  @Test
  void a481AfterThePeerHasShownThatItHasTheCallIsAnOrdinaryEnd() {
    callToPeer();
    crash(5);
    replies("OPTIONS", 200);
    session.renegotiate();
    replies("INVITE", 481);
    expects("ACK");
    replies("BYE", 481);
    assertThat(heard).containsExactly("ended");
  }

  @Test
  void silenceIsTriedFourTimesAndEndsNothing() {
    callFromPeer();
    crash(1);
    advance(250);
    assertThat(inbox.stream().map(RestartRig::sequenceOf).distinct()).hasSize(4);
    assertThat(drain()).containsExactly("OPTIONS");
    assertThat(heard).isEmpty();
  }

  @Test
  void aProxyThatCannotReachTheFarEndProvesNothing() {
    callFromPeer();
    crash(1);
    replies("OPTIONS", 408);
    advance(2);
    replies("OPTIONS", 503);
    advance(10);
    replies("OPTIONS", 200);
    advance(100);
    assertThat(heard).isEmpty();
  }

  @Test
  void aPeerWithoutOptionsIsAskedByARefresh() {
    callFromPeer();
    crash(1);
    replies("OPTIONS", 405);
    replies("UPDATE", 481);
    replies("BYE", 481);
    assertThat(heard).containsExactly("ended in the gap");
  }

  @Test
  void thatRefreshMayGoUnanswered() {
    callToPeer();
    crash(1);
    replies("OPTIONS", 404);
    advance(100);
    assertThat(drain()).containsExactly("INVITE");
    assertThat(heard).isEmpty();
    sends(request("UPDATE").withSdp(HELD));
    expects(200);
  }

  @Test
  void aLateAnswerToThatRefreshIsFollowedByOneNewOffer() {
    callToPeer();
    crash(1);
    replies("OPTIONS", 404);
    SipMessage refresh = expects("INVITE");
    sends(response(refresh, 100));
    advance(45);
    SipMessage late = response(refresh, 200).withSdp(HELD);
    sends(late);
    expects("ACK");
    sends(response(expects("INVITE"), 200).withSdp(THEIRS));
    expects("ACK");
    sends(late);
    expects("ACK");
    expectsNothing();
  }

  @Test
  void aChallengeIsAnsweredAndARepeated200GetsTheCredentialsOfItsInvite() {
    auth = Optional.of(new SipConfig.Auth("gw", "pw"));
    String challenge = "Digest realm=\"r\", nonce=\"n\"";
    sends(response(dial("1"), 407).with("Proxy-Authenticate", challenge));
    expects("ACK");
    SipMessage second = expects("INVITE");
    SipMessage ok = response(second, 200).withSdp(THEIRS);
    sends(ok);
    expects("ACK");
    crash(1);
    sends(response(expects("OPTIONS"), 407).with("Proxy-Authenticate", challenge));
    assertThat(replies("OPTIONS", 200).header("Proxy-Authorization")).contains("username=\"gw\"");
    sends(ok);
    SipMessage ack = expects("ACK");
    assertThat(ack.header("CSeq")).isEqualTo("2 ACK");
    assertThat(ack.header("Proxy-Authorization")).isEqualTo(second.header("Proxy-Authorization"));
  }

  @Test
  void aFurtherForkThatAnswersIsHungUp() {
    SipMessage ok = callToPeer();
    crash(1);
    replies("OPTIONS", 200);
    sends(ok.with("To", "<sip:1@127.0.0.2:5080>;tag=other"));
    expects("ACK");
    SipMessage bye = replies("BYE", 200);
    assertThat(bye.header("To")).endsWith("tag=other");
    // Its early dialog may have had PRACKs, of which nothing is saved.
    assertThat(bye.header("CSeq")).isEqualTo((Resumption.LEAP + 2) + " BYE");
    assertThat(session.carriesCall()).isTrue();
  }

  @Test
  void ourRefreshKeepsItsDeadlineThroughTwoRestarts() {
    callFromPeer();
    advance(100);
    crash(50);
    replies("OPTIONS", 200);
    crash(50);
    replies("OPTIONS", 200);
    advance(99);
    expectsNothing();
    advance(1);
    assertThat(replies("UPDATE", 200).header("Session-Expires")).isEqualTo("600;refresher=uac");
  }

  @Test
  void ourRefreshThatFellDueInTheGapLeavesAtOnce() {
    callFromPeer();
    advance(290);
    crash(20);
    replies("OPTIONS", 200);
    replies("UPDATE", 200);
  }

  @Test
  void aPeerThatHadItsChanceToRefreshIsGivenUpAtTheDeadline() {
    callThatThePeerRefreshes();
    advance(10);
    crash(5);
    replies("OPTIONS", 200);
    advance(44);
    expectsNothing();
    advance(1);
    replies("BYE", 200);
    assertThat(heard).containsExactly("ended");
  }

  @Test
  void aPeerWhoseRefreshFellIntoTheGapIsAskedInstead() {
    callThatThePeerRefreshes();
    advance(40);
    crash(40);
    replies("OPTIONS", 200);
    advance(4);
    expectsNothing();
    advance(1);
    assertThat(replies("UPDATE", 200).header("Session-Expires")).isEqualTo("90;refresher=uas");
    drain();
    assertThat(heard).isEmpty();
  }

  @Test
  void aNewListenerIsUsedAndToldToThePeer() {
    callFromPeer();
    listener = at("127.0.0.1", 5070);
    crash(1);
    assertThat(lastFlow.local()).isEqualTo(listener);
    assertThat(replies("UPDATE", 200).header("Contact")).isEqualTo("<sip:127.0.0.1:5070>");
    replies("OPTIONS", 200);
    crash(1);
    replies("OPTIONS", 200);
  }

  @Test
  void aPeerThatNamedItsEphemeralPortIsFoundAtTheConfiguredOne() {
    callFromEphemeralPort();
    crash(1);
    assertThat(lastFlow.remote()).isEqualTo(PEER);
    source = PEER;
    replies("OPTIONS", 200);
  }

  @Test
  void aPeerThatDoesNotListenKeepsItsCallAndIsReachedOnItsNewConnection() {
    callFromEphemeralPort();
    reachable.clear();
    advance(295);
    crash(10);
    advance(6);
    source = at("127.0.0.2", 40002);
    reachable.add(source);
    sends(request("INFO"));
    expects(200);
    advance(2);
    replies("UPDATE", 200);
    assertThat(heard).containsExactly("info");
  }

  @Test
  void anAbandonedSessionSendsByeWithAHigherSequenceNumber() {
    callToPeer();
    restore(400);
    session.abandon(SipContent.EMPTY);
    assertThat(sequenceOf(replies("BYE", 200))).isGreaterThan(1000);
  }

  @Test
  void anUnconfirmedByeIsRepeatedFromANewListener() {
    callToPeer();
    ((OutgoingSession) session).end(SipHeaders.NONE, SipContent.EMPTY);
    expects("BYE");
    SavedFarewell bye = sessions.transactions().unfinished().get(0);
    listener = at("127.0.0.1", 5070);
    start(1);
    assertThat(sessions.repeat(bye)).isTrue();
    replies("BYE", 200);
    assertThat(lastFlow.local()).isEqualTo(listener);
  }

  private void callThatThePeerRefreshes() {
    answered(newInvite().with("Supported", "timer").with("Session-Expires", "90;refresher=uac"));
    acks();
  }

  private void callFromEphemeralPort() {
    transport = Transport.TCP;
    source = at("127.0.0.2", 40001);
    contact = "sip:phone@127.0.0.2:40001;transport=tcp";
    reachable.add(source);
    callFromPeer();
    reachable.remove(source);
  }
}
