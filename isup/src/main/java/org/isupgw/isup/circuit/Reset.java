package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.circuit.CircuitEvent.FarReset;
import org.isupgw.isup.circuit.CircuitEvent.OwnReset;
import org.isupgw.isup.circuit.CircuitEvent.ResetAcknowledged;

/** Reset of circuits and circuit groups (Q.767 D.2.10.3). */
final class Reset {
  private Reset() {}

  static void declare(Transitions table) {
    table
        .supervise(RSC, Reset::answerReset)
        .supervise(GRS, Reset::answerGroupReset)
        .supervise(GRA, Reset::groupResetAcknowledged);
    table
        .always()
        .on(
            OwnReset.class,
            (circuit, reset) -> CallRelease.drop(circuit, false, reset.why()),
            RESETTING);
    table.except(RESETTING, RESERVED).on(FarReset.class, Reset::dropCall, IDLE);
    // A circuit that we are resetting too stays out of service until that is acknowledged
    // (D.2.10.3.1 f). One that is only reserved has nothing to lose.
    table.in(RESETTING, RESERVED).ignore(FarReset.class);
    table.in(RESETTING).may(RLC, Reset::resetAcknowledged, IDLE).on(ResetAcknowledged.class, IDLE);
  }

  /** Ends the calls on these circuits, given in rising order, and resets them. */
  static void start(List<Circuit> circuits, String why) {
    circuits.forEach(circuit -> circuit.take(new OwnReset(why)));
    List<Circuit> others = withdraw(circuits);
    request(circuits);
    request(others);
  }

  /** Ends the call on a circuit that has just entered RESETTING, sends RSC, and says why. */
  static void because(Circuit circuit, String reason) {
    String why = reason + " made us reset " + circuit;
    circuit.event(Notice.Kind.RESET, why);
    CallRelease.drop(circuit, false, why);
    request(List.of(circuit));
  }

  /**
   * Resets the circuits that owe a reset: all but the adopted at first, and all after a long pause.
   */
  static void startOwed(List<Circuit> circuits) {
    for (List<Circuit> run :
        Runs.withoutGaps(Blocking.filter(circuits, Reset::isOwed), Runs.MOST)) {
      Circuit first = run.get(0);
      first.relation().clearing.add(first, () -> sendOwed(run));
    }
  }

  /** While they waited for their turn, some may have been reset or have left. */
  private static void sendOwed(List<Circuit> run) {
    Circuit first = run.get(0);
    if (!isOwed(first)) {
      first.relation().clearing.remove(first);
    }
    request(Blocking.filter(run, Reset::isOwed));
  }

  private static boolean isOwed(Circuit circuit) {
    return circuit.phase() == RESETTING
        && circuit.pendingReset() == null
        && circuit.equals(circuit.plus(0));
  }

  /** D.2.10.6 */
  static void afterT5(Circuit circuit) {
    prepare(List.of(circuit)).startAlarmed("no RLC for " + circuit + " within T5");
  }

  /** Stops resetting these circuits. The others of their GRS get a new one. */
  static void abandon(List<Circuit> circuits) {
    request(withdraw(circuits));
  }

  /**
   * Stops the pending resets of these circuits. A GRS cannot leave out a circuit, so it is stopped
   * as a whole; the result is the other circuits that it covered.
   */
  private static List<Circuit> withdraw(List<Circuit> circuits) {
    Set<Circuit> others = new LinkedHashSet<>();
    for (Circuit circuit : circuits) {
      Request pending = circuit.pendingReset();
      if (pending != null) {
        others.addAll(finish(pending));
      }
    }
    circuits.forEach(others::remove);
    return List.copyOf(others);
  }

  private static void request(List<Circuit> circuits) {
    for (List<Circuit> run : Runs.withoutGaps(circuits, Runs.MOST)) {
      prepare(run).start();
    }
  }

  /** The far exchange tells its blocks again in answer to a reset. */
  private static Request prepare(List<Circuit> run) {
    Request request =
        new Request(run.size() == 1 ? Request.Kind.RESET : Request.Kind.GROUP_RESET, null, run);
    for (Circuit circuit : run) {
      circuit.forgetFarState();
      circuit.group.doubts.settled(circuit);
      circuit.setPendingReset(request);
    }
    return request;
  }

  private static List<Circuit> finish(Request request) {
    request.stop();
    List<Circuit> circuits = request.circuits();
    circuits.forEach(circuit -> circuit.setPendingReset(null));
    Circuit first = circuits.get(0);
    // A run that waits under this circuit's name has others that still need their turn.
    if (!first.relation().clearing.holds(first)) {
      first.relation().clearing.acknowledged(first);
    }
    return circuits;
  }

  private static void resetAcknowledged(Circuit circuit, IsupMessage rlc) {
    Request pending = circuit.pendingReset();
    if (pending == null || !pending.isAnsweredBy(RLC, circuit, 0)) {
      Unexpected.discard(circuit, rlc);
      return;
    }
    returnToService(finish(pending));
  }

  private static void groupResetAcknowledged(Circuit label, IsupMessage gra) {
    RangeAndStatus status = gra.get(RANGE_AND_STATUS).orElseThrow();
    Request pending = label.pendingReset();
    if (pending == null || !pending.isAnsweredBy(GRA, label, status.range())) {
      Unexpected.discard(label, gra); // D.2.10.3.3 ii
      return;
    }
    List<Circuit> circuits = finish(pending);
    List<Circuit> blocked = status.setOffsets().stream().map(circuits::get).toList();
    circuits.forEach(circuit -> circuit.setRemoteBlock(Block.MAINTENANCE, false));
    Blocking.setRemote(blocked, Block.MAINTENANCE, true);
    returnToService(circuits);
  }

  /** Our reset has made the far exchange forget our blocks, so it is told them again. */
  private static void returnToService(List<Circuit> circuits) {
    circuits.forEach(circuit -> circuit.take(new ResetAcknowledged()));
    Blocking.remind(circuits);
  }

  /** D.2.10.3.1. Our blocks go ahead of the RLC (c). */
  private static void answerReset(Circuit circuit, IsupMessage rsc) {
    clear(List.of(circuit));
    Blocking.remind(List.of(circuit));
    circuit.send(RLC);
  }

  /** D.2.10.3.2. Hardware blocks are sent again (b); maintenance blocks go in the GRA (c). */
  private static void answerGroupReset(Circuit label, IsupMessage grs) {
    int range = grs.get(RANGE_AND_STATUS).orElseThrow().range();
    if (range == 0 || range >= Runs.MOST) {
      label.count(Counter.MALFORMED); // D.2.10.3.3 i
      return;
    }
    List<Circuit> circuits = new ArrayList<>();
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = label.plus(offset);
      if (circuit == null) {
        label.relation().unequipped.report(label.cic.value() + offset, GRS); // D.2.10.3.3 iii
        return;
      }
      circuits.add(circuit);
    }
    clear(circuits);
    Blocking.remind(circuits, Block.HARDWARE);
    RangeAndStatus status =
        RangeAndStatus.of(range, at -> circuits.get(at).locallyBlocked(Block.MAINTENANCE));
    label.send(IsupMessage.of(GRA).with(RANGE_AND_STATUS, status));
  }

  private static void dropCall(Circuit circuit, FarReset reset) {
    CallRelease.drop(circuit, true, "the far exchange reset " + circuit);
  }

  private static void clear(List<Circuit> circuits) {
    for (Circuit circuit : circuits) {
      circuit.forgetFarState();
      circuit.take(new FarReset());
    }
    circuits.get(0).event(Notice.Kind.RESET, "the far exchange reset " + Circuit.name(circuits));
  }
}
