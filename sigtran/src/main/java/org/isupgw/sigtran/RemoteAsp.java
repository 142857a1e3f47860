package org.isupgw.sigtran;

import static org.isupgw.sigtran.AspState.ACTIVE;
import static org.isupgw.sigtran.AspState.DOWN;
import static org.isupgw.sigtran.AspState.INACTIVE;
import static org.isupgw.sigtran.M3uaTag.ASP_IDENTIFIER;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;
import static org.isupgw.sigtran.M3uaTag.STATUS;
import static org.isupgw.sigtran.M3uaTag.TRAFFIC_MODE_TYPE;
import static org.isupgw.sigtran.RoutingContext.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkSettings.TrafficMode;

/** The peer as an ASP or IPSP: its requests are acknowledged (RFC 4666 4.3.4). */
final class RemoteAsp {
  private final Wire wire;
  private final M3uaPeer peer;
  private final Supplier<List<Long>> activeElsewhere;

  /** The routing contexts in which it is active, those of its latest request first. */
  private final List<Long> active = new ArrayList<>();

  private List<Long> wereActiveElsewhere = List.of();
  private boolean up;

  /** The contexts that its latest granted ASPAC named; empty before the first. */
  private Optional<List<Long>> latest = Optional.empty();

  private Optional<TrafficMode> mode = Optional.empty();

  /**
   * Makes an ASP that is down.
   *
   * @param activeElsewhere the routing contexts in which other associations of the link are active
   */
  RemoteAsp(Wire wire, M3uaPeer peer, Supplier<List<Long>> activeElsewhere) {
    this.wire = wire;
    this.peer = peer;
    this.activeElsewhere = activeElsewhere;
  }

  AspState state() {
    if (!active.isEmpty()) {
      return ACTIVE;
    }
    return up ? INACTIVE : DOWN;
  }

  List<Long> active() {
    return List.copyOf(active);
  }

  /** Those of the active contexts that the link's settings do not name. */
  List<Long> adopted() {
    List<Long> configured = configured();
    return takesAny() ? active.stream().filter(c -> !configured.contains(c)).toList() : List.of();
  }

  boolean hasNamed(long context) {
    return active.contains(context) || latest.filter(named -> named.contains(context)).isPresent();
  }

  boolean everActive() {
    return latest.isPresent();
  }

  boolean inMode(TrafficMode wanted) {
    return mode.orElse(null) == wanted;
  }

  String detail() {
    return switch (state()) {
      case DOWN -> "waiting for the peer's ASP Up";
      case INACTIVE -> "waiting for the peer's ASP Active";
      case ACTIVE ->
          configured().stream()
              .filter(
                  context -> context != NONE && !active.contains(context) && adopted().isEmpty())
              .map(context -> "; the peer is not active in routing context " + context)
              .collect(Collectors.joining("", "ASP active", ""));
    };
  }

  void up(M3uaMessage request) {
    AspState before = state();
    up = true;
    active.clear();
    peer.send(
        M3uaMessage.of(M3uaType.ASPUP_ACK).with(ASP_IDENTIFIER, wire.settings().aspIdentifier()));
    if (before == ACTIVE) {
      peer.refuse(request, M3uaError.UNEXPECTED_MESSAGE);
    }
    if (before != INACTIVE) {
      announceAsState(
          configured().contains(NONE)
              ? latest.filter(named -> !named.isEmpty()).orElse(List.of(NONE))
              : configured());
    }
  }

  void down() {
    up = false;
    active.clear();
    peer.send(M3uaMessage.of(M3uaType.ASPDN_ACK));
  }

  /** Takes ASPAC from a peer that is up, and returns the routing contexts that it was granted. */
  List<Long> activate(M3uaMessage request) {
    List<Long> named = valid(request);
    if (named.isEmpty() && request.value(ROUTING_CONTEXT) != null) {
      refuseAllBut(named, request);
      return List.of();
    }
    OptionalLong asked = request.word(TRAFFIC_MODE_TYPE);
    Optional<TrafficMode> configured = wire.settings().trafficMode();
    Optional<TrafficMode> granted =
        asked.isEmpty()
            ? configured
            : Arrays.stream(TrafficMode.values())
                .filter(m -> m.code == asked.getAsLong() && m == configured.orElse(m))
                .findFirst();
    if (asked.isPresent() && granted.isEmpty()) {
      peer.refuse(request, M3uaError.UNSUPPORTED_TRAFFIC_MODE_TYPE);
      return List.of();
    }
    List<Long> contexts = named.isEmpty() ? configured() : named;
    List<Long> news = contexts.stream().filter(context -> !active.contains(context)).toList();
    up = true;
    latest = Optional.of(named);
    mode = granted;
    active.removeAll(contexts);
    active.addAll(0, contexts);
    active.subList(Math.min(active.size(), RoutingContext.MAX), active.size()).clear();
    peer.send(
        M3uaMessage.of(M3uaType.ASPAC_ACK).with(TRAFFIC_MODE_TYPE, asked).withContexts(named));
    refuseAllBut(named, request);
    announceAsState(news);
    return contexts;
  }

