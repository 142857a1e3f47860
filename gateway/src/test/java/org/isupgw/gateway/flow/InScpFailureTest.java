package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.inap.ops.DetectionPoint.O_NO_ANSWER;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard, the defaults, and an SCP that says the wrong thing. */
class InScpFailureTest extends InTransitFlowTest {
  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1, guard: 5s, default: {release: 41}}
        - {prefix: "+49801", serviceKey: 11, scp: scp1, guard: 5s, default: continue}
    """;
  }

  @ParameterizedTest
  @CsvSource({"silence", "abort", "end", "error", "reject", "unreachable"})
  void aWaitingCallTakesItsDefault(String failure) {
    fail("8001234", failure);
    exchange.expectsRelease(TEMPORARY_FAILURE);
    fail("8011234", failure);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+498011234@");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(records)
        .hasSize(2)
        .allSatisfy(
            done ->
                assertThat(done.details())
                    .containsEntry("inOutcome", "default")
                    .containsKey("inFault"));
  }

  @ParameterizedTest
  @CsvSource({"8001234", "8011234"})
  void aCallerWhoseCalleeHasGoneGetsTheCalleesCause(String number) {
    connected(iam(number, "40555100"), BcsmEvent.interrupted(O_BUSY));
    callee().releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    advance(5);
    scp.expectsAbort();
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void aCallThatGoesOnOutlivesItsDialogue() {
    connected(
        FREEPHONE_IAM,
        BcsmEvent.interrupted(O_ANSWER),
        BcsmEvent.interrupted(O_NO_ANSWER).withApplicationTimer(Duration.ofSeconds(5)));
    back(acm(), CPG);
    scp.aborts();
    advance(10);
    back(anm(), ANM);
    callerHangsUp();
    assertThat(record().details()).doesNotContainKey("inOutcome");
  }

  @Test
  void resetTimerRestartsTheGuardAndActivityTestDoesNot() {
    exchangeDialsFreephone();
    advance(4);
    scp.continues(new ResetTimer(Duration.ofSeconds(60)));
    scp.continues(new ResetTimer(Duration.ofMinutes(31)))
        .expectsError(InapError.PARAMETER_OUT_OF_RANGE);
    advance(59);
    exchange.expects(ACM); // At T11, ahead of the far T7.
    scp.continues(new ActivityTest()).expectsResult();
    exchange.expectsNothing();
    advance(1);
    scp.expectsAbort();
    exchange.expectsRelease(TEMPORARY_FAILURE);
  }

  @Test
  void operationsOutOfTurnAndUnknownOnesLeaveTheCallAlone() {
    answered(BcsmEvent.notified(O_DISCONNECT));
    for (Operation early :
        List.of(
            connect(ON_SIP),
            new CollectInformation(),
            new ResetTimer(Duration.ofSeconds(1)),
            ConnectToResource.LOCAL,
            new DisconnectForwardConnection())) {
      scp.continues(early).expectsError(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    }
    scp.continues(new Continue()).expectsNothing();
    scp.dialogue().sendsRaw(new Component.Invoke(100, null, 99, null));
    scp.expectsReject(Problem.UNRECOGNIZED_OPERATION);
    advance(60);
    callerHangsUp();
    scp.expectsReport(O_DISCONNECT);
    scp.expectsEnd();
  }

  private void fail(String number, String failure) {
    if (failure.equals("unreachable")) {
      core.isup().at(HOME).pause(SCP);
      caller().sends(iam(number, "40555100"));
      return;
    }
    caller().sends(iam(number, "40555100"));
    scp.expects(InitialDP.class);
    switch (failure) {
      case "abort" -> scp.aborts();
      case "end" -> scp.ends();
      case "error" -> scp.dialogue().refuses(InapError.MISSING_CUSTOMER_RECORD);
      case "reject" -> {
        scp.dialogue().sendsRaw(new Component.Reject(1, Problem.MISTYPED_ARGUMENT));
        scp.expectsAbort();
      }
      default -> {
        advance(5);
        scp.dialogue().forgets();
      }
    }
  }
}
