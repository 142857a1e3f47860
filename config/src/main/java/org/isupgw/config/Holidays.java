package org.isupgw.config;

import java.time.LocalDate;
import java.time.MonthDay;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The days that routes and charge bands take for holidays.
 *
 * @param names perhaps empty, by {@code 2027-03-26}, {@code 12-25} or {@code easter+1}
 * @param ofFiles those of them that only a file lists
 */
public record Holidays(Map<String, String> names, Map<String, String> ofFiles) {
  public Holidays {
    names = Collections.unmodifiableMap(new TreeMap<>(names));
    ofFiles = Collections.unmodifiableMap(new TreeMap<>(ofFiles));
  }

  /** Empty if the day is no holiday. One without a name is called by its entry. */
  public Optional<String> name(LocalDate day) {
    if (names.isEmpty()) {
      return Optional.empty();
    }
    int afterEaster = (int) ChronoUnit.DAYS.between(easter(day.getYear()), day);
    return named(day.toString())
        .or(() -> named(yearly(MonthDay.from(day))))
        .or(() -> named(byEaster(afterEaster)));
  }

  Schedule.Moment moment(ZonedDateTime local) {
    return Schedule.Moment.of(
        local.getDayOfWeek(),
        local.getHour() * 60 + local.getMinute(),
        name(local.toLocalDate()).isPresent());
  }

  private Optional<String> named(String entry) {
    return Optional.ofNullable(names.get(entry)).map(name -> name.isEmpty() ? entry : name);
  }

  static String yearly(MonthDay day) {
    return day.toString().substring("--".length());
  }

  static String byEaster(int days) {
    return "easter" + (days > 0 ? "+" : "") + (days == 0 ? "" : days);
  }

  /** Easter Sunday of the Gregorian calendar. */
  private static LocalDate easter(int year) {
    int cycle = year % 19;
    int century = year / 100;
    int moon =
        (19 * cycle + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
    int sunday = (32 + 2 * (century % 4) + 2 * (year % 100 / 4) - moon - year % 4) % 7;
    int early = (cycle + 11 * moon + 22 * sunday) / 451;
    return LocalDate.of(year, 3, 22).plusDays(moon + sunday - 7L * early);
  }
}
