package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.SupervisionType;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.junit.jupiter.api.Test;

/** Tones, announcements, fax, figures and span failure, whatever the back end. */
class MediaControlTest extends FlowTest {
  private static final IsupMessage CALL = iam("30123456", "40555100");
  private static final Media FAX = FakeMedia.t38("127.0.0.8", 4002);

  @Override
  String config() {
    return CONFIG.replace(
        "profile: etsi-v2",
        "profile: etsi-v2\n"
            + "    announcements: [{causes: '1,3', play: unknown}, {causes: 17, play: busy-tone}]");
  }

  @Test
  void ringingWithoutMediaIsOurToneUntilTheAnswer() {
    ring(CALL);
    assertThat(media.connection().settings.signal()).isEqualTo(Signal.Tone.RINGING);
    phone.answers();
    exchange.expects(ANM);
    assertThat(media.connection().settings.signal()).isNull();
    hangUp();
  }

  @Test
  void earlyMediaReplacesOurTone() {
    ring(CALL);
    phone.sends(phone.response(phone.invite, 183).withSdp(AUDIO));
    exchange.expects(CPG);
    phone.replies(180);
    exchange.expects(CPG);
    assertThat(media.connection().settings.signal()).isNull();
    phone.refuses(480);
    exchange.expectsRelease(CauseValue.NO_USER_RESPONDING);
  }

  @Test
  void aDataCallGetsNoToneAndNoAnnouncement() {
    ring(CALL.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K));
    assertThat(media.connection().settings.signal()).isNull();
    assertThat(media.connection().settings.echoCancel()).isFalse();
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void ourEchoCancellerGivesWayToOneOnTheExchangesSide() {
    ring(
        CALL.with(
            Parameters.NATURE_OF_CONNECTION,
            NatureOfConnection.EMPTY.with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true)));
    assertThat(media.connection().settings.echoCancel()).isFalse();
    phone.refuses(480);
    exchange.expectsRelease(CauseValue.NO_USER_RESPONDING);

