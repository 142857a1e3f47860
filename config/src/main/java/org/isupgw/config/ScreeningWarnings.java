package org.isupgw.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.isupgw.config.ScreeningRows.Read;
import org.isupgw.config.ScreeningTable.Row;
import org.isupgw.isup.profile.ServiceOptions;

/** Finds the screening rows that do not do what they seem to, and the routes that rows shadow. */
final class ScreeningWarnings {
  /** Of each kind. A list of a million rows may well have the same fault in all of them. */
  private static final int MOST_WARNINGS = 20;

  /** After so many rows that allow other callers, a route is taken to have an exception. */
  private static final int MOST_EXCEPTIONS = 64;

  private final List<Split> lists;
  private final NodeConfig node;
  private final String home;
  private final Set<String> emergency = new HashSet<>();
  private final List<Pattern> emergencyOfProfiles;
  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private final Map<Kind, Hit> lastShown = new EnumMap<>(Kind.class);

  private enum Kind {
    EMERGENCY,
    FORM,
    OVERRULED,
    NO_EXCEPTION,
    SHADOW
  }

  private record Split(Read read, ScreeningTable allows) {
    Set<String> from() {
      return read.list().from();
    }
  }

  private record Hit(Split list, Row row) {
    String place() {
      return list.read().list().place(row);
    }
  }

  ScreeningWarnings(
      List<Read> all, NodeConfig node, List<TrunkGroupConfig> groups, List<String> priority) {
    lists = all.stream().map(l -> new Split(l, l.list().table().only(Row::allows))).toList();
    this.node = node;
    home = "+" + node.countryCode();
    emergency.add(node.emergencyNumber());
    priority.stream().filter(number -> number.matches("[1-9][0-9]*")).forEach(emergency::add);
    emergencyOfProfiles =
        groups.stream()
            .flatMap(group -> group.profile().get(ServiceOptions.PRIORITY_NUMBERS).stream())
            .distinct()
            .toList();
  }

  void report(List<RouteConfig> routes) {
    for (Split list : lists) {
      List<Split> related =
          lists.stream().filter(l -> !Collections.disjoint(l.from(), list.from())).toList();
      list.read().list().table().rows().forEach(row -> check(new Hit(list, row), related));
    }
    Map<List<String>, Map<List<Split>, String>> bySources = new HashMap<>();
    for (RouteConfig route : routes) {
      bySources
          .computeIfAbsent(route.from(), this::listsOf)
          .forEach((own, from) -> checkShadow(route, from, own));
    }
    lastShown.forEach(
        (kind, hit) -> {
          int more = counts.getOrDefault(kind, 0) - MOST_WARNINGS;
          if (more > 0) {
            String problem = "there are " + more + " more warnings like the one for this row";
            hit.list().read().source().warn(hit.row(), problem, "mend these to see the others");
          }
        });
  }

  private void check(Hit hit, List<Split> related) {
    Row row = hit.row();
    String called = row.called().number();
    checkForm(hit, called);
    checkForm(hit, row.calling().number());
    if (row.allows()) {
      checkException(hit, related);
    } else if (isEmergency(called)) {
      warn(
          Kind.EMERGENCY,
          hit,
          () -> called + " is an emergency number, and calls to it are never screened",
          row.called().isWhole()
              ? "remove the row"
              : "remove the row, unless it is for longer numbers");
    }
  }

  private void checkForm(Hit hit, String number) {
    if (number.startsWith(node.countryCode())) {
      warn(
          Kind.FORM,
          hit,
          () -> "without a plus sign " + number + " matches only numbers that have no +E.164 form",
          "write a plus sign if it starts with the country code");
    } else if (!node.nationalPrefix().isEmpty()
        && number.startsWith(home)
        && number.startsWith(node.nationalPrefix(), home.length())) {
      warn(
          Kind.FORM,
          hit,
          () -> number + " has the national prefix after the country code, as no number has",
          "leave out the " + node.nationalPrefix());
    }
  }

