package org.isupgw.config;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.Schedule.Moment;

/**
 * From a called number and the local time to a charge band. The longest prefix wins among the rows
 * that apply at that time, and then the closest schedule, as with routes.
 */
final class BandTable {
  /** Every weekday comes round in this, and the search stays cheap enough for the call loop. */
  private static final Duration HORIZON = Duration.ofDays(8);

  private final Map<String, List<BandRow>> byPrefix;
  private final ZoneId zone;
  private final Holidays holidays;

  /** The minutes of a day at which each schedule may begin or end. */
  private final Map<Schedule, BitSet> edges = new HashMap<>();

  BandTable(Map<String, List<BandRow>> byPrefix, ZoneId zone, Holidays holidays) {
    this.byPrefix = byPrefix;
    this.zone = zone;
    this.holidays = holidays;
    rows().forEach(row -> edges.computeIfAbsent(row.when(), BandTable::edgesOfADay));
  }

  Optional<BandRow> find(String number, Instant at) {
    List<BandRow> rows = rowsFor(number);
    return rows.isEmpty() ? Optional.empty() : closest(rows, holidays.moment(at.atZone(zone)));
  }

  /** Goes by the instants, so that an hour which summer time skips or repeats needs no rule. */
  Optional<Instant> nextChange(String number, Instant after) {
    List<BandRow> rows = rowsFor(number);
    if (rows.stream().allMatch(row -> row.when().isAlways())) {
      return Optional.empty();
    }
    BitSet minutes = new BitSet();
    minutes.set(Schedule.DAY);
    rows.forEach(row -> minutes.or(Objects.requireNonNull(edges.get(row.when()))));
    Optional<Integer> present = band(rows, after);
    Instant horizon = after.plus(HORIZON);
    Instant time = nextEdge(minutes, after);
    while (time.isBefore(horizon) && band(rows, time).equals(present)) {
      time = nextEdge(minutes, time);
    }
    return Optional.of(time);
  }

  /** Those that can win for the number, with the longest prefix first. */
  List<BandRow> rowsFor(String number) {
    if (byPrefix.isEmpty()) {
      return List.of();
    }
    List<BandRow> rows = new ArrayList<>();
    for (int length = number.length(); length >= 0; length--) {
      List<BandRow> level = byPrefix.getOrDefault(number.substring(0, length), List.of());
      rows.addAll(level);
      if (level.stream().anyMatch(row -> row.when().isAlways())) {
        break;
      }
    }
    return rows;
  }

  Stream<BandRow> rows() {
    return byPrefix.values().stream().flatMap(List::stream);
  }

  /** The rows of each prefix. */
  Iterable<List<BandRow>> levels() {
    return Collections.unmodifiableCollection(byPrefix.values());
  }

  int size() {
    return (int) rows().count();
  }

  int prefixes() {
    return byPrefix.size();
  }

  /** Of equals, the first. */
  static Optional<BandRow> closest(List<BandRow> rows, Moment moment) {
    return rows.stream()
        .filter(row -> row.when().holds(moment))
        .min(
            Comparator.<BandRow>comparingInt(row -> -row.prefix().length())
                .thenComparingLong(row -> row.when().rank(moment.holiday())));
  }

  private Optional<Integer> band(List<BandRow> rows, Instant at) {
    return closest(rows, holidays.moment(at.atZone(zone))).map(BandRow::band);
  }

  private Instant nextEdge(BitSet minutes, Instant after) {
    ZonedDateTime local = after.atZone(zone);
    int minute = local.getHour() * 60 + local.getMinute();
    Instant edge =
        after
            .truncatedTo(ChronoUnit.MINUTES)
            .plus(Duration.ofMinutes(minutes.nextSetBit(minute + 1) - minute));
    ZoneOffsetTransition shift = zone.getRules().nextTransition(after);
    return shift != null && shift.getInstant().isBefore(edge) ? shift.getInstant() : edge;
  }

  private static BitSet edgesOfADay(Schedule schedule) {
    BitSet minutes = new BitSet();
    schedule.edges().forEach(edge -> minutes.set(edge.minute() % Schedule.DAY));
    return minutes;
  }
}
