package org.isupgw.sigtran;

import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** This signalling point, and the ones it talks to. */
record Node(Spc pointCode, int networkIndicator, Set<Spc> destinations) {
  Node {
    if (networkIndicator < 0 || networkIndicator > 3) {
      throw new IllegalArgumentException("network indicator " + networkIndicator + " is not 0-3");
    }
    destinations = Set.copyOf(destinations);
  }

  List<Spc> destinationsOver(LinkSettings link) {
    return destinations.stream()
        .filter(link::serves)
        .sorted(Comparator.comparingInt(Spc::value))
        .toList();
  }
}
