package org.isupgw.sigtran;

import static org.isupgw.sigtran.AspState.ACTIVE;
import static org.isupgw.sigtran.AspState.DOWN;
import static org.isupgw.sigtran.AspState.INACTIVE;
import static org.isupgw.sigtran.M3uaTag.ASP_IDENTIFIER;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;
import static org.isupgw.sigtran.M3uaTag.TRAFFIC_MODE_TYPE;
import static org.isupgw.sigtran.RoutingContext.NONE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkSettings.TrafficMode;

/**
 * This node as an ASP: it asks to be up, then active in each application server, until it is (RFC
 * 4666 4.3.4).
 */
final class LocalAsp {
  static final Duration T_ACK = Duration.ofSeconds(2);

  /** After this many requests met by silence, a new connection is the better hope. */
  static final int MAX_UNANSWERED = 5;

  /** A request that is repeated until it is acknowledged. */
  private static class Request {
    final Timer ack;
    boolean granted;
    boolean sent;
    int unanswered;
    String refusal = "";

    Request(Wire wire) {
      ack = new Timer(wire.clock());
    }

    void enter(boolean nowGranted) {
      granted = nowGranted;
      sent = false;
      unanswered = 0;
      refusal = "";
      ack.stop();
    }
  }

  /** The request to be active in one application server. */
  private static final class Server extends Request {
    final long context;
    boolean overridden;

    /** Whether the peer last said that no ASP has the traffic. */
    boolean vacant;

    Server(Wire wire, long context) {
      super(wire);
      this.context = context;
    }
  }

  private final Wire wire;
  private final M3uaPeer peer;
  private final Claim claim;
  private final Router router;
  private final Request up;
  private final List<Server> servers = new ArrayList<>();

  /** The contexts that a reload has removed, while their ASPIA awaits its acknowledgement. */
  private final Set<Long> deactivating = new HashSet<>();

  private Optional<TrafficMode> mode;

  /** Makes an ASP that is down. */
  LocalAsp(Wire wire, M3uaPeer peer, Claim claim, Router router) {
    this.wire = wire;
    this.peer = peer;
    this.claim = claim;
    this.router = router;
    up = new Request(wire);
    // Only in override mode does a peer tell one member of a pair that the other has taken over.
    mode =
        wire.settings()
            .trafficMode()
            .or(() -> claim.isShared() ? Optional.of(TrafficMode.OVERRIDE) : Optional.empty());
    reconfigure();
  }

  AspState state() {
    if (!up.granted) {
      return DOWN;
    }
    return servers.stream().anyMatch(server -> server.granted) ? ACTIVE : INACTIVE;
  }

  boolean isActive(long context) {
    return servers.stream().anyMatch(server -> server.granted && server.context == context);
  }

  /** Whether ASPAC is on its way, or its acknowledgement is. */
  boolean activating() {
    return servers.stream().anyMatch(server -> server.ack.isRunning());
  }

  String detail() {
    return switch (state()) {
      case DOWN -> "waiting for the peer to acknowledge ASP Up" + up.refusal;
      case INACTIVE -> servers.isEmpty() ? "leaving" : detail(servers.get(0));
      case ACTIVE ->
          servers.stream()
              .filter(server -> !server.granted && server.context != NONE)
              .map(server -> "; routing context " + server.context + " is " + detail(server))
              .collect(Collectors.joining("", "ASP active", ""));
    };
  }

  private String detail(Server inactive) {
    if (inactive.ack.isRunning()) {
      return "waiting for the peer to acknowledge ASP Active" + inactive.refusal;
    }
    if (mayActivate(inactive)) {
      return "waiting for another association to hand over";
    }
    return standsBy(inactive) || claim.isOverridden()
        ? "standing by, as another ASP is active"
        : "standing by, as the other member of the pair may be active";
  }

  /** Follows the link's routing contexts. The new ones are asked for at {@link #proceed}. */
  void reconfigure() {
    List<Long> wanted =
        wire.plan().contexts().stream().map(RoutingContext::own).distinct().toList();
    List<Server> surplus = servers.stream().filter(s -> !wanted.contains(s.context)).toList();
    // The unnamed application server may well be one of those that have a name.
    List<Long> named =
        contexts(surplus.stream().filter(s -> s.context != NONE && (s.granted || s.sent)).toList());
    drop(surplus);
    if (!named.isEmpty() && !wanted.contains(NONE)) {
      deactivating.clear();
      deactivating.addAll(named);
      peer.send(M3uaMessage.of(M3uaType.ASPIA).withContexts(named));
      List<Server> rest = servers.stream().filter(server -> server.granted).toList();
      if (!rest.isEmpty() && claim.holds()) {
        // A peer that keeps one state for the whole ASP has now made it inactive in these too.
        sendActive(rest);
      }
    }
    List<Long> had = contexts(servers);
    wanted.stream().filter(c -> !had.contains(c)).forEach(c -> servers.add(new Server(wire, c)));
  }

