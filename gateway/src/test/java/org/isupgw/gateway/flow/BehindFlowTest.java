package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls that changed after the pair last heard of them. */
class BehindFlowTest extends TakeoverFlowTest {
  private static final String PROXY = "<sip:127.0.0.2:5080;lr>";

  @Test
  void aCallerWhoWasAnsweredPassesOverOur503AndGetsABye() {
    phone.invites(phone.newInvite(NUMBER).withSdp(AUDIO).with("Record-Route", PROXY));
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    partition();
    exchange.sends(anm());
    SipMessage ok = phone.expects(200);
    phone.acks();
    takeOver();
    assertThat(exchange.reset).containsExactly(1, 2);
    advance(4);
    assertThat(phone.drain()).containsOnly("503");

    clock.advance(Duration.ofMillis(500));

    SipMessage bye = phone.accepts("BYE");
    assertThat(bye.requestUri()).isEqualTo("sip:phone@127.0.0.2:5080");
    assertThat(bye.header("Route")).isEqualTo(PROXY);
    assertThat(bye.header("From")).isEqualTo(ok.header("To"));
    assertThat(bye.header("To")).isEqualTo(ok.header("From"));
    assertThat(bye.header("Reason")).contains("cause=41");
    advance(40);
    assertThat(phone.drain()).containsOnly("503");
  }

