package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.MESSAGE_TYPE_NOT_IMPLEMENTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.PROTOCOL_ERROR;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a SIP-I peer encloses meets an intermediate exchange. Clauses are of 163 TR 75.98. */
class SipITransitTest extends IntermediateFlowTest {
  private static final String BUSY_WITH_DUAL_HOMING = "0c 02 04 02 8091 f80181 00";

  /** 6.10.2 b. */
  @Test
  void anEnclosedHopCounterIsCountedDown() {
    between("de-t-isup", "de-t-isup");
    invitesWith("3d0105");
    assertThat(next.expects(IAM).get(HOP_COUNTER)).contains(4);
    phone.cancels();
    next.expectsRelease(NORMAL_CLEARING);
  }

  /** 6.10.2 a. */
  @Test
  void oneThatRunsOutEndsTheCallWith25() {
    between("de-t-isup", "de-t-isup");
    invitesWith("3d0101");
    assertThat(hex(phone.expects(483))).isEqualTo("0c0200028399");
    next.expectsNothing();
  }

  /** 2.8.5. */
  @Test
  void dualHomingTakesTheSecondWay() {
    between("de-t-isup", "de-t-isup");
    exchange.sends(iam("+4980123456", "+4940555100"));
    refusesWithDualHoming();
    next.expects(IAM);
    callerClears();
  }

  @Test
  void aSecondIndicationIsDropped() {
    between("de-t-isup", "de-t-isup");
    exchange.sends(iam("+4990123456", "+4940555100"));
    next.expects(IAM);
    next.sends(octets(BUSY_WITH_DUAL_HOMING)).expects(RLC);
    refusesWithDualHoming();
    assertThat(exchange.expects(REL).has(DUAL_HOMING)).isFalse();
    exchange.sends(rlc());
    assertThat(record().cause()).isEqualTo(USER_BUSY.value());
  }

  /** §2.9.5.3: release; discard the IAM; pass on, which Q.767 cannot. */
  @ParameterizedTest
  @CsvSource({"etsi-v2, 83, 83e37d", "de-t-isup, 89, 83ef", "q767, 80, 87e37d"})
  void anUnknownParameterInTheIamEndsTheCallIfItsInstructionSaysSo(
      String profile, String instruction, String cause) {
    between("etsi-v2", profile);
    invitesWith("7d0122 39027d" + instruction);
    assertThat(hex(phone.expects(500))).endsWith(cause);
    next.expectsNothing();
    assertThat(record().reason()).contains("IAM with an unknown parameter");
  }

  @Test
  void withTransitInterpretationItPasses() {
    between("etsi-v2", "etsi-v2");
    invitesWith("7d0122 39027d82");
    assertThat(hex(next.expects(IAM))).contains("7d0122");
    phone.cancels();
    next.expectsRelease(NORMAL_CLEARING);
  }

  @ParameterizedTest
  @CsvSource({
    "7e0138018d00, 2f02000383e17e",
    "7e00, 2f02000383e17e",
    "2c02017d012239027d8d00, 2f02000383ee7d"
  })
  void thePeerIsToldOfWhatIsDiscarded(String message, String confusion) {
    between("etsi-v2", "etsi-v2");
    answeredBy(phone, TO_SIP_I);
    phone.sends(enclosing(phone.request("INFO"), message)).expects(200);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(confusion);
    exchange.expectsNothing();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void anUnknownMessageCanReleaseTheCall() {
    between("etsi-v2", "etsi-v2");
    answeredBy(phone, TO_SIP_I);
    phone.sends(enclosing(phone.request("INFO"), "7e0138018300")).expects(200);
    exchange.expectsRelease(MESSAGE_TYPE_NOT_IMPLEMENTED);
    assertThat(hex(phone.accepts("BYE"))).isEqualTo("0c02000383e17e");
  }

  @Test
  void anAcmThatIsToBeDiscardedReleasesWith111() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_SIP_I);
    SipMessage invite = phone.expects("INVITE");
    phone.sends(enclosing(phone.response(invite, 180), "06 1614 01 7d0122 39027d89 00"));
    exchange.expectsRelease(PROTOCOL_ERROR);
    phone.accepts("CANCEL");
    phone.refuses(487);
  }

  private void invitesWith(String parameters) {
    String iam = "01 00 2001 0a 03 02 07 05 8310039909" + parameters + "00";
    phone.invites(enclosing(phone.newInvite("+4930999"), iam));
  }

  private void refusesWithDualHoming() {
    SipMessage invite = phone.expects("INVITE");
    phone.sends(enclosing(phone.response(invite, 486), BUSY_WITH_DUAL_HOMING));
    phone.expects("ACK");
  }
}
