package org.isupgw.console.reload;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isupgw.config.Setting;
import org.jspecify.annotations.Nullable;

/** Finds which entry of a list has become which of its next version, wherever it stands. */
final class Entries {
  /** The first of these that an entry has names it. */
  private static final List<String> NAMES =
      List.of("name", "file", "cics", "span", "causes", "number");

  /** All of these that it has tell a route, a rule or a row from the others. */
  private static final List<String> CONDITIONS =
      List.of(
          "from",
          "routingNumber",
          "number",
          "prefix",
          "calling",
          "category",
          "bearer",
          "days",
          "time");

  /** An entry in both versions, or null in the one that lacks it. Its label is its own. */
  record Match(String label, @Nullable Setting before, @Nullable Setting after) {}

  private Entries() {}

  /** In the order of the new list, and then those that are gone. */
  static List<Match> match(List<Setting> before, List<Setting> after) {
    Map<Integer, Integer> formerPlaces = new HashMap<>();
    List<Function<Setting, String>> likenesses =
        List.of(Setting::identity, Entries::fullName, Entries::routeConditions, Entries::name);
    likenesses.forEach(likeness -> pair(before, after, likeness, formerPlaces));

    List<String> labels = labels(after);
    List<Match> matches = new ArrayList<>();
    for (int i = 0; i < after.size(); i++) {
      Integer former = formerPlaces.get(i);
      matches.add(
          new Match(labels.get(i), former == null ? null : before.get(former), after.get(i)));
    }
    List<String> formerLabels = labels(before);
    Set<Integer> matched = new HashSet<>(formerPlaces.values());
    for (int i = 0; i < before.size(); i++) {
      if (!matched.contains(i)) {
        matches.add(new Match(formerLabels.get(i), before.get(i), null));
      }
    }
    return matches;
  }

  /** Pairs those that are left and look alike, in the order of the lists. */
  private static void pair(
      List<Setting> before,
      List<Setting> after,
      Function<Setting, String> likeness,
      Map<Integer, Integer> formerPlaces) {
    Set<Integer> taken = new HashSet<>(formerPlaces.values());
    Map<String, Deque<Integer>> free = new HashMap<>();
    for (int i = 0; i < before.size(); i++) {
      if (!taken.contains(i)) {
        free.computeIfAbsent(likeness.apply(before.get(i)), none -> new ArrayDeque<>()).add(i);
      }
    }
    free.remove("");
    for (int i = 0; i < after.size() && !free.isEmpty(); i++) {
      Deque<Integer> alike =
          formerPlaces.containsKey(i) ? null : free.get(likeness.apply(after.get(i)));
      if (alike != null && !alike.isEmpty()) {
        formerPlaces.put(i, alike.remove());
      }
    }
  }

  /** The name if no other entry has it, else with the conditions, else with the place. */
  static List<String> labels(List<Setting> entries) {
    Map<String, Long> names = entries.stream().collect(groupingBy(Entries::name, counting()));
    Set<String> used = new HashSet<>();
    List<String> labels = new ArrayList<>();
    for (Setting entry : entries) {
      String name = name(entry);
      String label = !name.isEmpty() && names.getOrDefault(name, 0L) == 1 ? name : words(entry);
      boolean usable = !label.isEmpty() && used.add(label);
      labels.add(usable ? label : (label + " #" + (labels.size() + 1)).strip());
    }
    return labels;
  }

  private static String name(Setting entry) {
    if (entry instanceof Setting.Text text) {
      return text.shown();
    }
    return NAMES.stream()
        .flatMap(
            key ->
                entry.get(key).stream()
                    .map(v -> (key.equals("name") || key.equals("file") ? "" : key + " ") + v))
        .findFirst()
        .orElse("");
  }

  private static String words(Setting entry) {
    return Stream.of(name(entry), conditions(entry))
        .filter(part -> !part.isEmpty())
        .distinct()
        .collect(joining(", "));
  }

  /** Never empty, so entries with nothing to name them pair in their order. */
  private static String fullName(Setting entry) {
    return "[" + words(entry);
  }

  /** A route stays the same route when it is given a name, as a peer does not. */
  private static String routeConditions(Setting entry) {
    return entry.get("to").or(() -> entry.get("bar")).isPresent() ? conditions(entry) : "";
  }

  private static String conditions(Setting entry) {
    return CONDITIONS.stream()
        .flatMap(key -> entry.get(key).stream().map(value -> key + " " + value))
        .collect(joining(", "));
  }
}
