package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.junit.jupiter.api.Test;

/** Calls of the old member of a pair that the new one hears of only while it runs. */
class StrayFlowTest extends TakeoverFlowTest {
  @Test
  void itsCalleeGetsAByeAndTheNextCallOnItsCircuitGoesOn() {
    partition();
    answeredBy(phone, iam("30123456", "40555100"));
    String stray = phone.invite.callId();
    takeOver();
    assertThat(exchange.reset).contains(1);
    answeredBy(phone, iam("30123457", "40555100"));

    handOverStrays();

    var bye = phone.accepts("BYE");
    assertThat(bye.callId()).isEqualTo(stray);
    assertThat(bye.header("Reason")).contains("cause=41");
    exchange.expectsNothing();
    assertThat(media.open).hasSize(1);
    hangUp();
  }

  @Test
  void itsCallerGetsAByeOnceHoweverOftenItIsHandedOver() {
    partition();
    answeredByTheExchange(NUMBER);
    takeOver();
    handOverStrays();
    handOverStrays();
    phone.accepts("BYE");
  }

  @Test
  void aCallerWhoStillHearsItRingIsRefused() {
    partition();
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    takeOver();
    handOverStrays();
    phone.expectsFailure(503);
  }

  @Test
  void aDialogThatWasAdoptedIsLeftAlone() {
    answeredByTheExchange(NUMBER);
    partition();
    takeOver();
    phone.accepts("OPTIONS");
    assertThat(oldMembersCalls).hasSize(1);
    handOverStrays();
    phone.expectsNothing();
    hangUp();
  }

  @Test
  void soIsOneThatTheRepetitionOfItsInviteHasBegunHere() {
    partition();
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(anm());
    takeOver();
    phone.drain();
    phone.invites(phone.invite);
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    assertThat(oldMembersCalls).hasSize(1);
    handOverStrays();
    phone.expectsNothing();
    hangUp();
  }

  @Test
  void theRequestsOfItsPeerGet481() {
    partition();
    answeredByTheExchange(NUMBER);
    takeOver();
    phone.sends(phone.request("INVITE").withSdp(FakePhone.AUDIO)).expectsFailure(481);
    phone.sends(phone.request("BYE")).expects(481);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
