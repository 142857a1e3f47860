package org.isupgw.call.routing;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.isup.Category;
import org.isupgw.isup.Medium;

/** The routes of one source. The time of a look-up does not grow with their number. */
final class RouteTable {
  /** A route, and those of its conditions that a call has met. */
  record Hit(RouteConfig route, Match match) {}

  /** What a call is routed by. The routing number is empty unless its number is ported. */
  record Query(
      String routingNumber,
      String called,
      String calling,
      Category category,
      Medium bearer,
      Instant time) {}

  private record Kind(Optional<Category> category, Optional<Medium> bearer) {}

  /** By called prefix, then by calling prefix. */
  private static final class Level {
    final Map<String, Map<String, Map<Kind, Hit>>> hits = new HashMap<>();

    Optional<Hit> find(Query call) {
      return Prefixes.longest(
          hits,
          call.called(),
          byCaller -> Prefixes.longest(byCaller, call.calling(), byKind -> closest(byKind, call)));
    }
  }

  private final Level ordinary = new Level();
  private final Map<String, Level> byRoutingNumber = new HashMap<>();

  void add(RouteConfig route) {
    for (Match match : route.matches()) {
      Level level =
          match.routingNumber().isEmpty()
              ? ordinary
              : byRoutingNumber.computeIfAbsent(match.routingNumber(), number -> new Level());
      level
          .hits
          .computeIfAbsent(match.prefix(), prefix -> new HashMap<>(2))
          .computeIfAbsent(match.calling(), calling -> new HashMap<>(2))
          .put(new Kind(match.category(), match.bearer()), new Hit(route, match));
    }
  }

  /** Whether a route has just this prefix. */
  boolean names(String prefix) {
    return ordinary.hits.containsKey(prefix);
  }

  /** The routing number comes first (RFC 4694 5.1), but a barred number stays so when ported. */
  Optional<Hit> find(Query call) {
    Optional<Hit> byNumber = ordinary.find(call);
    return byNumber
        .filter(hit -> hit.route().bar().isPresent())
        .or(() -> Prefixes.longest(byRoutingNumber, call.routingNumber(), l -> l.find(call)))
        .or(() -> byNumber);
  }

  private static Optional<Hit> closest(Map<Kind, Hit> byKind, Query call) {
    Optional<Category> category = Optional.of(call.category());
    Optional<Medium> bearer = Optional.of(call.bearer());
    return Stream.of(
            new Kind(category, bearer),
            new Kind(category, Optional.empty()),
            new Kind(Optional.empty(), bearer),
            new Kind(Optional.empty(), Optional.empty()))
        .flatMap(kind -> Stream.ofNullable(byKind.get(kind)))
        .findFirst();
  }
}
