package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.inap.ops.DetectionPoint.ROUTE_SELECT_FAILURE;
import static org.isupgw.isup.CauseValue.INTERWORKING;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import java.util.List;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Location;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A SIP caller's media follows it from one resource or callee to the next. */
class InMoveTest extends InVoiceFlowTest {
  private static final Media FAX = FakeMedia.t38("127.0.0.8", 4002);

  @Test
  void aPinIsCollectedFromTheRtpStream() {
    answeredByResource();
    scp.continues(PromptAndCollectUserInformation.of(CollectedDigits.of(4, 4), WELCOME));
    assertThat(media.resource().settings.remote()).isEqualTo(AUDIO);
    media.resource().press("4711");
    assertThat(scp.expectsResult().digits().digits()).isEqualTo("4711");
    scpReleases();
  }

  @Test
  void aKeyInInfoIsADigitAndOneThatAlsoComesInRtpCountsOnce() {
    answeredByResource();
    scp.continues(PromptAndCollectUserInformation.of(CollectedDigits.of(4, 4), WELCOME));
    media.resource().press("4");
    for (byte key : "4711".getBytes(UTF_8)) {
      phone.sends(phone.request("INFO").withBody("application/dtmf", new byte[] {key}));
      phone.expects(200);
    }
    assertThat(scp.expectsResult().digits().digits()).isEqualTo("4711");
    assertThat(media.resource().played).isEmpty();
    scpReleases();
  }

