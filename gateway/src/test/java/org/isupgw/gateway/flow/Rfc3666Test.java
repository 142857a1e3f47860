package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/**
 * The gateway's part of the flows of RFC 3666, with {@code phone} in the place of Proxy 1. Flow 4.1
 * is in {@link Rfc3666BridgeTest}; 2.2, 2.4, 3.3 and 4.2 have no ISUP side.
 */
class Rfc3666Test extends FlowTest {
  private static final String BOB = "+4930123456";
  private static final String PROXY = "<sip:127.0.0.2:5080;lr>";
  private static final IsupMessage CALL = iam("30123456", "40555100");
  private static final IsupMessage EARLY_ACM = acm().with(BACKWARD_CALL, BackwardCall.EMPTY);

  @Test
  void section_2_1_successfulSipToIsupCall() {
    backup.invites(backup.newInvite(BOB).withSdp(AUDIO)); // This flow is over TCP.
    assertThat(exchange.expects(IAM).get(CALLED_NUMBER).orElseThrow().digits())
        .isEqualTo("30123456");
    hearsTheExchange(backup);
    isAnsweredAndHangsUp(backup);
  }

  @Test
  void section_2_3_overflowAsTheGatewayThatIsFull() {
    exchange.on(1).sends(IsupMessage.of(MessageType.BLO)).expects(MessageType.BLA);
    exchange.on(2).sends(IsupMessage.of(MessageType.BLO)).expects(MessageType.BLA);
    proxyInvites();
    phone.expectsFailure(503);
    assertThat(record().cause()).isEqualTo(34);
  }

  @Test
  void section_2_3_overflowAsTheGatewayThatTakesTheCall() {
    proxyInvites();
    assertThat(exchange.expects(IAM).get(CALLING_NUMBER).orElseThrow().digits())
        .isEqualTo("40555100");
    assertThat(hearsTheExchange(phone).header("Record-Route")).isEqualTo(PROXY);
    isAnsweredAndHangsUp(phone);
  }