  private void checkException(Hit allow, List<Split> related) {
    Row row = allow.row();
    List<NumberPattern> callers = new ArrayList<>(row.calling().starts());
    if (row.calling().isNumber()) {
      callers.addAll(List.of(NumberPattern.ANONYMOUS, NumberPattern.WITHHELD));
    }
    List<Hit> bars = bars(related, row.called().starts(), callers);
    if (bars.isEmpty()) {
      warn(
          Kind.NO_EXCEPTION,
          allow,
          () -> "this allows " + row.conditions() + ", but lies within no screening bar",
          "give it the calling and the prefix of the bar that it is to lift, or longer ones");
    }
    for (Hit bar : bars) {
      if (bar.row().called().equals(row.called())
          && bar.row().calling().equals(row.calling())
          && allow.list().from().containsAll(bar.list().from())) {
        warn(
            Kind.OVERRULED,
            bar,
            () ->
                "this bars no call, since %s allows %s".formatted(allow.place(), row.conditions()),
            "remove one of the two, unless that is meant");
      }
    }
  }

  /** Sources that have the same lists are checked together. */
  private Map<List<Split>, String> listsOf(List<String> sources) {
    Map<List<Split>, String> all = new LinkedHashMap<>();
    for (String from : sources) {
      List<Split> own = lists.stream().filter(l -> l.from().contains(from)).toList();
      all.merge(own, from, (first, next) -> first + ", " + next);
    }
    return all;
  }

  private void checkShadow(RouteConfig route, String from, List<Split> own) {
    Optional<Hit> bar = Optional.empty();
    for (RouteConfig.Match match : route.matches()) {
      bar = own.isEmpty() ? Optional.empty() : shadow(match, own);
      if (bar.isEmpty()) {
        return;
      }
    }
    bar.ifPresent(
        hit ->
            warn(
                Kind.SHADOW,
                hit,
                () ->
                    "screening shadows %s: this row (%s) bars its calls from %s first"
                        .formatted(route.describe(), hit.row().conditions(), from),
                "remove the route, or add a row that allows its calls"));
  }

  /** A bar on every call of that kind, if there is no exception to it among them. */
  private Optional<Hit> shadow(RouteConfig.Match match, List<Split> own) {
    NumberPattern called = NumberPattern.prefix(match.prefix());
    NumberPattern calling = NumberPattern.prefix(match.calling());
    List<Hit> bars = bars(own, called.starts(), calling.starts());
    return bars.isEmpty() || servesEmergencies(match.prefix())
        ? Optional.empty()
        : bars.stream()
            .filter(bar -> own.stream().noneMatch(l -> mayLift(l, bar.row(), called, calling)))
            .findFirst();
  }

  private static boolean mayLift(Split list, Row bar, NumberPattern called, NumberPattern calling) {
    List<Row> near = list.allows().overlapping(called).limit(MOST_EXCEPTIONS).toList();
    return near.size() == MOST_EXCEPTIONS
        || near.stream().anyMatch(row -> row.lifts(bar) && row.calling().overlaps(calling));
  }

  private static List<Hit> bars(
      List<Split> among, List<NumberPattern> callees, List<NumberPattern> callers) {
    List<Hit> hits = new ArrayList<>();
    for (Split list : among) {
      list.read().list().table().find(callees, callers, row -> hits.add(new Hit(list, row)));
    }
    hits.removeIf(hit -> hit.row().allows());
    return hits;
  }

  private boolean servesEmergencies(String prefix) {
    return isEmergency(prefix)
        || (!prefix.isEmpty() && emergency.stream().anyMatch(number -> number.startsWith(prefix)));
  }

  private boolean isEmergency(String number) {
    String local = number.startsWith(home) ? number.substring(home.length()) : number;
    return !local.isEmpty()
        && (emergency.contains(local)
            || emergencyOfProfiles.stream().anyMatch(p -> p.matcher(local).matches()));
  }

  private void warn(Kind kind, Hit hit, Supplier<String> problem, String mend) {
    if (counts.merge(kind, 1, Integer::sum) <= MOST_WARNINGS) {
      lastShown.put(kind, hit);
      hit.list().read().source().warn(hit.row(), problem.get(), mend);
    }
  }
}
