package org.isupgw.sigtran;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What the links of a node share, with no I/O: the router, and a link set per adjacent point. */
final class Network {
  private final Router router;
  private final Claim claim;
  private final Map<Destination, Linkset> linksets = new HashMap<>();

  /** The configured ones in their order, and then the removed ones. */
  private final List<LinkPlan> links = new ArrayList<>();

  /** The destinations that are still served, though they are not configured. */
  private final Set<Destination> retained = new HashSet<>();

  private Node node;

  Network(Node node, List<LinkSettings> settings, Function<SignallingPoint, MtpUser> users) {
    requireDistinct(node, settings);
    this.node = node;
    settings.forEach(link -> links.add(new LinkPlan(link, node)));
    router = new Router(users);
    claim = new Claim(router);
    refresh();
  }

  Claim claim() {
    return claim;
  }

  Router router() {
    return router;
  }

  List<LinkPlan> links() {
    return List.copyOf(links);
  }

  /** Whether the link has former settings for a destination that is still configured. */
  boolean hasLeftover(LinkPlan link) {
    return link.formerDestinations().stream().anyMatch(node.destinations()::contains);
  }

  Session newSession(Wire wire) {
    return switch (wire.settings().protocol()) {
      case M3UA -> new M3uaSession(wire, router, claim);
      case M2PA ->
          new M2paSession(
              wire,
              router,
              claim,
              linksets.computeIfAbsent(
                  wire.plan().adjacent().orElseThrow(),
                  adjacent -> new Linkset(adjacent, router, claim, wire.clock())));
    };
  }

  /**
   * Goes over to another configuration. The destinations that it lacks are retained, and the links
   * that it lacks serve on as a last resort.
   *
   * @param wanted in order; each running or new link with its settings
   */
  void reconfigure(Node next, Map<LinkPlan, LinkSettings> wanted) {
    retained.addAll(node.destinations());
    retained.removeAll(next.destinations());
    node = next;
    links.removeAll(wanted.keySet());
    links.forEach(link -> link.remove(next));
    wanted.forEach((link, settings) -> link.change(settings, next));
    links.addAll(0, wanted.keySet());
    refresh();
  }

  void retain(Collection<Destination> destinations) {
    if (retained.addAll(
        destinations.stream().filter(d -> !node.destinations().contains(d)).toList())) {
      refresh();
    }
  }

  /** Stops serving a retained destination. */
  void drop(Destination destination) {
    if (retained.remove(destination)) {
      refresh();
    }
  }

  /** Leaves a link with only the settings that it has now. */
  void shed(LinkPlan link) {
    link.shed();
    refresh();
  }

  /** A removed link has no connection left. */
  void forget(LinkPlan link) {
    links.remove(link);
    refresh();
  }

  private void refresh() {
    links.forEach(link -> link.refresh(retained));
    linksets.keySet().retainAll(links.stream().flatMap(link -> link.adjacent().stream()).toList());
    router.reconfigure(node, links());
  }

  static void requireDistinct(Node node, List<LinkSettings> links) {
    Set<Object> seen = new HashSet<>();
    for (LinkSettings link : links) {
      require(seen.add(link.name()), "the name " + link.name());
      LinkPlan.adjacent(link, node)
          .ifPresent(
              far ->
                  require(
                      seen.add(List.of(far, link.slc())),
                      "link code " + link.slc() + " to point code " + far.pointCode()));
    }
  }

  private static void require(boolean distinct, String identity) {
    if (!distinct) {
      throw new IllegalArgumentException("two signalling links have " + identity);
    }
  }
}
