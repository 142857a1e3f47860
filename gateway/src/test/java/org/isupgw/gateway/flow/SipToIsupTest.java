package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Notification;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SipToIsupTest extends FlowTest {
  private static final String NUMBER = "+4930123456";

  @Test
  void answeredCall() {
    phone.invites(NUMBER);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.get(CALLED_NUMBER).orElseThrow().signals()).isEqualTo("30123456F");
    assertThat(iam.get(CALLING_NUMBER))
        .contains(PartyNumber.of(NatureOfAddress.NATIONAL, "40555100"));
    assertThat(iam.get(TRANSMISSION_MEDIUM)).contains(Medium.AUDIO_3_1_KHZ);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDONLY);
    advance(1);
    exchange.sends(acm());
    assertThat(phone.expects(180).body()).isEmpty();
    advance(2);
    exchange.sends(anm());
    assertThat(phone.expects(200).audio())
        .isEqualTo(Media.audio("127.0.0.9", 20000 + exchange.cic.value(), List.of(Codec.PCMA)));
    phone.acks();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    advance(60);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(record())
        .extracting("calling", "called", "from", "to", "direction", "releasedBy", "peer")
        .containsExactly(
            "+4940555100", NUMBER, "core", "exchange", "sip-to-isup", "caller", "core");
    assertThat(record())
        .extracting("alertTime", "answerTime", "durationMs", "cause", "sipStatus", "cic")
        .containsExactly(
            START.plusSeconds(1), START.plusSeconds(3), 60_000L, 16, 200, exchange.cic.value());
  }

  @Test
  void earlyAcmGives183WithMediaAndCpgRings() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm().with(BACKWARD_CALL, BackwardCall.EMPTY));
    byte[] early = phone.expects(183).body();
    exchange.sends(
        IsupMessage.of(MessageType.CPG)
            .with(EVENT_INFORMATION, EventInformation.of(Event.ALERTING)));
    assertThat(phone.expects(180).body()).isNotEmpty().isEqualTo(early);
    exchange.sends(anm());
    assertThat(phone.expects(200).body()).isEqualTo(early);
    phone.acks();
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").header("Reason")).startsWith("Q.850;cause=16");
    assertThat(record().releasedBy()).isEqualTo("callee");
  }

  @Test
  void repeatsOfAnAcceptedInviteAndOfItsByeAreKnownFor32Seconds() {
    SipMessage invite = phone.newInvite(NUMBER).withSdp(AUDIO);
    phone.invites(invite);
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    SipMessage bye = phone.request("BYE");
    phone.sends(bye).expects(200);
    exchange.expectsRelease(NORMAL_CLEARING);
    advance(31);
    phone.sends(invite).expectsNothing();
    phone.sends(bye).expects(200);
    advance(1);
    phone.sends(bye).expects(481);
    assertThat(records).hasSize(1);
  }

  @Test
  void busy() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.releases(CauseValue.USER_BUSY);
    phone.expectsFailure(486);
    assertThat(record())
        .extracting("cause", "sipStatus", "answerTime")
        .containsExactly(17, 486, null);
  }

  @Test
  void cancelled() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().sipStatus()).isEqualTo(487);
  }

  @Test
  void cancelWhileTheConnectionIsBeingMadeSendsNoIam() {
    media.delay = Duration.ofSeconds(1);
    phone.invites(NUMBER);
    phone.cancels();
    advance(2);
    exchange.expectsNothing();
  }

  @Test
  void byeBeforeTheAnswerEndsTheInviteToo() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    phone.hangsUp();
    phone.expectsFailure(487);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void silenceIsReleasedAtT7() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    advance(24);
    exchange.expectsNothing();
    advance(1);
    exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY);
    phone.expectsFailure(504);
    assertThat(record().releasedBy()).isEqualTo("gateway");
    assertThat(record().reason()).contains("T7");
  }

  @Test
  void unansweredCallIsReleasedAtT9() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    advance(90);
    phone.expects(180);
    exchange.expectsRelease(CauseValue.NO_ANSWER);
    phone.expectsFailure(480);
  }

  @Test
  void noRoute() {
    phone.invites("+33123456");
    phone.expectsFailure(404);
    assertThat(record().reason()).isEqualTo("no route from core matches +33123456");
  }

  @Test
  void noFreeCircuit() {
    exchange.on(1).sends(iam("30111", "40111")).on(2).sends(iam("30222", "40222"));
    SipMessage first = phone.expects("INVITE");
    SipMessage second = phone.expects("INVITE");
    backup.invites(NUMBER);
    backup.expectsFailure(503);
    assertThat(record().cause()).isEqualTo(34);
    for (SipMessage invite : List.of(first, second)) {
      phone.sends(phone.response(invite, 486)).expects("ACK");
      exchange.expectsRelease(CauseValue.USER_BUSY);
    }
  }

  @Test
  void resetBeforeAnyReplyMovesTheCallToAnotherCircuit() {
    phone.invites(NUMBER);
    IsupMessage first = exchange.expects(IAM);
    exchange.sends(IsupMessage.of(MessageType.RSC)).expects(RLC);
    assertThat(exchange.expects(IAM)).isEqualTo(first);
    Cic second = exchange.cic;
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    assertThat(phone.expects(200).audio().port()).isEqualTo(20000 + second.value());
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void withoutAnOfferTheAnswerComesInTheAck() {
    phone.invites(phone.newInvite(NUMBER));
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    assertThat(phone.expects(200).audio().codecs())
        .containsExactly(Codec.PCMA, Codec.PCMU, Codec.TELEPHONE_EVENT);
    phone.sends(phone.request("ACK").withSdp(AUDIO.withCodecs(List.of(Codec.PCMU))));
    assertThat(media.connection().settings.codecs()).containsExactly(Codec.PCMU);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void the200IsRepeatedUntilTheCallIsGivenUp() {
    connectWithoutAck();
    advance(31);
    assertThat(phone.drain()).hasSize(9).containsOnly("200");
    advance(1);
    phone.expects(200);
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void ourByeWaitsForTheAck() {
    connectWithoutAck();
    exchange.releases(NORMAL_CLEARING);
    phone.expectsNothing();
    phone.acks();
    phone.accepts("BYE");
  }

  @Test
  void repeatedRequestsAreAnsweredAgainAndMakeNoSecondCall() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    phone.sends(phone.invite).expects(100);
    exchange.sends(acm()).sends(anm());
    assertThat(phone.drain()).containsExactly("180", "200");
    phone.sends(phone.invite);
    advance(1);
    phone.expects(200);
    phone.acks();
    advance(20);
    phone.sends(phone.invite).expectsNothing();
    SipMessage bye = phone.request("BYE");
    phone.sends(bye).expects(200);
    exchange.expectsRelease(NORMAL_CLEARING);
    advance(20);
    phone.sends(bye).expects(200);
    assertThat(records).hasSize(1);
  }

  @Test
  void aFailureResponseIsRepeatedUntilItsAck() {
    phone.invites("+33123456");
    phone.expects(404);
    advance(1);
    phone.expectsFailure(404);
    advance(10);
  }

  @Test
  void holdAndRetrieveByReinvite() {
    connectWithoutAck();
    phone.acks();
    phone.sends(phone.request("INVITE").withSdp(AUDIO.withDirection(Direction.SENDONLY)));
    SipMessage held = phone.expects(200);
    assertThat(held.audio().direction()).isEqualTo(Direction.RECVONLY);
    assertThat(new String(held.body(), UTF_8)).containsPattern("o=- \\d+ 2 ");
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);
    phone.acks();
    assertThat(exchange.expects(MessageType.CPG).all(GENERIC_NOTIFICATION))
        .containsExactly(Notification.REMOTE_HOLD);
    phone.sends(phone.request("INVITE"));
    assertThat(phone.expects(200).audio().direction()).isEqualTo(Direction.SENDRECV);
    phone.sends(phone.request("ACK").withSdp(AUDIO));
    assertThat(exchange.expects(MessageType.CPG).all(GENERIC_NOTIFICATION))
        .containsExactly(Notification.REMOTE_RETRIEVAL);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aReofferThatWeCannotUseLeavesTheCallAsItWas() {
    connectWithoutAck();
    phone.acks();
    phone.sends(phone.request("INVITE").withSdp(AUDIO.withCodecs(List.of(Codec.CLEARMODE))));
    phone.expectsFailure(488);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void noCommonCodec() {
    Media opus = AUDIO.withCodecs(List.of(new Codec(96, "opus", 48000, null)));
    phone.invites(phone.newInvite(NUMBER).withSdp(opus));
    phone.expectsFailure(488);
    assertThat(record().reason()).contains("PCMA", "opus");
  }

  @ParameterizedTest
  @CsvSource({"Max-Forwards, 0, 483", "Require, foo, 420", "Content-Type, text/plain, 415"})
  void anInviteThatWeCannotServeIsRefusedAndRecorded(String header, String value, int status) {
    phone.invites(phone.newInvite(NUMBER).withSdp(AUDIO).with(header, value));
    phone.expectsFailure(status);
    assertThat(record())
        .extracting("called", "calling", "sipStatus", "releasedBy")
        .containsExactly(NUMBER, "+4940555100", status, "gateway");
  }

  @Test
  void aNameIsNoNumber() {
    phone.invites("alice");
    phone.expectsFailure(484);
    assertThat(record().called()).isEqualTo("alice");
  }

  @Test
  void noCallIsTakenWhoseRecordMightBeLost() {
    storeAccepts = false;
    phone.invites(NUMBER);
    phone.expectsFailure(503);
  }

  @Test
  void shutdownReleasesBothSides() {
    connectWithoutAck();
    phone.acks();
    core.calls().stop();
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
  }

  private void connectWithoutAck() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm().as(MessageType.CON));
    phone.expects(200);
  }
}
