package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.Schedule.Moment;
import org.isupgw.isup.Category;
import org.isupgw.isup.Medium;
import org.jspecify.annotations.Nullable;

/** The routes of one source. The time of a look-up does not grow with their number. */
public final class RouteTable {
  /** A route, and those of its conditions that a call has met. */
  public record Hit(RouteConfig route, Match match) {
    /** The conditions in words. */
    public String conditions() {
      return match.describe() + (route.when().isAlways() ? "" : ", " + route.when());
    }

    private boolean takes(Query call) {
      return match.category().orElse(call.category()).equals(call.category())
          && match.bearer().orElse(call.bearer()).equals(call.bearer())
          && route.when().holds(call.moment());
    }

    /** The lowest is the closest, among those for the same numbers. */
    private long rank(Moment moment) {
      long kind = (match.category().isEmpty() ? 2L : 0L) + (match.bearer().isEmpty() ? 1L : 0L);
      return kind << 40 | route.when().rank(moment.holiday());
    }
  }

  /** What a call is routed by. The routing number is empty unless its number is ported. */
  public record Query(
      String routingNumber,
      String called,
      String calling,
      Category category,
      Medium bearer,
      Moment moment) {}

  /** By called prefix. Most routes name no caller, and their lists are shared among sources. */
  private static final class Level {
    final Map<String, List<Hit>> forAll = new HashMap<>();
    final Map<String, Map<String, List<Hit>>> byCaller = new HashMap<>();

    @Nullable Hit find(Query call) {
      for (int length = call.called().length(); length >= 0; length--) {
        String prefix = call.called().substring(0, length);
        Map<String, List<Hit>> callers = byCaller.get(prefix);
        Hit hit = null;
        for (int i = call.calling().length(); callers != null && hit == null && i > 0; i--) {
          hit = closest(callers.get(call.calling().substring(0, i)), call);
        }
        hit = hit != null ? hit : closest(forAll.get(prefix), call);
        if (hit != null) {
          return hit;
        }
      }
      return null;
    }
  }

  private final Level ordinary = new Level();
  private final Map<String, Level> byRoutingNumber = new HashMap<>();

  /** The prefixes for which several routes have the same numbers. */
  private final Set<String> crowded = new HashSet<>();

  RouteTable() {}

  /**
   * Adds a hit, and gives those that were there for the same numbers.
   *
   * @param alone a list of the hit
   */
  List<Hit> add(List<Hit> alone) {
    Match match = alone.get(0).match();
    Level level =
        match.routingNumber().isEmpty()
            ? ordinary
            : byRoutingNumber.computeIfAbsent(match.routingNumber(), number -> new Level());
    boolean forAll = match.calling().isEmpty();
    Map<String, List<Hit>> slots =
        forAll
            ? level.forAll
            : level.byCaller.computeIfAbsent(match.prefix(), p -> new HashMap<>(2));
    String key = forAll ? match.prefix() : match.calling();
    List<Hit> before = slots.putIfAbsent(key, alone);
    if (before == null) {
      return List.of();
    }
    crowded.add(match.prefix());
    List<Hit> all = new ArrayList<>(before);
    all.addAll(alone);
    slots.put(key, List.copyOf(all));
    return before;
  }

  /** Whether a route has just this prefix. */
  public boolean names(String prefix) {
    return ordinary.forAll.containsKey(prefix) || ordinary.byCaller.containsKey(prefix);
  }

  /** The routing number comes first (RFC 4694 5.1), but a barred number stays so when ported. */
  public Optional<Hit> find(Query call) {
    Hit byNumber = ordinary.find(call);
    boolean barred = byNumber != null && byNumber.route().bar().isPresent();
    for (int length = call.routingNumber().length(); !barred && length > 0; length--) {
      Level level = byRoutingNumber.get(call.routingNumber().substring(0, length));
      Hit hit = level == null ? null : level.find(call);
      if (hit != null) {
        return Optional.of(hit);
      }
    }
    return Optional.ofNullable(byNumber);
  }

  /** The hits for just these numbers, of routes with no routing number. */
  List<Hit> at(String prefix, String calling) {
    return calling.isEmpty()
        ? ordinary.forAll.getOrDefault(prefix, List.of())
        : byCaller(prefix).getOrDefault(calling, List.of());
  }

  boolean hasRivals(Match match) {
    return crowded.contains(match.prefix()) && at(match.prefix(), match.calling()).size() > 1;
  }

  Map<String, List<Hit>> byCaller(String prefix) {
    return ordinary.byCaller.getOrDefault(prefix, Map.of());
  }

  private static @Nullable Hit closest(@Nullable List<Hit> hits, Query call) {
    Hit best = null;
    for (int i = 0; hits != null && i < hits.size(); i++) {
      Hit hit = hits.get(i);
      if (hit.takes(call) && (best == null || hit.rank(call.moment()) < best.rank(call.moment()))) {
        best = hit;
      }
    }
    return best;
  }
}