  /** Asks for the next state, if one is wanted and not already asked for. */
  void proceed() {
    if (!up.granted) {
      if (!up.ack.isRunning() && !servers.isEmpty() && begin(up, "ASP Up")) {
        peer.send(
            M3uaMessage.of(M3uaType.ASPUP).with(ASP_IDENTIFIER, wire.settings().aspIdentifier()));
      }
      return;
    }
    List<Server> due =
        servers.stream().filter(s -> !s.granted && !s.ack.isRunning() && mayActivate(s)).toList();
    List<Server> first = due.stream().filter(server -> !server.sent).toList();
    // Some peers refuse a whole request for one context in it, so each is repeated by itself.
    due.stream().filter(server -> server.sent).forEach(server -> activate(List.of(server)));
    if (!first.isEmpty() && (mode.orElse(null) == TrafficMode.LOADSHARE || wayIsClear(first))) {
      activate(first);
    }
  }

  private boolean wayIsClear(List<Server> asking) {
    return router.clearWay(
        wire,
        destinations(asking),
        () -> asking.stream().allMatch(server -> server.granted || !server.refusal.isEmpty()));
  }

  private void activate(List<Server> these) {
    if (these.stream().allMatch(server -> begin(server, "ASP Active"))) {
      sendActive(these);
    }
  }

  private void sendActive(List<Server> these) {
    claim.bid(wire);
    M3uaMessage bare = M3uaMessage.of(M3uaType.ASPAC);
    peer.send(
        mode.map(asked -> bare.with(TRAFFIC_MODE_TYPE, asked.code))
            .orElse(bare)
            .withContexts(contexts(these)));
  }

  /** Says whether the request is to be sent. An association that carries traffic is kept. */
  private boolean begin(Request request, String name) {
    if (request.unanswered++ >= MAX_UNANSWERED && state() != ACTIVE) {
      wire.close("the peer does not answer " + name);
      return false;
    }
    request.sent = true;
    request.ack.start(T_ACK, this::proceed);
    return true;
  }

  void upAcknowledged() {
    // A late answer to a repeated ASPUP finds the peer inactive again, so ASPAC is due anew.
    if (state() != INACTIVE) {
      up.enter(true);
      servers.forEach(server -> server.enter(false));
      proceed();
    }
  }

  /** 4.3.4.3: each set of routing contexts may have an acknowledgement of its own. */
  void activeAcknowledged(M3uaMessage ack) {
    List<Server> meant = meantBy(ack);
    boolean onlyAsked = ack.value(ROUTING_CONTEXT) == null && meant.stream().anyMatch(s -> s.sent);
    for (Server server : meant) {
      if (up.granted && !server.granted && (server.sent || !onlyAsked)) {
        server.overridden = false;
        server.vacant = false;
        claim.bid(wire);
        server.enter(true);
      }
    }
  }

  void inactiveAcknowledged(M3uaMessage ack) {
    List<Long> named = ack.words(ROUTING_CONTEXT);
    if (!deactivating.isEmpty() && deactivating.containsAll(named)) {
      deactivating.removeIf(context -> named.isEmpty() || named.contains(context));
    } else {
      demoted(meantBy(ack));
    }
  }

  /** The peer's own ASPIA has ended a single exchange for what it names. */
  void deactivatedBy(M3uaMessage request) {
    demoted(namedBy(request));
  }

  /** 4.3.4.4: the peer has made this ASP inactive. It asks again later. */
  private void demoted(List<Server> these) {
    for (Server server : these) {
      if (server.granted) {
        server.enter(false);
        server.overridden = false;
        server.ack.start(T_ACK, this::proceed);
      }
    }
  }

  /** 4.3.4.2: the peer has taken this ASP down. It asks again later. */
  void takenDown() {
    if (up.granted) {
      stop();
      servers.forEach(server -> server.overridden = false);
      up.ack.start(T_ACK, this::proceed);
    }
  }

