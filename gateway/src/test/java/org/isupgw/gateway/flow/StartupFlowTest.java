package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import java.util.List;
import org.isupgw.call.Startup;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** New calls that arrive before the link, the resets or the media gateway of a start are ready. */
class StartupFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final IsupMessage CALL = iam("30123456", "40555100");

  @Override
  String config() {
    return CONFIG
        .replace(
            "sip:\n",
            "  - {name: far, pointCode: 200, profile: etsi-v2, circuits: [{cics: 5}]}\nsip:\n")
        .replace("routes:\n", "routes:\n  - {from: exchange, prefix: \"+4969\", to: far}\n");
  }

  @BeforeEach
  void aProcessStarts() {
    kill();
    starts();
  }

  @Test
  void anInviteWaitsForTheLinkTheResetAndTheMediaGateway() {
    phone.invites(NUMBER);
    millis(500);
    phone.sends(phone.invite).expects(100);
    linkAndResets();
    millis(500);
    exchange.expectsNothing();
    phone.expectsNothing();

    mediaGatewayUp();

    exchange.expects(IAM);
    assertThat(counters.named("restart.held")).hasValue(1);
    callerGivesUp();
    assertThat(records).hasSize(1);
  }

  @Test
  void oneThatIsCancelledMeanwhileSeizesNothing() {
    phone.invites(NUMBER);
    phone.cancels();
    linkAndResets();
    mediaGatewayUp();
    assertThat(record().sipStatus()).isEqualTo(487);
  }

  @Test
  void itWaitsNoLongerThanTheStartLasts() {
    millis(1500);
    phone.invites(NUMBER);
    millis(495);
    phone.expectsNothing();
    millis(5);
    phone.expectsFailure(503);
    assertThat(record().cause()).isEqualTo(34);
    phone.invites(NUMBER);
    phone.expectsFailure(503);
  }

  @Test
  void nothingWaitsForCircuitsThatAreMerelyBusyOrBlocked() {
    linkAndResets();
    mediaGatewayUp();
    for (int cic : List.of(1, 2)) {
      exchange.on(cic).sends(IsupMessage.of(BLO)).drain();
    }
    phone.invites(NUMBER);
    phone.expectsFailure(503);
  }

  @Test
  void theNextProcessRefusesOneThatWasWaiting() {
    phone.invites(NUMBER);
    kill();
    restart();
    phone.expectsFailure(503);
  }

  @Test
  void thoseThatWaitAreBounded() {
    for (int i = 0; i < Startup.MOST_HELD; i++) {
      phone.invites(NUMBER);
    }
    phone.invites(NUMBER);
    phone.expectsFailure(503);
    advance(2);
    assertThat(records).hasSize(Startup.MOST_HELD + 1);
    advance(70);
    assertThat(phone.drain()).containsOnly("503");
  }

  @Test
  void anIamThatTheNetworkHasKeptIsTakenAndItsCircuitIsResetAfterTheCall() {
    exchange.resume(core.isup());
    exchange.on(1).sends(CALL);
    millis(50);
    exchange.acknowledgeResets();
    assertThat(exchange.reset).containsExactly(2, 5);
    phone.expectsNothing();

    mediaGatewayUp();

    calleeAnswersAndHangsUp();
    advance(1);
    exchange.expects(RSC);
    assertThat(exchange.cic.value()).isEqualTo(1);
    exchange.sends(rlc());
  }

  @Test
  void aTransitCallWaitsForTheResetOfItsWayOn() {
    mediaGatewayUp();
    exchange.resume(core.isup());
    exchange.on(1).sends(iam("69111", "40555100"));
    millis(50);
    exchange.acknowledgeResets();
    millis(5);
    exchange.expects(IAM);
    assertThat(exchange.cic.value()).isEqualTo(5);
    exchange.releases(NORMAL_CLEARING);
    exchange.expectsRelease(NORMAL_CLEARING);
    advance(1);
    exchange.acknowledgeResets();
  }

  @Test
  void anIamIsReleasedIfItsMediaGatewayDoesNotComeUp() {
    linkAndResets();
    exchange.on(1).sends(CALL);
    millis(1945);
    exchange.expectsNothing();
    millis(5);
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(record().reason()).endsWith("the circuit's media gateway is not up");
    assertThat(record().called()).isEqualTo(NUMBER);
  }

  @Test
  void anIamThatMayHaveOvertakenTheGraIsNotLeftToItsT7() {
    iamMeetsTheGroupReset();
    millis(999);
    exchange.expectsNothing();
    millis(1);
    exchange.expects(RSC);
    assertThat(exchange.cic.value()).isEqualTo(2);
    exchange.sends(rlc());
  }

  @Test
  void theRepeatAttemptOnThatCircuitIsNotReset() {
    iamMeetsTheGroupReset();
    exchange.on(2).sends(CALL);
    calleeAnswersAndHangsUp();
  }

  private void iamMeetsTheGroupReset() {
    mediaGatewayUp();
    exchange.resume(core.isup());
    millis(50);
    assertThat(exchange.drain()).containsExactly(GRS, RSC);
    exchange.on(2).sends(CALL);
    exchange
        .on(1)
        .sends(IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(1, i -> false)));
    exchange.on(5).sends(rlc());
    phone.expectsNothing();
  }

  private void calleeAnswersAndHangsUp() {
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.requestUri()).contains(NUMBER);
    phone.answers();
    exchange.expects(CON);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private void callerGivesUp() {
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private void starts() {
    standBy(config());
    open(false);
    core.calls().startup().begin();
  }

  private void linkAndResets() {
    exchange.resume(core.isup());
    millis(50);
    exchange.acknowledgeResets();
  }

  private void mediaGatewayUp() {
    core.isup().setMediaGatewayUp("mg1", true);
    millis(5);
  }

  private void millis(int ms) {
    clock.advance(Duration.ofMillis(ms));
  }
}
