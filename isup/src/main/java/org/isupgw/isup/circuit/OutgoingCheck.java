package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.LPA;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.CHECKING;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.LOOPED;
import static org.isupgw.isup.profile.IsupTimer.T24;
import static org.isupgw.isup.profile.IsupTimer.T25;
import static org.isupgw.isup.profile.IsupTimer.T26;

import java.util.Objects;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.circuit.CircuitEvent.OwnCheck;
import org.isupgw.isup.circuit.CircuitEvent.ToneHeard;
import org.isupgw.isup.profile.CallOptions;

/** Continuity checks that we make, for a call or by CCR (Q.767 D.2.1.8 and Table 6). */
final class OutgoingCheck {
  /** How far the check for an outgoing call has come. */
  enum Stage {
    /** None is wanted, or it is over. */
    NONE,
    /** The IAM is to announce one. */
    WANTED,
    /** The IAM has announced one, and the COT is still to be sent. */
    COT_OWED,
    /** The same for a check on a previous circuit, which a backward message does not end. */
    PREVIOUS_OWED
  }

  private static final IsupMessage FAILED = IsupMessage.of(COT).with(CONTINUITY, false);

  private OutgoingCheck() {}

  static void declare(Transitions table) {
    table
        .in(AWAITING_ACM)
        .stay(ToneHeard.class, OutgoingCheck::callPassed)
        .on(T24, OutgoingCheck::callFailed, AWAITING_RECHECK);
    table
        .in(IDLE, AWAITING_RECHECK)
        .on(OwnCheck.class, (circuit, check) -> request(circuit), CHECKING);
    table
        .in(AWAITING_RECHECK)
        .on(T25, OutgoingCheck::request, CHECKING)
        .on(T26, OutgoingCheck::request, CHECKING);
    table
        .in(CHECKING)
        .into(ToneHeard.class, OutgoingCheck::requestPassed, AWAITING_RLC)
        .may(T24, OutgoingCheck::requestFailed, AWAITING_RECHECK, AWAITING_RLC)
        .may(CCR, OutgoingCheck::crossed, LOOPED);
    table.in(AWAITING_ACM, CHECKING).ignore(LPA);
    // Only a check that passes, or a reset, brings the circuit back.
    table.in(CHECKING, AWAITING_RECHECK).stay(REL, CallRelease::acknowledge);
  }

  /** The IAM, asking for a loop if the call wants a check. */
  static IsupMessage announce(IsupCall call, IsupMessage iam) {
    return call.check == Stage.WANTED ? asking(iam, ContinuityCheck.THIS_CIRCUIT) : iam;
  }

  static IsupMessage asking(IsupMessage iam, ContinuityCheck check) {
    return iam.with(
        NATURE_OF_CONNECTION,
        iam.get(NATURE_OF_CONNECTION)
            .orElse(NatureOfConnection.EMPTY)
            .with(NatureOfConnection.CONTINUITY_CHECK, check));
  }

  static void beginIfWanted(Circuit circuit, IsupCall call) {
    if (call.check == Stage.WANTED) {
      call.check = Stage.COT_OWED;
      circuit.checkPoint.tone();
    } else if (call.iam().has(NATURE_OF_CONNECTION)
        && IncomingCheck.askedBy(call.iam()) == ContinuityCheck.PREVIOUS_CIRCUIT) {
      call.check = Stage.PREVIOUS_OWED;
    }
  }

  static boolean canRequest(Circuit circuit) {
    return (circuit.phase() == IDLE || circuit.phase() == AWAITING_RECHECK)
        && circuit.bearerAvailable()
        && circuit.relation().reachable();
  }

  private static void request(Circuit circuit) {
    circuit.send(CCR);
    circuit.checkPoint.tone();
  }

  private static void callPassed(Circuit circuit, ToneHeard tone) {
    Objects.requireNonNull(circuit.call()).tell(CallUser::checkPassed);
  }

  private static void callFailed(Circuit circuit) {
    noteFailure(circuit);
    circuit.send(FAILED);
    circuit.start(T25);
    CallRelease.repeatAttempt(circuit, "the continuity check of " + circuit + " failed");
  }

  private static void requestPassed(Circuit circuit, ToneHeard tone) {
    circuit.event(Notice.Kind.CONTINUITY_CHECK, "our continuity check passed");
    end(circuit);
  }

  private static void requestFailed(Circuit circuit) {
    noteFailure(circuit);
    if (!circuit.profile().get(CallOptions.SINGLE_RECHECK)) {
      circuit.send(FAILED);
      circuit.checkPoint.raiseAlarm();
      circuit.enter(AWAITING_RECHECK);
      circuit.start(T26);
    } else if (circuit.checkPoint.noteFailedRequest()) {
      circuit.send(FAILED);
      circuit.enter(CHECKING);
      request(circuit);
    } else {
      end(circuit);
    }
  }

  private static void noteFailure(Circuit circuit) {
    circuit.count(Counter.CONTINUITY_FAILURES);
    circuit.event(Notice.Kind.CONTINUITY_CHECK, "our continuity check failed: no tone within T24");
  }

  private static void end(Circuit circuit) {
    CallRelease.sendRelease(circuit, circuit.group.rel(CauseValue.NORMAL_UNSPECIFIED));
  }

  /** Both ends test at once. As in a dual seizure, the end that controls the circuit goes on. */
  private static void crossed(Circuit circuit, IsupMessage ccr) {
    if (!DualSeizure.weControl(circuit)) {
      circuit.enter(LOOPED);
      IncomingCheck.loop(circuit, ccr);
    }
  }
}
