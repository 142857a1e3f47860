package org.isupgw.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.isupgw.config.InConfig.Outcome;
import org.isupgw.config.InConfig.Row;
import org.isupgw.config.InConfig.Table;
import org.isupgw.config.InConfig.Trigger;
import org.isupgw.isup.profile.IsupTimer;

/** Reads {@code in.tables}. */
final class InTablesSection {
  private static final int MOST_ROWS = 50_000;
  private static final int MOST_DESTINATIONS = 8;

  private record Entry(Table table, Place place, Map<Row, Section> rows) {}

  private record Key(String number, boolean isPrefix) {}

  private final NumberKeys numbers;
  private final Names names = new Names("table");
  private final Map<String, Entry> tables = new LinkedHashMap<>();
  private int rowCount;

  InTablesSection(Section section, NumberKeys numbers) {
    this.numbers = numbers;
    for (String name : section.keys()) {
      read(name, section.required(name, "[{number: \"+498001234\", to: \"+4930111\"}]"));
    }
  }

  Map<String, Table> all() {
    Map<String, Table> all = new HashMap<>();
    tables.forEach((name, entry) -> all.put(name, entry.table()));
    return all;
  }

  Optional<Table> named(Value value) {
    return value.as(names::reference).map(tables::get).map(Entry::table);
  }

  /** Of rows that no call can come to, and of ringing times that T9 cuts short. */
  void warn(List<Trigger> triggers, List<TrunkGroupConfig> trunkGroups) {
    Map<String, NavigableMap<String, Trigger>> byTable = new HashMap<>();
    for (Trigger trigger : triggers) {
      trigger
          .table()
          .map(table -> byTable.computeIfAbsent(table.name(), name -> new TreeMap<>()))
          .ifPresent(prefixes -> prefixes.put(trigger.prefix(), trigger));
    }
    Optional<TrunkGroupConfig> shortest =
        trunkGroups.stream().min(Comparator.comparing(InTablesSection::t9));
    for (Entry entry : tables.values()) {
      NavigableMap<String, Trigger> prefixes = byTable.get(entry.table().name());
      if (prefixes == null) {
        entry.place().warn("no trigger uses this table", "add a trigger, or remove it");
      } else {
        warnOfUnreached(entry, prefixes);
      }
      shortest.ifPresent(group -> entry.rows().forEach((row, keys) -> warnOfT9(row, keys, group)));
    }
  }

  private static void warnOfUnreached(Entry entry, NavigableMap<String, Trigger> triggers) {
    Prefixes<Trigger> prefixes = Prefixes.of(triggers);
    entry
        .rows()
        .forEach(
            (row, keys) -> {
              String next = triggers.ceilingKey(row.number());
              boolean hasLonger = row.isPrefix() && next != null && next.startsWith(row.number());
              if (!hasLonger && prefixes.longest(row.number()).isEmpty()) {
                keys.place()
                    .warn(
                        "no trigger of this table takes " + row.number(),
                        "correct the number, or add its prefix to a trigger");
              }
            });
  }

  /** The caller's T9 starts with our early ACM, and runs through all the attempts. */
  private static void warnOfT9(Row row, Section keys, TrunkGroupConfig group) {
    Duration beforeLast =
        row.noAnswer().orElse(Duration.ZERO).multipliedBy(Math.max(1, row.to().size() - 1));
    if (beforeLast.compareTo(t9(group)) >= 0) {
      keys.optional("noAnswer")
          .place()
          .warn(
              "T9 of trunk group %s ends a call after %ds, before %ds of ringing are over"
                  .formatted(group.name(), t9(group).toSeconds(), beforeLast.toSeconds()),
              "give a shorter time");
    }
  }

  private static Duration t9(TrunkGroupConfig group) {
    return group.profile().timer(IsupTimer.T9);
  }

  private void read(String name, Value list) {
    try {
      Parsers.name(name);
    } catch (BadValue e) {
      list.error(e.problem(), e.mend());
    }
    names.imply(name, list.place());
    Map<Key, Place> places = new HashMap<>();
    Map<Row, Section> rows = new LinkedHashMap<>();
    for (Section entry : list.sections()) {
      if (++rowCount > MOST_ROWS) {
        list.error("the tables have more than " + MOST_ROWS + " rows", "use prefixes, or an SCP");
        entry.ignoreRest();
        continue;
      }
      Optional<Row> row = row(entry);
      Place first =
          row.map(r -> places.putIfAbsent(new Key(r.number(), r.isPrefix()), entry.place()))
              .orElse(null);
      if (first != null) {
        entry.place().error(first.describe() + " has the same number", "keep one of them");
      }
      row.ifPresent(read -> rows.put(read, entry));
    }
    tables.put(name, new Entry(new Table(name, List.copyOf(rows.keySet())), list.place(), rows));
  }

  private Optional<Row> row(Section entry) {
    Value prefix = entry.optional("prefix");
    Value whole =
        prefix.isPresent()
            ? entry.optional("number")
            : entry.required("number", "\"+498001234\" (or prefix: for the start of one)");
    if (prefix.isPresent() && whole.isPresent()) {
      prefix.error("a row has either a number or a prefix", "remove one of them");
    }
    Optional<String> number = numbers.number(prefix.isPresent() ? prefix : whole);
    List<String> to = destinations(entry.required("to", "\"+4930111\""));
    Value ringing = entry.optional("noAnswer");
    Optional<Duration> noAnswer = ringing.as(InTablesSection::ringingTime);
    Value given = entry.optional("tryNextOn");
    Set<Outcome> tryNextOn =
        given.isPresent()
            ? Set.copyOf(given.list(Parsers.choice(Outcome.class)))
            : EnumSet.allOf(Outcome.class);
    if (noAnswer.isPresent() && !tryNextOn.contains(Outcome.NO_ANSWER)) {
      ringing.place().warn("tryNextOn does not have no-answer", "add it there, or remove this key");
    }
    return number.map(text -> new Row(text, prefix.isPresent(), to, noAnswer, tryNextOn));
  }

  private List<String> destinations(Value list) {
    List<Value> items = list.items();
    List<String> to = new ArrayList<>();
    if (items.size() > MOST_DESTINATIONS) {
      list.error("there are more than " + MOST_DESTINATIONS + " destinations", "remove some");
    } else {
      items.forEach(item -> numbers.number(item).ifPresent(to::add));
    }
    return to;
  }

  /** INAP counts it in whole seconds. */
  private static Duration ringingTime(String text) throws BadValue {
    Duration time = Parsers.duration(text);
    if (time.toSeconds() < 1 || time.toSeconds() > 2047 || time.toMillisPart() != 0) {
      throw BadValue.isNot(text, "a time to ring", "use whole seconds from 1s to 2047s");
    }
    return time;
  }
}
