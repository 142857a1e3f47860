package org.isupgw.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteTable.Hit;
import org.isupgw.config.RouteTable.Query;
import org.isupgw.config.Schedule.Moment;
import org.isupgw.isup.Category;
import org.isupgw.isup.Medium;

/**
 * Finds the routes that lose calls to others. It asks the tables themselves what becomes of sample
 * calls, so it has no rule of precedence of its own.
 */
final class Shadows {
  private static final int MOST_WARNINGS = 100;
  private static final int MOST_NAMED = 3;

  /** Steps of search beyond one for each route and source. It bounds the time of a load. */
  private static final long MOST_STEPS = 3_000_000;

  /** Stands for the categories that no route names. */
  private static final Category OTHER = new Category(0xFE);

  private static final List<Medium> BEARERS =
      CallKinds.BEARERS.keySet().stream().sorted().map(CallKinds.BEARERS::get).toList();

  /** Takes a warning. */
  interface Listener {
    void warn(RouteConfig route, String problem, String mend);
  }

  private final RoutingConfig routing;
  private final Set<String> emergency;
  private final Listener listener;

  /** Of all sources, sorted. */
  private final String[] prefixes;

  private final String[] callers;

  /** One for each set of schedules that hold together. */
  private final List<Moment> moments;

  private final Map<Schedule, List<Moment>> momentsOf = new HashMap<>();
  private long steps;
  private int found;

  Shadows(RoutingConfig routing, NodeConfig node, Listener listener) {
    this.routing = routing;
    this.listener = listener;
    emergency = Set.of(node.emergencyNumber(), "+" + node.countryCode() + node.emergencyNumber());
    prefixes = sorted(Match::prefix);
    callers = sorted(Match::calling);
    moments = moments(routing.routes());
  }

  /** Bars come first, since a call that slips past one costs money. */
  void report() {
    List<RouteConfig> routes = new ArrayList<>(routing.routes());
    routes.sort(Comparator.comparing(route -> route.bar().isEmpty()));
    RouteConfig firstUnlisted = null;
    for (RouteConfig route : routes) {
      Optional<BadValue> shadow = examine(route);
      if (steps > MOST_STEPS) {
        listener.warn(
            route,
            "the routes overlap in too many ways, so from here on none is checked for shadows",
            "try the calls that matter with isupgw route");
        break;
      } else if (shadow.isPresent() && ++found <= MOST_WARNINGS) {
        listener.warn(route, shadow.get().problem(), shadow.get().mend());
      } else if (shadow.isPresent() && firstUnlisted == null) {
        firstUnlisted = route;
      }
    }
    if (firstUnlisted != null) {
      listener.warn(
          firstUnlisted,
          "counting this one, " + (found - MOST_WARNINGS) + " more routes are shadowed",
          "mend those above to see them");
    }
  }

  private Optional<BadValue> examine(RouteConfig route) {
    for (Match match : route.matches()) {
      Hit own = new Hit(route, match);
      boolean branches =
          isBranched(prefixes, match.prefix()) || isBranched(callers, match.calling());
      for (String source : route.from()) {
        RouteTable table = routing.from(source);
        boolean alone = !branches && match.routingNumber().isEmpty() && !table.hasRivals(match);
        Set<Hit> winners = alone ? Set.of() : takersOfAll(table, own);
        if (!winners.isEmpty()) {
          return Optional.of(wholly(own, source, winners));
        }
        Optional<Hit> winner = mayBeCrossed(own) ? crossing(table, own) : Optional.empty();
        if (winner.isPresent()) {
          return Optional.of(inPart(own, source, winner.get()));
        }
      }
    }
    return Optional.empty();
  }

