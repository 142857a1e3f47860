package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;

/** PRACK, session timers, digest, our own re-INVITEs and forks. */
class SessionFeaturesTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final IsupMessage CALL = iam("30123456", "40555100");
  private static final Media OTHER = Media.audio("127.0.0.6", 5000, List.of(Codec.PCMU));

  @Override
  String config() {
    return CONFIG
        .replace(
            "trusted: true", "trusted: true, sessionTimer: 10m, auth: {user: gw, password: pw}")
        .replace("\"tcp:127.0.0.3:5080\"", "\"tcp:127.0.0.3:5080\", prack: required");
  }

  @Test
  void aReliableResponseGetsOnePrackAndCountsOnce() {
    exchange.sends(CALL);
    assertThat(phone.expects("INVITE").header("Supported")).contains("100rel");
    SipMessage first = reliable(183, 7).withSdp(AUDIO);
    phone.sends(first);
    SipMessage prack = phone.accepts("PRACK");
    assertThat(prack.header("RAck")).isEqualTo("7 1 INVITE");
    exchange.expects(ACM);
    phone.sends(first).sends(reliable(180, 9)).expectsNothing();
    exchange.expectsNothing();
    phone.sends(reliable(180, 8)).accepts("PRACK");
    exchange.expects(CPG);

    phone.sends(phone.request("UPDATE").withSdp(OTHER)).expects(200);
    assertThat(media.connection().settings.remote()).isEqualTo(OTHER);
    phone.replies(200).expects("ACK");
    exchange.expects(ANM);
    assertThat(media.connection().settings.remote()).isEqualTo(OTHER);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").header("CSeq")).isEqualTo("4 BYE");
  }

  @Test
  void ourResponsesWaitForEachPrackAndSoDoesThe200() {
    phone.invites(phone.newInvite(NUMBER).with("Require", "100rel").withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    SipMessage ringing = phone.expects(180);
    advance(2);
    assertThat(phone.drain()).containsExactly("180", "180");
    phone.sends(phone.request("PRACK").with("RAck", "1 1 INVITE")).expects(481);
    phone.sends(prack(phone, ringing));
    assertThat(phone.expects(200).method()).isEqualTo("PRACK");
    assertThat(phone.expects(200).audio().codecs()).containsExactly(Codec.PCMA);
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void anUpdateThatAPrackOvertakesIsStillAnsweredAtTheRelease() {
    phone.invites(phone.newInvite(NUMBER).with("Require", "100rel").withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.sends(prack(phone, phone.expects(180))).expects(200);
    exchange.sends(cpg(Event.IN_BAND_INFORMATION));
    phone.sends(prack(phone, phone.expects(183))).expects(200);
    exchange.sends(cpg(Event.ALERTING));
    SipMessage ringing = phone.expects(180);
    media.delay = Duration.ofSeconds(1);
    phone.sends(phone.request("UPDATE").withSdp(OTHER));
    phone.sends(prack(phone, ringing));
    assertThat(phone.expects(200).method()).isEqualTo("PRACK");
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.expects(487).method()).isEqualTo("UPDATE");
    phone.expectsFailure(480);
  }

  @Test
  void withoutAnOfferTheFirstReliableResponseHasOursAndThePrackTheAnswer() {
    backup.invites(backup.newInvite(NUMBER).with("Supported", "100rel"));
    exchange.expects(IAM);
    exchange.sends(acm());
    SipMessage ringing = backup.expects(180);
    assertThat(ringing.audio().codecs()).contains(Codec.PCMU);
    backup.sends(prack(backup, ringing).withSdp(OTHER)).expects(200);
    assertThat(media.connection().settings.remote()).isEqualTo(OTHER);
    exchange.sends(anm());
    assertThat(backup.expects(200).body()).isEmpty();
    backup.acks();
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aMissingPrackFailsTheCall() {
    backup.invites(backup.newInvite(NUMBER).with("Supported", "100rel").withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.sends(acm());
    advance(31);
    assertThat(backup.drain()).hasSize(6).containsOnly("180");
    advance(1);
    backup.expects(180);
    backup.expectsFailure(504);
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void wherePrackIsRequiredAnInviteMustOfferIt() {
    backup.invites(NUMBER);
    assertThat(backup.expectsFailure(421).header("Require")).isEqualTo("100rel");
  }

  @Test
  void weRefreshByUpdateAndEndACallThatThePeerHasLost() {
    exchange.sends(CALL);
    assertThat(phone.expects("INVITE").header("Session-Expires")).isEqualTo("600");
    phone.sends(phone.response(phone.invite, 200).with("Allow", "UPDATE").withSdp(AUDIO));
    phone.expects("ACK");
    exchange.expects(CON);
    advance(299);
    phone.expectsNothing();
    advance(1);
    assertThat(phone.accepts("UPDATE").header("Session-Expires")).isEqualTo("600;refresher=uac");
    advance(300);
    phone.sends(phone.response(phone.expects("UPDATE"), 481));
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
    assertThat(record().reason()).contains("core has lost the call");
  }

  @Test
  void aPeerWithoutTimersIsRefreshedByReinviteWithTheSameSdp() {
    byte[] first = connect(phone.newInvite(NUMBER)).body();
    advance(300);
    assertThat(phone.expects("INVITE").body()).isEqualTo(first);
    phone.answers();
    phone.answers();
    advance(332);
    assertThat(phone.drain()).endsWith("INVITE", "BYE");
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void aPeerThatPromisedToRefreshMustDoSo() {
    SipMessage ok = connect(timed(phone.newInvite(NUMBER), "120;refresher=uac"));
    assertThat(ok.header("Session-Expires")).isEqualTo("120;refresher=uac");
    assertThat(ok.header("Require")).isEqualTo("timer");
    advance(60);
    phone.sends(timed(phone.request("UPDATE"), "120;refresher=uac")).expects(200);
    advance(87);
    phone.expectsNothing();
    advance(1);
    phone.accepts("BYE");
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void anEndlessIntervalDoesNotSwitchTheWatchOff() {
    connect(timed(phone.newInvite(NUMBER), "999999999;refresher=uac"));
    advance(12 * 3600);
    phone.expects("INVITE");
    phone.refuses(481);
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
  }

  @Test
  void tooShortAnIntervalIsRefusedAndOursIsLengthened() {
    phone.invites(timed(phone.newInvite(NUMBER), "30").withSdp(AUDIO));
    assertThat(phone.expectsFailure(422).header("Min-SE")).isEqualTo("90");

    exchange.sends(CALL);
    phone.sends(phone.response(phone.expects("INVITE"), 422).with("Min-SE", "900")).expects("ACK");
    SipMessage again = phone.expects("INVITE");
    assertThat(again.header("Session-Expires")).isEqualTo("900");
    assertThat(again.header("Min-SE")).isEqualTo("900");
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aChallengeIsAnsweredAndTheAnswerGoesOnTheAckAndTheBye() {
    exchange.sends(CALL);
    SipMessage first = phone.expects("INVITE");
    challenge(first, "n1").expects("ACK");
    SipMessage second = phone.expects("INVITE");
    assertThat(second.callId()).isEqualTo(first.callId());
    assertThat(second.header("CSeq")).isEqualTo("2 INVITE");
    String credentials = second.header("Proxy-Authorization");
    assertThat(credentials).contains("username=\"gw\"", "nonce=\"n1\"", "nc=00000001");
    phone.sends(phone.response(second, 200).withSdp(AUDIO));
    assertThat(phone.expects("ACK").header("Proxy-Authorization")).isEqualTo(credentials);
    exchange.expects(CON);
    exchange.releases(NORMAL_CLEARING);
    challenge(phone.expects("BYE"), "n2");
    assertThat(phone.accepts("BYE").header("Proxy-Authorization")).contains("nonce=\"n2\"");
  }

  @Test
  void aWrongPasswordIsTriedOnce() {
    exchange.sends(CALL);
    challenge(phone.expects("INVITE"), "n1").expects("ACK");
    challenge(phone.expects("INVITE"), "n2").expects("ACK");
    exchange.expectsRelease(CauseValue.CALL_REJECTED);
  }

  @Test
  void holdAndSuspensionBecomeReinvites() {
    connect(phone.newInvite(NUMBER));
    exchange.sends(MidCallMapping.notification(true));
    assertThat(phone.expects("INVITE").audio().direction()).isEqualTo(Direction.SENDONLY);
    phone.sends(phone.response(phone.invite, 200).withSdp(AUDIO.withDirection(Direction.RECVONLY)));
    phone.expects("ACK");
    exchange.sends(suspension(MessageType.SUS)).sends(MidCallMapping.notification(false));
    phone.expectsNothing();
    exchange.sends(suspension(MessageType.RES));
    assertThat(phone.expects("INVITE").audio().direction()).isEqualTo(Direction.SENDRECV);
    phone.answers();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void afterGlareWeTryAgain() {
    connect(phone.newInvite(NUMBER));
    exchange.sends(MidCallMapping.notification(true));
    SipMessage ours = phone.expects("INVITE");
    phone.sends(phone.request("INVITE").withSdp(OTHER)).expectsFailure(491);
    phone.sends(phone.response(ours, 491)).expects("ACK");
    advance(2);
    SipMessage again = phone.expects("INVITE");
    phone.drain();
    assertThat(again.audio().direction()).isEqualTo(Direction.SENDONLY);
    phone.refuses(488);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aReinviteThatIsAnsweredAfterTheCallEndedIsStillAcknowledged() {
    connect(phone.newInvite(NUMBER));
    exchange.sends(MidCallMapping.notification(true));
    phone.expects("INVITE");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    phone.answers();
  }

  @Test
  void theForkThatAnswersBringsBackItsOwnEarlyMedia() {
    exchange.sends(CALL);
    SipMessage invite = phone.expects("INVITE");
    phone.sends(phone.response(invite, 183).withSdp(AUDIO));
    exchange.expects(ACM);
    phone.sends(phone.response(invite, 183).with("To", "<sip:b@c>;tag=other").withSdp(OTHER));
    assertThat(media.connection().settings.remote()).isEqualTo(OTHER);
    phone.replies(200).expects("ACK");
    exchange.expects(ANM);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void earlyMediaThatIsNotAuthorizedIsNotAnnounced() {
    exchange.sends(CALL);
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.header("P-Early-Media")).isEqualTo("supported");
    phone.sends(phone.response(invite, 183).with("P-Early-Media", "inactive").withSdp(AUDIO));
    assertThat(exchange.expects(ACM).has(OPTIONAL_BACKWARD_CALL)).isFalse();
    phone.sends(phone.response(invite, 183).with("P-Early-Media", "sendonly, gated"));
    assertThat(CallProgress.hasInBandInformation(exchange.expects(CPG))).isTrue();
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aNewInviteWithMoreDigitsReplacesTheFirst() {
    phone.invites("+49301");
    exchange.expects(IAM);
    SipMessage first = phone.invite;
    phone.sends(phone.request("INVITE").withStartLine("INVITE tel:+493012 SIP/2.0").withSdp(AUDIO));
    phone.expects(100);
    SipMessage second = phone.invite;
    phone.invite = first;
    phone.expectsFailure(484);
    exchange.expectsRelease(CauseValue.INVALID_NUMBER_FORMAT);
    exchange.expects(IAM);
    phone.invite = second;
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(records).extracting("called").containsExactly("+49301", "+493012");
  }

  private SipMessage connect(SipMessage invite) {
    phone.invites(invite.withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.sends(acm().as(CON));
    SipMessage ok = phone.expects(200);
    phone.acks();
    return ok;
  }

  private SipMessage reliable(int status, int number) {
    return phone
        .response(phone.invite, status)
        .with("Require", "100rel")
        .with("RSeq", Integer.toString(number));
  }

  private FakePhone challenge(SipMessage request, String nonce) {
    String challenge = "Digest realm=\"a, b\", qop=\"auth-int, auth\", nonce=\"" + nonce + "\"";
    return phone.sends(phone.response(request, 407).with("Proxy-Authenticate", challenge));
  }

  private static IsupMessage cpg(Event event) {
    return IsupMessage.of(CPG).with(EVENT_INFORMATION, EventInformation.of(event));
  }

  private static SipMessage prack(FakePhone from, SipMessage response) {
    return from.request("PRACK")
        .with("RAck", response.header("RSeq") + " " + response.header("CSeq"));
  }

  private static SipMessage timed(SipMessage request, String expires) {
    return request.with("Supported", "timer").with("Session-Expires", expires);
  }

  private static IsupMessage suspension(MessageType type) {
    return IsupMessage.of(type).with(SUSPEND_RESUME, Initiator.SUBSCRIBER);
  }
}
