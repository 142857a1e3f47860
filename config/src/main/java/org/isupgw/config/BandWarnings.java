package org.isupgw.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.Schedule.Moment;

/** Finds what works in a band table, but perhaps not as it was meant. */
final class BandWarnings {
  private final Document document;
  private final BandTable table;
  private final boolean hasHolidays;

  /** Many prefixes have the same schedules, and comparing those is slow. */
  private final Map<List<Schedule>, Optional<Moment>> ties = new HashMap<>();

  private final Map<List<Schedule>, Optional<Moment>> gaps = new HashMap<>();
  private final Map<Schedule, List<Moment>> edges = new HashMap<>();

  BandWarnings(Document document, BandTable table, Holidays holidays) {
    this.document = document;
    this.table = table;
    hasHolidays = !holidays.names().isEmpty();
  }

  void report(ChargingConfig charging, boolean hasTimeZone) {
    if (!hasTimeZone) {
      table
          .rows()
          .filter(row -> !row.when().isAlways())
          .findFirst()
          .ifPresent(
              row ->
                  warn(
                      row,
                      "days and times are taken in UTC",
                      "give node.timeZone, as in Europe/Berlin"));
    }
    table
        .rows()
        .filter(row -> !hasHolidays && row.when().knowsHolidays())
        .findFirst()
        .ifPresent(
            row -> warn(row, "no day is a holiday", "list them, as in holidays: [01-01, 12-25]"));
    Set<Integer> seen = new HashSet<>();
    for (List<BandRow> level : table.levels()) {
      for (BandRow row : level) {
        if (seen.add(row.band()) && charging.hasPrices() && charging.tariff(row.band()).isEmpty()) {
          warn(
              row,
              "band " + row.band() + " has no price, so the calls that we zone get no charge",
              "add it to charging.tariffs, unless it is only sent to other exchanges");
        }
      }
      overlaps(level);
      gap(level.get(0));
    }
  }

  private void overlaps(List<BandRow> level) {
    for (int i = 1; i < level.size(); i++) {
      BandRow row = level.get(i);
      for (BandRow other : level.subList(0, i)) {
        Optional<Moment> both = other.band() == row.band() ? Optional.empty() : tie(other, row);
        if (both.isPresent()) {
          warn(
              row,
              "%s gives %s another band, and both apply on %s; band %d is taken then"
                  .formatted(
                      other.origin().describe(),
                      row.numbers(),
                      both.get(),
                      BandTable.closest(level, both.get()).orElseThrow().band()),
              "let their days and times not overlap, or let those of one lie within the other's");
          break;
        }
      }
    }
  }

  private Optional<Moment> tie(BandRow one, BandRow other) {
    return ties.computeIfAbsent(
        List.of(one.when(), other.when()), any -> one.when().tieWith(other.when()));
  }

  private void gap(BandRow first) {
    List<Schedule> all = table.rowsFor(first.prefix()).stream().map(BandRow::when).toList();
    gaps.computeIfAbsent(all, this::uncovered)
        .ifPresent(
            moment ->
                warn(
                    first,
                    first.numbers() + " has no band on " + moment,
                    "add a row without days and time, for all other times"));
  }

  private Optional<Moment> uncovered(List<Schedule> all) {
    return all.stream()
        .flatMap(when -> edges.computeIfAbsent(when, Schedule::edges).stream())
        .filter(moment -> hasHolidays || !moment.holiday())
        .filter(moment -> all.stream().noneMatch(when -> when.holds(moment)))
        .findFirst();
  }

  private void warn(BandRow row, String problem, String mend) {
    row.origin().warn(document, problem, mend);
  }
}
