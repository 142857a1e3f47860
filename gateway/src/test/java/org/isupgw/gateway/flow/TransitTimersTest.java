package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_ANSWER;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.lab.exchange.Messages.acm;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The timers, the speech path and the tones of each kind of exchange. */
class TransitTimersTest extends IntermediateFlowTest {
  private static final int GUARD = 1800;
  private static final String NETWORK_SUS = "0d0100";
  private static final String USER_SUS = "0d0000";
  private static final String UID_BOTH = "7401 83 00";

  /** HIF-004 2.1.4; Q.767 Table 6; 163 TR 75.98 §2.2.4. */
  @ParameterizedTest
  @CsvSource({
    "hu-n3, hu-n3, 1800",
    "de-t-isup, de-t-isup, 1800",
    "de-t-isup, etsi-v2, 1800",
    "q767, q767, 1800",
    "q767, hu-n3, 1800",
    "hu-n3, q767, 120"
  })
  void t9RunsOnlyAtTheOutgoingInternationalExchange(String in, String out, int seconds) {
    between(in, out);
    rings();
    bothAreReleasedAfter(seconds, NO_ANSWER);
  }

  @Test
  void aSipICallerRunsItsOwnT9() {
    between("hu-n3", "hu-n3");
    phone.invites(
        enclosing(phone.newInvite("+4930123456"), "01 00 2001 0a 03 02 00 05 8310039909"));
    assertThat(hex(next.expects(IAM))).doesNotContain("750183");
    next.sends(acm());
    phone.expects(180);
    advance(600);
    next.expectsNothing();
    phone.drain();
    phone.cancels();
    next.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void theGuardFreesACircuitWhoseSipICalleeRingsForEver() {
    between("hu-n3", "hu-n3");
    exchange.sends(TO_SIP_I);
    SipMessage invite = phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    advance(GUARD - 1);
    exchange.expectsNothing();
    advance(1);
    exchange.expectsRelease(NO_ANSWER);
    phone.accepts("CANCEL");
    phone.sends(phone.response(invite, 487)).expects("ACK");
    assertThat(record().reason()).contains("guard time");
  }

  /** Q.767 4.1.7 and D.2.5.1.1; HIF-004 2.4; 163 TR 75.98 §2.4.1. */
  @ParameterizedTest
  @CsvSource({
    "de-t-isup, de-t-isup, 0d0100, 1800",
    "hu-n3, hu-n3, 0d0000, 1800",
    "q767, q767, 0d0100, 1800",
    "etsi-v2, q767, 0d0100, 90",
    "etsi-v2, q767, 0d0000, 1800",
    "q767, de-t-isup, 0d0100, 150"
  })
  void aSuspensionIsTimedByItsControllingExchange(String in, String out, String sus, int seconds) {
    between(in, out);
    isAnswered();
    next.sends(octets(sus));
    exchange.expects(SUS);
    bothAreReleasedAfter(seconds, RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void theRoleAndASuspensionSurviveARestart() {
    between("de-t-isup", "de-t-isup");
    isAnswered();
    exchange.sends(octets(USER_SUS));
    next.expects(SUS);
    advance(2);
    detach();
    restart();
    next.sends(octets(NETWORK_SUS));
    exchange.expects(SUS);
    advance(600);
    next.sends(octets("0e0100"));
    exchange.expects(RES);
    exchange.sends(octets("0e0000"));
    next.expects(RES);
    advance(GUARD);
    callerClears();
  }

  /** Q.767 D.2.1.4.8. */
  @Test
  void noAcmOfOurOwnAtT11ButT7Runs() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    bothAreReleasedAfter(30, RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void aCallThatMovesToPlainSipGetsTheAcmAndThePathOfAnEndExchange() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_NEXT_THEN_SIP);
    next.expects(IAM);
    assertThat(directions()).containsOnly(Direction.SENDRECV);
    advance(20);
    exchange.expectsNothing();
    next.releases(NO_CIRCUIT_AVAILABLE);
    SipMessage invite = backup.expects("INVITE");
    exchange.expects(ACM);
    backup.sends(backup.response(invite, 183).withSdp(FakePhone.AUDIO));
    exchange.expects(CPG);
    assertThat(directions()).containsOnly(Direction.RECVONLY);
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void aCallThatMovesFromPlainSipToATrunkGroupIsInTransit() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_SIP_THEN_NEXT);
    backup.expects("INVITE");
    backup.refuses(503);
    next.expects(IAM);
    next.sends(acm());
    exchange.expects(ACM);
    assertThat(directions()).containsOnly(Direction.SENDRECV);
    advance(600);
    callerClears();
  }

  @Test
  void aSipIPeerThatRefusesTheBodyMakesUsAnEndExchange() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.refuses(415);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    exchange.sends(octets("7e 01 3801 82 00"));
    exchange.expectsRelease(CauseValue.MESSAGE_TYPE_NOT_IMPLEMENTED);
    phone.accepts("BYE");
  }

