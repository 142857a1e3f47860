package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.Qos.COT_PASSED;
import static org.isupgw.gateway.flow.Qos.MET;
import static org.isupgw.gateway.flow.Qos.UNMET;
import static org.isupgw.gateway.flow.Qos.and;
import static org.isupgw.gateway.flow.Qos.described;
import static org.isupgw.gateway.flow.Qos.segments;
import static org.isupgw.gateway.flow.Qos.status;
import static org.isupgw.gateway.flow.Qos.updates;
import static org.isupgw.gateway.flow.Qos.version;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.NOT_REQUIRED;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.THIS_CIRCUIT;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;

import java.nio.file.Path;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/** RFC 3312 and 4032 as the UAC, with the exchange's COT as our reservation (Q.767 D.2.1.9.2). */
class PreconditionsToSipTest extends TrunkFlowTest {
  private static final String[] ASKING = and(UNMET, "conf:qos remote sendrecv");

  @Override
  String config() {
    return Qos.ims(CONFIG);
  }

  @Test
  void rfc3312_7_theCotGivesTheUpdate() {
    SipMessage invite = dials(PREVIOUS_CIRCUIT);
    assertThat(invite.header("Require")).isEqualTo("precondition");
    assertThat(invite.header("Supported")).contains("100rel");
    assertThat(status(invite))
        .containsExactly(
            "curr:qos local none",
            "curr:qos remote none",
            "des:qos mandatory local sendrecv",
            "des:qos optional remote sendrecv");
    reserves(ASKING);
    advance(10);
    phone.expectsNothing();

    exchange.sends(COT_PASSED);
    SipMessage update = confirmed();
    assertThat(status(update)).containsExactly(segments("sendrecv", "none"));
    assertThat(update.header("Require")).isEqualTo("precondition");
    assertThat(version(update)).isEqualTo(version(invite) + 1);
    ringsAndAnswers();
  }

  @Test
  void rfc3312_11_withThePathThereNothingIsRequired() {
    SipMessage invite = dials(NOT_REQUIRED);
    assertThat(invite.headers("Require")).isEmpty();
    assertThat(invite.header("Supported")).contains("precondition");
    assertThat(status(invite))
        .containsExactly(
            "curr:qos local sendrecv",
            "curr:qos remote none",
            "des:qos optional local sendrecv",
            "des:qos optional remote sendrecv");
    reserves(segments("none", "sendrecv"));
    assertThat(status(updates(phone, MET))).containsExactly(MET);
    ringsAndAnswers();
  }

  @Test
  void rfc3312_7_aRequestForConfirmationIsMetOnce() {
    dials(NOT_REQUIRED);
    reserves(ASKING);
    phone.sends(described(phone.response(phone.expects("UPDATE"), 200), ASKING));
    ringsAndAnswers();
  }

  @Test
  void aCotBeforeThe183IsConfirmedAfterThePracksResponse() {
    dials(PREVIOUS_CIRCUIT);
    exchange.sends(COT_PASSED);
    phone.sends(described(reliable("phone"), ASKING));
    SipMessage prack = phone.expects("PRACK");
    phone.expectsNothing();
    phone.sends(phone.response(prack, 200));
    confirmed();
    ringsAndAnswers();
  }

  @Test
  void everyForkIsToldAlsoOneThatComesLater() {
    dials(PREVIOUS_CIRCUIT);
    reserves(ASKING);
    phone.sends(described(reliable("b"), UNMET)).accepts("PRACK");
    exchange.sends(COT_PASSED);
    assertThat(confirmed().header("To")).endsWith("tag=phone");
    assertThat(confirmed().header("To")).endsWith("tag=b");
    phone.sends(described(reliable("c"), ASKING)).accepts("PRACK");
    assertThat(confirmed().header("To")).endsWith("tag=c");
    ringsAndAnswers();
  }

  @Test
  void theCalleesOwnUpdateLearnsThatWeStillWait() {
    dials(PREVIOUS_CIRCUIT);
    reserves(and(ASKING, "inactive"));
    assertThat(status(updates(phone, and(segments("sendrecv", "none"), "inactive"))))
        .containsExactly(segments("none", "sendrecv"));
    exchange.sends(COT_PASSED);
    SipMessage update = confirmed();
    assertThat(status(update)).containsExactly(MET);
    assertThat(update.audio().direction()).isEqualTo(Direction.SENDRECV);
    ringsAndAnswers();
  }

