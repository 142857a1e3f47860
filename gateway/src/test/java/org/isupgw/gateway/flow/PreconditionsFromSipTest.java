package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.Qos.COT_PASSED;
import static org.isupgw.gateway.flow.Qos.MET;
import static org.isupgw.gateway.flow.Qos.UNMET;
import static org.isupgw.gateway.flow.Qos.acknowledges;
import static org.isupgw.gateway.flow.Qos.and;
import static org.isupgw.gateway.flow.Qos.body;
import static org.isupgw.gateway.flow.Qos.check;
import static org.isupgw.gateway.flow.Qos.described;
import static org.isupgw.gateway.flow.Qos.prack;
import static org.isupgw.gateway.flow.Qos.segments;
import static org.isupgw.gateway.flow.Qos.status;
import static org.isupgw.gateway.flow.Qos.updates;
import static org.isupgw.gateway.flow.Qos.version;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RESOURCE_UNAVAILABLE;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.NOT_REQUIRED;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.THIS_CIRCUIT;

import java.nio.file.Path;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/** RFC 3312 and 4032 as the UAS, with the COT of Q.767 4.1.6 toward the exchange. */
class PreconditionsFromSipTest extends TrunkFlowTest {
  private static final String NUMBER = "+4930123456";

  @Override
  String config() {
    return Qos.ims(withKeys("etsi-v2", "hunting: ascending"));
  }

  @Test
  void rfc3312_13_2_theCotFollowsTheUpdateThatMeetsThem() {
    phone.invites(
        described(
            invite().with("Require", "precondition").with("P-Early-Media", "supported"),
            "curr:qos local none",
            "curr:qos remote none",
            "des:qos mandatory local sendrecv",
            "des:qos optional remote sendrecv"));
    SipMessage progress = acknowledges(phone, 183);
    assertThat(progress.headers("Require")).containsExactly("100rel, precondition");
    assertThat(progress.header("Allow")).contains("UPDATE");
    assertThat(progress.headers("P-Early-Media")).containsExactly("inactive");
    assertThat(status(progress))
        .containsExactly(
            "curr:qos local sendrecv",
            "curr:qos remote none",
            "des:qos optional local sendrecv",
            "des:qos mandatory remote sendrecv",
            "conf:qos remote sendrecv");
    assertThat(check(exchange.expects(IAM))).isEqualTo(PREVIOUS_CIRCUIT);
    advance(8);
    exchange.expectsNothing();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.INACTIVE);

