package org.isupgw.isup.circuit;

import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESERVED;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.CircuitEvent.Preempt;

/** Frees the circuit of an ordinary call for a call with priority (163 TR 75.98 6.3). */
final class Preemption {
  private Preemption() {}

  static void declare(Transitions table) {
    table
        .in(AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .on(Preempt.class, Preemption::takeOver, AWAITING_RLC);
  }

  static void start(TrunkGroup group, boolean emergency, Claimant claimant) {
    List<Circuit> inCall = Blocking.filter(group.circuits, c -> wouldBeUsable(c, emergency));
    if (!group.relation.reachable() || !group.idle.isEmpty() || inCall.isEmpty()) {
      Release refusal = group.whyNotSeized();
      group.relation.later(() -> claimant.refused(refusal));
      return;
    }
    inCall.stream()
        .filter(circuit -> circuit.phase() != RESERVED)
        .filter(circuit -> Objects.requireNonNull(circuit.call()).isPreemptable())
        // A call that nobody has answered yet is the smaller loss.
        .min(Comparator.comparing(circuit -> circuit.phase() == ANSWERED))
        .ifPresentOrElse(
            circuit -> circuit.take(new Preempt(claimant)),
            () -> block(group, "no circuit is idle, and no call can be pre-empted", claimant));
  }

  private static boolean wouldBeUsable(Circuit circuit, boolean emergency) {
    return circuit.call() != null
        && circuit.bearerAvailable()
        && !circuit.group.departures.includes(circuit)
        && (!circuit.locallyBlocked() || (emergency && circuit.group.drain.aloneBlocks(circuit)))
        && !circuit.remotelyBlocked(Block.MAINTENANCE);
  }

  /** §3.5.2.2.3.1: cause 9 on the circuit that is wanted, cause 8 the other way. */
  private static void takeOver(Circuit circuit, Preempt preempt) {
    TrunkGroup group = circuit.group;
    IsupMessage rel = group.rel(CauseValue.PREEMPTION_CIRCUIT_RESERVED);
    CallRelease.awaitRlc(circuit, new PendingRelease(rel, preempt.claimant()));
    CallRelease.tellReleased(
        circuit, group.refusal(CauseValue.PREEMPTION, "a call with priority took the circuit"));
  }

  /** T1 has expired. A claimant waits no longer, though the release goes on. */
  static void stopWaiting(Circuit circuit) {
    PendingRelease pending = circuit.pendingRelease();
    Claimant claimant = pending.claimant();
    if (claimant != null) {
      circuit.setPendingRelease(new PendingRelease(pending.rel(), null));
      block(circuit.group, "no RLC within T1 for the pre-empted call", claimant);
    }
  }

  /** The circuit that is claimed awaits RLC no more. */
  static void releaseEnded(TrunkGroup group, Claimant claimant, boolean byRlc) {
    if (byRlc) {
      group.relation.later(claimant::circuitFreed);
    } else {
      block(group, "the pre-empted circuit was reset or lost before its RLC", claimant);
    }
  }

  /** §3.5.2.2.5.2. */
  private static void block(TrunkGroup group, String why, Claimant claimant) {
    Release refusal = group.refusal(CauseValue.PRECEDENCE_CALL_BLOCKED, why);
    group.relation.later(() -> claimant.refused(refusal));
  }
}
