package org.isupgw.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Target;

/** The trunk groups and peers that routes name, and which of them may call which. */
final class RouteEnds {
  private final Names trunkGroups;
  private final Names peers;
  private final Set<String> onlyCallIn;

  RouteEnds(Names trunkGroups, Names peers) {
    this.trunkGroups = trunkGroups;
    this.peers = peers;
    // A peer with neither key is an error of its own.
    onlyCallIn =
        peers.entries().entrySet().stream()
            .filter(peer -> !peer.getKey().optional("address").isPresent())
            .filter(peer -> peer.getKey().optional("from").isPresent())
            .map(Map.Entry::getValue)
            .collect(Collectors.toSet());
  }

  List<String> all() {
    return Stream.concat(trunkGroups.all().stream(), peers.all().stream()).toList();
  }

  String end(String name) throws BadValue {
    return RoutesSection.end(name, trunkGroups, peers);
  }

  /**
   * @param readdresses whether the route gives its calls another called number
   */
  String target(String text, List<String> sources, boolean readdresses, List<Target> earlier)
      throws BadValue {
    String name = end(text);
    for (String from : sources) {
      if (isOnlyPeer(from) && isOnlyPeer(name)) {
        throw new BadValue(
            "a route needs a trunk group at one end, but %s and %s are both peers"
                .formatted(from, name),
            Spelling.oneOf(trunkGroups.all()));
      }
    }
    if (isOnlyPeer(name) && onlyCallIn.contains(name)) {
      throw new BadValue(
          name + " has no address to send calls to", "give that peer an address, or name another");
    }
    if (sources.contains(name) && !peers.has(name) && !readdresses) {
      throw new BadValue(
          "this would send calls back to " + name + " unchanged",
          "name another target, or rewrite the called number in this route");
    }
    for (Target target : earlier) {
      if (target.name().equals(name)) {
        throw new BadValue(name + " is listed twice", "keep one of them");
      }
    }
    return name;
  }

  /** A name that both kinds have is an error of its own. */
  private boolean isOnlyPeer(String name) {
    return peers.has(name) && !trunkGroups.has(name);
  }
}
