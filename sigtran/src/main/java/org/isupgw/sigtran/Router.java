package org.isupgw.sigtran;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the session for each destination and SLS, and tells the user what can be reached. Only
 * {@link #accepts} may be called from another thread than the sessions'.
 */
final class Router {
  static final int SLS_VALUES = 16;

  private final Node node;
  private final List<LinkSettings> links;
  private final MtpUser user;
  private final HeldTraffic held = new HeldTraffic();
  private final List<Session> sessions = new ArrayList<>();

  /** In the order in which they became active. */
  private final List<Session> active = new ArrayList<>();

  /** For each reachable destination, the session of each SLS. Replaced, never changed. */
  private volatile Map<Spc, List<Session>> table = Map.of();

  Router(Node node, List<LinkSettings> links, MtpUser user) {
    this.node = node;
    this.links = links;
    this.user = user;
  }

  Node node() {
    return node;
  }

  MtpUser user() {
    return user;
  }

  List<Session> sessions() {
    return List.copyOf(sessions);
  }

  List<Session> active() {
    return List.copyOf(active);
  }

  /** From any thread. */
  List<Spc> unreachable() {
    Map<Spc, List<Session>> routes = table;
    return node.destinations().stream().filter(d -> !routes.containsKey(d)).toList();
  }

  /** Takes note of a session's new state, or of what it has learnt about its routes. */
  void update(Session session) {
    if (session.state() == State.DOWN) {
      sessions.remove(session);
    } else if (!sessions.contains(session)) {
      sessions.add(session);
    }
    if (session.state() != State.ACTIVE) {
      active.remove(session);
    } else if (!active.contains(session)) {
      active.add(session);
    }
    Map<Spc, List<Session>> before = table;
    table = newTable();
    // In this order, whoever sees the new status or an indication can act on it.
    session.wire().changed();
    held.holdMoved(before, table);
    before.keySet().stream().filter(d -> !table.containsKey(d)).forEach(user::pause);
    table.keySet().stream().filter(d -> !before.containsKey(d)).forEach(user::resume);
    before.forEach(this::tellRerouted);
    sessions().forEach(Session::networkChanged);
  }

  /** A session that is still active may be dead all the same, if a newer one has replaced it. */
  private void tellRerouted(Spc destination, List<Session> before) {
    List<Session> now = table.getOrDefault(destination, before);
    Set<Integer> moved =
        IntStream.range(0, SLS_VALUES)
            .filter(sls -> !now.contains(before.get(sls)))
            .boxed()
            .collect(Collectors.toUnmodifiableSet());
    if (!moved.isEmpty()) {
      user.rerouted(destination, moved);
    }
  }

  /** Whether the message has a route whose peer is keeping up. */
  boolean accepts(Msu msu) {
    Session session = sessionFor(msu);
    if (session == null) {
      return false;
    }
    if (!session.keepsUp() || held.full()) {
      session.wire().count(Counter.UNSENT);
      return false;
    }
    return true;
  }

  /** Sends the message, unless its destination has been paused since it was accepted. */
  void send(Msu msu) {
    Session session = sessionFor(msu);
    if (session != null && !held.keeps(msu)) {
      session.wire().count(Counter.SENT);
      session.transfer(msu);
    }
  }

  /** Sends what was retrieved from a session, then the traffic that it has held back. */
  void release(Session session, List<Msu> retrieved) {
    List<Msu> due = new ArrayList<>(retrieved);
    due.addAll(held.release(session));
    for (Msu msu : due) {
      if (sessionFor(msu) == null) {
        session.wire().count(Counter.UNSENT);
      }
      send(msu);
    }
  }

  void deliver(Wire from, Msu msu) {
    if (!isOurs(from, msu)) {
      return;
    }
    if (user.serves(msu.serviceIndicator())) {
      from.count(Counter.RECEIVED);
      user.transfer(msu);
    } else {
      from.fault(
          Counter.DROPPED,
          "a message for user part " + msu.serviceIndicator() + ", which this node lacks");
    }
  }

  /** Whether the message is addressed to this node. If not, it is counted as dropped. */
  boolean isOurs(Wire from, Msu msu) {
    boolean ours = msu.dpc().equals(node.pointCode());
    if (!ours) {
      from.fault(
          Counter.DROPPED,
          "a message for point code " + msu.dpc() + ", but this node is " + node.pointCode());
    }
    return ours;
  }

  /** Reports congestion for every destination whose traffic takes the session. */
  void congested(Session session) {
    table.forEach(
        (destination, bySls) -> {
          if (bySls.contains(session)) {
            user.congested(destination);
          }
        });
  }

  /** Whether links of a better priority reach every destination of this one. */
  boolean outranked(LinkSettings link) {
    List<Spc> destinations = node.destinationsOver(link);
    return !destinations.isEmpty()
        && destinations.stream()
            .map(table::get)
            .allMatch(bySls -> bySls != null && priority(bySls.get(0)) < link.priority());
  }

  private @Nullable Session sessionFor(Msu msu) {
    List<Session> bySls = table.get(msu.dpc());
    return bySls == null ? null : bySls.get(msu.sls() % SLS_VALUES);
  }

  private Map<Spc, List<Session>> newTable() {
    Map<Spc, List<Session>> routes = new HashMap<>();
    for (Spc destination : node.destinations()) {
      List<Session> best = bestFor(destination);
      if (!best.isEmpty()) {
        routes.put(destination, spread(destination, best));
      }
    }
    return routes;
  }

  private List<Session> bestFor(Spc destination) {
    Comparator<Session> rank =
        Comparator.comparingInt(Router::priority).thenComparing(s -> s.route(destination));
    List<Session> usable =
        active.stream()
            .filter(s -> node.reaches(s.wire().settings(), destination))
            .filter(s -> s.route(destination) != RouteState.PROHIBITED)
            .sorted(rank)
            .toList();
    return usable.stream().filter(s -> rank.compare(s, usable.get(0)) == 0).toList();
  }

  /**
   * Each SLS has a home link, and leaves it only while that is unusable: a failure does not put the
   * other links' traffic out of order.
   */
  private List<Session> spread(Spc destination, List<Session> best) {
    List<List<Session>> homes =
        links.stream()
            .filter(
                link -> node.reaches(link, destination) && link.priority() == priority(best.get(0)))
            .map(link -> carriers(link, best))
            .toList();
    List<Session> spare = homes.stream().flatMap(List::stream).toList();
    List<Session> bySls = new ArrayList<>();
    int displaced = 0;
    for (int sls = 0; sls < SLS_VALUES; sls++) {
      List<Session> home = homes.get(sls % homes.size());
      bySls.add(
          home.isEmpty()
              ? spare.get(displaced++ % spare.size())
              : home.get(sls / homes.size() % home.size()));
    }
    return bySls;
  }

  /** A peer that has restarted may leave a dead association behind, so the newest one counts. */
  private static List<Session> carriers(LinkSettings link, List<Session> best) {
    List<Session> all = best.stream().filter(s -> s.wire().settings().equals(link)).toList();
    if (all.isEmpty() || all.get(all.size() - 1).sharesLoad()) {
      return all;
    }
    return List.of(all.get(all.size() - 1));
  }

  private static int priority(Session session) {
    return session.wire().settings().priority();
  }
}