  @Test
  void section_2_5_treatmentFromThePstn() {
    proxyInvites();
    exchange.expects(IAM);
    hearsTheExchange(phone);
    advance(10);
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record()).extracting("sipStatus", "answerTime").containsExactly(487, null);
  }

  @Test
  void section_2_6_releaseWithCauseFromThePstn() {
    proxyInvites();
    exchange.expects(IAM);
    exchange.releases(UNALLOCATED_NUMBER);
    assertThat(phone.expectsFailure(404).header("Reason")).startsWith("Q.850;cause=1;");
  }

  /** The example has cause 18; RFC 3398 7.2.8, which is the rule, has 19. */
  @Test
  void section_2_7_anmTimeout() {
    proxyInvites();
    exchange.expects(IAM);
    hearsTheExchange(phone);
    advance(89);
    exchange.expectsNothing();
    advance(1);
    assertThat(exchange.expects(REL).get(CAUSE).orElseThrow().value().value()).isEqualTo(19);
    exchange.sends(rlc());
    phone.expects(183);
    phone.expectsFailure(480);
  }

  @Test
  void section_3_1_successfulPstnToSipCall() {
    rings();
    bobAnswers();
    exchange.expects(ANM);
    aliceHangsUp();
  }

  /** The example is ANSI's, with ANM; its text names CON for ETSI. */
  @Test
  void section_3_2_fastAnswer() {
    exchangeCalls(CALL).replies(100);
    bobAnswers();
    exchange.expects(CON);
    aliceHangsUp();
  }

  @Test
  void section_3_4_sipErrorMappedToRel() {
    exchangeCalls(CALL).refuses(604);
    exchange.expectsRelease(UNALLOCATED_NUMBER);
  }

  @Test
  void section_3_5_sipBusyMappedToRel() {
    exchangeCalls(CALL).replies(100).refuses(600);
    assertThat(exchange.expectsRelease(USER_BUSY).location()).isEqualTo(Location.USER);
  }

  /**
   * Unlike the example's gateway, ours plays no busy tone. It releases as in 3.5, and the exchange
   * that interworks plays the busy tone for that cause.
   */
  @Test
  void section_3_6_busyAfterInterworkingIsReleasedWithoutATone() {
    exchangeCalls(CALL.with(FORWARD_CALL, ForwardCall.EMPTY.with(ForwardCall.INTERWORKING, true)));
    phone.replies(100).refuses(600);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void section_3_7_acmTimeout() {
    exchangeCalls(CALL).replies(100);
    advance(14);
    phone.expectsNothing();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("CANCEL");
    assertThat(record()).extracting("releasedBy", "alertTime").containsExactly("caller", null);
  }

  /** Without a provisional response there is no CANCEL (RFC 3261 9.1). */
  @Test
  void section_3_8_acmTimeoutWithAStatelessProxy() {
    exchangeCalls(CALL);
    advance(14);
    assertThat(phone.drain()).hasSize(4).containsOnly("INVITE");
    exchange.releases(RECOVERY_ON_TIMER_EXPIRY);
    advance(60);
    assertThat(phone.drain()).containsOnly("INVITE");
    assertThat(record().cause()).isEqualTo(102);
  }

  @Test
  void section_3_9_callerAbandonment() {
    rings();
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("CANCEL").header("Via")).isEqualTo(phone.invite.header("Via"));
    phone.refuses(487);
  }

  @Test
  void section_3_9_anAnswerAfterTheReleaseGetsAckAndBye() {
    rings();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("CANCEL");
    bobAnswers();
    assertThat(phone.accepts("BYE").header("Route")).isEqualTo(PROXY);
  }

  private void proxyInvites() {
    phone.invites(
        phone
            .newInvite(BOB)
            .plus("Via", "SIP/2.0/UDP 127.0.0.8:5060;branch=z9hG4bKalice")
            .with("Record-Route", PROXY)
            .withSdp(AUDIO));
  }

  /** ACM and 183, after which the voice goes toward the caller only. */
  private SipMessage hearsTheExchange(FakePhone caller) {
    exchange.sends(EARLY_ACM);
    SipMessage progress = caller.expects(183);
    assertThat(progress.headers("Via")).isEqualTo(caller.invite.headers("Via"));
    assertThat(progress.audio().port()).isEqualTo(20000 + exchange.cic.value());
    assertVoice(Direction.SENDONLY);
    return progress;
  }

  private void isAnsweredAndHangsUp(FakePhone caller) {
    exchange.sends(anm());
    caller.expects(200);
    caller.acks();
    assertVoice(Direction.SENDRECV);
    caller.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private FakePhone exchangeCalls(IsupMessage first) {
    exchange.sends(first);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:" + BOB + "@");
    return phone;
  }

  private void rings() {
    exchangeCalls(CALL).replies(100);
    exchange.expectsNothing();
    phone.replies(180);
    assertThat(CallProgress.isAlerting(exchange.expects(ACM))).isTrue();
    assertVoice(Direction.RECVONLY);
  }

  private void bobAnswers() {
    SipMessage ok =
        phone
            .response(phone.invite, 200)
            .with("Record-Route", PROXY)
            .with("Contact", "<sip:bob@127.0.0.8>");
    SipMessage ack = phone.sends(ok.withSdp(AUDIO)).expects("ACK");
    assertThat(ack.requestUri()).isEqualTo("sip:bob@127.0.0.8");
    assertThat(ack.header("Route")).isEqualTo(PROXY);
  }

  private void aliceHangsUp() {
    assertVoice(Direction.SENDRECV);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").header("Route")).isEqualTo(PROXY);
  }

  /** As the RTP side sees it. */
  private void assertVoice(Direction direction) {
    assertThat(media.connection().settings.direction()).isEqualTo(direction);
  }
}