  /** HIF-004 2.1.1.5, and its UID action. */
  @Test
  void theIncomingInternationalExchangeOfHungaryOpensTheForwardPathOnRequest() {
    between("q767", "hu-n3");
    rings();
    assertThat(directions()).containsExactly(Direction.SENDRECV, Direction.SENDONLY);
    next.sends(octets("2c 02 01" + UID_BOTH));
    exchange.expects(CPG);
    assertThat(directions()).containsOnly(Direction.SENDRECV);
    callerClears();
  }

  /** HIF-004, UID action and capability indicators. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void asTheOriginWeOfferADialogueAndObeyItsActions(boolean inCpg) {
    between("hu-n3", "hu-n3");
    backup.invites("+4930123456");
    assertThat(hex(next.expects(IAM))).contains("750183");
    if (inCpg) {
      next.sends(octets("06 1214 00"));
      assertThat(directions()).containsOnly(Direction.SENDONLY);
    }
    next.sends(octets((inCpg ? "2c 03 01" : "06 1214 01") + UID_BOTH));
    assertThat(directions()).containsOnly(Direction.SENDRECV);
    advance(GUARD - 1);
    next.expectsNothing();
    backup.drain();
    advance(1);
    next.expectsRelease(NO_ANSWER);
    backup.expectsFailure(480);
  }

  @Test
  void towardSipIOnlyTheCalleesSideCanOpenTheForwardPath() {
    between("hu-n3", "hu-n3");
    exchange.sends(TO_SIP_I);
    SipMessage invite = phone.expects("INVITE");
    phone.sends(phone.response(invite, 183).withSdp(FakePhone.AUDIO));
    exchange.expects(ACM);
    exchange.sends(octets("2c 02 01" + UID_BOTH));
    phone.accepts("INFO");
    assertThat(directions()).containsOnly(Direction.RECVONLY);
    phone.sends(enclosing(phone.response(invite, 183), "2c 03 01" + UID_BOTH));
    exchange.expects(CPG);
    assertThat(directions()).containsOnly(Direction.SENDRECV);
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void inTransitTheUidIndicatorsPass() {
    between("hu-n3", "hu-n3");
    exchange.sends(octets("01 00 2001 0a 00 02 07 05 8310039909 0a06 031304555501 7501 81 00"));
    assertThat(hex(next.expects(IAM))).contains("750181");
    next.sends(octets("06 1214 01" + UID_BOTH));
    assertThat(hex(exchange.expects(ACM))).contains("740183");
    callerClears();
  }

  /** 163 TR 75.98 §2.2.4. */
  @Test
  void theFarEndsFailureIsNotAnnouncedInTransit() {
    between("de-t-isup, announcements: [{causes: 17, play: busy-tone}]", "de-t-isup");
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    next.releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
  }

  private void bothAreReleasedAfter(int seconds, CauseValue cause) {
    advance(seconds - 1);
    exchange.expectsNothing();
    next.expectsNothing();
    advance(1);
    next.expectsRelease(cause);
    exchange.expectsRelease(cause);
  }

  private List<Direction> directions() {
    return media.open.stream().map(connection -> connection.settings.direction()).toList();
  }
}