  /** 4.3.4.5. The notice of the AS's state may come before ASPUP ACK. */
  void notified(AsStatus status, M3uaMessage notice) {
    List<Server> about = namedBy(notice);
    if (about.isEmpty()) {
      return;
    }
    switch (status) {
      case ALTERNATE_ASP_ACTIVE -> alternateActive(about);
      case AS_INACTIVE, AS_PENDING -> {
        about.forEach(server -> server.vacant = true);
        needed(about);
      }
      case INSUFFICIENT_ASP_RESOURCES -> needed(about);
      case AS_ACTIVE -> {
        about.forEach(server -> server.vacant = false);
        claim.served(wire);
      }
      case ASP_FAILURE -> {}
    }
  }

  /**
   * 4.3.4.3: to ask again at once would start a tug of war with the other ASP. If that is of
   * another process, it is the claim that holds this one back.
   */
  private void alternateActive(List<Server> about) {
    about.forEach(server -> server.vacant = false);
    List<Server> lost = about.stream().filter(server -> server.granted).toList();
    if (!lost.isEmpty()) {
      boolean foreign = claim.displaced(wire);
      for (Server server : lost) {
        server.overridden = !foreign;
        server.enter(false);
      }
    }
  }

  /** The peer says that these are short of active ASPs. */
  private void needed(List<Server> about) {
    about.forEach(server -> server.overridden = false);
    if (up.granted) {
      proceed();
    }
  }

  void refused(long error, M3uaMessage report) {
    List<Request> about = new ArrayList<>(meantBy(report));
    about.add(up);
    servers.forEach(server -> server.unanswered = 0);
    up.unanswered = 0;
    about.stream()
        .filter(request -> request.ack.isRunning())
        .forEach(it -> it.refusal = "; it answered \"" + M3uaError.describe(error) + "\"");
    if (error == M3uaError.UNSUPPORTED_TRAFFIC_MODE_TYPE.code
        && activating()
        && !mode.equals(wire.settings().trafficMode())) {
      // The mode was not the operator's choice, and a link in the peer's mode is better than none.
      mode = wire.settings().trafficMode();
      servers.forEach(server -> server.ack.stop());
      proceed();
    }
  }

  /** Leaves every application server for good, and says whether ASPIA was sent. */
  boolean withdraw() {
    boolean tells = (state() == ACTIVE || activating()) && claim.isCertain();
    if (tells) {
      List<Server> active = servers.stream().filter(s -> s.granted || s.sent).toList();
      peer.send(M3uaMessage.of(M3uaType.ASPIA).withContexts(contexts(active)));
    }
    drop(List.copyOf(servers));
    return tells;
  }

  /** A peer that knows an ASP by its identifier could apply ASPDN to this process's successor. */
  void leave() {
    if (up.granted && claim.isCertain()) {
      peer.send(M3uaMessage.of(M3uaType.ASPDN));
    }
  }

  void stop() {
    up.enter(false);
    servers.forEach(server -> server.enter(false));
  }

  private void drop(List<Server> these) {
    these.forEach(server -> server.enter(false));
    servers.removeAll(these);
  }

  private List<Server> namedBy(M3uaMessage message) {
    List<Long> named = message.words(ROUTING_CONTEXT);
    return servers.stream()
        .filter(s -> named.isEmpty() || s.context == NONE || named.contains(s.context))
        .toList();
  }

  /** With only one application server, an answer is about that one whatever it names. */
  private List<Server> meantBy(M3uaMessage answer) {
    return servers.size() == 1 && !peer.namesFormerContext(answer)
        ? List.copyOf(servers)
        : namedBy(answer);
  }

  private boolean mayActivate(Server server) {
    return !standsBy(server) && (claim.holds() || (server.vacant && claim.isCurrent()));
  }

  /** In override mode, ASPAC would take the traffic away from the better link. */
  private boolean standsBy(Server server) {
    boolean overrides = mode.orElse(null) == TrafficMode.OVERRIDE;
    return server.overridden
        || (overrides && router.outranked(wire.plan(), destinations(List.of(server))));
  }

  private List<Destination> destinations(List<Server> these) {
    LinkPlan link = wire.plan();
    List<Long> contexts = contexts(these);
    return link.destinations().stream().filter(d -> link.isUnder(d, contexts)).toList();
  }

  private static List<Long> contexts(List<Server> these) {
    return these.stream().map(server -> server.context).toList();
  }
}
