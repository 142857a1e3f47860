package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.NETWORK_APPEARANCE;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;
import static org.isupgw.sigtran.RoutingContext.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Which destinations one M3UA association carries, and under which routing context. */
final class M3uaTraffic {
  /**
   * How a destination is reached.
   *
   * @param contexts the active ones that serve it, the first choice first
   * @param former whether a reload has taken these from it
   */
  private record Way(List<Long> contexts, boolean former) {}

  private final Wire wire;
  private final LocalAsp local;
  private final RemoteAsp remote;
  private final BooleanSupplier awaitsPeer;

  /** Where several contexts serve a destination: the one under which it last sent to us. */
  private final Map<Destination, Long> heard = new HashMap<>();

  private Map<Destination, Way> ways = Map.of();
  private boolean hasChoice;

  /**
   * Makes one that carries nothing.
   *
   * @param awaitsPeer whether the peer is expected to make a request of its own
   */
  M3uaTraffic(Wire wire, LocalAsp local, RemoteAsp remote, BooleanSupplier awaitsPeer) {
    this.wire = wire;
    this.local = local;
    this.remote = remote;
    this.awaitsPeer = awaitsPeer;
  }

  /** Whether any routing context is active for what we send. */
  boolean mayFlow() {
    return wire.plan().contexts().stream().anyMatch(c -> !activeOf(List.of(c)).isEmpty());
  }

  /** A peer that makes its own requests says for itself whether it takes traffic. */
  private boolean peerDecides(List<RoutingContext> contexts) {
    return remote.everActive()
        || awaitsPeer.getAsBoolean()
        || contexts.stream().anyMatch(context -> context.peer().isPresent());
  }

  /** Follows the state of the two ASPs and the link's plan, and says whether that was news. */
  boolean update() {
    LinkPlan link = wire.plan();
    Map<Destination, Way> next = new HashMap<>();
    for (Destination destination : link.destinations()) {
      Way way = new Way(activeOf(link.currentContexts(destination)), false);
      if (way.contexts.isEmpty()) {
        way = new Way(activeOf(link.formerContexts(destination)), true);
      }
      if (!way.contexts.isEmpty()) {
        next.put(destination, way);
      }
    }
    boolean news = !next.equals(ways);
    ways = next;
    heard.keySet().retainAll(next.keySet());
    hasChoice = next.values().stream().anyMatch(way -> way.contexts.size() > 1);
    return news;
  }

  /** As of the last update. */
  Set<Destination> carried() {
    return ways.keySet();
  }

  boolean isUnderFormerContext(Destination destination) {
    Way way = ways.get(destination);
    return way != null && way.former;
  }

  /** Takes note of the routing context of DATA from a destination. */
  void received(M3uaMessage data, SignallingPoint own, Spc from) {
    if (hasChoice) {
      Destination destination = new Destination(own, from);
      if (ways.containsKey(destination)) {
        data.word(ROUTING_CONTEXT).ifPresent(context -> heard.put(destination, context));
      }
    }
  }

  /** The start of a DATA or SSNM message about the destination. */
  M3uaMessage addressed(M3uaType type, Destination destination) {
    long context = contextOf(destination);
    return M3uaMessage.of(type)
        .with(NETWORK_APPEARANCE, wire.plan().appearance(destination))
        .with(ROUTING_CONTEXT, context == NONE ? OptionalLong.empty() : OptionalLong.of(context));
  }

  long contextOf(Destination destination) {
    Way way = ways.get(destination);
    if (way == null) {
      return wire.plan().currentContexts(destination).stream()
          .map(RoutingContext::outgoing)
          .findFirst()
          .orElse(NONE);
    }
    Long theirs = heard.get(destination);
    return theirs != null && way.contexts.contains(theirs) ? theirs : way.contexts.get(0);
  }

  /** The destinations that an SSNM message can be about, by its appearance and its contexts. */
  List<Destination> scopeOf(M3uaMessage message) {
    LinkPlan link = wire.plan();
    List<Destination> scope = new ArrayList<>(link.destinations());
    OptionalLong appearance = message.word(NETWORK_APPEARANCE);
    if (appearance.isPresent() && !link.appearances().isEmpty()) {
      scope.removeIf(destination -> !link.appearance(destination).equals(appearance));
    }
    List<Long> named = message.words(ROUTING_CONTEXT);
    if (link.contexts().stream()
        .anyMatch(context -> named.contains(context.own()) || named.contains(context.outgoing()))) {
      scope.removeIf(destination -> !link.isUnder(destination, named));
    }
    return scope;
  }

  private List<Long> activeOf(List<RoutingContext> contexts) {
    List<Long> numbers = contexts.stream().map(RoutingContext::outgoing).distinct().toList();
    if (numbers.isEmpty() || !peerDecides(contexts)) {
      return numbers.stream().filter(local::isActive).toList();
    }
    if (numbers.contains(NONE)) {
      return remote.active();
    }
    List<Long> active = numbers.stream().filter(remote.active()::contains).toList();
    return active.isEmpty() ? remote.adopted() : active;
  }
}
