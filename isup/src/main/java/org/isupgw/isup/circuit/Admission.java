package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.profile.IsupTimer.T10;
import static org.isupgw.isup.profile.IsupTimer.T11;
import static org.isupgw.isup.profile.IsupTimer.T35;

import java.time.Duration;
import java.util.Objects;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.CircuitEvent.Admit;
import org.isupgw.isup.circuit.CircuitEvent.OwnRelease;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.Overlap;
import org.jspecify.annotations.Nullable;

/**
 * Holds an incoming call back until its number is complete and its continuity is proven, and sees
 * to an ACM ahead of the far exchange's T7 (Q.767 D.2.1.2, D.2.1.4.8, D.2.1.9.2, D.2.2.5).
 */
public final class Admission {
  /** The call logic that waits. It hears nothing once the call has ended. */
  public interface Gate {
    /** Judges the digits so far. It must not call back into the circuits. */
    Overlap.Verdict judge(PartyNumber called);

    /** The call may go on. The IAM has the number so far, and asks for no continuity check. */
    void open(IsupMessage iam);

    /** Whether the way on takes a number in parts, so that the call need not wait for the rest. */
    default boolean takesParts(IsupMessage iam) {
      return false;
    }

    /**
     * Whether the way on keeps the callee from being rung until {@link #checkPassed}, so that the
     * call need not wait for the COT. It must not call back into the circuits.
     */
    default boolean goesAheadOfCot(IsupMessage iam) {
      return false;
    }

    /** The COT of a call that has gone ahead of it. */
    default void checkPassed() {}

    /** After it was opened early: further digits, with ST if there will be no more. */
    default void dialled(String signals) {}

    /** Signals that follow an IAM which went on as it was, on a trunk group without overlap. */
    default void dialledLate(IsupMessage before, String signals) {}

    /** Whether the digits go on to another exchange, which is to say when they are enough. */
    default boolean forwardsDigits() {
      return false;
    }

    /** T10 or T11 has run out, and this ACM is to be sent. */
    void sendEarly(IsupMessage acm);
  }

  /** It says nothing of the callee's state. */
  public static final IsupMessage EARLY_ACM =
      IsupMessage.of(ACM)
          .with(
              BACKWARD_CALL,
              BackwardCall.EMPTY
                  .with(BackwardCall.CHARGE, BackwardCall.Charge.CHARGE)
                  .with(BackwardCall.ISUP_ALL_THE_WAY, true));

  private final transient Circuit circuit;
  private final transient IsupCall call;
  private transient @Nullable Gate gate;
  private transient boolean complete;
  private transient boolean opened;

  /** How many digits the gate has had, while it is still to get more; else -1. */
  private transient int told = -1;

  private transient boolean acmDue;

  /** Whether an ACM fell due while it was the next exchange's to send. */
  private transient boolean acmLeft;

  Admission(Circuit circuit, IsupCall call) {
    this.circuit = circuit;
    this.call = call;
  }

  static void declare(Transitions table) {
    table
        .in(INCOMING)
        .may(Admit.class, (circuit, admit) -> of(circuit).begin(admit.gate()), AWAITING_RLC)
        .may(SAM, (circuit, sam) -> of(circuit).add(sam), AWAITING_RLC)
        .stay(T10, circuit -> of(circuit).diallingStopped())
        .stay(T11, circuit -> of(circuit).acmFallsDue())
        .on(T35, Admission::stillTooShort, AWAITING_RLC);
  }

  private static Admission of(Circuit circuit) {
    return Objects.requireNonNull(circuit.call()).admission;
  }

  private static void stillTooShort(Circuit circuit) {
    String why = "the called number was still too short at T35";
    CallRelease.bothWays(circuit, circuit.group.refusal(CauseValue.INVALID_NUMBER_FORMAT, why));
  }

  private void begin(Gate waiting) {
    if (circuit.lacksBearer()) {
      CallRelease.byUs(circuit, CauseValue.TEMPORARY_FAILURE, CallSetup.NO_BEARER);
      return;
    }
    gate = waiting;
    judge();
  }

