package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.LPA;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_CCR;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.CHECKING;
import static org.isupgw.isup.circuit.Phase.CHECK_PASSED;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.LOOPED;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;
import static org.isupgw.isup.profile.IsupTimer.T27;
import static org.isupgw.isup.profile.IsupTimer.T36;
import static org.isupgw.isup.profile.IsupTimer.T8;

import java.util.Objects;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;

/** Continuity checks that the far exchange makes (Q.767 D.2.1.8). */
final class IncomingCheck {
  private IncomingCheck() {}

  static void declare(Transitions table) {
    table
        .in(INCOMING)
        .may(COT, IncomingCheck::reportInCall, AWAITING_CCR)
        .on(T8, IncomingCheck::noReport, AWAITING_RLC);
    table
        .in(IDLE, RESERVED, AWAITING_CCR, LOOPED, CHECK_PASSED, AWAITING_RECHECK)
        .on(CCR, IncomingCheck::loop, LOOPED);
    table.in(LOOPED, CHECK_PASSED).on(COT, IncomingCheck::report, CHECK_PASSED, AWAITING_CCR);
    table.in(AWAITING_CCR, LOOPED, CHECK_PASSED).on(REL, CallRelease::acknowledge, IDLE);
    table
        .in(AWAITING_CCR)
        .on(T27, circuit -> Reset.because(circuit, "no CCR within T27"), RESETTING);
    table
        .in(LOOPED)
        .on(T36, circuit -> Reset.because(circuit, "no COT or REL within T36"), RESETTING);
    table
        .in(CHECK_PASSED)
        .on(T36, circuit -> Reset.because(circuit, "no REL within T36"), RESETTING);
    // A call comes before a test, whichever end is testing.
    table
        .in(AWAITING_CCR, LOOPED, CHECK_PASSED, CHECKING, AWAITING_RECHECK)
        .on(IAM, IncomingCheck::giveWay, IDLE, INCOMING, AWAITING_RLC);
    table.in(AWAITING_ACM).ignore(CCR);
    table
        .in(AWAITING_ANM, ADDRESS_COMPLETE, ANSWERED)
        .stay(CCR, IncomingCheck::requestDuringCall)
        .may(COT, IncomingCheck::reportDuringCall, RESETTING);
  }

  static void beginIfAsked(Circuit circuit, IsupMessage iam) {
    ContinuityCheck asked = askedBy(iam);
    if (asked == ContinuityCheck.THIS_CIRCUIT) {
      circuit.checkPoint.loop();
    } else if (asked != ContinuityCheck.PREVIOUS_CIRCUIT) {
      return;
    }
    circuit.start(T8);
  }

  static ContinuityCheck askedBy(IsupMessage iam) {
    return iam.get(NATURE_OF_CONNECTION).orElseThrow().get(NatureOfConnection.CONTINUITY_CHECK);
  }

  private static void noReport(Circuit circuit) {
    CauseValue cause = circuit.profile().lostCircuitCause();
    CallRelease.bothWays(circuit, circuit.group.refusal(cause, "no COT within T8"));
  }

  private static void giveWay(Circuit circuit, IsupMessage iam) {
    circuit.enter(IDLE);
    CallSetup.offer(circuit, iam);
  }

  /** Whether an incoming call waits for its COT. */
  static boolean isPending(Circuit circuit) {
    return circuit.isRunning(T8);
  }

  static void loop(Circuit circuit, IsupMessage ccr) {
    CallRelease.drop(circuit, true, "the far exchange checks the continuity of " + circuit);
    circuit.checkPoint.loop();
    if (circuit.profile().allows(LPA) && circuit.bearerAvailable()) {
      circuit.send(LPA);
    }
    circuit.start(T36);
  }

  private static void reportInCall(Circuit circuit, IsupMessage cot) {
    if (!cot.get(CONTINUITY).orElseThrow()) {
      IsupMessage rel = circuit.group.rel(circuit.profile().lostCircuitCause());
      CallRelease.tellReleased(circuit, new Release(rel, true, "the continuity check failed"));
      awaitRecheck(circuit);
    } else if (circuit.stop(T8)) {
      circuit.checkPoint.detach();
      Objects.requireNonNull(circuit.call()).admission.checkPassed();
    }
  }

  /** After a success the circuit is kept for the REL, which would hit a new call of ours. */
  private static void report(Circuit circuit, IsupMessage cot) {
    if (cot.get(CONTINUITY).orElseThrow()) {
      circuit.enter(CHECK_PASSED);
      circuit.start(T36);
    } else {
      awaitRecheck(circuit);
    }
  }

  private static void requestDuringCall(Circuit circuit, IsupMessage ccr) {
    Unexpected.discard(circuit, ccr);
    Objects.requireNonNull(circuit.call()).droppedCcr = true;
  }

  /** An exchange that tests a circuit has no call on it, and would recheck it for ever. */
  private static void reportDuringCall(Circuit circuit, IsupMessage cot) {
    Unexpected.discard(circuit, cot);
    if (Objects.requireNonNull(circuit.call()).droppedCcr && !cot.get(CONTINUITY).orElseThrow()) {
      circuit.enter(RESETTING);
      Reset.because(circuit, "a continuity check during a call");
    }
  }

  private static void awaitRecheck(Circuit circuit) {
    circuit.count(Counter.CONTINUITY_FAILURES);
    circuit.event(Notice.Kind.CONTINUITY_CHECK, "the far exchange's continuity check failed");
    circuit.enter(AWAITING_CCR);
    circuit.start(T27);
  }
}
