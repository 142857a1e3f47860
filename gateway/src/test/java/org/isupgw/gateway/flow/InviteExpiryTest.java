package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An INVITE that waits for its answer (RFC 3261 13.3.1). */
class InviteExpiryTest extends FlowTest {
  private static final String NUMBER = "+4930123456";

  @Override
  String config() {
    return CONFIG + "  - {from: core, prefix: \"112\", to: exchange}\n";
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void atItsExpiryItGets487AndTheCircuitIsReleased(boolean rings) {
    calls(invite(NUMBER, "2"));
    advance(1);
    if (rings) {
      exchange.sends(acm());
      phone.expects(180);
    }
    phone.expectsNothing();
    advance(1);
    assertThat(phone.expectsFailure(487).header("Reason")).contains("cause=102");
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
    assertThat(record().sipStatus()).isEqualTo(487);
    assertThat(record().reason()).contains("the INVITE expired before the answer (Expires: 2)");
  }

  @Test
  void oneThatHasExpiredAlreadySeizesNoCircuit() {
    phone.invites(invite(NUMBER, "0"));
    phone.expectsFailure(487);
    assertThat(record().reason()).contains("(Expires: 0)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"999999999", "4294967295", "-1", "", "1.5", "Thu, 01 Dec 1994 16:00:00 GMT"})
  void aHugeOrUnreadableValueSetsNoLimit(String expires) {
    calls(invite(NUMBER, expires));
    isAnsweredAfter(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "2"})
  void anEmergencyCallDoesNotExpire(String expires) {
    calls(invite("112", expires));
    isAnsweredAfter(20);
  }

  @Test
  void itLimitsNeitherTheCallNorAReinvite() {
    calls(invite(NUMBER, "2"));
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    phone.sends(phone.request("INVITE").with("Expires", "1").withSdp(AUDIO)).expects(200);
    phone.acks();
    advance(10);
    hangUp();
  }

  @Test
  void anAnswerThatWaitsForAPrackStands() {
    calls(invite(NUMBER, "2").with("Require", "100rel"));
    exchange.sends(acm()).sends(anm());
    SipMessage ringing = phone.expects(180);
    assertThat(ringing.header("Allow")).contains("UPDATE");
    advance(3);
    assertThat(phone.drain()).containsOnly("180");
    phone.sends(phone.request("PRACK").with("RAck", ringing.header("RSeq") + " 1 INVITE"));
    phone.expects(200);
    phone.expects(200);
    phone.acks();
    hangUp();
  }

  /** RFC 3261 13.3.1.1. */
  @Test
  void theLatest18xIsRepeatedEachMinute() {
    calls(invite(NUMBER, "180"));
    exchange.sends(acm());
    SipMessage ringing = phone.expects(180);
    advance(59);
    phone.expectsNothing();
    advance(1);
    assertThat(phone.expects(180).octets()).isEqualTo(ringing.octets());
    isAnsweredAfter(1);
  }

  private SipMessage invite(String number, String expires) {
    return phone.newInvite(number).with("Expires", expires).withSdp(AUDIO);
  }

  private void calls(SipMessage invite) {
    phone.invites(invite);
    exchange.expects(IAM);
  }

  private void isAnsweredAfter(int seconds) {
    advance(seconds);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    advance(200);
    hangUp();
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
