package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

class IsupToSipTest extends FlowTest {
  private static final IsupMessage IAM = iam("30123456", "40555100");
  private static final IsupMessage WITH_BACKUP = iam("89123456", "40555100");

  @Test
  void answeredCall() {
    exchange.sends(IAM);
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.requestUri()).isEqualTo("sip:+4930123456@127.0.0.2:5080;user=phone");
    assertThat(invite.header("From"))
        .startsWith("<sip:+4940555100@127.0.0.1:5060;user=phone>;tag=");
    assertThat(invite.audio().port()).isEqualTo(20001);
    assertThat(invite.audio().direction()).isEqualTo(Direction.SENDRECV);
    phone.replies(100).replies(180).replies(180);
    assertThat(CallProgress.isAlerting(exchange.expects(ACM))).isTrue();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);
    phone.answers();
    exchange.expects(ANM);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    advance(5);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").requestUri()).isEqualTo("sip:phone@127.0.0.2:5080");
    assertThat(record())
        .extracting("direction", "releasedBy", "durationMs", "callId", "trunkGroup", "cic")
        .containsExactly("isup-to-sip", "caller", 5000L, invite.callId(), "exchange", 1);
  }

  @Test
  void earlyMediaIsAnnouncedAndItsAnswerStands() {
    exchange.sends(IAM);
    phone.sends(phone.response(phone.expects("INVITE"), 183).withSdp(AUDIO));
    assertThat(CallProgress.hasInBandInformation(exchange.expects(ACM))).isTrue();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);
    phone.replies(180);
    assertThat(CallProgress.isAlerting(exchange.expects(CPG))).isTrue();
    phone.replies(200).expects("ACK");
    exchange.expects(ANM);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void busy() {
    exchange.sends(IAM);
    SipMessage invite = phone.expects("INVITE");
    assertThat(phone.replies(486).expects("ACK").header("Via")).isEqualTo(invite.header("Via"));
    assertThat(exchange.expectsRelease(CauseValue.USER_BUSY).location())
        .isEqualTo(Location.BEYOND_INTERWORKING);
    phone.replies(486).expects("ACK");
    assertThat(record())
        .extracting("sipStatus", "releasedBy", "reason")
        .containsExactly(486, "callee", "core answered 486");
  }

  @Test
  void theCancelWaitsForAProvisionalResponse() {
    exchange.sends(IAM);
    SipMessage invite = phone.expects("INVITE");
    exchange.releases(NORMAL_CLEARING);
    phone.expectsNothing();
    phone.replies(100);
    assertThat(phone.accepts("CANCEL").header("Via")).isEqualTo(invite.header("Via"));
    phone.refuses(487);
  }

  @Test
  void anAnswerThatCrossesOurCancelIsHungUp() {
    ring();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("CANCEL");
    phone.answers();
    phone.accepts("BYE");
    assertThat(record().answerTime()).isNull();
  }

  @Test
  void aPeerThatIgnoresOurCancelLeavesNothingBehind() {
    ring();
    exchange.releases(NORMAL_CLEARING);
    advance(40);
    assertThat(phone.drain()).containsOnly("CANCEL");
  }

  @Test
  void aRepeated200IsAcknowledgedAndASecondForkHungUp() {
    ring();
    phone.answers();
    exchange.expects(ANM);
    advance(2);
    phone.answers();
    phone.sends(phone.response(phone.invite, 200).with("To", "<sip:x@y>;tag=other").withSdp(AUDIO));
    assertThat(phone.expects("ACK").header("To")).endsWith("tag=other");
    assertThat(phone.accepts("BYE").header("To")).endsWith("tag=other");
    exchange.expectsNothing();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void requestsFollowTheRecordedRouteInReverse() {
    FakePhone proxy = network.phone("udp", "127.0.0.7", 5070);
    ring();
    phone.sends(
        phone
            .response(phone.invite, 200)
            .with("Record-Route", "<sip:far.example;lr>, <sip:127.0.0.7:5070;lr>")
            .withSdp(AUDIO));
    assertThat(proxy.expects("ACK").headers("Route"))
        .containsExactly("<sip:127.0.0.7:5070;lr>", "<sip:far.example;lr>");
    exchange.expects(ANM);
    exchange.releases(NORMAL_CLEARING);
    proxy.accepts("BYE");
  }

  @Test
  void crossingByesBothGet200() {
    ring();
    phone.answers();
    exchange.expects(ANM);
    exchange.releases(NORMAL_CLEARING);
    SipMessage ours = phone.expects("BYE");
    phone.hangsUp();
    phone.sends(phone.response(ours, 200));
  }

  @Test
  void aSilentPeerGetsSevenInvitesAndTheCallGoesToTheNext() throws ConfigException {
    reconfigure(
        ConfigLoader.load(
            CONFIG.replace("sip:\n", "sip:\n  responseTimeout: off\n"), Path.of(".")));
    exchange.sends(WITH_BACKUP);
    advance(33);
    assertThat(phone.drain()).hasSize(7).containsOnly("INVITE");
    exchange.expects(ACM); // At T11.
    backup.expects("INVITE");
    backup.answers();
    exchange.expects(ANM);
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().peer()).isEqualTo("backup");
    assertThat(record().details().get("attempt1")).contains("core, cause 102", "no response");
  }

  @Test
  void busyIsNotTriedElsewhere() {
    exchange.sends(WITH_BACKUP);
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aRefusedConnectionFailsTheCallAtOnce() {
    network.unplug(backup);
    exchange.sends(WITH_BACKUP);
    phone.expects("INVITE");
    phone.refuses(503);
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
    assertThat(record().reason()).contains("tcp:127.0.0.3:5080", "Connection refused");
  }

  @Test
  void noRoute() {
    exchange.sends(IAM.with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "331")));
    exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);
    assertThat(record().called()).isEqualTo("+331");
  }

  @Test
  void aWithheldNumberIsShownOnlyToATrustedPeer() {
    PartyNumber withheld =
        IAM.get(CALLING_NUMBER).orElseThrow().withPresentation(Presentation.RESTRICTED);
    exchange.sends(WITH_BACKUP.with(CALLING_NUMBER, withheld));
    SipMessage trusted = phone.expects("INVITE");
    assertThat(trusted.header("From")).contains("anonymous@anonymous.invalid");
    assertThat(trusted.header("P-Asserted-Identity")).contains("+4940555100");
    assertThat(trusted.header("Privacy")).isEqualTo("id");
    phone.refuses(503);
    assertThat(backup.expects("INVITE").lines()).noneMatch(line -> line.contains("555100"));
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    assertThat(record().callingRestricted()).isTrue();
  }

  @Test
  void aCallerWithheldByAnotherParameterIsRecordedAsWithheld() {
    PartyNumber withheld =
        IAM.get(CALLING_NUMBER).orElseThrow().withPresentation(Presentation.RESTRICTED);
    IsupMessage unrouted =
        IAM.with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "331"));
    exchange.sends(
        unrouted.with(
            Parameters.GENERIC_NUMBER,
            withheld.withQualifier(PartyNumber.Qualifier.ADDITIONAL_CALLING)));
    exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);
    assertThat(record().callingRestricted()).isTrue();
  }

  @Test
  void dataIsOfferedAsClearmodeOnly() {
    exchange.sends(IAM.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K));
    assertThat(phone.expects("INVITE").audio().codecs()).isEqualTo(List.of(Codec.CLEARMODE));
    phone.answers();
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.BEARER_NOT_IMPLEMENTED);
  }

  @Test
  void anAnswerWithoutSdpIsHungUp() {
    ring();
    phone.replies(200).expects("ACK");
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.PROTOCOL_ERROR);
  }

  @Test
  void releaseWhileTheConnectionIsBeingMadeSendsNoInvite() {
    media.delay = Duration.ofSeconds(1);
    exchange.sends(IAM).releases(NORMAL_CLEARING);
    advance(2);
    phone.expectsNothing();
  }

  @Test
  void aLostConnectionReleasesBothSides() {
    exchange.sends(IAM);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    media.connection().listener.failed("the span is down");
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
    assertThat(record().reason()).isEqualTo("media gateway mg1 failed: the span is down");
  }

  @Test
  void aResetEndsTheSipSide() {
    ring();
    exchange.sends(IsupMessage.of(MessageType.RSC)).expects(MessageType.RLC);
    phone.accepts("CANCEL");
    phone.refuses(487);
  }

  @Test
  void ourOverloadIsReportedInEveryRel() {
    core.isup().setOverload(2);
    ring();
    phone.refuses(486);
    assertThat(exchange.expects(MessageType.REL).get(Parameters.CONGESTION_LEVEL)).contains(2);
    exchange.sends(IsupMessage.of(MessageType.RLC));
  }

  private void ring() {
    exchange.sends(IAM);
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
  }
}
