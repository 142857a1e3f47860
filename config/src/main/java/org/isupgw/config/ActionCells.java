package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig.Action;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.NatureOfAddress;

/**
 * Reads the cells of a route file that say what becomes of a call.
 *
 * @param usual by the keys beside the file's name
 * @param file its name
 */
record ActionCells(
    Action usual, String file, RouteEnds ends, RouteCells cells, Parser<BigDecimal> costs) {
  private static final Pattern WHOLE = Pattern.compile("^([0-9]+)[.,]00?$");

  static final CsvColumn COST =
      CsvColumn.matching(
          "cost",
          "^(costs?|price|rate|preis|kosten|tarif|ar)(per|pro|je|in)?(eur|usd|huf|ft|ct|cent)?(per|pro|je)?(min|minute|perc)?$");
  private static final CsvColumn TO =
      CsvColumn.of("to", "target", "targets", "nach", "Ziel", "Ziele");
  private static final CsvColumn WEIGHT = CsvColumn.of("weight", "weights", "Gewicht");
  private static final CsvColumn ORDER = CsvColumn.of("order");
  private static final CsvColumn BAR = CsvColumn.of("bar", "Sperre");
  private static final CsvColumn REROUTE_ON = CsvColumn.of("rerouteOn");
  private static final CsvColumn PRIORITY = CsvColumn.of("priority");
  private static final RuleColumns CALLED_RULE = new RuleColumns("called");
  private static final RuleColumns CALLING_RULE = new RuleColumns("calling");

  static final List<CsvColumn> COLUMNS =
      Stream.of(
              List.of(TO, WEIGHT, COST, ORDER, BAR, REROUTE_ON, PRIORITY),
              CALLED_RULE.all(),
              CALLING_RULE.all())
          .flatMap(List::stream)
          .toList();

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

  void check(CsvHeader header) throws BadValue {
    if (usual.to().isEmpty() && usual.bar().isEmpty()) {
      header.require(TO, BAR);
    }
  }

  /** Whether further rows may add their targets to this one's. */
  static boolean hasFigures(CsvRow row) {
    return !row.get(COST).isEmpty() || !row.get(WEIGHT).isEmpty();
  }

  /** A row's own target or bar displaces both defaults. */
  Action read(CsvRow row) throws BadValue {
    Optional<List<String>> named = row.as(TO, cell -> RouteCells.inOrder(cell, ends::end));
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
    boolean priority =
        row.as(PRIORITY, ActionCells::flag).orElse(usual.priority() && bar.isEmpty());
    RouteKeys.checkBar(bar.isPresent(), !to.isEmpty(), priority);
    Map<String, Rewriting.Rule> called = rule(row, CALLED_RULE).orElse(usual.rewrite().called());
    Map<String, Rewriting.Rule> calling = rule(row, CALLING_RULE).orElse(usual.rewrite().calling());
    Rewriting rewrite = new Rewriting(called, calling);
    return new Action(
        to.isEmpty() ? to : withFigures(row, to),
        row.as(ORDER, RouteKeys::order).orElse(usual.order()),
        row.as(REROUTE_ON, ActionCells::causes).orElse(usual.rerouteOn()),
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
    Optional<NatureOfAddress> nature = row.as(columns.nature(), NumberKeys.NATURE);
    if (with.isPresent() && set.isPresent()) {
      throw new BadValue("a rule needs either with or set", "leave one of the two cells empty");
    } else if (prefixes.isEmpty() && with.isEmpty() && set.isEmpty() && nature.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Rewriting.Rule> rules = new HashMap<>();
    for (String prefix : prefixes.orElse(List.of(""))) {
      String label = "the rule in " + file;
      rules.put(
          prefix,
          new Rewriting.Rule(
              label, prefix, set.or(() -> with).orElse(""), set.isPresent(), nature));
    }
    return Optional.of(rules);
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
  static boolean flag(String cell) throws BadValue {
    return switch (CsvColumn.fold(cell)) {
      case "wahr", "ja", "igaz", "igen", "x", "y" -> true;
      case "falsch", "nein", "hamis", "nem", "n" -> false;
      default -> Parsers.flag(cell);
    };
  }

  /** A column with empty cells comes back from some tools as 21.0. */
  static String whole(String cell) {
    return WHOLE.matcher(cell).replaceFirst("$1");
  }
}
