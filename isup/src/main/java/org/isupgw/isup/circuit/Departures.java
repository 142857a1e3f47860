package org.isupgw.isup.circuit;

import static org.isupgw.isup.circuit.Phase.AWAITING_CCR;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.CHECKING;
import static org.isupgw.isup.circuit.Phase.CHECK_PASSED;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.LOOPED;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitEvent.Depart;

/** The circuits that are leaving a trunk group. Each goes once its call has been released. */
final class Departures {
  private final TrunkGroup group;
  private final Set<Circuit> leaving = new HashSet<>();
  private final Set<Circuit> due = new HashSet<>();

  Departures(TrunkGroup group) {
    this.group = group;
  }

  static void declare(Transitions table) {
    table
        .in(RESETTING, IDLE, AWAITING_CCR, LOOPED, CHECK_PASSED, CHECKING, AWAITING_RECHECK)
        .on(Depart.class, RESETTING);
  }

  boolean includes(Circuit circuit) {
    return !leaving.isEmpty() && leaving.contains(circuit);
  }

  int size() {
    return leaving.size();
  }

  boolean any() {
    return !leaving.isEmpty();
  }

  void set(Circuit circuit, boolean leaves) {
    if (leaves ? leaving.add(circuit) : leaving.remove(circuit)) {
      circuit.changed();
    }
  }

  /** A circuit passes through states in one event, and only the last is to be judged. */
  void changed(Circuit circuit) {
    if (includes(circuit) && due.add(circuit)) {
      group.relation.later(this::judge);
    }
  }

  private void judge() {
    List<Circuit> free =
        due.stream()
            .filter(this::includes)
            .filter(circuit -> Transitions.TABLE.takes(circuit.phase(), Depart.class))
            .sorted(Comparator.comparing(circuit -> circuit.cic))
            .toList();
    if (!free.isEmpty()) {
      depart(free);
    }
    due.clear();
  }

  private void depart(List<Circuit> circuits) {
    Reset.abandon(circuits);
    for (Circuit circuit : circuits) {
      circuit.take(new Depart());
      circuit.forgetFarState();
      group.doubts.settled(circuit);
      for (Block block : Block.values()) {
        circuit.setPending(block, null);
      }
      for (BlockReason reason : BlockReason.values()) {
        circuit.setReason(reason, false);
      }
      leaving.remove(circuit);
      group.relation.place(circuit.cic, null);
    }
    group.circuits.removeAll(new HashSet<>(circuits));
    group.availability.judgeSoon();
    circuits.forEach(Departures::relabel);
    List<Cic> cics = circuits.stream().map(circuit -> circuit.cic).toList();
    group.relation.later(() -> group.relation.listener.circuitsLeft(group, cics));
  }

  /** The acknowledgement of a group message comes on its first CIC, so that one must exist. */
  private static void relabel(Circuit gone) {
    for (int offset = 1; offset < Runs.MOST; offset++) {
      Circuit other = gone.plus(offset);
      for (Block block : Block.values()) {
        Request pending = other == null ? null : other.pending(block);
        if (other != null && pending != null && pending.isSentOn(gone)) {
          Blocking.request(pending.circuits(), block, other.locallyBlocked(block));
        }
      }
    }
  }
}
