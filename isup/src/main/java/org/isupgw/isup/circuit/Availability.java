package org.isupgw.isup.circuit;

import java.util.BitSet;
import java.util.List;
import org.isupgw.isup.profile.CallOptions;

/** The alarm for a trunk group with too many circuits out of service (163 TR 75.98 8.1). */
final class Availability {
  private final Circuit first;
  private final List<Circuit> circuits;
  private final BitSet outOfService = new BitSet();
  private boolean raised;

  Availability(Circuit first, List<Circuit> circuits) {
    this.first = first;
    this.circuits = circuits;
  }

  void update(Circuit circuit, boolean out) {
    if (outOfService.get(circuit.cic.value()) != out) {
      outOfService.set(circuit.cic.value(), out);
      judgeSoon();
    }
  }

  /** A group message changes its circuits one by one, and only its result is to be judged. */
  void judgeSoon() {
    first.relation().later(this::judge);
  }

  private void judge() {
    int perCent = first.profile().get(CallOptions.UNAVAILABLE_ALARM);
    int out = outOfService.cardinality();
    int size = circuits.size();
    boolean tooMany = perCent > 0 && out > 0 && out * 100 >= perCent * size;
    if (tooMany != raised) {
      raised = tooMany;
      first.notice(
          Notice.Kind.CIRCUITS_UNAVAILABLE,
          raised ? Notice.Status.RAISED : Notice.Status.CLEARED,
          "trunk group %s has %d of %d circuits out of service".formatted(first.group, out, size));
    }
  }
}
