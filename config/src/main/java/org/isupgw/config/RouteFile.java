package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Action;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Origin;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.isup.Category;

/** Reads one of {@code routeFiles}: a route in each row, with its keys as the columns. */
final class RouteFile {
  static final CsvColumn PREFIX =
      CsvColumn.of(
          "prefix",
          "prefixes",
          "called",
          "called prefix",
          "called number",
          "dial code",
          "dial codes",
          "code",
          "Präfix",
          "Praefix",
          "Vorwahl",
          "Gasse",
          "Rufnummerngasse",
          "number",
          "Nummer",
          "Rufnummer",
          "előtag");
  private static final CsvColumn FROM = CsvColumn.of("from", "source", "von", "Quelle");
  private static final CsvColumn NAME = CsvColumn.of("name", "route", "route name", "Bezeichnung");
  private static final CsvColumn DESTINATION =
      CsvColumn.of("destination", "destination label", "destination name", "label");
  private static final CsvColumn CALLING =
      CsvColumn.of("calling", "calling prefix", "calling number", "caller", "Anrufer");
  private static final CsvColumn CATEGORY = CsvColumn.of("category");
  private static final CsvColumn BEARER = CsvColumn.of("bearer");
  private static final CsvColumn ROUTING_NUMBER = CsvColumn.of("routingNumber");
  static final CsvColumn DAYS = CsvColumn.of("days", "day", "weekday", "weekdays", "Tage");
  static final CsvColumn TIME = CsvColumn.of("time", "times", "hours", "Zeit", "Uhrzeit");
  static final CsvColumn HOLIDAY = CsvColumn.of("holiday", "holidays", "Feiertag");

  /** Where the numbers are, which the prefix has said already. */
  private static final CsvColumn PLACE =
      CsvColumn.passedOver("place", "^(region|country|city|town|land|bundesland|stadt|ort)$");

  private static final List<CsvColumn> COLUMNS =
      Stream.concat(
              Stream.of(
                  FROM,
                  PREFIX,
                  NAME,
                  DESTINATION,
                  CALLING,
                  CATEGORY,
                  BEARER,
                  ROUTING_NUMBER,
                  DAYS,
                  TIME,
                  HOLIDAY,
                  PLACE),
              ActionCells.COLUMNS.stream())
          .toList();

  /** Of each kind of value that rows share. */
  private static final int MOST_SHARED = 20_000;

  /** What tells one route from another. */
  private record Conditions(List<String> from, List<Match> matches, Schedule when) {}

  private interface Reading<T> {
    T read() throws BadValue;
  }

  private final RoutesSection.Context context;
  private final RouteKeys defaults;
  private final ScheduleKeys.Keys usualTimes;
  private final RouteCells cells;
  private final ActionCells actionCells;
  private final CsvTable table;
  private final Origin file;
  private final List<RouteConfig> routes = new ArrayList<>();
  private final Map<String, List<String>> sources = new HashMap<>();
  private final Map<String, String> destinations = new HashMap<>();
  private final Map<List<String>, Schedule> schedules = new HashMap<>();
  private final Map<List<String>, Action> actions = new HashMap<>();

  /** The places in {@link #routes} of those that a further row may add a target to. */
  private final Map<Conditions, Integer> open = new HashMap<>();

  private List<CsvColumn> actionColumns = List.of();

  private RouteFile(
      RoutesSection.Context context,
      TableSource source,
      RouteKeys defaults,
      RouteCells cells,
      Parser<BigDecimal> costs) {
    this.context = context;
    this.defaults = defaults;
    this.cells = cells;
    usualTimes = defaults.when().orElseThrow();
    table = new CsvTable(source, COLUMNS, CsvTable.Unknown.REFUSE).mayBeEmpty();
    file =
        new Origin(
            String.valueOf(source.file().path().getFileName()),
            0,
            Optional.of(source.file().path().toString()));
    actionCells = new ActionCells(defaults.action(), file.entry(), context.ends(), cells, costs);
  }

  static List<RouteConfig> read(Value item, RoutesSection.Context context) {
    Section keys = item.sectionOr("file");
    Optional<TableSource> source = TableSource.read(keys, COLUMNS);
    NumberCell.Stated stated = NumberCell.Stated.read(keys);
    Parser<BigDecimal> costs = context.costs().cells(keys);
    RouteKeys defaults = context.keys(keys, false);
    boolean sound =
        defaults.when().isPresent()
            && defaults.combinations() > 0
            && defaults.from().isEmpty() == keys.optional("from").items().isEmpty()
            && defaults.action().to().size() == keys.optional("to").items().size();
    if (source.isEmpty() || context.node().isEmpty() || !sound) {
      return List.of();
    }
    RouteCells cells = new RouteCells(context.node().get(), stated);
    RouteFile reader = new RouteFile(context, source.get(), defaults, cells, costs);
    context.read(reader.table, reader::open);
    if (reader.routes.isEmpty()) {
      item.place().warn("the file has no routes", "export it again, unless that is meant");
    }
    return reader.routes;
  }

