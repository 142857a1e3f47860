package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Action;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Origin;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;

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
          "előtag");
  static final CsvColumn COST =
      CsvColumn.matching(
          "cost",
          "^(costs?|price|rate|preis|kosten|tarif|ar)(per|pro|je|in)?(eur|usd|huf|ft|ct|cent)?(per|pro|je)?(min|minute|perc)?$");
  private static final CsvColumn FROM = CsvColumn.of("from", "source", "von", "Quelle");
  private static final CsvColumn TO = CsvColumn.of("to", "target", "targets", "nach");
  private static final CsvColumn NAME = CsvColumn.of("name", "route", "route name");
  private static final CsvColumn DESTINATION =
      CsvColumn.of("destination", "destination label", "destination name", "label");
  private static final CsvColumn CALLING =
      CsvColumn.of("calling", "calling prefix", "calling number", "caller");
  private static final CsvColumn CATEGORY = CsvColumn.of("category");
  private static final CsvColumn BEARER = CsvColumn.of("bearer");
  private static final CsvColumn ROUTING_NUMBER = CsvColumn.of("routingNumber");
  private static final CsvColumn DAYS = CsvColumn.of("days", "day", "weekday", "weekdays", "Tage");
  private static final CsvColumn TIME = CsvColumn.of("time", "times", "hours", "Zeit", "Uhrzeit");
  private static final CsvColumn HOLIDAY = CsvColumn.of("holiday", "holidays", "Feiertag");
  private static final CsvColumn WEIGHT = CsvColumn.of("weight", "weights", "Gewicht");
  private static final CsvColumn ORDER = CsvColumn.of("order");
  private static final CsvColumn BAR = CsvColumn.of("bar");
  private static final CsvColumn REROUTE_ON = CsvColumn.of("rerouteOn");
  private static final CsvColumn PRIORITY = CsvColumn.of("priority");
  private static final RuleColumns CALLED_RULE = new RuleColumns("called");
  private static final RuleColumns CALLING_RULE = new RuleColumns("calling");

  /** Those that say what becomes of a call. */
  private static final List<CsvColumn> ACTION =
      Stream.of(
              List.of(TO, WEIGHT, COST, ORDER, BAR, REROUTE_ON, PRIORITY),
              CALLED_RULE.all(),
              CALLING_RULE.all())
          .flatMap(List::stream)
          .toList();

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
                  HOLIDAY),
              ACTION.stream())
          .toList();

  /** Of each kind of value that rows share. */
  private static final int MOST_SHARED = 20_000;

  /** One rule of {@code rewrite}. */
  private record RuleColumns(CsvColumn prefix, CsvColumn with, CsvColumn set, CsvColumn nature) {
    RuleColumns(String number) {
      this(
          part(number, "prefix"),
          part(number, "with"),
          part(number, "set"),
          part(number, "nature"));
    }

    private static CsvColumn part(String number, String key) {
      return CsvColumn.of("rewrite." + number + "." + key);
    }

    List<CsvColumn> all() {
      return List.of(prefix, with, set, nature);
    }
  }

  /** What tells one route from another. */
  private record Conditions(List<String> from, List<Match> matches, Schedule when) {}

  private interface Reading<T> {
    T read() throws BadValue;
  }

  private final RoutesSection.Context context;
  private final RouteKeys defaults;
  private final ScheduleKeys.Keys usualTimes;
  private final RouteCells cells;
  private final Parser<BigDecimal> costs;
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
    this.costs = costs;
    usualTimes = defaults.when().orElseThrow();
    table = new CsvTable(source, COLUMNS, CsvTable.Unknown.REFUSE).mayBeEmpty();
    file =
        new Origin(
            String.valueOf(source.file().path().getFileName()),
            0,
            Optional.of(source.file().path().toString()));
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
    if (defaults.action().to().isEmpty() && defaults.action().bar().isEmpty()) {
      header.require(TO, BAR);
    }
    actionColumns = ACTION.stream().filter(header::has).toList();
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
    Action action = shared(actions, ofAction, () -> action(row));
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
            row.as(CALLING, cells::prefixes).orElse(defaults.callers()),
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
        row.get(COST).isEmpty() && row.get(WEIGHT).isEmpty()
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

  private Schedule when(CsvRow row) throws BadValue {
    ScheduleKeys.Keys keys =
        new ScheduleKeys.Keys(
            row.as(DAYS, ScheduleKeys::days),
            row.as(TIME, ScheduleKeys::hours),
            row.as(HOLIDAY, RouteFile::flag));
    return context
        .schedules()
        .schedule(
            keys.orElse(usualTimes),
            (problem, mend) -> table.warn(problem, row.line(), problem, mend));
  }

  /** A row's own target or bar displaces both defaults. */
  private Action action(CsvRow row) throws BadValue {
    Action usual = defaults.action();
    Optional<List<String>> named =
        row.as(TO, cell -> RouteCells.inOrder(cell, context.ends()::end));
    Optional<CauseValue> own = row.as(BAR, cell -> new CauseValue(CauseKeys.cause(whole(cell))));
    Optional<CauseValue> bar = named.isPresent() ? own : own.or(usual::bar);
    List<Target> to =
        named
            .map(
                names -> names.stream().map(name -> new Target(name, 0, Optional.empty())).toList())
            .orElse(own.isPresent() ? List.of() : usual.to());
    if (to.isEmpty() && bar.isEmpty()) {
      throw new BadValue(
          "the row has nothing under to or bar", "name a target, or a cause under bar");
    }
    boolean priority = row.as(PRIORITY, RouteFile::flag).orElse(usual.priority() && bar.isEmpty());
    RouteKeys.checkBar(bar.isPresent(), !to.isEmpty(), priority);
    Map<String, Rewriting.Rule> called = rule(row, CALLED_RULE).orElse(usual.rewrite().called());
    Map<String, Rewriting.Rule> calling = rule(row, CALLING_RULE).orElse(usual.rewrite().calling());
    Rewriting rewrite = new Rewriting(called, calling);
    return new Action(
        to.isEmpty() ? to : withFigures(row, to),
        row.as(ORDER, RouteKeys::order).orElse(usual.order()),
        row.as(REROUTE_ON, RouteFile::causes).orElse(usual.rerouteOn()),
        bar,
        rewrite.equals(usual.rewrite()) ? usual.rewrite() : rewrite,
        priority);
  }

  /** The weights and costs of a row stand in the order of its targets. */
  private List<Target> withFigures(CsvRow row, List<Target> to) throws BadValue {
    Parser<Integer> weight = text -> text.equals("-") ? 0 : RouteKeys.WEIGHT.parse(whole(text));
    Optional<List<Integer>> weights =
        row.as(
            WEIGHT,
            cell ->
                oneEach(cell, to, RouteCells.inOrder(to.size() == 1 ? whole(cell) : cell, weight)));
    Optional<List<Optional<BigDecimal>>> prices =
        row.as(
            COST,
            cell ->
                to.size() == 1 && !cell.equals("-")
                    ? List.of(Optional.of(costs.parse(cell)))
                    : oneEach(cell, to, RouteCells.costs(cell, costs)));
    List<Target> all = new ArrayList<>();
    for (int i = 0; i < to.size(); i++) {
      Target target = to.get(i);
      all.add(
          new Target(
              target.name(),
              weights.isPresent() ? weights.get().get(i) : target.weight(),
              prices.isPresent() ? prices.get().get(i) : target.cost()));
    }
    return all;
  }

  private static <T> List<T> oneEach(String cell, List<Target> to, List<T> values) throws BadValue {
    if (values.size() != to.size()) {
      throw new BadValue(
          "%s is not one figure for each of %d targets".formatted(BadValue.quote(cell), to.size()),
          "list them in the order of the targets with spaces between them, and - for none");
    }
    return values;
  }

  private Optional<Map<String, Rewriting.Rule>> rule(CsvRow row, RuleColumns columns)
      throws BadValue {
    Optional<List<String>> prefixes = row.as(columns.prefix(), cells::prefixes);
    Optional<String> with = row.as(columns.with(), cells::replacement);
    Optional<String> set = row.as(columns.set(), cells::number);
    var nature = row.as(columns.nature(), NumberKeys.NATURE);
    if (with.isPresent() && set.isPresent()) {
      throw new BadValue("a rule needs either with or set", "leave one of the two cells empty");
    } else if (prefixes.isEmpty() && with.isEmpty() && set.isEmpty() && nature.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Rewriting.Rule> rules = new HashMap<>();
    for (String prefix : prefixes.orElse(List.of(""))) {
      String label = "the rule in " + file.entry();
      rules.put(
          prefix,
          new Rewriting.Rule(
              label, prefix, set.or(() -> with).orElse(""), set.isPresent(), nature));
    }
    return Optional.of(rules);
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

  private static Set<CauseValue> causes(String cell) throws BadValue {
    if (cell.equalsIgnoreCase("none") || cell.equals("[]")) {
      return Set.of();
    }
    List<Integer> values = new ArrayList<>();
    for (Parsers.Range range :
        RouteCells.words(whole(cell), Parsers.range(1, CauseKeys.LAST_CAUSE))) {
      for (int value = range.first(); value <= range.last(); value++) {
        values.add(value);
      }
    }
    return RouteKeys.causes(values);
  }

  /** With a spreadsheet's words. 1 is not among them, since it may be meant as a rank. */
  private static boolean flag(String cell) throws BadValue {
    return switch (CsvColumn.fold(cell)) {
      case "wahr", "ja", "igaz", "igen", "x", "y" -> true;
      case "falsch", "nein", "hamis", "nem", "n" -> false;
      default -> Parsers.flag(cell);
    };
  }

  /** A column with empty cells comes back from some tools as 21.0. */
  private static String whole(String cell) {
    return cell.replaceFirst("^([0-9]+)[.,]00?$", "$1");
  }
}
