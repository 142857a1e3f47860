package org.isupgw.isup.circuit;

import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.isupgw.isup.Cic;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.runtime.Timer;

/**
 * Paces the resets that the circuits of a trunk group owe at a start. Between adopted calls they
 * can take an RSC for every other circuit.
 */
final class OwedResets {
  /** How many may await their acknowledgement: the GRS of 128 spans, with a gap in each. */
  private static final int WINDOW = 256;

  private final TrunkGroup group;
  private final NavigableSet<Cic> waiting = new TreeSet<>();
  private final Set<Request> awaited = new HashSet<>();
  private final Timer patience;

  OwedResets(TrunkGroup group) {
    this.group = group;
    patience = group.newTimer();
  }

  /** Resets those of these circuits that owe it. */
  void start(List<Circuit> circuits) {
    Blocking.filter(circuits, this::owes).forEach(circuit -> waiting.add(circuit.cic));
    sendMore();
  }

  /** A reset has been acknowledged or withdrawn. */
  void settled(Request request) {
    if (awaited.remove(request) && !waiting.isEmpty()) {
      group.relation.later(() -> group.relation.handle(this::sendMore));
    }
  }

  private void sendMore() {
    while (!group.relation.isPaused() && awaited.size() < WINDOW && !waiting.isEmpty()) {
      List<Cic> next = waiting.stream().limit(Runs.MOST).toList();
      List<Circuit> owing =
          next.stream()
              .map(cic -> group.relation.circuit(cic.value()))
              .filter(Objects::nonNull)
              .filter(this::owes)
              .toList();
      if (owing.isEmpty()) {
        next.forEach(waiting::remove);
      } else {
        List<Circuit> run = Runs.withoutGaps(owing, Runs.MOST).get(0);
        run.forEach(circuit -> waiting.remove(circuit.cic));
        awaited.add(Reset.send(run));
      }
    }
    if (waiting.isEmpty()) {
      patience.stop();
    } else {
      patience.start(group.profile().timer(IsupTimer.T16), this::waitNoLonger);
    }
  }

  /** CICs that the far exchange does not answer for must not keep the others out of service. */
  private void waitNoLonger() {
    awaited.clear();
    sendMore();
  }

  private boolean owes(Circuit circuit) {
    return circuit.group.equals(group)
        && circuit.phase() == Phase.RESETTING
        && circuit.pendingReset() == null;
  }
}
