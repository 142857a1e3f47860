package org.isupgw.gateway.flow;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.exchange.Messages;
import org.junit.jupiter.api.Test;

class ContinuityFlowTest extends TrunkFlowTest {
  @Override
  String config() {
    return withKeys("etsi-v2", "continuityCheck: true", "hunting: ascending");
  }

  @Test
  void q784_6_1_1_and_4_theLoopStaysAndNoInviteGoesUntilTheCot() {
    exchange.sends(asking(ContinuityCheck.THIS_CIRCUIT));
    advance(10);
    assertThat(media.loops).hasSize(1);
    assertThat(media.open).isEmpty();
    phone.expectsNothing();
    exchange.sends(cot(true));
    assertThat(media.loops).isEmpty();
    phone.expects("INVITE");
    phone.replies(100);
    advance(4);
    exchange.expectsNothing();
    advance(1);
    exchange.expects(ACM); // T11 counts from the IAM, as the far T7 does.
    phoneCompletes(ANM);
    assertThat(record().setupTime()).isEqualTo(START);
  }

  @Test
  void q784_6_1_2_aCheckOnAPreviousCircuitNeedsNoLoopAndLosesNoDigit() {
    exchange.sends(asking(ContinuityCheck.PREVIOUS_CIRCUIT));
    exchange.sends(IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent("7")));
    assertThat(media.loops).isEmpty();
    phone.expectsNothing();
    exchange.sends(cot(true));
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+49301234567@");
    phoneCompletes(CON);
  }

  @Test
  void q784_6_1_3_theCallerClearsDuringTheCheck() {
    exchange.sends(asking(ContinuityCheck.THIS_CIRCUIT)).releases(NORMAL_CLEARING);
    assertThat(record()).extracting("called", "cause").containsExactly("+4930123456", 16);
  }

  @Test
  void q784_6_1_5_aFailedCheckLeavesARecordAndTheRecheckGetsALoop() {
    exchange.sends(asking(ContinuityCheck.THIS_CIRCUIT)).sends(cot(false));
    assertThat(record().reason()).contains("continuity check failed");
    assertThat(media.loops).isEmpty();
    exchange.sends(IsupMessage.of(CCR));
    assertThat(media.loops).hasSize(1);
    exchange.releases(CauseValue.NORMAL_UNSPECIFIED);
  }

  @Test
  void q784_6_1_1_and_4_ourCotFollowsTheToneAndTheConnection() {
    media.delay = ofSeconds(1);
    phone.invites("+4930123456");
    Indicators<NatureOfConnection> nature =
        exchange.expects(IAM).get(NATURE_OF_CONNECTION).orElseThrow();
    assertThat(nature.get(NatureOfConnection.CONTINUITY_CHECK))
        .isEqualTo(ContinuityCheck.THIS_CIRCUIT);
    assertThat(media.open).isEmpty();
    toneReturns();
    exchange.expectsNothing();
    advance(1);
    assertThat(exchange.expects(COT)).isEqualTo(cot(true));
    exchange.sends(Messages.acm().as(CON));
    assertThat(phone.expects(200).audio().port()).isEqualTo(20001);
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void q784_6_2_4_aFailedCheckMovesTheCallAndTheCircuitIsRechecked() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    advance(2);
    assertThat(exchange.expects(COT)).isEqualTo(cot(false));
    exchange.expects(IAM);
    toneReturns();
    assertThat(exchange.expects(COT)).isEqualTo(cot(true));
    exchangeIsBusy();
    assertThat(record().cic()).isEqualTo(2);
    advance(5);
    exchange.expects(CCR);
    assertThat(exchange.cic).isEqualTo(new Cic(1));
    toneReturns();
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
  }

  @Test
  void q784_1_4_2_theOperatorChecksACircuit() {
    assertThat(core.isup().trunkGroup("exchange").checkContinuity(List.of(new Cic(2)))).hasSize(1);
    exchange.expects(CCR);
    assertThat(media.checks.keySet()).extracting("timeslot").containsExactly(2);
    toneReturns();
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
  }

  private void toneReturns() {
    assertThat(media.checks).hasSize(1);
    media.checks.values().iterator().next().run();
  }

  private static IsupMessage asking(ContinuityCheck check) {
    return iam("30123456", "40555100")
        .with(
            NATURE_OF_CONNECTION,
            NatureOfConnection.EMPTY.with(NatureOfConnection.CONTINUITY_CHECK, check));
  }

  private static IsupMessage cot(boolean successful) {
    return IsupMessage.of(COT).with(CONTINUITY, successful);
  }
}
