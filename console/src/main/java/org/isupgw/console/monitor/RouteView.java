package org.isupgw.console.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.isup.CauseValue;
import org.jspecify.annotations.Nullable;

/**
 * One route, as the API shows it.
 *
 * @param label its name, or else its place
 * @param prefix of the called number, with commas between several; empty for every number
 * @param to empty if it bars its calls
 * @param notes its further conditions and what else it does
 * @param place where it stands in the configuration, or in its route file
 */
public record RouteView(
    String label,
    List<String> from,
    String prefix,
    List<String> to,
    List<String> notes,
    @Nullable String name,
    @Nullable String destination,
    String place) {

  static RouteView of(RouteConfig route) {
    return new RouteView(
        route.label(),
        route.from(),
        listed(route, Match::prefix),
        route.to().stream().map(RouteConfig.Target::name).toList(),
        notesOn(route),
        route.name().isEmpty() ? null : route.name(),
        route.destination().isEmpty() ? null : route.destination(),
        route.origin().toString());
  }

  /** Whether the text, in lower case, starts one of its prefixes or is in one of its words. */
  static boolean mentions(RouteConfig route, String text) {
    return route.matches().stream().anyMatch(match -> match.prefix().startsWith(text))
        || Stream.of(
                Stream.of(route.name(), route.destination()),
                route.from().stream(),
                route.to().stream().map(RouteConfig.Target::name))
            .flatMap(words -> words)
            .anyMatch(word -> word.toLowerCase(Locale.ROOT).contains(text));
  }

  private static List<String> notesOn(RouteConfig route) {
    List<String> notes = new ArrayList<>();
    note(notes, "routing number ", listed(route, Match::routingNumber));
    note(notes, "calling number ", listed(route, Match::calling));
    note(notes, "category ", listed(route, m -> m.category().map(Object::toString).orElse("")));
    note(notes, "bearer ", listed(route, m -> m.bearer().map(Object::toString).orElse("")));
    note(notes, "time ", route.when().toString());
    route.bar().ifPresent(c -> notes.add("barred with cause " + c.value() + " (" + c.text() + ")"));
    note(
        notes,
        "weights: ",
        joined(
            route.to().stream().filter(t -> t.weight() > 0).map(t -> t.name() + " " + t.weight())));
    note(
        notes,
        "costs: ",
        joined(
            route.to().stream()
                .flatMap(
                    t -> t.cost().map(cost -> t.name() + " " + cost.toPlainString()).stream())));
    if (route.action().order() == RouteConfig.Order.CHEAPEST) {
      notes.add("cheapest first");
    }
    if (route.to().size() > 1) {
      String causes =
          joined(
              route.action().rerouteOn().stream()
                  .map(CauseValue::value)
                  .sorted()
                  .map(String::valueOf));
      notes.add(causes.isEmpty() ? "no second target is tried" : "next target on cause " + causes);
    }
    if (route.priority()) {
      notes.add("gives priority");
    }
    if (!route.action().rewrite().called().isEmpty()) {
      notes.add("rewrites the called number");
    }
    if (!route.action().rewrite().calling().isEmpty()) {
      notes.add("rewrites the calling number");
    }
    return notes;
  }

  private static void note(List<String> notes, String what, String values) {
    if (!values.isEmpty()) {
      notes.add(what + values);
    }
  }

  private static String listed(RouteConfig route, Function<Match, String> condition) {
    return joined(route.matches().stream().map(condition).distinct());
  }

  private static String joined(Stream<String> words) {
    return words.collect(Collectors.joining(", "));
  }
}
