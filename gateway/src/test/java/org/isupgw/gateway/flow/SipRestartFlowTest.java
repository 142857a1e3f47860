package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;

/** The SIP side of a call across a kill, together with its circuit and its media connection. */
class SipRestartFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final Media MOVED = Media.audio("127.0.0.6", 5000, List.of(Codec.PCMU));
  private static final Media FAX = FakeMedia.t38("127.0.0.8", 4002);
  private static final String SIP_I = CONFIG.replace("trusted: true", "trusted: true, mode: sip-i");

  private String config = CONFIG;

  @Override
  String config() {
    return config;
  }

  @Test
  void theExchangeResumesACallThatItHeldBeforeTheKill() {
    exchangeCalls(phone, "30123456");
    exchange.sends(MidCallMapping.notification(true));
    SipMessage hold = phoneAnswersOffer(AUDIO.withDirection(Direction.RECVONLY));
    crash();
    phone.accepts("OPTIONS");

    exchange.sends(MidCallMapping.notification(false));
    SipMessage resume = phoneAnswersOffer(AUDIO);
    assertThat(origin(resume)).isEqualTo(origin(hold).replace(" 2 IN", " 3 IN"));
    assertThat(resume.audio().direction()).isEqualTo(Direction.SENDRECV);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    hangUp();
  }

  @Test
  void aHoldThatWasUnderWayIsOfferedAgain() {
    exchangeCalls(phone, "30123456");
    exchange.sends(MidCallMapping.notification(true));
    SipMessage first = phone.expects("INVITE");
    crash();
    phone.accepts("OPTIONS");

    Media held = AUDIO.withDirection(Direction.RECVONLY);
    phone.sends(phone.response(first, 200).withSdp(held)).expects("ACK");
    assertThat(phoneAnswersOffer(held).body()).isEqualTo(first.body());
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDONLY);
    hangUp();
  }

  @Test
  void aMoveThatTheMediaGatewayHadNotConfirmedIsCarriedOut() {
    phoneCalls();
    media.delay = Duration.ofMillis(50);
    phone.sends(phone.request("INVITE").withSdp(MOVED));
    media.delay = Duration.ZERO;
    crash();

    phone.accepts("OPTIONS");
    assertThat(phone.expects(200).audio().codecs()).containsExactly(Codec.PCMU);
    phone.acks();
    assertThat(media.connection().settings.remote()).isEqualTo(MOVED);
    hangUp();
  }

  @Test
  void theAnswerToOurFirstOfferReachesTheNextProcess() {
    phone.invites(phone.newInvite(NUMBER));
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    crash();

    phone.expects(200);
    phone.sends(phone.request("ACK").withSdp(MOVED)).accepts("OPTIONS");
    assertThat(media.connection().settings.remote()).isEqualTo(MOVED);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    hangUp();
  }

  @Test
  void anOfferOfAllCodecsThatWasOpenGivesWayToTheAgreedOne() {
    phoneCalls();
    phone.sends(phone.request("INVITE"));
    assertThat(phone.expects(200).audio().codecs()).contains(Codec.PCMU);
    crash();

    phone.expects(200);
    phone.sends(phone.request("ACK").withSdp(MOVED));
    SipMessage fresh = phone.expects("INVITE");
    phone.accepts("OPTIONS");
    phone.answers();
    assertThat(fresh.audio().codecs()).containsExactly(Codec.PCMA);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    hangUp();
  }

  @Test
  void aFaxGoesOnAndReturnsToAudio() {
    media.hasT38 = true;
    phoneCalls();
    SipMessage fax = phone.sends(phone.request("UPDATE").withSdp(FAX)).expects(200);
    crash();
    phone.accepts("OPTIONS");
    assertThat(media.connection().settings.t38()).isTrue();

    assertThat(phone.sends(phone.request("UPDATE").withSdp(FAX)).expects(200).body())
        .isEqualTo(fax.body());
    phone.sends(phone.request("UPDATE").withSdp(AUDIO)).expects(200);
    assertThat(media.connection().settings.t38()).isFalse();
    hangUp();
  }

  @Test
  void anOfferOfT38ThatWasUnderWayIsTakenBackOnBothSides() {
    media.hasT38 = true;
    phoneCalls();
    media.connection().listener.faxDetected();
    advance(0);
    SipMessage proposal = phone.expects("INVITE");
    assertThat(text(proposal)).contains("m=image");
    crash();
    phone.accepts("OPTIONS");

    phone.sends(phone.response(proposal, 200).withSdp(FAX)).expects("ACK");
    SipMessage back = phoneAnswersOffer(AUDIO);
    assertThat(text(back)).doesNotContain("m=image");
    assertThat(origin(back)).isEqualTo(origin(proposal).replace(" 2 IN", " 3 IN"));
    assertThat(media.connection().settings.t38()).isFalse();
    hangUp();
  }

  @Test
  void sipIGoesOnInInfoAndInTheBye() {
    runWith(SIP_I);
    exchangeCalls(phone, "30123456");
    exchange.sends(IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.SUBSCRIBER));
    exchange.sends(IsupMessage.of(RES).with(SUSPEND_RESUME, Initiator.SUBSCRIBER));
    SipMessage suspend = phone.expects("INFO");
    crash();

    assertThat(phone.accepts("INFO").octets()).isEqualTo(suspend.octets());
    phone.accepts("OPTIONS");
    assertThat(phone.accepts("INFO").body()).startsWith(0x0e);
    phone.sends(phone.request("INFO").withBody(suspend.header("Content-Type"), suspend.body()));
    phone.expects(200);
    exchange.expects(SUS);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").body()).startsWith(0x0c);
  }

  @Test
  void aSipIPeerThatHasLeftTheConfigurationGetsARelInItsBye() {
    runWith(SIP_I);
    exchangeCalls(phone, "30123456");
    config = CONFIG.replace("core", "other").replace("127.0.0.2", "127.0.0.4");
    crash();
    assertThat(phone.accepts("BYE").body()).startsWith(0x0c);
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
  }

  @Test
  void aCalleeThatHasLeftTheConfigurationAndAnswersIsHungUp() {
    exchange.sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    config = CONFIG.replace("core", "other").replace("127.0.0.2", "127.0.0.4");
    crash();
    phone.accepts("CANCEL");
    phone.answers();
    assertThat(phone.accepts("BYE").header("Reason")).contains("cause=41");
  }

  @Test
  void aCalleeThatWasStillSilentAtADetachIsCancelledByTheNextProcess() {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    detach();
    exchange.expects(MessageType.REL);
    phone.expectsNothing();
    restart();
    assertThat(phone.accepts("CANCEL").header("Via")).isEqualTo(invite.header("Via"));
    phone.refuses(487);
    assertThat(journal.farewells).isEmpty();
  }

  @Test
  void aByeThatWaitedForAnAckIsSentByTheNextProcess() {
    releasedBeforeTheAck();
    crash();
    phone.accepts("BYE");
    assertThat(journal.farewells).isEmpty();
  }

  @Test
  void alsoIfItsAckHasComeAndItWaitsForTheJournal() {
    releasedBeforeTheAck();
    journal.delay = Duration.ofMillis(20);
    exchange.on(2).sends(iam("30123456", "40555100"));
    phone.acks();
    kill();
    phone.expectsNothing();
    journal.delay = Duration.ZERO;
    restart();

    phone.accepts("BYE");
    phone.sends(phone.response(phone.expects("CANCEL"), 481));
    advance(40);
    assertThat(journal.farewells).isEmpty();
  }

  @Test
  void onceThatByeIsOutNothingIsLeftToTheNextProcess() {
    releasedBeforeTheAck();
    phone.acks();
    phone.accepts("BYE");
    crash();
    assertThat(journal.farewells).isEmpty();
  }

  @Test
  void anAdoptedCallCountsAgainstItsPeersLimit() {
    runWith(CONFIG.replace("trusted: true", "trusted: true, limits: {calls: 1}"));
    phoneCalls();
    int busy = exchange.cic.value();
    crash();
    phone.accepts("OPTIONS");

    exchange.on(3 - busy).sends(iam("30123456", "40555100"));
    exchange.expectsRelease(CauseValue.NO_CIRCUIT_AVAILABLE);
    assertThat(record().reason()).isEqualTo("core has reached limits.calls of 1");
    hangUp();
  }

  @Test
  void aPeerWhoseNameIsNotYetResolvedKeepsItsCall() {
    phoneCalls();
    config = CONFIG.replace("udp:127.0.0.2:5080", "udp:core.example:5080");
    crash();
    phone.accepts("OPTIONS");
    phone.sends(phone.request("UPDATE").withSdp(AUDIO.withDirection(Direction.SENDONLY)));
    phone.expects(200);
    exchange.expects(CPG);
    hangUp();
  }

  @Test
  void aTcpPeerThatRefusesConnectionsForAWhileKeepsItsCall() {
    runWith(CONFIG.replace("countryCode: 49", "countryCode: 36"));
    exchangeCalls(backup, "1234567");
    network.unplug(backup);
    crash();
    advance(60);
    backup.sends(backup.request("BYE"));
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().durationMs()).isEqualTo(69_000);
  }

  private void releasedBeforeTheAck() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    exchange.releases(NORMAL_CLEARING);
    phone.expectsNothing();
  }

  private void runWith(String yaml) {
    config = yaml;
    kill();
    restart();
  }

  private void crash() {
    kill();
    advance(4);
    restart();
  }

  private void exchangeCalls(FakePhone callee, String number) {
    answeredBy(callee, iam(number, "40555100"));
    // The next process would repeat an ANM that may not have left.
    advance(5);
  }

  private void phoneCalls() {
    answeredByTheExchange(NUMBER);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private static String origin(SipMessage message) {
    return text(message).lines().filter(line -> line.startsWith("o=")).findFirst().orElseThrow();
  }

  private static String text(SipMessage message) {
    return new String(message.body(), ISO_8859_1);
  }
}
