package org.isupgw.sigtran;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.sigtran.LinkSettings.Protocol;

/** What the links of a node share, with no I/O: the router, and a link set per adjacent point. */
final class Network {
  private final Router router;
  private final Claim claim;
  private final Map<Spc, Linkset> linksets = new HashMap<>();

  Network(Node node, List<LinkSettings> links, MtpUser user) {
    requireDistinct(node, links);
    router = new Router(node, List.copyOf(links), user);
    claim = new Claim(router);
  }

  Claim claim() {
    return claim;
  }

  Router router() {
    return router;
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
                  router.node().adjacent(wire.settings()),
                  adjacent -> new Linkset(adjacent, router, claim, wire.clock())));
    };
  }

  private static void requireDistinct(Node node, List<LinkSettings> links) {
    Set<String> seen = new HashSet<>();
    for (LinkSettings link : links) {
      requireNew(seen, "the name " + link.name());
      if (link.protocol() == Protocol.M2PA) {
        requireNew(seen, "link code " + link.slc() + " to point code " + node.adjacent(link));
      }
    }
  }

  private static void requireNew(Set<String> seen, String identity) {
    if (!seen.add(identity)) {
      throw new IllegalArgumentException("two signalling links have " + identity);
    }
  }
}
