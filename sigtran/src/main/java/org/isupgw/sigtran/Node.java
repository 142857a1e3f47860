package org.isupgw.sigtran;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.isupgw.sigtran.LinkSettings.Protocol;

/** This signalling point, and the ones it talks to. */
record Node(Spc pointCode, int networkIndicator, Set<Spc> destinations) {
  Node {
    if (networkIndicator < 0 || networkIndicator > 3) {
      throw new IllegalArgumentException("network indicator " + networkIndicator + " is not 0-3");
    }
    destinations = Set.copyOf(destinations);
  }

  boolean reaches(LinkSettings link, Spc destination) {
    if (!link.destinations().isEmpty()) {
      return link.destinations().contains(destination);
    }
    // An adjacent exchange is not taken for a transfer point unless the settings say so.
    return link.protocol() != Protocol.M2PA
        || link.adjacent().filter(destinations::contains).map(destination::equals).orElse(true);
  }

  /** The far end of an M2PA link. */
  Spc adjacent(LinkSettings link) {
    List<Spc> reached = destinationsOver(link);
    if (link.adjacent().isEmpty() && reached.size() != 1) {
      throw new IllegalArgumentException(
          "signalling link " + link.name() + " needs the adjacent point code");
    }
    return link.adjacent().orElseGet(() -> reached.get(0));
  }

  List<Spc> destinationsOver(LinkSettings link) {
    return destinations.stream()
        .filter(d -> reaches(link, d))
        .sorted(Comparator.comparingInt(Spc::value))
        .toList();
  }
}