  /** Empty if the route takes some call. */
  private Set<Hit> takersOfAll(RouteTable table, Hit own) {
    Map<RouteConfig.Origin, Hit> winners = new LinkedHashMap<>();
    Predicate<Hit> isOwn =
        hit -> {
          winners.putIfAbsent(hit.route().origin(), hit);
          return hit.route().origin().equals(own.route().origin());
        };
    Match match = own.match();
    boolean reached =
        anyEnd(
                prefixes,
                match.prefix(),
                called ->
                    anyEnd(
                        callers,
                        match.calling(),
                        calling -> anyCall(table, own, match, called, calling, isOwn)))
            // A ported number gets past a bar wherever the bar has an exception.
            || (!match.routingNumber().isEmpty() && anyShared(table, own, true, isOwn));
    return reached ? Set.of() : new LinkedHashSet<>(winners.values());
  }

  /** A route with nothing but a prefix loses only to its own exceptions. So do times of day. */
  private static boolean mayBeCrossed(Hit own) {
    Match match = own.match();
    return match.routingNumber().isEmpty() && (!match.calling().isEmpty() || isOfKind(own));
  }

  private static boolean isOfKind(Hit own) {
    return own.match().category().isPresent()
        || own.match().bearer().isPresent()
        || timeCounts(own);
  }

  private static boolean timeCounts(Hit own) {
    RouteConfig route = own.route();
    return !route.when().isAlways() && (route.bar().isPresent() || own.match().prefix().isEmpty());
  }

  /** A route that takes some of these calls, and does not repeat the conditions that it beats. */
  private Optional<Hit> crossing(RouteTable table, Hit own) {
    List<Hit> winner = new ArrayList<>();
    anyShared(table, own, isOfKind(own), hit -> crosses(hit, own) && winner.add(hit));
    return winner.stream().findFirst();
  }

  private boolean crosses(Hit winner, Hit own) {
    Match theirs = winner.match();
    Match ours = own.match();
    boolean repeats =
        theirs.calling().startsWith(ours.calling())
            && (ours.category().isEmpty() || ours.category().equals(theirs.category()))
            && (ours.bearer().isEmpty() || ours.bearer().equals(theirs.bearer()))
            && (!timeCounts(own)
                || theirs.equals(ours)
                || winner.route().when().isWithin(own.route().when()));
    RouteConfig route = winner.route();
    return !repeats
        && route.bar().isEmpty()
        && !route.priority()
        && !route.action().equals(own.route().action())
        && !isForEmergencies(route);
  }

  /** As in {@code prefix: [110, 112]}. */
  private boolean isForEmergencies(RouteConfig route) {
    return route.matches().stream()
        .allMatch(m -> emergency.contains(m.prefix()) || m.prefix().matches("11[02]"));
  }