  private CsvTable.RowReader open(CsvHeader header) throws BadValue {
    if (!header.isWritten() && COLUMNS.stream().noneMatch(header::has)) {
      throw new BadValue(
          "no header says which column is which",
          "start with a row such as from,prefix,to,name, or give columns: {from: 1, prefix: 2, to: 3}");
    }
    if (defaults.from().isEmpty() && !header.has(FROM)) {
      throw new BadValue(
          "no column is headed from",
          "add one, or name the source beside the file's name, as in from: core");
    }
    actionCells.check(header);
    actionColumns = ActionCells.COLUMNS.stream().filter(header::has).toList();
    return this::row;
  }

  private void row(CsvRow row) throws BadValue {
    if (context.budget().isSpent()) {
      return;
    }
    List<String> from =
        shared(sources, row.get(FROM), () -> row.as(FROM, this::sources).orElse(defaults.from()));
    if (from.isEmpty()) {
      throw new BadValue(
          "the row has nothing under from", "name a trunk group or peer in each row");
    }
    List<String> ofAction = new ArrayList<>(actionColumns.size());
    actionColumns.forEach(column -> ofAction.add(row.get(column)));
    boolean isNew = !actions.containsKey(ofAction);
    Action action = shared(actions, ofAction, () -> actionCells.read(row));
    RouteKeys keys =
        new RouteKeys(
            row.as(NAME, RouteKeys::label).orElse(defaults.name()),
            shared(
                destinations,
                row.get(DESTINATION),
                () -> row.as(DESTINATION, RouteKeys::label).orElse(defaults.destination())),
            from,
            row.as(ROUTING_NUMBER, this::routingNumbers).orElse(defaults.routingNumbers()),
            row.as(PREFIX, cells::prefixes).orElse(defaults.prefixes()),
            row.as(CALLING, cells::callers).orElse(defaults.callers()),
            row.as(CATEGORY, RouteFile::categories).orElse(defaults.categories()),
            row.as(BEARER, cell -> RouteCells.words(cell, RouteKeys::bearer))
                .orElse(defaults.bearers()),
            defaults.when(),
            action);
    boolean readdresses =
        !action.rewrite().called().isEmpty() || !keys.routingNumbers().get(0).isEmpty();
    for (int i = 0; i < action.to().size(); i++) {
      context
          .ends()
          .target(action.to().get(i).name(), from, readdresses, action.to().subList(0, i));
    }
    Schedule when =
        shared(schedules, List.of(row.get(DAYS), row.get(TIME), row.get(HOLIDAY)), () -> when(row));
    context.budget().route(keys, isNew ? action.to().size() + 1 : 0);
    RouteConfig route = keys.route(new Origin(file.entry(), row.line(), file.file()), when);
    Integer earlier =
        !ActionCells.hasFigures(row)
            ? null
            : open.putIfAbsent(new Conditions(from, route.matches(), when), routes.size());
    if (earlier == null) {
      routes.add(route);
    } else {
      routes.set(earlier, joined(routes.get(earlier), route));
    }
  }

  private static <K, T> T shared(Map<K, T> known, K cell, Reading<T> reading) throws BadValue {
    T value = known.get(cell);
    if (value == null) {
      value = reading.read();
      if (known.size() < MOST_SHARED) {
        known.put(cell, value);
      }
    }
    return value;
  }

  private List<String> sources(String cell) throws BadValue {
    return RouteCells.words(cell, context.ends()::end);
  }

  private List<String> routingNumbers(String cell) throws BadValue {
    return RouteCells.words(cell, RouteKeys.ROUTING_NUMBER);
  }

  private static List<Optional<Category>> categories(String cell) throws BadValue {
    return RouteCells.words(cell, RouteKeys::categories).stream()
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  static ScheduleKeys.Keys times(Cells row) throws BadValue {
    return new ScheduleKeys.Keys(
        row.as(DAYS, ScheduleKeys::days),
        row.as(TIME, ScheduleKeys::hours),
        row.as(HOLIDAY, ActionCells::flag));
  }

  private Schedule when(CsvRow row) throws BadValue {
    return context
        .schedules()
        .schedule(
            times(row).orElse(usualTimes),
            (problem, mend) -> table.warn(problem, row.line(), problem, mend));
  }

  /** Rows for the same calls, each with the cost or weight of its target, are one route. */
  private static RouteConfig joined(RouteConfig first, RouteConfig next) throws BadValue {
    List<Target> to = new ArrayList<>(first.to());
    for (Target target : next.to()) {
      if (!to.contains(target)) {
        if (to.stream().anyMatch(other -> other.name().equals(target.name()))) {
          throw new BadValue(
              "line %d has other figures for %s and the same calls"
                  .formatted(first.origin().line(), target.name()),
              "keep one of them");
        }
        to.add(target);
      }
    }
    Action action = first.action().withTargets(to);
    if (!action.equals(next.action().withTargets(to))
        || differ(first.name(), next.name())
        || differ(first.destination(), next.destination())) {
      throw new BadValue(
          "line %d is for the same calls, but differs in more than its target"
              .formatted(first.origin().line()),
          "give the rows of one route the same name, destination, order and other keys");
    }
    return new RouteConfig(
        first.origin(),
        first.name().isEmpty() ? next.name() : first.name(),
        first.destination().isEmpty() ? next.destination() : first.destination(),
        first.from(),
        first.matches(),
        first.when(),
        action);
  }

  private static boolean differ(String one, String other) {
    return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
  }
}
