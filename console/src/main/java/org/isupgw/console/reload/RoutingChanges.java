package org.isupgw.console.reload;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isupgw.config.Rewriting;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteConfig.Action;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.config.RoutingConfig;
import org.isupgw.config.Schedule;
import org.jspecify.annotations.Nullable;

/** Compares route files, price lists and holidays. A row is known by its conditions. */
final class RoutingChanges {
  private static final int MOST_VALUES = 10;

  private record Conditions(Set<String> from, Set<Match> matches, Schedule when) {
    static Conditions of(RouteConfig route) {
      return new Conditions(Set.copyOf(route.from()), Set.copyOf(route.matches()), route.when());
    }
  }

  private final Changes changes;
  private int rows;

  private RoutingChanges(Changes changes) {
    this.changes = changes;
  }

  static void compare(RoutingConfig before, RoutingConfig after, Changes changes) {
    RoutingChanges comparison = new RoutingChanges(changes);
    comparison.routes(before.routes(), after.routes());
    for (String target :
        new TreeSet<>(Stream.concat(before.priced().stream(), after.priced().stream()).toList())) {
      comparison.values(
          before.prices(target),
          after.prices(target),
          prefix ->
              "priceFiles[target " + target + ", prefix " + (prefix.isEmpty() ? "*" : prefix) + "]",
          BigDecimal::toPlainString);
    }
    comparison.values(
        before.holidays().ofFiles(),
        after.holidays().ofFiles(),
        day -> "holidays[" + day + "]",
        name -> name.isEmpty() ? "a holiday" : name);
  }

  private void routes(List<RouteConfig> before, List<RouteConfig> after) {
    Map<Conditions, RouteConfig> former = new LinkedHashMap<>();
    before.stream()
        .filter(RoutingChanges::isRow)
        .forEach(row -> former.putIfAbsent(Conditions.of(row), row));
    Map<Conditions, RouteConfig> gone = new LinkedHashMap<>(former);
    for (RouteConfig row : after) {
      if (isRow(row)) {
        Conditions key = Conditions.of(row);
        RouteConfig old = former.get(key);
        boolean repeated = gone.remove(key) == null && old != null;
        if (old == null || (!repeated && !isSame(old, row))) {
          row(row, old, row);
        }
      }
    }
    gone.values().forEach(row -> row(row, row, null));
  }

  private void row(RouteConfig either, @Nullable RouteConfig before, @Nullable RouteConfig after) {
    if (++rows > changes.mostRows()) {
      changes.addUnlisted("routeFiles", 1);
    } else {
      changes.add(
          "routeFiles[" + conditions(either) + "]",
          before == null ? null : contents(before),
          after == null ? null : contents(after));
    }
  }

  private <V> void values(
      Map<String, V> before,
      Map<String, V> after,
      Function<String, String> key,
      Function<V, String> words) {
    Stream.concat(
            after.keySet().stream(), before.keySet().stream().filter(it -> !after.containsKey(it)))
        .filter(it -> !Objects.equals(before.get(it), after.get(it)))
        .sorted()
        .forEachOrdered(
            it -> {
              V old = before.get(it);
              V next = after.get(it);
              changes.add(
                  key.apply(it),
                  old == null ? null : words.apply(old),
                  next == null ? null : words.apply(next));
            });
  }

  private static boolean isRow(RouteConfig route) {
    return route.origin().file().isPresent();
  }

  /** A rule knows its line, so actions that differ may still say the same. */
  private static boolean isSame(RouteConfig one, RouteConfig other) {
    return one.name().equals(other.name())
        && one.destination().equals(other.destination())
        && (one.action().equals(other.action()) || contents(one).equals(contents(other)));
  }

  private static String conditions(RouteConfig route) {
    List<String> parts = new ArrayList<>();
    add(parts, "from", route.from());
    Map<String, Function<Match, String>> keys = new LinkedHashMap<>();
    keys.put("routingNumber", Match::routingNumber);
    keys.put("prefix", Match::prefix);
    keys.put("calling", Match::calling);
    keys.put("category", match -> match.category().map(Object::toString).orElse(""));
    keys.put("bearer", match -> match.bearer().map(Object::toString).orElse(""));
    keys.forEach(
        (key, part) -> add(parts, key, route.matches().stream().map(part).distinct().toList()));
    add(parts, "time", List.of(route.when().toString()));
    return String.join(", ", parts);
  }

  private static String contents(RouteConfig route) {
    Action action = route.action();
    List<String> parts = new ArrayList<>();
    add(parts, "to:", action.to().stream().map(RoutingChanges::target).toList());
    action.bar().ifPresent(cause -> parts.add("bar: " + cause.value()));
    add(parts, "name:", List.of(route.name()));
    add(parts, "destination:", List.of(route.destination()));
    if (action.order() == RouteConfig.Order.CHEAPEST) {
      parts.add("order: cheapest");
    }
    if (!action.rerouteOn().equals(RouteConfig.REROUTE_ON)) {
      parts.add(
          "rerouteOn: " + action.rerouteOn().stream().map(it -> it.value()).sorted().toList());
    }
    if (action.priority()) {
      parts.add("priority: true");
    }
    add(parts, "rewrite.called:", rules(action.rewrite().called()));
    add(parts, "rewrite.calling:", rules(action.rewrite().calling()));
    return "{" + String.join(", ", parts) + "}";
  }

  private static String target(Target target) {
    return target.name()
        + (target.weight() > 0 ? " weight " + target.weight() : "")
        + target.cost().map(cost -> " cost " + cost.toPlainString()).orElse("");
  }

  private static List<String> rules(Map<String, Rewriting.Rule> rules) {
    return new TreeMap<>(rules)
        .values().stream()
            .map(
                rule ->
                    "%s %s \"%s\"%s"
                        .formatted(
                            rule.prefix(),
                            rule.whole() ? "set" : "with",
                            rule.replacement(),
                            rule.nature().map(it -> " " + it).orElse(""))
                        .strip())
            .toList();
  }

  private static void add(List<String> parts, String key, Collection<String> values) {
    String text = values.stream().limit(MOST_VALUES).collect(joining(", "));
    if (!text.isEmpty()) {
      String more = values.size() > MOST_VALUES ? ", ..." : "";
      parts.add(key + " " + (values.size() > 1 ? "[" + text + more + "]" : text));
    }
  }
}
