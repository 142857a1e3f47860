package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an intermediate exchange passes on arrives, in every phase and in its order. */
class CarriageFlowTest extends IntermediateFlowTest {
  private static final String ENCLOSED_IAM = "01 00 2001 0a 03 02 00 05 8310039909";

  @BeforeEach
  void begin() {
    between("itu", "itu");
  }

  @Test
  void whatFollowsTheIamWaitsForItAndFollowsEachAttempt() {
    media.delay = Duration.ofMillis(100);
    exchange.sends(TO_NEXT).sends(octets(apm(1)));
    clock.advance(Duration.ofMillis(150));
    exchange.sends(octets(apm(2)));
    advance(1);
    expectsIamAndBothApms();

    next.sends(IsupMessage.of(BLO)).expects(BLA);
    next.expects(REL);
    next.sends(rlc());
    advance(1);
    expectsIamAndBothApms();
    callerClears();
    advance(1);
  }

  @Test
  void onlySoMuchIsKept() {
    media.delay = Duration.ofMillis(100);
    exchange.sends(TO_NEXT);
    for (int i = 0; i < 40; i++) {
      exchange.sends(octets(apm(i)));
    }
    advance(1);
    assertThat(next.drainAndFollow()).startsWith(IAM).hasSize(17);
    callerClears();
    advance(1);
  }

  @Test
  void beforeTheAcmAMessageGoesToASipICallerInA183() {
    callFromSipI(phone.newInvite("+4930123456"));
    next.sends(octets(apm(1)));
    assertThat(hex(phone.expects(183))).isEqualTo(apm(1));
    phone.sends(enclosing(phone.request("INFO"), apm(2))).expects(200);
    assertThat(hex(next.expects(APM))).isEqualTo(apm(2));
    phone.cancels();
    next.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void the183IsReliableIfTheCallerCanAndTheAnswerFollowsIt() {
    callFromSipI(phone.newInvite("+4930123456").with("Supported", "100rel"));
    next.sends(octets(apm(1))).sends(octets("07 1614 00"));
    SipMessage progress = phone.expects(183);
    assertThat(hex(progress)).contains(apm(1));
    phone.expectsNothing();
    String rack = progress.header("RSeq") + " " + progress.header("CSeq");
    phone.sends(phone.request("PRACK").with("RAck", rack).withSdp(FakePhone.AUDIO)).expects(200);
    phone.expects(200);
    phone.acks();
    phone.hangsUp();
    next.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void theAnswerKeepsItsPlaceAmongTheInfos() {
    callFromSipI(phone.newInvite("+4930123456"));
    next.sends(acm());
    phone.expects(180);
    next.sends(octets(apm(1))).sends(octets(apm(2))).sends(anm()).sends(octets(apm(3)));
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(apm(1));
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(apm(2));
    phone.expects(200);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(apm(3));
    acksAndHangsUp();
  }

  @Test
  void theAnswerWaitsOnlyTwoSecondsForAnInfo() {
    callFromSipI(phone.newInvite("+4930123456"));
    next.sends(acm());
    phone.expects(180);
    next.sends(octets(apm(1))).sends(anm());
    SipMessage info = phone.expects("INFO");
    clock.advance(Duration.ofMillis(1900));
    assertThat(phone.drain()).containsOnly("INFO");
    clock.advance(Duration.ofMillis(100));
    phone.expects(200);
    phone.sends(phone.response(info, 200));
    acksAndHangsUp();
  }

  @Test
  void aSipICalleesMessageInA183IsNoAcmAndItsReplyWaitsForTheDialog() {
    exchange.sends(TO_SIP_I).sends(octets(apm(1)));
    SipMessage invite = phone.expects("INVITE");
    phone.expectsNothing();
    SipMessage progress = enclosing(phone.response(invite, 183), apm(2));
    phone.sends(progress).sends(progress);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(apm(1));
    assertThat(hex(exchange.expects(APM))).isEqualTo(apm(2));
    exchange.expectsNothing();
    phone.sends(enclosing(phone.request("INFO"), apm(3))).expects(200);
    assertThat(hex(exchange.expects(APM))).isEqualTo(apm(3));
    phone.replies(180);
    exchange.expects(ACM);
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void theByeDoesNotOvertakeWhatWaits() {
    answeredBy(phone, TO_SIP_I);
    exchange.sends(octets(apm(1))).sends(IsupMessage.of(PRI));
    exchange.releases(NORMAL_CLEARING);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(apm(1));
    assertThat(hex(phone.accepts("INFO"))).isEqualTo("4200");
    phone.accepts("BYE");
  }

  private void callFromSipI(SipMessage invite) {
    phone.invites(enclosing(invite, ENCLOSED_IAM));
    next.expects(IAM);
  }

  private void acksAndHangsUp() {
    phone.sends(phone.request("ACK").withSdp(FakePhone.AUDIO));
    phone.hangsUp();
    next.expectsRelease(NORMAL_CLEARING);
  }

  private void expectsIamAndBothApms() {
    next.expects(IAM);
    assertThat(hex(next.expects(APM))).isEqualTo(apm(1));
    assertThat(hex(next.expects(APM))).isEqualTo(apm(2));
  }

  /** Of context 1, which is not for us. */
  private static String apm(int data) {
    return "410178048180c0%02x00".formatted(data);
  }
}