    phone.invites("+4930123456");
    exchange.expects(MessageType.IAM);
    assertThat(media.connection().settings.echoCancel()).isTrue();
    exchange.sends(
        IsupMessage.of(ACM)
            .with(
                Parameters.BACKWARD_CALL,
                BackwardCall.EMPTY.with(BackwardCall.ECHO_CONTROL_INCLUDED, true)));
    phone.expects(183);
    assertThat(media.connection().settings.echoCancel()).isFalse();
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void anAnnouncementIsPlayedToItsEndBeforeTheRelease() {
    exchange.sends(iam("+33123", "40555100"));
    IsupMessage acm = exchange.expects(ACM);
    assertThat(CallProgress.hasInBandInformation(acm)).isTrue();
    assertThat(acm.get(CAUSE).orElseThrow().value()).isEqualTo(CauseValue.NO_ROUTE_TO_DESTINATION);
    assertThat(media.connection().settings.signal()).isEqualTo(new Signal.Announcement("unknown"));
    assertThat(record().cause()).isEqualTo(3);
    media.connection().listener.announcementEnded();
    exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);
  }

  @Test
  void aToneLastsFortySecondsOrUntilTheCallerHangsUp() {
    hearBusyTone();
    advance(40);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    hearBusyTone();
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void aShutdownCutsAToneShort() {
    hearBusyTone();
    core.calls().stop();
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void theGatewaysFiguresGoIntoTheRecordIfTheyComeInTime() {
    OptionalLong none = OptionalLong.empty();
    media.figures =
        new Statistics(OptionalLong.of(500), none, OptionalLong.of(3), OptionalLong.of(7));
    connect();
    media.delay = Duration.ofMillis(100);
    hangUp();
    advance(1);
    assertThat(record().details())
        .containsEntry("rtpSent", "500")
        .containsEntry("rtpLost", "3")
        .containsEntry("rtpJitterMs", "7")
        .doesNotContainKey("rtpReceived");

    media.delay = Duration.ZERO;
    connect();
    media.delay = Duration.ofSeconds(5);
    hangUp();
    advance(1);
    assertThat(records).hasSize(2);
    assertThat(record().details()).doesNotContainKey("rtpSent");
  }

  @Test
  void aFailedSpanEndsItsCallsAndIsHardwareBlockedUntilItReturns() {
    connect();
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> channel.timeslot() == 1), false);
    IsupMessage block = exchange.expects(MessageType.CGB);
    assertThat(block.get(SUPERVISION_TYPE)).contains(SupervisionType.HARDWARE_FAILURE);
    exchange.sends(block.as(MessageType.CGBA));
    phone.accepts("BYE");
    assertThat(core.isup().circuits())
        .extracting("state")
        .containsExactly(CircuitState.UNAVAILABLE, CircuitState.IDLE);
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> channel.timeslot() == 1), true);
    exchange.sends(exchange.expects(MessageType.CGU).as(MessageType.CGUA));
    assertThat(core.isup().circuits()).extracting("state").containsOnly(CircuitState.IDLE);
  }

  @Test
  void thePeersT38IsTakenAndLeftAgain() {
    media.hasT38 = true;
    connect();
    phone.sends(phone.request("INVITE").withSdp(FAX));
    assertThat(text(phone.expects(200))).contains("m=image 20001 udptl t38", "a=T38FaxVersion:0");
    phone.acks();
    assertThat(media.connection().settings.t38()).isTrue();
    assertThat(media.connection().settings.remote()).isEqualTo(FAX);
    phone.sends(phone.request("INVITE").withSdp(AUDIO));
    assertThat(phone.expects(200).audio().codecs()).containsExactly(Codec.PCMA);
    phone.acks();
    assertThat(media.connection().settings.t38()).isFalse();
    hangUp();
  }

  @Test
  void withoutT38TheFaxPassesThrough() {
    connect();
    phone.sends(phone.request("INVITE").withSdp(FAX)).expectsFailure(488);
    byte[] both = new Sdp(1, 3, List.of(AUDIO, FAX)).text().getBytes(UTF_8);
    phone.sends(phone.request("INVITE").withBody("application/sdp", both));
    assertThat(text(phone.expects(200))).contains("m=audio 20001 ", "m=image 0 udptl t38");
    phone.acks();
    hangUp();
  }

  @Test
  void aChangeThatTheGatewayRefusesGets488AndIsUndone() {
    media.hasT38 = true;
    connect();
    media.delay = Duration.ofSeconds(1);
    phone.sends(phone.request("INVITE").withSdp(FAX));
    media.connection().listener.changeRefused("no DSP");
    phone.expectsFailure(488);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    media.delay = Duration.ZERO;
    hangUp();
  }

  @Test
  void aFaxMachineOnTheCircuitMakesUsOfferT38() {
    offerFax();
    phone.sends(phone.response(phone.invite, 200).withSdp(FAX)).expects("ACK");
    assertThat(media.connection().settings.remote()).isEqualTo(FAX);
    hangUp();
  }

  @Test
  void ifThePeerRefusesThatTheAudioComesBack() {
    offerFax();
    phone.refuses(488);
    assertThat(media.connection().settings.t38()).isFalse();
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    media.connection().listener.faxDetected();
    advance(1);
    hangUp();
  }

  private void offerFax() {
    media.hasT38 = true;
    connect();
    media.connection().listener.faxDetected();
    advance(0);
    assertThat(text(phone.expects("INVITE"))).contains("m=image 20001 ").doesNotContain("m=audio");
  }

  private void hearBusyTone() {
    ring(CALL);
    phone.refuses(486);
    assertThat(CallProgress.hasInBandInformation(exchange.expects(CPG))).isTrue();
    assertThat(media.connection().settings.signal()).isEqualTo(Signal.Tone.BUSY);
  }

  private void ring(IsupMessage iam) {
    exchange.sends(iam);
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
  }

  private void connect() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private static String text(SipMessage message) {
    return new String(message.body(), UTF_8);
  }
}