  /**
   * Whether the test holds for the taker of any call that this route shares with another one of the
   * same or a longer prefix.
   *
   * @param longerCallers whether routes for fewer callers count too
   */
  private boolean anyShared(RouteTable table, Hit own, boolean longerCallers, Predicate<Hit> test) {
    String calling = own.match().calling();
    String start = own.match().prefix();
    for (int i = firstFrom(prefixes, start);
        i < prefixes.length && prefixes[i].startsWith(start);
        i++) {
      if (!longerCallers && prefixes[i].equals(start)) {
        continue;
      } else if (++steps > MOST_STEPS) {
        return true;
      } else if (!table.names(prefixes[i])) {
        continue;
      }
      List<Hit> others = new ArrayList<>();
      for (int length = 0; length <= calling.length(); length++) {
        others.addAll(table.at(prefixes[i], calling.substring(0, length)));
      }
      for (int c = firstFrom(callers, calling + "+");
          longerCallers
              && c < callers.length
              && callers[c].startsWith(calling)
              && !table.byCaller(prefixes[i]).isEmpty();
          c++) {
        steps++;
        others.addAll(table.at(prefixes[i], callers[c]));
      }
      for (Hit other : others) {
        Match theirs = other.match();
        String caller = theirs.calling().startsWith(calling) ? theirs.calling() : calling;
        if (!theirs.equals(own.match()) && anyCall(table, own, theirs, prefixes[i], caller, test)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the test holds for the taker of any call of this route between these numbers. */
  private boolean anyCall(
      RouteTable table, Hit own, Match like, String called, String calling, Predicate<Hit> test) {
    Match match = own.match();
    Category category = match.category().or(like::category).orElse(OTHER);
    List<Moment> times =
        momentsOf.computeIfAbsent(
            own.route().when(), when -> moments.stream().filter(when::holds).toList());
    boolean first = true;
    for (Medium bearer : match.bearer().map(List::of).orElse(BEARERS)) {
      for (Moment moment : times) {
        Query call = new Query(match.routingNumber(), called, calling, category, bearer, moment);
        steps += first ? 0 : 1;
        first = false;
        if (steps > MOST_STEPS || table.find(call).filter(test).isPresent()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the test holds for a start of a number after which some digit leads to no route. */
  private static boolean anyEnd(String[] all, String start, Predicate<String> test) {
    if (!isBranched(all, start)) {
      return test.test(start);
    }
    for (char digit = '0'; digit <= '9'; digit++) {
      if (anyEnd(all, start + digit, test)) {
        return true;
      }
    }
    return false;
  }

  /** Whether each of the ten digits leads on. A call may also have no number, or a short one. */
  private static boolean isBranched(String[] all, String start) {
    for (char digit = '0'; digit <= '9' && !start.isEmpty(); digit++) {
      String longer = start + digit;
      int at = firstFrom(all, longer);
      if (at == all.length || !all[at].startsWith(longer)) {
        return false;
      }
    }
    return !start.isEmpty();
  }

  private static int firstFrom(String[] all, String start) {
    int at = Arrays.binarySearch(all, start);
    return at < 0 ? -at - 1 : at;
  }

  private String[] sorted(Function<Match, String> part) {
    return routing.routes().stream()
        .flatMap(route -> route.matches().stream())
        .map(part)
        .sorted()
        .distinct()
        .toArray(String[]::new);
  }

  private static List<Moment> moments(List<RouteConfig> routes) {
    List<Schedule> schedules = routes.stream().map(RouteConfig::when).distinct().toList();
    Map<BitSet, Moment> kinds = new LinkedHashMap<>();
    for (Moment moment : schedules.stream().flatMap(s -> s.edges().stream()).distinct().toList()) {
      BitSet holding = new BitSet();
      for (int i = 0; i < schedules.size(); i++) {
        holding.set(i, schedules.get(i).holds(moment));
      }
      holding.set(
          schedules.size(),
          moment.holiday() && schedules.stream().anyMatch(Schedule::knowsHolidays));
      kinds.putIfAbsent(holding, moment);
    }
    return List.copyOf(kinds.values());
  }

  private static BadValue wholly(Hit own, String source, Set<Hit> winners) {
    String named =
        winners.stream()
            .limit(MOST_NAMED)
            .map(hit -> hit.route().describe())
            .collect(Collectors.joining(", "));
    String more =
        winners.size() > MOST_NAMED ? " and " + (winners.size() - MOST_NAMED) + " more" : "";
    return new BadValue(
        "this %s is shadowed: from %s, all its calls for %s go to %s%s"
            .formatted(kind(own), source, own.conditions(), named, more),
        own.route().bar().isPresent()
            ? "move the bar to screening, which comes before every route, or remove it"
            : "remove it, or narrow what takes its calls");
  }

  private static BadValue inPart(Hit own, String source, Hit winner) {
    boolean byNumbers = own.route().bar().isPresent() && !isOfKind(own);
    return new BadValue(
        "this %s is shadowed in part: from %s, %s is the closer match for %s, and takes calls that meet both"
            .formatted(kind(own), source, winner.route().describe(), winner.conditions()),
        byNumbers
            ? "move the bar to screening, which comes before every route"
            : "add a route with the conditions of both, which says where those calls go");
  }

  private static String kind(Hit own) {
    return own.route().bar().isPresent() ? "bar" : "route";
  }
}