  @Test
  void rfc3311_5_3_glareIsTriedAgain() {
    waitsForUpdate();
    SipMessage first = phone.expects("UPDATE");
    phone.sends(described(phone.request("UPDATE"), MET)).expects(491);
    phone.sends(phone.response(first, 491));
    advance(2);
    phone.expectsNothing();
    advance(2);
    phone.sends(described(phone.response(phone.expects("UPDATE"), 200), MET));
    phone.drain();
    ringsAndAnswers();
  }

  @Test
  void rfc6337_3_1_1_anAnswerRepeatedInAn18xIsNoAnswerToOurUpdate() {
    waitsForUpdate();
    SipMessage first = phone.expects("UPDATE");
    phone.sends(described(reliable("phone").with("RSeq", "2"), ASKING)).accepts("PRACK");
    phone.sends(phone.response(first, 491));
    advance(4);
    confirmed();
    phone.drain();
    ringsAndAnswers();
  }

  @Test
  void theAnswerMayFollowSuchAn18x() {
    waitsForUpdate();
    SipMessage update = phone.expects("UPDATE");
    phone.sends(described(reliable("phone").with("RSeq", "2"), ASKING)).accepts("PRACK");
    phone.replies(200).expects("ACK");
    exchange.expects(CON);
    phone.sends(described(phone.response(update, 200), MET));
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void anUpdateThatIsRefusedEndsTheCall() {
    waitsForUpdate();
    phone.sends(phone.response(phone.expects("UPDATE"), 580));
    exchange.expects(REL);
    exchange.sends(Messages.rlc());
    isCancelled();
    assertThat(record().reason()).contains("did not take our UPDATE for preconditions");
  }

  @Test
  void theAnswerMayOvertakeTheResponseToOurUpdate() {
    waitsForUpdate();
    SipMessage update = phone.expects("UPDATE");
    phone.replies(200).expects("ACK");
    exchange.expects(CON);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.sends(described(phone.response(update, 200), MET));
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void q767_d_2_1_8_aFailedCotCancels() {
    dials(PREVIOUS_CIRCUIT);
    reserves(ASKING);
    exchange.sends(IsupMessage.of(COT).with(CONTINUITY, false));
    isCancelled();
    assertThat(record().reason()).contains("continuity check failed");
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void q767_d_2_1_8_t8Cancels() {
    dials(PREVIOUS_CIRCUIT);
    reserves(ASKING);
    advance(15);
    exchange.expects(REL);
    exchange.sends(Messages.rlc());
    isCancelled();
    assertThat(record().reason()).contains("no COT within T8");
  }

  @Test
  void q767_d_2_1_4_8_theEarlyAcmCountsFromTheIam() {
    dials(PREVIOUS_CIRCUIT);
    reserves(ASKING);
    advance(10);
    exchange.sends(COT_PASSED);
    confirmed();
    advance(5);
    exchange.expects(ACM);
    phone.replies(180);
    exchange.expects(CPG);
    phoneCompletes(ANM);
  }

  @Test
  void after420ThePlainInviteWaitsForTheCot() {
    dials(PREVIOUS_CIRCUIT);
    phone.sends(phone.response(phone.invite, 420).with("Unsupported", "precondition"));
    phone.expects("ACK");
    advance(5);
    phone.expectsNothing();
    exchange.sends(COT_PASSED);
    SipMessage plain = phone.expects("INVITE");
    assertThat(plain.headers("Require")).isEmpty();
    assertThat(status(plain)).isEmpty();
    phoneCompletes(CON);
  }

  @Test
  void withRequiredThereIsNoSecondTry() throws ConfigException {
    runs(Qos.ims(CONFIG, "preconditions: required"));
    SipMessage invite = dials(NOT_REQUIRED);
    assertThat(invite.header("Require")).isEqualTo("precondition");
    assertThat(status(invite)).containsExactly(segments("sendrecv", "none"));
    phone.sends(phone.response(invite, 420).with("Unsupported", "precondition")).expects("ACK");
    exchange.expectsRelease(CauseValue.PROTOCOL_ERROR);
  }

  @Test
  void after421TheyAreRequiredOnce() {
    dials(NOT_REQUIRED);
    phone.sends(phone.response(phone.invite, 421).with("Require", "precondition")).expects("ACK");
    assertThat(phone.expects("INVITE").header("Require")).isEqualTo("precondition");
    phone.sends(phone.response(phone.invite, 421).with("Require", "precondition")).expects("ACK");
    exchange.expectsRelease(CauseValue.PROTOCOL_ERROR);
  }

  @Test
  void theNextTargetWithoutPreconditionsWaitsForTheCot() {
    exchange.sends(Qos.iam("89123456", PREVIOUS_CIRCUIT));
    phone.expects("INVITE");
    phone.refuses(503);
    backup.expectsNothing();
    exchange.sends(COT_PASSED);
    assertThat(status(backup.expects("INVITE"))).isEmpty();
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void theLoopOutlastsAMoveToATargetWithOtherCodecs() throws ConfigException {
    runs(config().replace("tcp:127.0.0.3:5080\"", "tcp:127.0.0.3:5080\", codecs: [PCMU]"));
    exchange.sends(Qos.iam("89123456", THIS_CIRCUIT));
    phone.expects("INVITE");
    advance(4);
    phone.drain();
    backup.expectsNothing();
    assertThat(media.connection().signal()).isEqualTo(Signal.Check.LOOP);

    exchange.sends(COT_PASSED);
    assertThat(media.connection().signal()).isNull();
    assertThat(backup.expects("INVITE").audio().firstCodec()).contains(Codec.PCMU);
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void theRingingOfATargetThatFailsBeforeTheCotIsNeverHeard() {
    exchange.sends(Qos.iam("89123456", PREVIOUS_CIRCUIT));
    phone.expects("INVITE");
    phone.replies(180).refuses(503);
    exchange.sends(COT_PASSED);
    backup.expects("INVITE");
    exchange.expectsNothing();
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aKillEndsACallWhoseAnswerWaitsForTheCot() {
    dials(PREVIOUS_CIRCUIT);
    phone.answers();
    advance(2);
    kill();
    restart();
    phone.accepts("BYE");
    assertThat(exchange.reset).contains(1, 2);
    assertThat(record().answerTime()).isNull();
  }

  @Test
  void aFirstTargetWithoutThemIsNotEvenRouted() {
    exchange.sends(
        Qos.iam("1", PREVIOUS_CIRCUIT)
            .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "36123456")));
    assertThat(media.open).isEmpty();
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void aCalleeThatDoesNotWaitIsNotHeardBeforeTheCot() {
    dials(PREVIOUS_CIRCUIT);
    phone.replies(180).answers();
    exchange.expectsNothing();
    exchange.sends(COT_PASSED);
    exchange.expects(ACM);
    exchange.expects(ANM);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void q767_d_2_1_8_inACheckOfThisCircuitTheConnectionIsTheLoop() {
    assertThat(status(dials(THIS_CIRCUIT))).contains("curr:qos local none");
    reserves(ASKING);
    assertThat(media.loops).isEmpty();
    assertThat(media.connection().signal()).isEqualTo(Signal.Check.LOOP);
    assertThat(media.connection().settings.echoCancel()).isFalse();
    exchange.sends(COT_PASSED);
    assertThat(media.connection().signal()).isNull();
    assertThat(media.connection().settings.echoCancel()).isTrue();
    confirmed();
    ringsAndAnswers();
  }

  @Test
  void aFailedCheckOfThisCircuitLeavesItFreeForTheRecheck() {
    dials(THIS_CIRCUIT);
    exchange.sends(IsupMessage.of(COT).with(CONTINUITY, false)).sends(IsupMessage.of(CCR));
    isCancelled();
    assertThat(media.open).isEmpty();
    assertThat(media.loops).hasSize(1);
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void aSipIPeerGetsAnIamThatAsksForNoCotAndItsEnclosedAcmCounts() throws ConfigException {
    runs(Qos.ims(CONFIG, "mode: sip-i"));
    SipMessage invite = dials(PREVIOUS_CIRCUIT);
    SipContent content =
        new SipContent(SipHeaders.of("Content-Type", invite.header("Content-Type")), invite.body());
    assertThat(Qos.check(Body.isup(content).orElseThrow())).isEqualTo(NOT_REQUIRED);
    reserves(ASKING);
    exchange.sends(COT_PASSED);
    confirmed();
    SipContent acm = Body.of(SipHeaders.NONE, null, Messages.acm());
    phone.sends(
        phone
            .response(invite, 183)
            .withBody(acm.headers().first("Content-Type").orElseThrow(), acm.body()));
    exchange.expects(ACM);
    phoneCompletes(ANM);
  }

  @Test
  void thatAnswerIsNoEarlyMediaUnderAnyProfile() throws ConfigException {
    runs(CONFIG.replace("trusted: true}", "trusted: true, preconditions: supported}"));
    dials(NOT_REQUIRED);
    reserves(MET);
    ringsAndAnswers();

    dials(NOT_REQUIRED);
    reserves(MET);
    phone.replies(183);
    assertThat(isInBand(exchange.expects(ACM))).isTrue();
    phoneCompletes(ANM);
  }

  @Test
  void rfc5009_earlyMediaThatIsAuthorisedMeanwhileBeginsWithThe180() {
    dials(NOT_REQUIRED);
    SipMessage progress = reliable("phone").with("P-Early-Media", "sendonly");
    phone.sends(described(progress, segments("none", "sendrecv"))).accepts("PRACK");
    exchange.expectsNothing();
    phone.replies(180);
    assertThat(isInBand(exchange.expects(ACM))).isTrue();
    assertThat(media.connection().signal()).isNull();
    phoneCompletes(ANM);
  }

  @Test
  void rfc5009_8_anAuthorisationOpensNothingUntilTheyAreMet() {
    dials(PREVIOUS_CIRCUIT);
    SipMessage progress = reliable("phone").with("P-Early-Media", "sendrecv");
    phone.sends(described(progress, segments("sendrecv", "none"))).accepts("PRACK");
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.INACTIVE);
    exchange.sends(COT_PASSED);
    phone.sends(described(phone.response(phone.expects("UPDATE"), 200), MET));
    assertThat(isInBand(exchange.expects(ACM))).isTrue();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phoneCompletes(ANM);
  }

  @Test
  void rfc5009_8_aCalleeThatDoesNotWaitHearsTheCallerOnlyAfterTheCot() {
    dials(PREVIOUS_CIRCUIT);
    phone.sends(described(reliable("phone").with("P-Early-Media", "sendrecv"))).accepts("PRACK");
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);
    exchange.sends(COT_PASSED);
    assertThat(isInBand(exchange.expects(ACM))).isTrue();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phoneCompletes(ANM);
  }

  private void runs(String yaml) throws ConfigException {
    reconfigure(ConfigLoader.load(yaml, Path.of(".")));
  }

  private SipMessage dials(ContinuityCheck check) {
    exchange.sends(Qos.iam("30123456", check));
    SipMessage invite = phone.expects("INVITE");
    phone.replies(100);
    return invite;
  }

  private SipMessage reliable(String tag) {
    return phone
        .response(phone.invite, 183)
        .with("To", phone.invite.header("To") + ";tag=" + tag)
        .with("Require", "100rel, precondition")
        .with("RSeq", "1");
  }

  private void reserves(String... attributes) {
    phone.sends(described(reliable("phone"), attributes)).accepts("PRACK");
    exchange.expectsNothing();
  }

  private void waitsForUpdate() {
    dials(PREVIOUS_CIRCUIT);
    reserves(ASKING);
    exchange.sends(COT_PASSED);
  }

  private SipMessage confirmed() {
    SipMessage update = phone.expects("UPDATE");
    assertThat(status(update)).contains("curr:qos local sendrecv");
    phone.sends(described(phone.response(update, 200), MET));
    return update;
  }

  private void ringsAndAnswers() {
    exchange.expectsNothing();
    phone.replies(180);
    assertThat(isInBand(exchange.expects(ACM))).isFalse();
    assertThat(media.connection().signal()).isEqualTo(Signal.Tone.RINGING);
    phone.replies(200).expects("ACK");
    exchange.expects(ANM);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private static boolean isInBand(IsupMessage acm) {
    return acm.get(OPTIONAL_BACKWARD_CALL)
        .filter(bits -> bits.get(OptionalBackwardCall.IN_BAND_INFORMATION))
        .isPresent();
  }

  private void isCancelled() {
    phone.accepts("CANCEL");
    phone.refuses(487);
  }
}
