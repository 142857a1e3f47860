package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Order;
import org.isupgw.config.RouteConfig.Origin;
import org.isupgw.config.RouteTable.Hit;

/** Reads {@code routes}, {@code routeFiles}, {@code priceFiles} and {@code holidays}. */
final class RoutesSection {
  /** The lists of a route multiply, and each combination takes memory. */
  private static final int MOST_MATCHES = 500_000;

  /** For the same numbers. A look-up goes through them all. */
  private static final int MOST_RIVALS = 2000;

  private static final int MOST_TIES = 100;

  /**
   * What the readers of routes and of their tables share.
   *
   * @param node empty if it has errors of its own; no table is read then
   */
  record Context(
      Document document,
      Optional<NodeConfig> node,
      RouteEnds ends,
      NumberKeys numbers,
      Costs costs,
      ScheduleKeys schedules,
      RouteBudget budget) {
    RouteKeys keys(Section entry, boolean whole) {
      return RouteKeys.read(entry, whole, ends, numbers, costs);
    }

    void read(CsvTable table, CsvTable.Reader reader) {
      table.read(document, reader);
    }
  }

  private final Context context;
  private final List<RouteConfig> routes = new ArrayList<>();
  private final Map<String, RouteTable> tables = new HashMap<>();
  private double matchCount;
  private int ties;

  RoutesSection(Document document, Optional<NodeConfig> node, Names trunkGroups, Names peers) {
    context =
        new Context(
            document,
            node,
            new RouteEnds(trunkGroups, peers),
            new NumberKeys(node),
            new Costs(),
            new ScheduleKeys("route"),
            new RouteBudget());
  }

  RoutingConfig read(Section root, Value timeZone, boolean bandsKnowHolidays) {
    root.optional("routes").sections().forEach(this::route);
    root.optional("routeFiles")
        .items()
        .forEach(item -> routes.addAll(RouteFile.read(item, context)));
    Value priceFiles = root.optional("priceFiles");
    Map<String, Map<String, BigDecimal>> prices = PriceFiles.read(priceFiles, context);
    Value holidayKeys = root.optional("holidays");
    Holidays holidays = HolidaysSection.read(holidayKeys, context);
    routes.forEach(this::index);
    RoutingConfig routing = new RoutingConfig(routes, tables, prices, holidays);

    if (!timeZone.isPresent()) {
      first(route -> !route.when().isAlways())
          .ifPresent(
              route ->
                  warn(
                      route,
                      "days and times are taken in UTC",
                      "give node.timeZone, as in Europe/Berlin"));
    }
    Optional<RouteConfig> byHolidays = first(route -> route.when().knowsHolidays());
    if (byHolidays.isPresent() && holidays.names().isEmpty()) {
      warn(byHolidays.get(), "no day is a holiday", "list them, as in holidays: [01-01, 12-25]");
    } else if (byHolidays.isEmpty() && !bandsKnowHolidays && !holidays.names().isEmpty()) {
      holidayKeys
          .place()
          .warn(
              "no route names holidays, so they count as their weekdays",
              "give a route days: holiday, or holiday: false");
    }
    if (!prices.isEmpty() && first(route -> route.action().order() == Order.CHEAPEST).isEmpty()) {
      priceFiles.place().warn("no route goes by these prices", "give a route order: cheapest");
    }
    if (ties == 0) {
      context.node().ifPresent(node -> new Shadows(routing, node, this::warn).report());
    }
    return routing;
  }

  private Optional<RouteConfig> first(Predicate<RouteConfig> test) {
    return routes.stream().filter(test).findFirst();
  }

  private void route(Section entry) {
    Place place = entry.place();
    RouteKeys keys = context.keys(entry, true);
    double more = keys.combinations() * keys.from().size();
    if (matchCount + more > MOST_MATCHES) {
      place.error(
          "the routes have more than " + MOST_MATCHES + " combinations of conditions",
          "use shorter prefixes, or fewer lists in one route");
    } else if (keys.when().isPresent() && more > 0) {
      matchCount += more;
      try {
        Schedule when = context.schedules().schedule(keys.when().get(), place::warn);
        routes.add(keys.route(new Origin(place.path(), place.line(), Optional.empty()), when));
      } catch (BadValue e) {
        place.error(e.problem(), e.mend());
      }
    }
  }

  private void index(RouteConfig route) {
    for (Match match : route.matches()) {
      List<Hit> alone = List.of(new Hit(route, match));
      for (int i = 0; i < route.from().size() && ties < MOST_TIES; i++) {
        List<Hit> rivals =
            tables.computeIfAbsent(route.from().get(i), from -> new RouteTable()).add(alone);
        if (!rivals.isEmpty()) {
          tie(route, match, rivals).ifPresent(tie -> error(route, tie));
        }
      }
    }
  }

  private static Optional<BadValue> tie(RouteConfig route, Match match, List<Hit> rivals) {
    if (rivals.size() >= MOST_RIVALS) {
      return Optional.of(
          new BadValue(
              "more than " + MOST_RIVALS + " routes are for " + match.describe(),
              "check that the column of prefixes is read"));
    }
    for (Hit rival : rivals) {
      RouteConfig other = rival.route();
      if (!rival.match().equals(match)) {
        continue;
      }
      boolean alike = other.action().equals(route.action());
      if (other.when().equals(route.when())) {
        // A row that is merely repeated gets the warning of one that is shadowed.
        if (!alike || route.origin().file().isEmpty()) {
          return Optional.of(
              new BadValue(
                  other.describe()
                      + " has the same from and prefix, and no condition tells them apart",
                  "make them one route, with a list after to:"));
        }
      } else if (!alike && other.when().tieWith(route.when()).isPresent()) {
        return Optional.of(
            new BadValue(
                "%s has the same from and prefix, and both apply on %s"
                    .formatted(other.describe(), other.when().tieWith(route.when()).get()),
                "let their days and times not overlap, or let those of one lie within the other's"));
      }
    }
    return Optional.empty();
  }

  private void error(RouteConfig route, BadValue tie) {
    ties++;
    Origin at = route.origin();
    if (at.file().isEmpty()) {
      place(at).error(tie.problem(), tie.mend());
    } else {
      context
          .document()
          .addAll(new ConfigException(at.file().get(), at.line(), tie.problem(), tie.mend()));
    }
  }

  private void warn(RouteConfig route, String problem, String mend) {
    Origin at = route.origin();
    if (at.file().isEmpty()) {
      place(at).warn(problem, mend);
    } else {
      context
          .document()
          .warnAll(List.of(new ConfigError(at.file().get(), at.line(), "", problem, mend)));
    }
  }

  private Place place(Origin origin) {
    return new Place(context.document(), origin.line(), origin.entry());
  }

  static String end(String name, Names trunkGroups, Names peers) throws BadValue {
    if (trunkGroups.has(name) || peers.has(name)) {
      return name;
    }
    List<String> all = Stream.concat(trunkGroups.all().stream(), peers.all().stream()).toList();
    throw new BadValue(
        "there is no trunk group or peer named " + BadValue.quote(name),
        Spelling.suggest(name, all));
  }

  static String prefix(String text) throws BadValue {
    if (text.isEmpty() || text.equals("+")) {
      return "";
    }
    if (!text.matches("\\+[1-9][0-9]{0,29}")) {
      throw BadValue.isNot(
          text,
          "the start of a +E.164 number",
          "write a plus sign, the country code and digits, as in +4930");
    }
    return text;
  }
}
