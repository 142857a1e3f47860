package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.profile.IsupTimer.T2;
import static org.isupgw.isup.profile.IsupTimer.T6;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.IsupTimer;

/**
 * Suspend and resume (Q.767 D.2.5). A suspension is a running T2 or T6 on the circuit that received
 * the SUS. Where another exchange controls it, that timer has a longer time.
 */
final class Suspension {
  /** The time for a RES that the network has kept for us, if the timer ran out in a restart. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private Suspension() {}

  static void declare(Transitions table) {
    table
        .in(ANSWERED)
        .stay(SUS, Suspension::suspend)
        .stay(RES, Suspension::resume)
        .may(T2, circuit -> notResumed(circuit, T2), AWAITING_RLC)
        .may(T6, circuit -> notResumed(circuit, T6), AWAITING_RLC);
  }

  /** Lets T2 or T6 of an adopted call run on. */
  static void runOn(Circuit circuit, IsupTimer timer, Duration left) {
    circuit.start(timer, left.isZero() ? GRACE : left);
  }

  /** A repeated SUS does not put off the release, unless the RES between may have been lost. */
  private static void suspend(Circuit circuit, IsupMessage sus) {
    IsupTimer timer = timerOf(sus);
    IsupCall call = Objects.requireNonNull(circuit.call());
    call.lastSent.answerArrived();
    boolean beganEarlier = call.timersOfEarlierProcess.remove(timer) != null;
    if (!circuit.isRunning(timer)) {
      circuit.start(timer, circuit.profile().timer(lengthOf(call, timer)));
      CallSetup.pass(circuit, sus);
    } else if (beganEarlier) {
      circuit.start(timer, circuit.profile().timer(lengthOf(call, timer)));
      call.confirm();
    } else {
      Unexpected.discard(circuit, sus);
    }
  }

  private static void resume(Circuit circuit, IsupMessage res) {
    IsupCall call = Objects.requireNonNull(circuit.call());
    if (circuit.stop(timerOf(res)) || call.mayBeSuspended) {
      call.mayBeSuspended = false;
      CallSetup.pass(circuit, res);
    } else {
      Unexpected.discard(circuit, res);
    }
  }

  private static void notResumed(Circuit circuit, IsupTimer timer) {
    IsupTimer length = lengthOf(Objects.requireNonNull(circuit.call()), timer);
    String within =
        length == timer ? timer.name() : "the " + length.name().toLowerCase(Locale.ROOT) + " time";
    String why = "the call was suspended, and not resumed within " + within;
    CallRelease.unlessHeld(circuit, CauseValue.RECOVERY_ON_TIMER_EXPIRY, why);
  }

  private static IsupTimer lengthOf(IsupCall call, IsupTimer timer) {
    if (call.has(timer == T6 ? Duty.CONTROLS_NETWORK_SUSPENSION : Duty.CONTROLS_USER_SUSPENSION)) {
      return timer;
    }
    return timer == T6 && call.has(Duty.BACKS_UP_NETWORK_SUSPENSION)
        ? IsupTimer.CLEARBACK
        : IsupTimer.GUARD;
  }

  private static IsupTimer timerOf(IsupMessage message) {
    return message.get(SUSPEND_RESUME).orElseThrow() == Initiator.NETWORK ? T6 : T2;
  }
}
