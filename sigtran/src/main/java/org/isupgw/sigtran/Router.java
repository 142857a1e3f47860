package org.isupgw.sigtran;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkPlan.Tier;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the session for each destination and SLS, and tells the user what can be reached. Only
 * {@link #accepts} may be called from another thread than the sessions'.
 */
final class Router {
  static final int SLS_VALUES = 16;

  /** How good a link is for a destination; the lowest is the best. */
  private record Rank(Tier tier, int priority) {
    static final Comparator<Rank> ORDER =
        Comparator.comparing(Rank::tier).thenComparingInt(Rank::priority);

    static Rank of(LinkPlan link, Destination destination) {
      return new Rank(link.tier(destination), link.settings().priority());
    }

    static Rank of(Session session, Destination destination) {
      return new Rank(session.tier(destination), session.wire().settings().priority());
    }
  }

  private final Function<SignallingPoint, MtpUser> users;
  private final HeldTraffic held = new HeldTraffic();
  private final List<Session> sessions = new ArrayList<>();

  /** In the order in which they became active. */
  private final List<Session> active = new ArrayList<>();

  /** For each reachable destination, the session of each SLS. Replaced, never changed. */
  private volatile Map<Destination, List<Session>> table = Map.of();

  private volatile Set<Destination> configured = Set.of();
  private List<LinkPlan> links = List.of();
  private Set<Destination> served = Set.of();

  Router(Function<SignallingPoint, MtpUser> users) {
    this.users = users;
  }

  MtpUser user(SignallingPoint own) {
    return users.apply(own);
  }

  /** The destinations that any link serves. */
  Set<Destination> served() {
    return served;
  }

  List<Session> sessions() {
    return List.copyOf(sessions);
  }

  List<Session> active() {
    return List.copyOf(active);
  }

  /** From any thread. */
  List<Destination> unreachable() {
    Map<Destination, List<Session>> routes = table;
    return configured.stream().filter(d -> !routes.containsKey(d)).sorted().toList();
  }

  /** Takes note of other links or destinations. */
  void reconfigure(Node node, List<LinkPlan> plans) {
    links = plans;
    served = new TreeSet<>();
    links.forEach(link -> served.addAll(link.destinations()));
    sessions().forEach(Session::reconfigure);
    sessions().forEach(this::file);
    reroute(sessions());
    configured = node.destinations();
  }

  /** Takes note of a session's new state, or of what it has learnt about its routes. */
  void update(Session session) {
    file(session);
    reroute(List.of(session));
  }

  private void file(Session session) {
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
  }

  private void reroute(List<Session> changed) {
    Map<Destination, List<Session>> before = table;
    table = newTable();
    links.forEach(this::noteNeeded);
    // In this order, whoever sees the new status or an indication can act on it.
    changed.forEach(session -> session.wire().changed());
    held.holdMoved(before, table);
    before.keySet().stream()
        .filter(d -> !table.containsKey(d))
        .forEach(d -> user(d.own()).pause(d.pointCode()));
    table.keySet().stream()
        .filter(d -> !before.containsKey(d))
        .forEach(d -> user(d.own()).resume(d.pointCode()));
    before.forEach(this::tellRerouted);
    sessions().forEach(Session::networkChanged);
  }

  private void noteNeeded(LinkPlan link) {
    // Any priority will do, if the tier is better.
    Rank former = new Rank(link.formerTier(), Integer.MIN_VALUE);
    link.setNeeded(link.formerDestinations().stream().filter(d -> !hasBetter(d, former)).toList());
  }

  /** A session that is still active may be dead all the same, if a newer one has replaced it. */
  private void tellRerouted(Destination destination, List<Session> before) {
    List<Session> now = table.getOrDefault(destination, before);
    Set<Integer> moved =
        IntStream.range(0, SLS_VALUES)
            .filter(sls -> !now.contains(before.get(sls)))
            .filter(sls -> !before.get(sls).handsOver(destination))
            .boxed()
            .collect(Collectors.toUnmodifiableSet());
    if (!moved.isEmpty()) {
      user(destination.own()).rerouted(destination.pointCode(), moved);
    }
  }

  /** Tells the users that any of their latest messages to these may have been lost. */
  void inDoubt(Collection<Destination> destinations) {
    Set<Integer> all = IntStream.range(0, SLS_VALUES).boxed().collect(Collectors.toSet());
    destinations.stream()
        .filter(table::containsKey)
        .forEach(d -> user(d.own()).rerouted(d.pointCode(), all));
  }

  /** Holds all the traffic of a session until {@link #release}. */
  void hold(Session session) {
    held.holdAll(session, table);
  }

  /** Whether the sessions that are handing these destinations over are ready to be overridden. */
  boolean clearWay(Wire asking, List<Destination> destinations, BooleanSupplier answered) {
    boolean clear = true;
    for (Session other : active()) {
      if (!other.wire().plan().equals(asking.plan())
          && destinations.stream()
              .anyMatch(
                  d -> other.handsOver(d) && table.getOrDefault(d, List.of()).contains(other))) {
        clear &= other.yieldTo(answered);
      }
    }
    return clear;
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

  /** Returns the signalling point that the message is for, if it is one of ours. */
  Optional<SignallingPoint> deliver(Wire from, Msu msu) {
    Optional<SignallingPoint> own = addressee(from, msu);
    if (own.isEmpty()) {
      return own;
    }
    MtpUser user = user(own.get());
    if (user.serves(msu.serviceIndicator())) {
      from.count(Counter.RECEIVED);
      user.transfer(msu);
    } else {
      from.fault(
          Counter.DROPPED,
          "a message for user part " + msu.serviceIndicator() + ", which this node lacks");
    }
    return own;
  }

  /** The signalling point that the message is for. If it is not ours, it is counted as dropped. */
  Optional<SignallingPoint> addressee(Wire from, Msu msu) {
    Optional<SignallingPoint> own = from.plan().addressee(msu);
    if (own.isEmpty()) {
      from.fault(
          Counter.DROPPED,
          "a message for point code %s, but on this link this node is %s"
              .formatted(
                  describe(new SignallingPoint(msu.dpc(), msu.networkIndicator())),
                  from.plan().points().stream()
                      .map(Router::describe)
                      .collect(Collectors.joining(" and "))));
    }
    return own;
  }

  private static String describe(SignallingPoint point) {
    return point.pointCode() + " in network " + point.networkIndicator();
  }

  /** Reports congestion for every destination whose traffic takes the session. */
  void congested(Session session) {
    table.forEach(
        (destination, bySls) -> {
          if (bySls.contains(session)) {
            user(destination.own()).congested(destination.pointCode());
          }
        });
  }

  /** Whether better links than this one reach every one of these destinations. */
  boolean outranked(LinkPlan link, List<Destination> destinations) {
    return !destinations.isEmpty()
        && destinations.stream().allMatch(d -> hasBetter(d, Rank.of(link, d)));
  }

  private boolean hasBetter(Destination destination, Rank than) {
    List<Session> bySls = table.get(destination);
    return bySls != null && Rank.ORDER.compare(Rank.of(bySls.get(0), destination), than) < 0;
  }

  private @Nullable Session sessionFor(Msu msu) {
    List<Session> bySls = table.get(Destination.of(msu));
    return bySls == null ? null : bySls.get(msu.sls() % SLS_VALUES);
  }

  private Map<Destination, List<Session>> newTable() {
    Map<Destination, List<Session>> routes = new HashMap<>();
    for (Destination destination : served) {
      List<Session> best = bestFor(destination);
      if (!best.isEmpty()) {
        routes.put(destination, spread(destination, best));
      }
    }
    return routes;
  }

  private List<Session> bestFor(Destination destination) {
    Comparator<Session> rank =
        Comparator.comparing((Session s) -> Rank.of(s, destination), Rank.ORDER)
            .thenComparing(s -> s.route(destination));
    List<Session> usable =
        active.stream()
            .filter(s -> s.wire().plan().destinations().contains(destination))
            .filter(s -> s.route(destination) != RouteState.PROHIBITED)
            .sorted(rank)
            .toList();
    return usable.stream().filter(s -> rank.compare(s, usable.get(0)) == 0).toList();
  }

  /**
   * Each SLS has a home link, and leaves it only while that is unusable: a failure does not put the
   * other links' traffic out of order.
   */
  private List<Session> spread(Destination destination, List<Session> best) {
    Rank rank = Rank.of(best.get(0), destination);
    List<List<Session>> homes = new ArrayList<>();
    for (LinkPlan link : links) {
      List<Session> carriers = carriers(link, best);
      if (!carriers.isEmpty()
          || (link.destinations().contains(destination)
              && Rank.of(link, destination).equals(rank))) {
        homes.add(carriers);
      }
    }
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
  private static List<Session> carriers(LinkPlan link, List<Session> best) {
    List<Session> all = best.stream().filter(s -> s.wire().plan().equals(link)).toList();
    if (all.isEmpty() || all.get(all.size() - 1).sharesLoad()) {
      return all;
    }
    return List.of(all.get(all.size() - 1));
  }
}
