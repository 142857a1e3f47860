package org.isupgw.config;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When a route or a charge band applies, by the local calendar and clock. */
public final class Schedule {
  static final int DAY = 24 * 60;
  private static final int WEEK = 7 * DAY;
  private static final List<String> DAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");

  public static final Schedule ALWAYS = new Schedule(Days.ANY, Optional.empty(), wholeDay());

  /**
   * A minute of the week, on a holiday or not.
   *
   * @param minute from Monday, 00:00
   */
  public record Moment(int minute, boolean holiday) {
    static Moment of(DayOfWeek day, int minuteOfDay, boolean holiday) {
      return new Moment(index(day) * DAY + minuteOfDay, holiday);
    }

    @Override
    public String toString() {
      return (holiday ? "a holiday, " : "") + DAYS.get(minute / DAY) + " " + clock(minute % DAY);
    }
  }

  /**
   * What {@code days} says.
   *
   * @param holidays whether it has the word holiday, which adds them whatever their weekday
   */
  record Days(Set<DayOfWeek> weekdays, boolean holidays) {
    static final Days ANY = new Days(Set.of(DayOfWeek.values()), false);
  }

  /** The minutes of an ordinary week, and of a week of holidays. */
  private final BitSet ordinary = new BitSet();

  private final BitSet onHolidays = new BitSet();
  private final boolean namesHolidays;
  private final int ordinarySize;
  private final int holidaySize;
  private final String text;
  private final int hash;

  /**
   * @param holiday whether it holds only on holidays, or only on other days
   * @param minutes of each of its days
   */
  Schedule(Days days, Optional<Boolean> holiday, BitSet minutes) {
    for (DayOfWeek day : DayOfWeek.values()) {
      boolean listed = days.weekdays().contains(day);
      int start = index(day) * DAY;
      if (listed && !holiday.orElse(false)) {
        minutes.stream().forEach(minute -> ordinary.set(start + minute));
      }
      if ((listed || days.holidays()) && holiday.orElse(true)) {
        minutes.stream().forEach(minute -> onHolidays.set(start + minute));
      }
    }
    namesHolidays = days.holidays() || holiday.orElse(false);
    ordinarySize = ordinary.cardinality();
    holidaySize = onHolidays.cardinality();
    text = describe(days, holiday, minutes);
    hash = Objects.hash(ordinary, onHolidays, namesHolidays);
  }

  static BitSet wholeDay() {
    BitSet minutes = new BitSet();
    minutes.set(0, DAY);
    return minutes;
  }

  public boolean isAlways() {
    return ordinarySize == WEEK && holidaySize == WEEK && !namesHolidays;
  }

  boolean knowsHolidays() {
    return namesHolidays || holidaySize == 0;
  }

  boolean holds(Moment moment) {
    return minutes(moment.holiday()).get(moment.minute());
  }

  /** Of two that hold, the lower is the closer: first one that names holidays, then the shorter. */
  long rank(boolean holiday) {
    long own = holiday ? holidaySize + (namesHolidays ? 0 : WEEK) : ordinarySize;
    return own * 4 * WEEK + ordinarySize + holidaySize;
  }

  /** A moment at which both hold, and neither lies within the other. */
  Optional<Moment> tieWith(Schedule other) {
    for (boolean holiday : List.of(false, true)) {
      BitSet both = (BitSet) minutes(holiday).clone();
      both.and(other.minutes(holiday));
      boolean nested = both.equals(minutes(holiday)) || both.equals(other.minutes(holiday));
      boolean decided =
          (holiday && namesHolidays != other.namesHolidays)
              || (nested && rank(holiday) != other.rank(holiday));
      if (!both.isEmpty() && !decided) {
        return Optional.of(new Moment(both.nextSetBit(0), holiday));
      }
    }
    return Optional.empty();
  }

  boolean isWithin(Schedule other) {
    return other.isAlways()
        || equals(other)
        || (isWithin(ordinary, other.ordinary) && isWithin(onHolidays, other.onHolidays));
  }

  /** Those at which it begins or ends, and the start of each kind of week. */
  List<Moment> edges() {
    List<Moment> edges = new ArrayList<>();
    for (boolean holiday : List.of(false, true)) {
      BitSet set = minutes(holiday);
      IntStream.range(0, WEEK)
          .filter(minute -> minute == 0 || set.get(minute) != set.get(minute - 1))
          .forEach(minute -> edges.add(new Moment(minute, holiday)));
    }
    return edges;
  }

  private BitSet minutes(boolean holiday) {
    return holiday ? onHolidays : ordinary;
  }

  private static boolean isWithin(BitSet inner, BitSet outer) {
    BitSet rest = (BitSet) inner.clone();
    rest.andNot(outer);
    return rest.isEmpty();
  }

  private static String describe(Days days, Optional<Boolean> holiday, BitSet minutes) {
    List<String> listed = new ArrayList<>();
    BitSet week = new BitSet();
    days.weekdays().forEach(day -> week.set(index(day)));
    for (int day = week.nextSetBit(0); day >= 0 && !days.equals(Days.ANY); ) {
      int end = week.nextClearBit(day);
      listed.add(DAYS.get(day) + (end - day > 1 ? "-" + DAYS.get(end - 1) : ""));
      day = week.nextSetBit(end);
    }
    if (days.holidays()) {
      listed.add("holidays");
    }
    List<String> spans = new ArrayList<>();
    for (int from = minutes.nextSetBit(0); from >= 0 && minutes.cardinality() < DAY; ) {
      int end = minutes.nextClearBit(from);
      spans.add(clock(from) + "-" + clock(end));
      from = minutes.nextSetBit(end);
    }
    String limit = holiday.map(only -> only ? " on holidays" : " except on holidays").orElse("");
    return ((String.join(" and ", listed) + " " + String.join(" and ", spans)).strip() + limit)
        .strip();
  }

  private static int index(DayOfWeek day) {
    return day.getValue() - 1;
  }

  private static String clock(int minute) {
    return String.format(Locale.ROOT, "%02d:%02d", minute / 60, minute % 60);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Schedule that
            && namesHolidays == that.namesHolidays
            && ordinary.equals(that.ordinary)
            && onHolidays.equals(that.onHolidays));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** As in {@code mon-fri 08:00-18:00}; empty if it always holds. */
  @Override
  public String toString() {
    return text;
  }
}
