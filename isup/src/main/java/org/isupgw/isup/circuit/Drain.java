package org.isupgw.isup.circuit;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.circuit.CircuitEvent.OwnBlock;
import org.isupgw.isup.profile.IsupTimer;

/**
 * The maintenance blocks of a node that is about to stop. They make the far exchange hunt
 * elsewhere, but the circuits are sound, so unlike any other block they let emergency calls pass.
 */
final class Drain {
  private final TrunkGroup group;

  /** The circuits that the operator has not blocked as well. */
  private final Set<Circuit> blocked = new HashSet<>();

  /** Those on which we have sent an IAM since, which unblocks the far end (D.2.9.2.3 xiv). */
  private final Set<Circuit> used = new HashSet<>();

  Drain(TrunkGroup group) {
    this.group = group;
  }

  void begin() {
    // An unblocking that the far exchange has not acknowledged leaves the circuit in doubt.
    List<Circuit> inService =
        Blocking.filter(
            group.circuits,
            c ->
                !c.isBlockedFor(BlockReason.OPERATOR)
                    && (c.locallyBlocked(Block.MAINTENANCE)
                        || c.pending(Block.MAINTENANCE) == null));
    for (Circuit circuit : group.circuits) {
      IsupCall call = circuit.call();
      if (call == null || !call.isEmergency()) {
        circuit.take(new OwnBlock("the gateway is shutting down"));
      } else if (circuit.phase() == Phase.RESERVED) {
        used.add(circuit);
      }
    }
    group.circuits.forEach(circuit -> circuit.setReason(BlockReason.STOP, true));
    Blocking.announce(group.circuits, Block.MAINTENANCE, true);
    blocked.addAll(inService);
  }

  /** The operator's word replaces ours. */
  void forget(Circuit circuit) {
    blocked.remove(circuit);
    circuit.setReason(BlockReason.STOP, false);
  }

  /** Whether the drain's is the only block of ours on the circuit. */
  boolean aloneBlocks(Circuit circuit) {
    return blocked.contains(circuit)
        && !circuit.isBlockedFor(BlockReason.BEARER_DOWN)
        && !circuit.isBlockedFor(BlockReason.BEARER_IN_DOUBT);
  }

  /** Takes a circuit for an emergency call, one that we would win in a dual seizure if we can. */
  Optional<Circuit> take() {
    if (blocked.isEmpty()) {
      return Optional.empty();
    }
    List<Circuit> free = Blocking.filter(group.circuits, this::wouldBeIdle);
    Optional<Circuit> taken =
        free.stream().filter(DualSeizure::weControl).findFirst().or(() -> free.stream().findAny());
    taken.ifPresent(used::add);
    return taken;
  }

  /** Blocks a circuit again at the far exchange, once our emergency call has left it. */
  void changed(Circuit circuit) {
    if (circuit.phase() == Phase.IDLE && used.remove(circuit)) {
      group.relation.later(
          () -> group.relation.handle(() -> Blocking.remind(List.of(circuit), Block.MAINTENANCE)));
    }
  }

  private boolean wouldBeIdle(Circuit circuit) {
    return aloneBlocks(circuit)
        && circuit.usable()
        && !circuit.remotelyBlocked(Block.MAINTENANCE)
        && !circuit.remotelyBlocked(Block.HARDWARE)
        && circuit.pending(Block.HARDWARE) == null
        && !circuit.isRunning(IsupTimer.TRR)
        && !group.departures.includes(circuit);
  }
}
