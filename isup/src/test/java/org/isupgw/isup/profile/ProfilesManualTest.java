package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.UNKNOWN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The tables of docs/profiles.md say what the code does. */
class ProfilesManualTest {
  private static final List<Profile> ALL =
      Profiles.names().stream().map(name -> Profiles.named(name).orElseThrow()).toList();

  private static final List<Profile> LIMITED = ALL.subList(1, ALL.size());

  private static List<String> page;

  @BeforeAll
  static void read() throws IOException {
    page = Files.readAllLines(Path.of("../docs/profiles.md"));
  }

  /** The rows of the table whose head starts so. */
  private static List<String> table(String head) {
    return page.stream()
        .dropWhile(line -> !line.startsWith("| " + head + " |"))
        .skip(2)
        .takeWhile(line -> line.startsWith("|"))
        .toList();
  }

  /** Things with the same cells share a row. */
  private static <T> List<String> rows(Stream<T> things, Function<T, String> cells) {
    Map<String, List<String>> byCells = new LinkedHashMap<>();
    things.forEach(
        thing ->
            byCells
                .computeIfAbsent(cells.apply(thing), any -> new ArrayList<>())
                .add(thing.toString()));
    return byCells.entrySet().stream()
        .map(row -> "| " + String.join(", ", row.getValue()) + " | " + row.getKey() + " |")
        .toList();
  }

  private static String cells(List<Profile> profiles, Function<Profile, String> cell) {
    return profiles.stream().map(cell).collect(Collectors.joining(" | "));
  }

  @Test
  void messages() {
    List<String> rows =
        rows(
            Stream.of(MessageType.values()).filter(type -> type != UNKNOWN),
            type ->
                cells(ALL, one -> one.sends(type) ? "yes" : one.allows(type) ? "received" : "no"));
    assertThat(String.join("\n", table("messages"))).isEqualTo(String.join("\n", rows));
  }

  @Test
  void parameters() {
    List<String> rows =
        rows(
            Parameters.all().stream()
                .filter(
                    key ->
                        Stream.of(MessageType.values())
                            .anyMatch(type -> type.optional().contains(key))),
            key -> cells(LIMITED, one -> has(one, key) ? "yes" : "no"));
    assertThat(String.join("\n", table("optional parameters"))).isEqualTo(String.join("\n", rows));
  }

  private static boolean has(Profile profile, Parameter<?> key) {
    return Stream.of(MessageType.values())
        .anyMatch(type -> profile.allows(type) && profile.carries(type, key));
  }

  @Test
  void values() {
    Map<String, String> byField = new LinkedHashMap<>();
    for (Parameter<?> key : Parameters.all()) {
      LIMITED.stream()
          .flatMap(profile -> profile.rules(key).stream())
          .map(ValueRule::field)
          .filter(field -> !field.equals(ValueRule.LENGTH))
          .forEach(
              field ->
                  byField.put(
                      key + "." + field, cells(LIMITED, one -> permitted(one, key, field))));
    }
    assertThat(String.join("\n", table("fields")))
        .isEqualTo(String.join("\n", rows(byField.keySet().stream(), byField::get)));
  }

  private static String permitted(Profile profile, Parameter<?> key, String field) {
    BitSet values = new BitSet();
    IntStream.range(0, 256)
        .filter(value -> profile.permits(key, field, value))
        .forEach(values::set);
    if (values.cardinality() == 256) {
      return "";
    }
    List<String> ranges = new ArrayList<>();
    for (int from = values.nextSetBit(0); from >= 0; ) {
      int end = values.nextClearBit(from);
      ranges.add(end - from == 1 ? "" + from : from + "-" + (end - 1));
      from = values.nextSetBit(end);
    }
    return String.join(", ", ranges);
  }

  @Test
  void timers() {
    List<List<String>> columns =
        List.of(List.of("itu", "etsi-v2"), List.of("q767"), List.of("de-t-isup"), List.of("hu-n3"));
    Set<IsupTimer> listed = EnumSet.noneOf(IsupTimer.class);
    for (String row : table("timer")) {
      List<String> cells = Stream.of(row.split("\\|", -1)).map(String::strip).toList();
      for (String name : cells.get(1).split(", ", -1)) {
        IsupTimer timer = IsupTimer.valueOf(name.toUpperCase(Locale.ROOT));
        listed.add(timer);
        for (int i = 0; i < columns.size(); i++) {
          assertTimer(timer, columns.get(i), cells.get(3 + i));
        }
      }
    }
    assertThat(listed).containsExactly(IsupTimer.values());
  }

  /** An empty cell is a timer that the profile never runs. */
  private static void assertTimer(IsupTimer timer, List<String> profiles, String cell) {
    if (cell.isEmpty()) {
      return;
    }
    String[] words = cell.replace("no limit", "0 s").split(" ", -1);
    double millis =
        Double.parseDouble(words[0]) * Map.of("ms", 1, "s", 1000, "min", 60_000).get(words[1]);
    for (String name : profiles) {
      assertThat(Profiles.named(name).orElseThrow().timer(timer))
          .as("%s of %s", timer, name)
          .isEqualTo(ofMillis(Math.round(millis)));
    }
  }
}