  /** A SAM adds nothing to a number that has its ST, or that the rule for overlap has ended. */
  private void add(IsupMessage sam) {
    CallSetup.pass(circuit, sam);
    if (called().endsWithSt()
        || (complete && circuit.profile().get(CallOptions.OVERLAP).isPresent())) {
      return;
    }
    IsupMessage before = call.iam();
    String more = sam.get(SUBSEQUENT_NUMBER).orElseThrow().signals();
    String signals = called().signals() + more;
    if (signals.length() > CallOptions.MOST_SIGNALS) {
      refuse("the called number has more than " + CallOptions.MOST_SIGNALS + " digits");
    } else if (!more.isEmpty()) {
      call.setIam(before.with(CALLED_NUMBER, called().withSignals(signals)));
      if (opened && complete) {
        if (circuit.isRunning(T11)) {
          circuit.start(T11);
        }
        whileIncoming(() -> Objects.requireNonNull(gate).dialledLate(before, more));
      } else {
        judge();
      }
    }
  }

  private void judge() {
    if (gate == null) {
      return;
    }
    circuit.stop(T10);
    circuit.stop(T35);
    acmDue = false;
    circuit.start(T11);
    Overlap.Verdict verdict = gate.judge(called());
    boolean ended = called().endsWithSt();
    if (verdict == Overlap.Verdict.TOO_SHORT && ended) {
      refuse("ST ended a called number that is too short");
    } else if (verdict == Overlap.Verdict.TOO_SHORT) {
      circuit.start(T35);
    } else if (verdict == Overlap.Verdict.COMPLETE || ended) {
      complete = true;
      proceed();
    } else {
      circuit.start(T10);
      if (!opened && gate.takesParts(call.iam())) {
        told = 0;
      }
      proceed();
    }
  }

  /** T10 is for the last exchange that speaks ISUP (D.2.1.4.8). */
  private void diallingStopped() {
    if (told < 0 || !Objects.requireNonNull(gate).forwardsDigits()) {
      complete = true;
      acmFallsDue();
    }
  }

  private void acmFallsDue() {
    acmDue = true;
    proceed();
  }

  void checkPassed() {
    if (opened) {
      whileIncoming(Objects.requireNonNull(gate)::checkPassed);
    }
    proceed();
  }

  private boolean mayGoAhead(Gate waiting) {
    return !opened && told < 0 && waiting.goesAheadOfCot(call.iam());
  }

  /** Does what has been waiting, if nothing stands in its way any more. */
  private void proceed() {
    Gate waiting = gate;
    if (waiting == null
        || !(complete || told >= 0)
        || (IncomingCheck.isPending(circuit) && !mayGoAhead(waiting))) {
      return;
    }
    if (!opened) {
      opened = true;
      IsupMessage iam = OutgoingCheck.asking(call.iam(), ContinuityCheck.NOT_REQUIRED);
      whileIncoming(() -> waiting.open(iam));
      told = told < 0 ? told : called().digits().length();
    }
    if (told >= 0) {
      String signals = called().digits().substring(told) + (complete ? "F" : "");
      told = complete ? -1 : called().digits().length();
      if (!signals.isEmpty()) {
        whileIncoming(() -> waiting.dialled(signals));
      }
    }
    if (acmDue && !IncomingCheck.isPending(circuit)) {
      acmDue = false;
      whileIncoming(() -> completeAddress(waiting));
    }
  }

  /** Nothing in SIP-I promises an ACM in time, so there we stay the last exchange of SS7. */
  private void completeAddress(Gate waiting) {
    acmLeft = !call.has(Duty.COMPLETES_ADDRESS) && !call.role().facesSipI();
    if (!acmLeft) {
      waiting.sendEarly(EARLY_ACM);
    }
  }

  void roleChanged() {
    if (acmLeft && !circuit.isRunning(T11)) {
      circuit.start(T11, Duration.ZERO);
    }
  }

  boolean isOpen() {
    return opened;
  }

  /** A fault in the call logic must not leave the circuit waiting for it. */
  private void whileIncoming(Runnable step) {
    call.tell(
        user -> {
          try {
            if (call.isCurrent() && circuit.phase() == INCOMING) {
              step.run();
            }
          } catch (RuntimeException fault) {
            if (call.isCurrent()) {
              String why = "the call logic failed";
              circuit.take(
                  new OwnRelease(circuit.group.refusal(CauseValue.TEMPORARY_FAILURE, why)));
            }
            throw fault;
          }
        });
  }

  private void refuse(String why) {
    CallRelease.byUs(circuit, CauseValue.INVALID_NUMBER_FORMAT, why);
  }

  private PartyNumber called() {
    return call.iam().get(CALLED_NUMBER).orElseThrow();
  }
}
