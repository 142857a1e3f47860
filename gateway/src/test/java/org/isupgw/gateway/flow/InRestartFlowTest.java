package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.db.RecordType;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.LegId;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;

/** An answered IN call outlives the process, and its dialogue does not. */
class InRestartFlowTest extends InTransitFlowTest {
  private static final BcsmEvent CALLEE_LEAVES =
      BcsmEvent.interrupted(O_DISCONNECT).withLeg(LegId.CALLED);

  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1, default: {release: 41}, interactions: {suspend: 10s}}
    """;
  }

  @Test
  void aMonitoredCallGoesOnAndItsDialogueIsAborted() {
    answeredWith(CALLEE_LEAVES);
    restartAfter(10);
    scp.expectsAbort();

    advance(19);
    callee().sends(rel(NORMAL_CLEARING));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(RLC, REL);
    caller().sends(rlc());
    assertThat(record().type()).isEqualTo(RecordType.FINAL);
    assertThat(record().durationMs()).isEqualTo(30_000);
    assertThat(record().details())
        .containsEntry("inOutcome", "default")
        .containsEntry("inFault", "the dialogue with scp1 ended with a restart of the gateway");
    assertThat(record().details().get("leg1"))
        .contains("answerTime=2026-03-01T10:00:00.000Z releaseTime=2026-03-01T10:00:30.000Z");
  }

  @Test
  void aCallThatWaitsForAnInstructionGetsTheTriggersDefault() {
    answeredWith(CALLEE_LEAVES);
    callee().releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    scp.continues(interrupting(O_ANSWER), connect(ON_ISUP));
    exchange.expects(IAM);
    callee().sends(acm()).sends(anm());
    exchange.drain();
    scp.expectsReport(O_ANSWER);
    restartAfter(3);

    scp.expectsAbort();
    expectsReleases(TEMPORARY_FAILURE);
    assertThat(record().details()).containsEntry("inOutcome", "default");
  }

  @Test
  void aCallWhoseDialogueHadEndedHasNoFaultAndItsSuspensionRunsOn() {
    answeredWith();
    callee().sends(IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK));
    restartAfter(4);

    advance(4);
    exchange.expectsNothing();
    advance(1);
    expectsReleases(RECOVERY_ON_TIMER_EXPIRY);
    assertThat(record().details()).doesNotContainKey("inOutcome");
  }

  /** Only an end exchange runs T2, and an SSP has the duties of one. */
  @Test
  void anAdoptedCallIsStillControlledHere() {
    answeredWith();
    restartAfter(4);

    callee().sends(IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.SUBSCRIBER)).expects(SUS);
    advance(180);
    expectsReleases(RECOVERY_ON_TIMER_EXPIRY);
  }

  private void answeredWith(BcsmEvent... events) {
    connected(FREEPHONE_IAM, events);
    back(acm(), CPG);
    back(anm(), ANM);
  }

  /** It takes a second more until the SCP has heard. */
  private void restartAfter(int seconds) {
    advance(seconds);
    kill();
    restart();
    reachScp();
    advance(1);
  }

  private void expectsReleases(CauseValue cause) {
    for (int leg = 0; leg < 2; leg++) {
      assertThat(exchange.expects(REL).get(CAUSE).orElseThrow().value()).isEqualTo(cause);
      exchange.sends(rlc());
    }
  }
}
