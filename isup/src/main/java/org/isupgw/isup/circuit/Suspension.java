package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.profile.IsupTimer.T2;
import static org.isupgw.isup.profile.IsupTimer.T6;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.IsupTimer;

/**
 * Suspend and resume (Q.767 D.2.5). The timers run where a SUS is received, as the other leg may
 * have no means to end a call that is never resumed.
 */
final class Suspension {
  private Suspension() {}

  static void declare(Transitions table) {
    table.in(ANSWERED).on(SUS, Suspension::suspend).on(RES, Suspension::resume);
  }

  /** A repeated SUS does not put off the release. */
  private static void suspend(Circuit circuit, IsupMessage sus) {
    IsupTimer timer = timerOf(sus);
    if (circuit.isRunning(timer)) {
      Unexpected.discard(circuit, sus);
      return;
    }
    String why = "the call was suspended, and not resumed within " + timer;
    circuit.start(
        timer, () -> CallRelease.unlessHeld(circuit, CauseValue.RECOVERY_ON_TIMER_EXPIRY, why));
    CallSetup.pass(circuit, sus);
  }

  private static void resume(Circuit circuit, IsupMessage res) {
    if (circuit.stop(timerOf(res))) {
      CallSetup.pass(circuit, res);
    } else {
      Unexpected.discard(circuit, res);
    }
  }

  private static IsupTimer timerOf(IsupMessage message) {
    return message.get(SUSPEND_RESUME).orElseThrow() == Initiator.NETWORK ? T6 : T2;
  }
}