  /** Takes ASPIA from a peer that is up. */
  void deactivate(M3uaMessage request) {
    List<Long> configured = configured();
    List<Long> named =
        valid(request).stream()
            .filter(c -> configured.contains(c) || configured.contains(NONE) || hasNamed(c))
            .toList();
    if (!named.isEmpty() || request.value(ROUTING_CONTEXT) == null) {
      up = true;
      List<Long> ended = end(named.isEmpty() ? List.of(NONE) : named);
      peer.send(M3uaMessage.of(M3uaType.ASPIA_ACK).withContexts(named));
      announceAsState(ended);
    }
    refuseAllBut(named, request);
  }

  /** Another association has demanded all the traffic of these routing contexts. */
  void overridden(List<Long> contexts) {
    announce(AsStatus.ALTERNATE_ASP_ACTIVE, end(contexts));
  }

  /** 4.3.4.5: the end of the last active ASP in an application server is the standby's cue. */
  void networkChanged() {
    List<Long> elsewhere = activeElsewhere.get();
    List<Long> orphaned =
        wereActiveElsewhere.stream()
            .filter(context -> !covers(elsewhere, context) && !covers(active, context))
            .toList();
    wereActiveElsewhere = elsewhere;
    if (up) {
      announceAsState(orphaned);
    }
  }

  /** Follows the link's routing contexts. 4.3.4.4: an unasked ASPIA ACK makes an ASP inactive. */
  void reconfigure() {
    List<Long> configured = configured();
    if (!active.isEmpty() && latest.filter(List::isEmpty).isPresent()) {
      // A request that names no context is for all that are configured.
      configured.stream().filter(context -> !active.contains(context)).forEach(active::add);
    }
    if (!configured.contains(NONE)) {
      active.removeIf(context -> context == NONE);
    }
    List<Long> surplus = active.stream().filter(c -> !configured.contains(c)).toList();
    if (!surplus.isEmpty() && !takesAny()) {
      active.removeAll(surplus);
      peer.send(M3uaMessage.of(M3uaType.ASPIA_ACK).withContexts(surplus));
    }
  }

  /** Has the peer stop sending, and says whether it was active. */
  boolean withdraw() {
    List<Long> ended = end(List.of(NONE));
    if (!ended.isEmpty()) {
      peer.send(M3uaMessage.of(M3uaType.ASPIA_ACK).withContexts(ended));
    }
    return !ended.isEmpty();
  }

  private List<Long> end(List<Long> contexts) {
    List<Long> ended = active.stream().filter(context -> covers(contexts, context)).toList();
    active.removeAll(ended);
    return ended;
  }

  /** The unnamed application server may be any of the named ones. */
  private static boolean covers(List<Long> contexts, long context) {
    return contexts.contains(context)
        || contexts.contains(NONE)
        || (context == NONE && !contexts.isEmpty());
  }

  private List<Long> configured() {
    return wire.plan().contexts().stream().map(RoutingContext::outgoing).distinct().toList();
  }

  /** 5.6.2: in a double exchange the peer has contexts of its own, which need not be configured. */
  private boolean takesAny() {
    return configured().contains(NONE)
        || (wire.settings().initiates()
            && wire.plan().contexts().stream().allMatch(context -> context.peer().isEmpty()));
  }

  private List<Long> valid(M3uaMessage request) {
    List<Long> configured = configured();
    boolean any = takesAny();
    return request.words(ROUTING_CONTEXT).stream()
        .filter(context -> any || configured.contains(context))
        .distinct()
        .limit(RoutingContext.MAX)
        .toList();
  }

  private void refuseAllBut(List<Long> valid, M3uaMessage request) {
    List<Long> invalid =
        request.words(ROUTING_CONTEXT).stream().filter(c -> !valid.contains(c)).toList();
    if (!invalid.isEmpty()) {
      peer.refuseValues(request, ROUTING_CONTEXT, invalid, configured());
    }
  }

  /** Nothing is buffered for an AS without an active ASP, so it is never pending. */
  private void announceAsState(List<Long> contexts) {
    if (!contexts.isEmpty()) {
      List<Long> served = new ArrayList<>(active);
      served.addAll(activeElsewhere.get());
      announce(AsStatus.AS_ACTIVE, contexts.stream().filter(c -> covers(served, c)).toList());
      announce(AsStatus.AS_INACTIVE, contexts.stream().filter(c -> !covers(served, c)).toList());
    }
  }

  private void announce(AsStatus status, List<Long> contexts) {
    if (wire.settings().role() == Role.LISTEN && !contexts.isEmpty()) {
      peer.send(M3uaMessage.of(M3uaType.NTFY).with(STATUS, status.word).withContexts(contexts));
    }
  }
}