  @Test
  void unreliableEarlyMediaStandsUntilTheAck() {
    earlyResource(invite().withSdp(AUDIO));
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    exchange.sends(acm());
    assertThat(phone.expects(180).body()).isEmpty();
    exchange.sends(anm());
    assertThat(phone.expects(200).audio().port()).isEqualTo(RESOURCE_PORT);
    phone.expectsNothing();
    phone.acks();
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void reliableEarlyMediaWithoutUpdateIsMovedAfterTheAck() {
    pracks(earlyResource(reliable().withSdp(AUDIO)));
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    exchange.sends(acm());
    pracks(phone.expects(180));
    exchange.sends(anm());
    assertThat(phone.expects(200).body()).isEmpty();
    phone.acks();
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void anUpdateMovesEarlyMediaAfterThePrack() {
    SipMessage progress = earlyResource(updatable().withSdp(AUDIO));
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    phone.expectsNothing();
    pracks(progress);
    SipMessage update = phone.expects("UPDATE");
    assertThat(update.audio().port()).isEqualTo(circuitPort());
    phone.sends(phone.response(update, 200).withSdp(ELSEWHERE));
    assertThat(media.connection().settings.remote()).isEqualTo(ELSEWHERE);
    exchange.sends(anm().as(CON).with(BACKWARD_CALL, BackwardCall.EMPTY));
    assertThat(phone.expects(200).body()).isEmpty();
    phone.acks();
    hangsUp();
  }

  @ParameterizedTest
  @ValueSource(ints = {488, 491})
  void anUpdateThatFailsAsTheCalleeAnswersIsMadeUpFor(int status) {
    SipMessage update = updateIsOut();
    exchange.sends(acm());
    pracks(phone.expects(180));
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    phone.sends(phone.response(update, status));
    isMovedOnceTheBackOffIsOver();
    hangsUp();
  }

  @Test
  void aRefusedUpdateIsNotRepeated() {
    phone.sends(phone.response(updateIsOut(), 488));
    advance(5);
    phone.expectsNothing();
    cancels();
  }

  @Test
  void anUpdateForADialogThatIsGoneEndsTheCall() {
    phone.sends(phone.response(updateIsOut(), 481)).expectsFailure(504);
    exchange.expects(REL);
    exchange.sends(rlc());
    assertThat(record().sipStatus()).isEqualTo(504);
  }

  @Test
  void theCallersOwnUpdateDoesTheMove() {
    pracks(earlyResource(reliable().withSdp(AUDIO)));
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    assertThat(offers("UPDATE", ELSEWHERE).port()).isEqualTo(circuitPort());
    assertThat(media.connection().settings.remote()).isEqualTo(ELSEWHERE);
    exchange.sends(acm());
    pracks(phone.expects(180));
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    hangsUp();
  }

  @Test
  void withNoOfferTheResourceWaitsForTheAck() {
    phone.invites(phone.newInvite(FREEPHONE));
    scp.expects(InitialDP.class);
    scp.continues(RESOURCE, PLAY);
    assertThat(phone.expects(183).body()).isEmpty();
    assertThat(phone.expects(200).audio().port()).isEqualTo(RESOURCE_PORT);
    assertThat(media.resource().signal()).isNull();
    phone.sends(phone.request("ACK").withSdp(AUDIO));
    assertPlaysWelcome(media.resource());
    assertThat(media.resource().settings.remote()).isEqualTo(AUDIO);
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void withNoOfferTheAnswerInAPrackServesTheNextPartner() {
    phone.invites(updatable());
    scp.expects(InitialDP.class);
    scp.continues(RESOURCE, PLAY);
    SipMessage progress = phone.expects(183);
    assertThat(media.resource().signal()).isNull();
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    phone.sends(prack(progress).withSdp(AUDIO)).expects(200);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    SipMessage update = phone.expects("UPDATE");
    assertThat(update.audio().port()).isEqualTo(circuitPort());
    phone.sends(phone.response(update, 200).withSdp(AUDIO));
    cancels();
  }

  @Test
  void aCalleeWhoseMediaWasNeverDescribedNeedsNoMove() {
    phoneDialsFreephone();
    scp.continues(interrupting(O_BUSY), connect("30111"));
    phone.expects(183);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    scp.continues(RESOURCE, PLAY);
    assertThat(phone.expects(183).audio().port()).isEqualTo(RESOURCE_PORT);
    assertThat(phone.expects(200).audio().port()).isEqualTo(RESOURCE_PORT);
    phone.acks();
    assertPlaysWelcome(media.connection());
    scpReleases();
  }

  @Test
  void aFollowOnAnnouncementWaitsForTheMove() {
    talks();
    calleeHangsUp();
    scp.continues(RESOURCE, PLAY);
    assertThat(media.resource().signal()).isNull();
    isMovedTo(RESOURCE_PORT);
    assertPlaysWelcome(media.resource());
    scpReleases();
  }

  @Test
  void aCallerWhoIsLeftAloneStopsSending() {
    talks();
    calleeHangsUp();
    advance(2);
    assertThat(phone.expects("INVITE").audio().direction()).isEqualTo(Direction.INACTIVE);
    phone.sends(phone.response(phone.invite, 200).withSdp(AUDIO.withDirection(Direction.INACTIVE)));
    phone.expects("ACK");
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    exchange.sends(acm());
    isMovedTo(circuitPort());
    exchange.sends(anm()).expectsNothing();
    hangsUp();
  }

  @Test
  void soDoesOneWhoseCalleeIsDroppedForAnAnnouncedFailure() {
    answeredByResource();
    scp.continues(interrupting(ROUTE_SELECT_FAILURE), connect("30111"));
    exchange.expects(IAM);
    isMovedTo(circuitPort());
    exchange.sends(
        acm()
            .with(BACKWARD_CALL, BackwardCall.EMPTY)
            .with(CAUSE, Cause.of(UNALLOCATED_NUMBER, Location.TRANSIT))
            .with(
                OPTIONAL_BACKWARD_CALL,
                OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.IN_BAND_INFORMATION, true)));
    exchange.expects(REL);
    exchange.sends(rlc());
    scp.expectsReport(ROUTE_SELECT_FAILURE);
    assertThat(media.open).isEmpty();
    advance(2);
    assertThat(phone.expects("INVITE").audio().direction()).isEqualTo(Direction.INACTIVE);
    phone.sends(phone.response(phone.invite, 200).withSdp(AUDIO.withDirection(Direction.INACTIVE)));
    phone.expects("ACK");
    scpReleases();
  }

  @Test
  void anOfferBetweenTwoPartnersIsKeptForTheNext() {
    talks();
    calleeHangsUp();
    assertThat(offers("INVITE", ELSEWHERE).direction()).isEqualTo(Direction.INACTIVE);
    phone.acks();
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    assertThat(media.connection().settings.remote()).isEqualTo(ELSEWHERE);
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void keysThatOneAnswerLeavesOutComeBackOnTheCallersPayloadType() {
    Codec keys = new Codec(96, "telephone-event", 8000, "0-15");
    Media withKeys = AUDIO.withCodecs(List.of(Codec.PCMA, keys));
    talks();
    offers("INVITE", withKeys);
    phone.acks();
    calleeHangsUp();
    scp.continues(RESOURCE);
    SipMessage toResource = phone.expects("INVITE");
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    phone.sends(phone.response(toResource, 200).withSdp(AUDIO)).expects("ACK");

    SipMessage toCallee = phone.expects("INVITE");
    assertThat(toCallee.audio().codecs()).contains(keys);
    phone.sends(phone.response(toCallee, 200).withSdp(withKeys)).expects("ACK");
    assertThat(media.connection().settings.codecs()).containsExactly(Codec.PCMA, keys);
    hangsUp();
  }

  @Test
  void aCallerWhoHoldsGetsNothingFromTheNextPartner() {
    answeredByResource();
    Media holding = AUDIO.withDirection(Direction.SENDONLY);
    assertThat(offers("INVITE", holding).direction()).isEqualTo(Direction.RECVONLY);
    phone.acks();
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    phone.sends(phone.response(phone.expects("INVITE"), 200).withSdp(holding)).expects("ACK");
    exchange.sends(acm()).sends(anm());
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);
    assertThat(offers("INVITE", AUDIO).port()).isEqualTo(circuitPort());
    phone.acks();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    assertThat(exchange.drain()).isSubsetOf(CPG);
    hangsUp();
  }

  @Test
  void anOfferThatThePartnerLeftUnansweredDoesNotBlockTheMove() {
    answeredByResource();
    media.delay = Duration.ofMillis(100);
    phone.sends(phone.request("UPDATE").withSdp(ELSEWHERE));
    scp.ends(connect("30111"));
    phone.expects(491);
    phone.sends(phone.request("UPDATE").withSdp(ELSEWHERE)).expects(491);
    clock.advance(media.delay);
    media.delay = Duration.ZERO;
    exchange.expects(IAM);
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void glareDelaysTheMove() {
    answeredByResource();
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    phone.expects("INVITE");
    phone.sends(phone.request("UPDATE").withSdp(ELSEWHERE)).expects(491);
    phone.refuses(491);
    isMovedOnceTheBackOffIsOver();
    hangsUp();
  }

  @Test
  void aRefusedMoveEndsTheCall() {
    answeredByResource();
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    phone.expects("INVITE");
    phone.refuses(488);
    phone.accepts("BYE");
    exchange.expectsRelease(INTERWORKING);
    assertThat(record().reason()).isEqualTo("core refused to move its media");
  }

  @Test
  void aMoveThatIsOutOfDateIsFollowedByAnother() {
    answeredByResource();
    scp.continues(interrupting(O_BUSY), connect("30111"));
    exchange.expects(IAM);
    phone.expects("INVITE");
    exchange.releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    scp.continues(RESOURCE, PLAY);
    phone.answers();
    assertThat(media.resource().signal()).isNull();
    isMovedTo(RESOURCE_PORT);
    assertPlaysWelcome(media.resource());
    scpReleases();
  }

  @Test
  void afterAFaxTheNextPartnerHasSoundAndAResourceTakesNoFax() {
    media.hasT38 = true;
    talks();
    phone.sends(phone.request("UPDATE").withSdp(FAX));
    advance(0);
    phone.expects(200);
    assertThat(media.connection().settings.t38()).isTrue();
    calleeHangsUp();
    scp.continues(RESOURCE);
    isMovedTo(RESOURCE_PORT);
    phone.sends(phone.request("UPDATE").withSdp(FAX)).expects(488);
    scpReleases();
  }

  @Test
  void theAnswerToAFormerCalleesFaxDoesNotReachTheNext() {
    media.hasT38 = true;
    talks();
    media.connection().listener.faxDetected();
    advance(0);
    SipMessage fax = phone.expects("INVITE");
    calleeHangsUp();
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    phone.sends(phone.response(fax, 200).withSdp(FAX)).expects("ACK");
    isMovedTo(circuitPort());
    hangsUp();
  }

  @Test
  void aResourceThatFailsOrIsLeftWhileItIsMadeLeavesNothing() {
    media.delay = Duration.ofSeconds(3);
    phoneDialsFreephone();
    scp.continues(RESOURCE, PLAY);
    media.resource().listener.failed("no reply");
    phone.expectsFailure(503);
    scp.expectsAbort();

    phoneDialsFreephone();
    scp.continues(RESOURCE, PLAY);
    phone.cancels();
    scp.expectsAbort();
  }

  private SipMessage invite() {
    return phone.newInvite("+49" + NOT_BOTHWAY);
  }

  private SipMessage reliable() {
    return invite().with("Require", "100rel");
  }

  private SipMessage updatable() {
    return reliable().with("Allow", "INVITE, ACK, BYE, CANCEL, PRACK, UPDATE");
  }

  private SipMessage earlyResource(SipMessage invite) {
    phone.invites(invite);
    scp.expects(InitialDP.class);
    scp.continues(RESOURCE, PLAY);
    SipMessage progress = phone.expects(183);
    assertThat(progress.audio().port()).isEqualTo(RESOURCE_PORT);
    assertPlaysWelcome(media.resource());
    return progress;
  }

  private SipMessage updateIsOut() {
    pracks(earlyResource(updatable().withSdp(AUDIO)));
    scp.ends(connect("30111"));
    exchange.expects(IAM);
    return phone.expects("UPDATE");
  }

  private void answeredByResource() {
    phoneDialsFreephone();
    scp.continues(RESOURCE);
    phone.expects(183);
    phone.expects(200);
    phone.acks();
  }

  private void talks() {
    phoneDialsFreephone();
    scp.continues(interrupting(O_DISCONNECT), connect("30111"));
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    phone.expects(183);
    phone.expects(180);
    phone.expects(200);
    phone.acks();
  }

  private void calleeHangsUp() {
    exchange.releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    assertThat(media.open).isEmpty();
  }

  private void isMovedOnceTheBackOffIsOver() {
    for (int i = 0; i < 200 && phone.inbox.isEmpty(); i++) {
      clock.advance(Duration.ofMillis(10));
    }
    isMovedTo(circuitPort());
  }

  /** There is then one connection, and it and the caller have each other's address. */
  private void isMovedTo(int port) {
    Media offer = phone.expects("INVITE").audio();
    assertThat(offer.port()).isEqualTo(port);
    assertThat(offer.direction()).isEqualTo(Direction.SENDRECV);
    phone.answers();
    assertThat(20000 + media.connection().channel.timeslot()).isEqualTo(port);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
  }

  private Media offers(String method, Media offer) {
    phone.sends(phone.request(method).withSdp(offer));
    advance(0);
    phone.inbox.removeIf(message -> !message.isRequest() && message.status() == 100);
    return phone.expects(200).audio();
  }

  private SipMessage prack(SipMessage response) {
    String rack = response.header("RSeq") + " " + response.header("CSeq");
    return phone.request("PRACK").with("RAck", rack);
  }

  private void pracks(SipMessage response) {
    phone.sends(prack(response)).expects(200);
  }

  private void hangsUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private void cancels() {
    phone.cancels();
    exchange.expects(REL);
    exchange.sends(rlc());
  }

  private void scpReleases() {
    scp.ends(RELEASE);
    phone.accepts("BYE");
  }
}