  @Test
  void aCallerWhoAcknowledgesItGetsNone() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    partition();
    takeOver();
    advance(4);
    phone.expectsFailure(503);
    advance(40);
  }

  @ParameterizedTest
  @ValueSource(ints = {481, 200})
  void aCalleeWhoHasAnsweredGetsAByeAfterOurCancel(int toCancel) {
    rings();
    SipMessage invite = phone.invite;
    partition();
    phone.answers();
    exchange.drain();
    takeOver();
    phone.sends(phone.response(phone.expects("CANCEL"), toCancel));
    advance(4);
    phone.expectsNothing();

    clock.advance(Duration.ofMillis(500));

    SipMessage bye = phone.accepts("BYE");
    assertThat(bye.requestUri()).isEqualTo("sip:phone@127.0.0.2:5080");
    assertThat(bye.header("Route")).isEqualTo(PROXY);
    assertThat(bye.header("From")).isEqualTo(invite.header("From"));
    assertThat(bye.header("To")).endsWith(";tag=phone");
    assertThat(bye.header("CSeq")).isEqualTo("2002 BYE");
  }

  @Test
  void eachForkThatStillRangGetsOne() {
    rings();
    fork(180, "second");
    fork(180, "gone");
    fork(199, "gone");
    exchange.drain();
    partition();
    takeOver();
    phone.sends(phone.response(phone.expects("CANCEL"), 481));
    clock.advance(Duration.ofMillis(4500));
    assertThat(List.of(phone.accepts("BYE"), phone.accepts("BYE")))
        .extracting(bye -> RandomPeer.tag(bye.header("To")))
        .containsExactly("phone", "second");
  }

  @Test
  void aCalleeWhoHadNotRungIsKnownByThe200ToTheCancel() {
    exchange.sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    partition();
    phone.answers();
    exchange.drain();
    takeOver();
    phone.accepts("CANCEL");
    clock.advance(Duration.ofMillis(4500));
    assertThat(phone.accepts("BYE").header("To")).endsWith(";tag=phone");
  }

  @ParameterizedTest
  @ValueSource(ints = {481, 200})
  void aCalleeWhoseFailureFollowsGetsNoBye(int toCancel) {
    rings();
    partition();
    takeOver();
    phone.sends(phone.response(phone.expects("CANCEL"), toCancel));
    advance(4);
    phone.refuses(487);
    advance(40);
  }

  @Test
  void aCalleeWhoRepeatsIts200GetsOnlyOne() {
    rings();
    partition();
    takeOver();
    phone.sends(phone.response(phone.expects("CANCEL"), 481)).answers();
    phone.accepts("BYE");
    advance(40);
  }

  @Test
  void aCallThatHasEndedTakesTheUnknownCallOnItsCircuitWithIt() {
    answeredBy(phone, iam("30123456", "40555100"));
    advance(5);
    partition();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    answeredBy(phone, iam("30123457", "40555100"));
    String unknown = phone.invite.callId();
    takeOver();
    assertThat(exchange.reset).containsExactly(2);

    phone.sends(phone.response(phone.expects("OPTIONS"), 481)).accepts("BYE");

    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(exchange.cic.value()).isEqualTo(1);
    assertThat(record().durationMs()).isEqualTo(5000);
    handOverStrays();
    assertThat(phone.accepts("BYE").callId()).isEqualTo(unknown);
  }

  @Test
  void theResumeOfAPeerThatHasHeldTheCallGetsAVersionThatItHasNotSeen() {
    stands();
    partition();
    SipMessage held = peerOffers(AUDIO.withDirection(Direction.SENDONLY));
    exchange.drain();
    goesOn();

    SipMessage resumed = peerOffers(AUDIO);

    assertThat(version(resumed)).isGreaterThan(version(held));
    assertThat(resumed.audio().direction()).isEqualTo(Direction.SENDRECV);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    hangUp();
  }

  @Test
  void aCalleeShowsTheSameByItsOwnVersion() {
    answeredBy(phone, iam("30123456", "40555100"));
    advance(5);
    partition();
    SipMessage held = peerOffers(AUDIO.withDirection(Direction.SENDONLY));
    exchange.drain();
    goesOn();
    SipMessage offer = phone.request("UPDATE").withSdp(AUDIO);
    byte[] third = text(offer).replaceFirst("(o=\\S+ \\d+) \\d+", "$1 3").getBytes(ISO_8859_1);
    phone.sends(offer.withBody("application/sdp", third));
    assertThat(version(phone.expects(200))).isGreaterThan(version(held));
    hangUp();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPeerThatWasPutOnHoldIsTakenOffIt(boolean bySuspension) {
    stands();
    partition();
    exchange.sends(bySuspension ? bySubscriber(SUS) : MidCallMapping.notification(true));
    SipMessage hold = phoneAnswersOffer(AUDIO.withDirection(Direction.RECVONLY));
    goesOn();

    exchange.sends(bySuspension ? bySubscriber(RES) : MidCallMapping.notification(false));

    SipMessage resume = phoneAnswersOffer(AUDIO);
    assertThat(resume.audio().direction()).isEqualTo(Direction.SENDRECV);
    assertThat(version(resume)).isGreaterThan(version(hold));
    assertThat(sequence(resume)).isGreaterThan(sequence(hold));
    hangUp();
  }

  @Test
  void aCallThatDidNotChangeCountsItsVersionsOn() {
    stands();
    partition();
    goesOn();
    assertThat(version(peerOffers(AUDIO))).isEqualTo(1);
    assertThat(version(peerOffers(AUDIO.withDirection(Direction.SENDONLY)))).isEqualTo(2);
    exchange.drain();
    hangUp();
  }

  @Test
  void aBlockThatMayHaveBeenLiftedIsAskedForAfterTheCall() {
    stands();
    exchange.sends(IsupMessage.of(MessageType.BLO)).expects(MessageType.BLA);
    partition();
    exchange.sends(IsupMessage.of(MessageType.UBL)).expects(MessageType.UBA);
    goesOn();
    hangUp();
    advance(1);
    exchange.acknowledgeResets();
    assertThat(core.isup().circuits()).allMatch(circuit -> circuit.state() == CircuitState.IDLE);
  }

  @Test
  void aPeerWhoseRefreshWeHaveMissedIsAskedAndNotGivenUp() {
    phone.invites(timed(phone.newInvite(NUMBER).withSdp(AUDIO)));
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    advance(30);
    partition();
    phone.sends(timed(phone.request("UPDATE"))).expects(200);
    goesOn();
    advance(29);
    phoneAnswersOffer(AUDIO);
    hangUp();
  }

  private void rings() {
    exchange.sends(iam("30123456", "40555100"));
    phone.sends(phone.response(phone.expects("INVITE"), 180).with("Record-Route", PROXY));
    exchange.expects(ACM);
  }

  private void fork(int status, String tag) {
    phone.sends(
        phone.response(phone.invite, status).with("To", phone.invite.header("To") + ";tag=" + tag));
  }

  private void stands() {
    answeredByTheExchange(NUMBER);
    advance(5);
  }

  private void goesOn() {
    takeOver();
    phone.accepts("OPTIONS");
  }

  private SipMessage peerOffers(Media offer) {
    return phone.sends(phone.request("UPDATE").withSdp(offer)).expects(200);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private static IsupMessage bySubscriber(MessageType type) {
    return IsupMessage.of(type).with(SUSPEND_RESUME, Initiator.SUBSCRIBER);
  }

  private static SipMessage timed(SipMessage request) {
    return request.with("Supported", "timer").with("Session-Expires", "90;refresher=uac");
  }

  private static long version(SipMessage message) {
    return Description.in(message).orElseThrow().version();
  }

  private static long sequence(SipMessage request) {
    return Long.parseLong(request.header("CSeq").split(" ", 2)[0]);
  }

  private static String text(SipMessage message) {
    return new String(message.body(), ISO_8859_1);
  }
}
