package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.SignallingConfig.RoutingContext;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;

/**
 * Reads the routing contexts and the network appearances of one M3UA link.
 *
 * @param served the networks of the link
 */
record ContextKeys(Section entry, NetworksSection networks, List<NetworkConfig> served) {
  static final Parser<Long> IDENTIFIER = Parsers.number(0, 0xFFFF_FFFFL);

  private static final int MOST_CONTEXTS = 64;
  private static final List<String> ENTRY_KEYS = List.of("id", "peer", "network", "destinations");

  /** Empty after an error. */
  Optional<List<RoutingContext>> contexts() {
    Value given = entry.optional("routingContext");
    List<Optional<RoutingContext>> read = new ArrayList<>();
    given.items().forEach(item -> read.addAll(item(item)));
    Value peerKey = entry.optional("peerRoutingContext");
    List<Long> peers = peerKey.list(IDENTIFIER);
    List<RoutingContext> own = read.stream().flatMap(Optional::stream).distinct().toList();
    if (read.contains(Optional.<RoutingContext>empty()) || peers.size() < peerKey.items().size()) {
      return Optional.empty();
    }
    if (Math.max(own.size(), peers.size()) > MOST_CONTEXTS) {
      given.error(
          "there are more than " + MOST_CONTEXTS + " routing contexts", "use several links");
      return Optional.empty();
    }
    return peers.isEmpty() ? Optional.of(own) : withPeers(own, peers, peerKey);
  }

  /** The one for all its networks, if it has one. */
  @Nullable Long appearance() {
    Value given = entry.optional("networkAppearance");
    return given.hasKeys() || given.items().size() != 1
        ? null
        : given.items().get(0).as(IDENTIFIER).orElse(null);
  }

  Map<NetworkConfig, Long> appearancesByNetwork() {
    Value given = entry.optional("networkAppearance");
    Map<NetworkConfig, Long> appearances = new HashMap<>();
    if (given.hasKeys()) {
      Section byName = given.section();
      for (String name : byName.keys()) {
        Optional<Long> value = byName.optional(name).as(IDENTIFIER);
        network(name, byName.optional(name))
            .ifPresent(network -> value.ifPresent(it -> appearances.put(network, it)));
      }
    } else if (given.items().size() > 1) {
      given.error(
          "a list does not say which network has which appearance",
          "write them by network, as in {default: 1, abroad: 2}");
    }
    return appearances;
  }

  /** A number, an entry with keys, or numbers by the names of their networks. */
  private List<Optional<RoutingContext>> item(Value item) {
    if (!item.hasKeys()) {
      return List.of(item.as(IDENTIFIER).map(id -> plain(id, List.of())));
    }
    Section keys = item.section();
    if (keys.keys().isEmpty()
        || keys.keys().stream().anyMatch(k -> ENTRY_KEYS.stream().anyMatch(k::equalsIgnoreCase))) {
      return List.of(full(keys));
    }
    List<Optional<RoutingContext>> contexts = new ArrayList<>();
    for (String name : keys.keys()) {
      Value ids = keys.required(name, "1");
      Optional<NetworkConfig> network = network(name, ids);
      for (Value id : ids.items()) {
        contexts.add(id.as(IDENTIFIER).flatMap(it -> network.map(n -> plain(it, List.of(n)))));
      }
    }
    return contexts;
  }

  private Optional<RoutingContext> full(Section keys) {
    Optional<Long> id = keys.required("id", "1").as(IDENTIFIER);
    Long peer = keys.optional("peer").as(IDENTIFIER).orElse(null);
    List<Value> names = keys.optional("network").items();
    List<NetworkConfig> its =
        names.stream().flatMap(name -> ofLink(networks.named(name), name).stream()).toList();
    Value given = keys.optional("destinations");
    List<PointCode> destinations = given.list(Parsers::pointCode);
    return its.size() < names.size() || destinations.size() < given.items().size()
        ? Optional.empty()
        : id.map(own -> new RoutingContext(own, peer, its, destinations));
  }

  /** One of the peer's goes with each of ours, unless either end has only one. */
  private static Optional<List<RoutingContext>> withPeers(
      List<RoutingContext> given, List<Long> peers, Value peerKey) {
    List<RoutingContext> own = given.isEmpty() ? List.of(plain(null, List.of())) : given;
    if (own.stream().anyMatch(context -> context.peer() != null)) {
      peerKey.error("a routing context has a peer of its own", "keep one of the two keys");
      return Optional.empty();
    }
    if (own.size() > 1 && peers.size() > 1 && own.size() != peers.size()) {
      peerKey.error(
          "these %d do not pair with the %d of routingContext".formatted(peers.size(), own.size()),
          "write each pair in routingContext, as in {id: 1, peer: 11}");
      return Optional.empty();
    }
    List<RoutingContext> pairs = new ArrayList<>();
    for (int i = 0; i < Math.max(own.size(), peers.size()); i++) {
      RoutingContext ours = own.get(i % own.size());
      pairs.add(
          new RoutingContext(
              ours.id(), peers.get(i % peers.size()), ours.networks(), ours.destinations()));
    }
    return Optional.of(pairs);
  }

  private Optional<NetworkConfig> network(String name, Value at) {
    return ofLink(networks.named(name, at.place()), at);
  }

  private Optional<NetworkConfig> ofLink(Optional<NetworkConfig> network, Value at) {
    if (network.isPresent() && !served.contains(network.get())) {
      at.error(
          "the link does not serve network " + network.get().name(),
          "add it to the link's network, or remove this");
      return Optional.empty();
    }
    return network;
  }

  private static RoutingContext plain(@Nullable Long id, List<NetworkConfig> networks) {
    return new RoutingContext(id, null, networks, List.of());
  }
}
