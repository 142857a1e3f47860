package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.runtime.Timer;

/**
 * The circuits on whose state the two ends may disagree, mostly because an IAM has met our reset.
 * Each is reset when it is idle, unless the far exchange seizes it and so shows it to be in
 * service.
 */
final class Doubts {
  /** How long such a circuit is left idle, for the far exchange alone. */
  private static final Duration WAIT = Duration.ofSeconds(1);

  private final Map<Circuit, Timer> doubted = new HashMap<>();

  static void declare(Transitions table) {
    table.in(RESETTING).may(IAM, Doubts::seized, IDLE, INCOMING, AWAITING_RLC);
  }

  private static void seized(Circuit circuit, IsupMessage iam) {
    Request pending = circuit.pendingReset();
    boolean starting = circuit.relation().listener.isStarting();
    if (starting && pending == null && !circuit.locallyBlocked()) {
      // Our reset has not left, and an exchange seizes only an idle circuit. The reset is put off
      // and not spared, since a blocking of the last process may have crossed the IAM.
      circuit.enter(IDLE);
      CallSetup.offer(circuit, iam);
      circuit.group.doubts.doubt(circuit);
      return;
    }
    // At our reset the far exchange repeats the attempt (Q.767 D.2.10.3.1 e). But a later IAM can
    // overtake the GRA, which has the SLS of another circuit, and would then wait for T7.
    Unexpected.discard(circuit, iam);
    if (starting && pending != null && !pending.isSentOn(circuit)) {
      circuit.group.doubts.doubt(circuit);
    }
  }

  boolean includes(Circuit circuit) {
    return doubted.containsKey(circuit);
  }

  void changed(Circuit circuit) {
    Timer timer = doubted.get(circuit);
    if (timer != null && circuit.phase() == IDLE && !circuit.isRunning(IsupTimer.TRR)) {
      timer.startUnlessRunning(
          WAIT, () -> Reset.start(List.of(circuit), "its state at the far exchange is in doubt"));
    } else if (timer != null) {
      timer.stop();
    }
  }

  /** The circuit is seized by the far exchange, is being reset anew, or has left. */
  void settled(Circuit circuit) {
    Timer timer = doubted.remove(circuit);
    if (timer != null) {
      timer.stop();
      circuit.changed();
    }
  }

  /** Has the circuit reset once it is idle. */
  void doubt(Circuit circuit) {
    doubted.computeIfAbsent(circuit, first -> first.group.newTimer());
    circuit.changed();
  }
}