    SipMessage answer = updates(phone, segments("sendrecv", "none"));
    assertThat(status(answer)).containsExactly(MET);
    assertThat(version(answer)).isEqualTo(version(progress) + 1);
    assertThat(exchange.expects(COT)).isEqualTo(COT_PASSED);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDONLY);
    advance(10);
    completes();
  }

  @Test
  void rfc3312_13_1_endToEndInSeveralUpdates() {
    String desired = "des:qos mandatory e2e sendrecv";
    assertThat(status(suspends("curr:qos e2e none", desired)))
        .containsExactly("curr:qos e2e send", desired, "conf:qos e2e recv");
    assertThat(status(updates(phone, "curr:qos e2e recv", desired))).contains("conf:qos e2e recv");
    exchange.expectsNothing();
    assertThat(status(updates(phone, "curr:qos e2e send", desired)))
        .containsExactly("curr:qos e2e sendrecv", desired);
    exchange.expects(COT);
    completes();
  }

  @Test
  void rfc3312_5_2_directionsAreInvertedOneByOne() {
    assertThat(
            status(
                suspends(
                    "CURR:QoS  local recv",
                    "des:qos mandatory local send",
                    "des:qos optional local recv",
                    "des:qos mandatory nowhere send")))
        .containsExactly(
            "curr:qos local sendrecv",
            "curr:qos remote send",
            "des:qos none local sendrecv",
            "des:qos optional remote send",
            "des:qos mandatory remote recv",
            "conf:qos remote recv");
    cancels();
  }

  @Test
  void aStreamThatIsInactiveUntilThenIsNoHold() {
    assertThat(suspends(and(UNMET, "inactive")).audio().direction()).isEqualTo(Direction.INACTIVE);
    assertThat(updates(phone, MET).audio().direction()).isEqualTo(Direction.SENDRECV);
    exchange.expects(COT);
    completes();
  }

  @Test
  void rfc3262_5_thePrackMayMeetThem() {
    phone.invites(described(invite(), UNMET));
    exchange.expects(IAM);
    phone.sends(described(prack(phone, phone.expects(183)), MET));
    assertThat(status(phone.expects(200))).containsExactly(MET);
    exchange.expects(COT);
    completes();
  }

  @Test
  void whatIsMetOrOptionalIsNotWaitedFor() {
    String[] optional = {"curr:qos e2e none", "des:qos optional e2e sendrecv"};
    for (String[] lines : new String[][] {segments("sendrecv", "none"), optional}) {
      phone.invites(described(invite(), lines));
      assertThat(status(acknowledges(phone, 183))).isNotEmpty().noneMatch(l -> l.contains("conf"));
      assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
      completes();
    }
  }

  @Test
  void rfc3312_8_1_aRefusedStreamDoesNotCount() {
    phone.invites(described(invite(), and(and(MET, "m=video 4002 RTP/AVP 31"), UNMET)));
    assertThat(body(acknowledges(phone, 183))).endsWith("m=video 0 RTP/AVP 31");
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    completes();
  }

  @Test
  void theOptionTagAloneChangesNothing() {
    phone.invites(described(invite().with("Require", "precondition")));
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    exchangeIsBusy();
  }

  @Test
  void rfc3312_13_3_anInviteWithoutAnOfferGetsOurs() {
    phone.invites(invite());
    SipMessage offer = phone.expects(183);
    assertThat(status(offer))
        .containsExactly(and(segments("sendrecv", "none"), "conf:qos remote sendrecv"));
    assertThat(check(exchange.expects(IAM))).isEqualTo(PREVIOUS_CIRCUIT);
    phone.sends(described(prack(phone, offer), segments("none", "sendrecv"))).expects(200);
    exchange.expectsNothing();
    updates(phone, MET);
    exchange.expects(COT);
    completes();
  }

  @Test
  void rfc3312_11_anAnswerWithoutThemEndsTheWait() {
    phone.invites(invite());
    exchange.expects(IAM);
    phone.sends(described(prack(phone, phone.expects(183)))).expects(200);
    exchange.expects(COT);
    completes();
  }

  @Test
  void rfc3312_8_thoseThatNeverComeEndTheCallBeforeT8() {
    suspends(and(UNMET, "m=video 4002 RTP/AVP 31"));
    advance(9);
    exchange.expectsRelease(RESOURCE_UNAVAILABLE);
    assertThat(body(phone.expectsFailure(580)))
        .endsWith(
            "m=audio 0 RTP/AVP 8", "a=des:qos failure remote sendrecv", "m=video 0 RTP/AVP 31");
    assertThat(record().reason()).contains("preconditions were not met within 9 s");
    assertThat(record().sipStatus()).isEqualTo(580);
  }

  @Test
  void rfc3312_9_anUnknownTypeThatNeedsUsGets580() {
    phone.invites(described(invite(), and(MET, "des:sec mandatory e2e send")));
    SipMessage refusal = phone.expectsFailure(580);
    assertThat(refusal.startLine()).endsWith("Precondition Failure");
    assertThat(status(refusal)).containsExactly("des:sec unknown e2e recv");
    assertThat(record().reason()).contains("sec unknown");
  }

  @Test
  void rfc3312_9_oneThatIsTheCallersOwnIsWaitedFor() {
    String[] foo = {"des:foo mandatory local sendrecv", "des:bar optional e2e sendrecv"};
    assertThat(status(suspends(and(MET, foo))))
        .contains("conf:foo remote sendrecv")
        .noneMatch(line -> line.contains("bar"));
    updates(phone, and(and(MET, foo), "curr:foo local sendrecv"));
    exchange.expects(COT);
    completes();
  }

  @Test
  void anOfferThatSaysFailureGets580AndMeetsNothing() {
    suspends(UNMET);
    phone.sends(described(phone.request("UPDATE"), "des:qos failure local sendrecv"));
    assertThat(status(phone.expects(580))).containsExactly("des:qos failure remote sendrecv");
    cancels();
  }

  @Test
  void rfc3312_11_theyNeedPrack() {
    phone.invites(described(invite().with("Supported", "precondition"), UNMET));
    assertThat(phone.expectsFailure(421).header("Require")).isEqualTo("100rel");
  }

  @Test
  void aPeerThatMustUseThemGets421Without() throws ConfigException {
    runs(Qos.ims(CONFIG, "preconditions: required"));
    phone.invites(NUMBER);
    assertThat(phone.expectsFailure(421).header("Require")).isEqualTo("precondition");
  }

  @Test
  void aPeerWithoutThemGets420AndItsLinesAreNotRead() {
    backup.invites(described(Qos.invite(backup, NUMBER).with("Require", "precondition"), UNMET));
    assertThat(backup.expectsFailure(420).header("Unsupported")).isEqualTo("precondition");
    backup.invites(described(Qos.invite(backup, NUMBER), UNMET));
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    exchange.sends(Messages.acm()).sends(Messages.anm());
    backup.expects(180);
    assertThat(status(backup.expects(200))).isEmpty();
    backup.acks();
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void rfc3312_12_optionsNameTheTag() {
    phone.newInvite(NUMBER);
    assertThat(phone.sends(phone.request("OPTIONS")).expects(200).header("Supported"))
        .contains("precondition");
  }

  @Test
  void rfc3312_6_anExchangeThatDoesNotWaitIsNotHeardUntilTheyAreMet() {
    suspends(UNMET);
    exchange.sends(Messages.acm()).sends(Messages.anm());
    advance(3);
    phone.expectsNothing();
    updates(phone, MET);
    exchange.expects(COT);
    acknowledges(phone, 180);
    phone.expects(200);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().answerTime()).isEqualTo(START.plusSeconds(3));
  }

  @Test
  void theIamWaitsWhereTheExchangeWouldNot() throws ConfigException {
    runs(Qos.ims(withKeys("etsi-v2", "hunting: ascending", "checkOnPreviousCircuit: false")));
    phone.invites(described(invite(), UNMET));
    acknowledges(phone, 183);
    exchange.expectsNothing();
    updates(phone, MET);
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    completes();

    phone.invites(described(invite(), UNMET));
    acknowledges(phone, 183);
    advance(9);
    phone.expectsFailure(580);
  }

  @Test
  void q767_b_1_20_oneCotReportsOurOwnCheckAndThePathBeforeIt() throws ConfigException {
    runs(Qos.ims(withKeys("etsi-v2", "hunting: ascending", "continuityCheck: true")));
    phone.invites(described(invite(), UNMET));
    assertThat(check(exchange.expects(IAM))).isEqualTo(THIS_CIRCUIT);
    media.checks.values().iterator().next().run();
    acknowledges(phone, 183);
    exchange.expectsNothing();
    updates(phone, MET);
    assertThat(exchange.expects(COT)).isEqualTo(COT_PASSED);
    completes();
  }

  @Test
  void rfc4032_4_1_aRepeatAttemptMovesTheStreamAndAnnouncesItsOwnCot() {
    suspends(UNMET);
    media.delay = ofSeconds(1);
    exchange.releases(CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE);
    phone.sends(described(phone.request("UPDATE"), and(UNMET, "sendonly"))).expects(491);
    advance(1);
    assertThat(check(exchange.expects(IAM))).isEqualTo(PREVIOUS_CIRCUIT);
    assertThat(exchange.cic).isEqualTo(new Cic(2));
    SipMessage move = phone.expects("UPDATE");
    assertThat(move.audio().port()).isEqualTo(20002);
    assertThat(move.header("Require")).isEqualTo("precondition");
    assertThat(status(move)).contains("curr:qos remote none", "conf:qos remote sendrecv");
    exchange.expectsNothing();
    phone.sends(described(phone.response(move, 200), MET));
    exchange.expects(COT);
    media.delay = ofSeconds(0);
    completes();
  }

  @Test
  void aRepeatAttemptAfterTheyAreMetAnnouncesNoCot() {
    suspends(UNMET);
    updates(phone, MET);
    exchange.expects(COT);
    exchange.releases(CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE);
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    phone.sends(described(phone.response(phone.expects("UPDATE"), 200), MET));
    completes();
  }

  @Test
  void theExchangeMayReleaseMeanwhile() {
    suspends(UNMET);
    exchangeIsBusy();
  }

  @Test
  void anEmergencyCallGoesOnWithoutThem() throws ConfigException {
    runs(config() + "  - {from: core, prefix: \"112\", to: exchange}\n");
    phone.invites(described(Qos.invite(phone, "112"), UNMET));
    acknowledges(phone, 183);
    exchange.expects(IAM);
    advance(4);
    exchange.expects(COT);
    completes();

    phone.invites(described(Qos.invite(phone, "112"), "des:sec mandatory e2e sendrecv"));
    assertThat(check(exchange.expects(IAM))).isEqualTo(NOT_REQUIRED);
    exchangeIsBusy();
  }

  @Test
  void rfc4032_theLinesStayInHoldAndAfterARestart() {
    suspends(UNMET);
    long first = version(updates(phone, MET));
    exchange.expects(COT);
    answers();
    assertThat(version(reinvites(MET))).isEqualTo(first);
    detach();
    restart();
    phone.accepts("OPTIONS");
    assertThat(version(reinvites(MET))).isEqualTo(first);

    SipMessage held = reinvites(and(MET, "sendonly"));
    assertThat(status(held)).containsExactly(MET);
    assertThat(version(held)).isEqualTo(first + 1);
    exchange.expects(CPG);
    assertThat(status(reinvites())).isEmpty();
    exchange.expects(CPG);
    assertThat(status(reinvites(UNMET))).contains("conf:qos remote sendrecv");
    reinvites(MET);

    exchange.sends(MidCallMapping.notification(true));
    SipMessage hold = phone.expects("INVITE");
    assertThat(status(hold)).containsExactly(MET);
    assertThat(hold.header("Require")).isEqualTo("precondition");
    phone.sends(described(phone.response(hold, 200), and(MET, "recvonly"))).expects("ACK");
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void rfc3312_5_aFaxStreamWithoutParametersHasThemToo() {
    media.hasT38 = true;
    suspends(UNMET);
    exchange.sends(Messages.acm()).sends(Messages.anm());
    String[] fax = and(new String[] {"m=image 4002 udptl t38"}, UNMET);
    SipMessage offer = described(phone.request("UPDATE"), fax);
    String text =
        new String(offer.body(), UTF_8)
            .replace("audio 4000", "audio 0")
            .replace("o=- 1 1", "o=- 1 2");
    SipMessage answer =
        phone.sends(offer.withBody("application/sdp", text.getBytes(UTF_8))).expects(200);
    assertThat(status(answer)).contains("curr:qos remote none");
    cancels();
  }

  private SipMessage invite() {
    return Qos.invite(phone, NUMBER);
  }

  private void runs(String yaml) throws ConfigException {
    reconfigure(ConfigLoader.load(yaml, Path.of(".")));
  }

  /** Returns the 183. */
  private SipMessage suspends(String... attributes) {
    phone.invites(described(invite(), attributes));
    assertThat(check(exchange.expects(IAM))).isEqualTo(PREVIOUS_CIRCUIT);
    return acknowledges(phone, 183);
  }

  private SipMessage reinvites(String... attributes) {
    phone.sends(described(phone.request("INVITE"), attributes));
    SipMessage ok = phone.expects(200);
    phone.acks();
    return ok;
  }

  private void answers() {
    exchange.sends(Messages.acm());
    acknowledges(phone, 180);
    exchange.sends(Messages.anm());
    assertThat(phone.expects(200).body()).isEmpty();
    phone.acks();
  }

  private void completes() {
    answers();
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private void cancels() {
    exchange.expectsNothing();
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
