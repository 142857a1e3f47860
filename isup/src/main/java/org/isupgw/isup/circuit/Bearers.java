package org.isupgw.isup.circuit;

import static org.isupgw.isup.circuit.BearerStatus.AVAILABLE;
import static org.isupgw.isup.circuit.BearerStatus.AWAITED;
import static org.isupgw.isup.circuit.BearerStatus.DOWN;
import static org.isupgw.isup.circuit.BearerStatus.IN_DOUBT;
import static org.isupgw.isup.circuit.Blocking.filter;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.List;
import org.isupgw.isup.circuit.CircuitEvent.HardwareBlock;
import org.isupgw.isup.circuit.CircuitEvent.OwnBlock;
import org.isupgw.isup.circuit.CircuitEvent.OwnReset;

/** What the news of a media gateway does to its circuits, which are given in rising order. */
final class Bearers {
  private Bearers() {}

  /**
   * The gateway is silent. Busy circuits are blocked at once too: a block that waited for the end
   * of the call would need a message of its own, and could cross the next IAM.
   */
  static void inDoubt(List<Circuit> circuits) {
    List<Circuit> silent = filter(circuits, c -> c.bearer() == AVAILABLE || c.bearer() == AWAITED);
    for (Circuit circuit : silent) {
      circuit.setBearer(IN_DOUBT);
      circuit.take(new OwnBlock("the media gateway of " + circuit + " is silent"));
    }
    Blocking.setReason(silent, BlockReason.BEARER_IN_DOUBT, true);
  }

  /** The bearer has failed. Calls end at once, with no REL (D.2.9.2.2). */
  static void lost(List<Circuit> circuits) {
    List<Circuit> failed = filter(circuits, c -> c.bearer() != DOWN && !hasNotServed(c));
    filter(circuits, Bearers::hasNotServed).forEach(circuit -> circuit.setBearer(AWAITED));
    for (Circuit circuit : failed) {
      circuit.setBearer(DOWN);
      String why = "the media gateway of " + circuit + " went down";
      // Before the first resume no CGB can end the far half of an adopted call. The reset will.
      circuit.take(circuit.group.started() ? new HardwareBlock(false, why) : new OwnReset(why));
    }
    Blocking.setReason(failed, BlockReason.BEARER_DOWN, true);
    Blocking.setReason(failed, BlockReason.BEARER_IN_DOUBT, false);
  }

  static void back(List<Circuit> circuits) {
    // Only the CGB ends the far half of the calls we dropped, and it may never have arrived.
    List<Circuit> unacknowledged =
        filter(
            circuits,
            c -> c.bearer() == DOWN && c.pending(Block.HARDWARE) != null && c.phase() != RESETTING);
    circuits.forEach(circuit -> circuit.setBearer(AVAILABLE));
    Blocking.setReason(circuits, BlockReason.BEARER_DOWN, false);
    Blocking.setReason(circuits, BlockReason.BEARER_IN_DOUBT, false);
    Reset.start(unacknowledged, "the hardware blocking was not acknowledged");
  }

  /** Whether the circuit has no call, and has never been open for one. */
  private static boolean hasNotServed(Circuit circuit) {
    return circuit.call() == null
        && (circuit.bearer() == AWAITED
            || (circuit.bearer() == AVAILABLE && !circuit.group.started()));
  }
}
