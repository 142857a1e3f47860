package org.isupgw.sigtran;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.sigtran.LinkSettings.Protocol;

/**
 * Our signalling points, and the ones they talk to.
 *
 * @param points the default one first
 * @param destinations those that can be sent to, and are paused and resumed
 */
public record Node(List<SignallingPoint> points, Set<Destination> destinations) {
  public Node {
    points = List.copyOf(points);
    destinations = Set.copyOf(destinations);
    for (SignallingPoint point : points) {
      if (point.networkIndicator() >>> 2 != 0) {
        throw new IllegalArgumentException(
            "network indicator " + point.networkIndicator() + " is not 0-3");
      }
    }
  }

  /** With one point code. */
  static Node of(Spc pointCode, int networkIndicator, Set<Spc> destinations) {
    SignallingPoint own = new SignallingPoint(pointCode, networkIndicator);
    return new Node(
        List.of(own),
        destinations.stream().map(far -> new Destination(own, far)).collect(Collectors.toSet()));
  }

  List<SignallingPoint> pointsOn(LinkSettings link) {
    return link.networks().isEmpty() ? points : link.networks();
  }

  /** Whether the link's settings cover the destination, which need not be one of this node's. */
  public boolean reaches(LinkSettings link, Destination destination) {
    if ((!link.networks().isEmpty() && !link.networks().contains(destination.own()))
        || link.contextsFor(destination).isEmpty()) {
      return false;
    }
    if (!link.destinations().isEmpty()) {
      return link.destinations().contains(destination.pointCode());
    }
    // An adjacent exchange is not taken for a transfer point unless the settings say so.
    return link.protocol() != Protocol.M2PA
        || link.adjacent()
            .filter(far -> !withDestination(link, far).isEmpty())
            .map(destination.pointCode()::equals)
            .orElse(true);
  }

  /** The two ends of an M2PA link. Whatever it carries, it is tested and managed in one network. */
  Destination adjacent(LinkSettings link) {
    List<Spc> reached =
        destinationsOver(link).stream().map(Destination::pointCode).distinct().toList();
    if (link.adjacent().isEmpty() && reached.size() != 1) {
      throw new IllegalArgumentException(
          "signalling link " + link.name() + " needs the adjacent point code");
    }
    Spc far = link.adjacent().orElseGet(() -> reached.get(0));
    List<SignallingPoint> homes = withDestination(link, far);
    if (homes.isEmpty()) {
      homes =
          pointsOn(link).stream()
              .filter(own -> link.destinations().stream().anyMatch(listed -> has(own, listed)))
              .toList();
    }
    return new Destination((homes.isEmpty() ? pointsOn(link) : homes).get(0), far);
  }

  List<Destination> destinationsOver(LinkSettings link) {
    return destinations.stream().filter(d -> reaches(link, d)).sorted().toList();
  }

  private List<SignallingPoint> withDestination(LinkSettings link, Spc far) {
    return pointsOn(link).stream().filter(own -> has(own, far)).toList();
  }

  private boolean has(SignallingPoint own, Spc far) {
    return destinations.contains(new Destination(own, far));
  }
}
