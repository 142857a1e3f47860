package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.anm;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same INVITE on a second branch gets 482 (RFC 3261 8.2.2.2). */
class MergedInviteTest extends FlowTest {
  private static final String NUMBER = "+4930123456";

  private int branches;

  @Test
  void beforeTheAnswerNeitherItNorItsCancelTouchesTheCall() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    copyIsRefused();
    exchange.sends(anm());
    phone.expects(200);
    // The ACK of the 482 is not that of the 200.
    copyIsRefused();
    advance(1);
    phone.expects(200);
    phone.acks();
    hangUp();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void afterTheAnswerOnlyARepetitionIsPassedOver(int seconds) {
    answeredByTheExchange(NUMBER);
    advance(seconds);
    copyIsRefused();
    phone.sends(phone.invite).expectsNothing();
    hangUp();
  }

  @Test
  void anAdoptedCallKnowsItsBranch() {
    answeredByTheExchange(NUMBER);
    kill();
    restart();
    phone.accepts("OPTIONS");
    copyIsRefused();
    phone.sends(phone.invite).expectsNothing();
    hangUp();
  }

  @Test
  void afterTheEndOfAShortCall() {
    answeredByTheExchange(NUMBER);
    hangUp();
    advance(31);
    copyIsRefused();
    assertThat(records).hasSize(1);
  }

  @Test
  void afterAFailureForAsLongAsItsTransactionLives() {
    phone.invites(NUMBER);
    isBusy();
    copyIsRefused();
    advance(6);
    phone.invites(copy());
    isBusy();
  }

  @Test
  void aProxyMayTryAnotherNumberAfterAFailure() {
    phone.invites(NUMBER);
    isBusy();
    phone.invites(copy().withStartLine("INVITE sip:+4930999@127.0.0.1 SIP/2.0"));
    isBusy();
  }

  @Test
  void aHigherCseqIsANewRequest() {
    phone.invites(NUMBER);
    isBusy();
    phone.invites(copy().with("CSeq", "2 INVITE"));
    isBusy();
  }

  private void copyIsRefused() {
    SipMessage first = phone.invite;
    phone.sends(copy()).settle.run();
    SipMessage refusal = phone.inbox.remove();
    assertThat(refusal.status()).isEqualTo(482);
    assertThat(refusal.header("Via")).isEqualTo(phone.invite.header("Via"));
    assertThat(phone.sends(phone.sameTransaction("CANCEL")).expects(200).method())
        .isEqualTo("CANCEL");
    phone.sends(phone.sameTransaction("ACK").with("To", refusal.header("To"))).expectsNothing();
    exchange.expectsNothing();
    phone.invite = first;
  }

  private SipMessage copy() {
    return phone.invite.with("Via", "SIP/2.0/UDP 127.0.0.2:5080;branch=z9hG4bKcopy" + ++branches);
  }

  private void isBusy() {
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
