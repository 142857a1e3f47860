package org.isupgw.config;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.Schedule.Days;
import org.jspecify.annotations.Nullable;

/** Reads {@code days}, {@code time} and {@code holiday}, in a route or in the cells of a row. */
final class ScheduleKeys {
  /** Each takes some kilobytes, and is compared with others. */
  private static final int MOST_SCHEDULES = 1000;

  private static final Pattern TO = Pattern.compile(" *(?:\\p{Pd}|\\.\\.|\\b(?:to|bis)\\b) *");
  private static final Pattern BETWEEN = Pattern.compile("(?:[\\s,;|/+&]|\\b(?:and|und)\\b)+");
  private static final String CLOCK = "([0-9]{1,2})(?:[:.]?([0-5][0-9])(?::00)?)?";
  private static final Pattern SPAN = Pattern.compile(CLOCK + "-" + CLOCK);
  private static final Set<String> HOLIDAY =
      Set.of("holiday", "holidays", "feiertag", "feiertage", "feiertags");
  private static final Map<String, String> RANGES =
      Map.of(
          "weekdays", "mon-fri", "weekend", "sat-sun", "weekends", "sat-sun", "daily", "mon-sun");

  /** Where the clock passes midnight, and the days are not all of them. */
  interface Doubt {
    void warn(String problem, String mend);
  }

  /** What {@code time} says. */
  record Hours(BitSet minutes, boolean passesMidnight) {}

  /** The three keys, each perhaps not given. */
  record Keys(Optional<Days> days, Optional<Hours> time, Optional<Boolean> holiday) {
    Keys orElse(Keys other) {
      return new Keys(days.or(other::days), time.or(other::time), holiday.or(other::holiday));
    }
  }

  private final Map<Keys, Schedule> known = new HashMap<>();
  private final String owner;

  /** {@code owner} is what a message calls a thing that has a schedule. */
  ScheduleKeys(String owner) {
    this.owner = owner;
  }

  /** Empty if one of them is wrong. The items of a list are read as one text. */
  static Optional<Keys> read(Section entry) {
    Value days = entry.optional("days");
    Value time = entry.optional("time");
    Value holiday = entry.optional("holiday");
    Keys keys =
        new Keys(
            joined(days, ScheduleKeys::days),
            joined(time, ScheduleKeys::hours),
            holiday.as(Parsers::flag));
    boolean sound =
        days.isPresent() == keys.days().isPresent()
            && time.isPresent() == keys.time().isPresent()
            && holiday.isPresent() == keys.holiday().isPresent();
    return sound ? Optional.of(keys) : Optional.empty();
  }

  private static <T> Optional<T> joined(Value value, Parser<T> parser) {
    try {
      return value.isPresent()
          ? Optional.of(parser.parse(String.join(",", value.list(text -> text))))
          : Optional.empty();
    } catch (BadValue e) {
      value.error(e.problem(), e.mend());
      return Optional.empty();
    }
  }

  /** Routes with the same keys share one schedule, and only the first hears of a doubt. */
  Schedule schedule(Keys keys, Doubt doubt) throws BadValue {
    Schedule found = known.get(keys);
    if (found != null) {
      return found;
    }
    Days days = keys.days().orElse(Days.ANY);
    if (days.holidays() && keys.holiday().isPresent()) {
      throw new BadValue("days names holidays, and so does the key holiday", "keep one of them");
    }
    if (known.size() >= MOST_SCHEDULES) {
      throw new BadValue(
          "the " + owner + "s have more than " + MOST_SCHEDULES + " combinations of days and times",
          "let more " + owner + "s share theirs");
    }
    Schedule made =
        new Schedule(
            days, keys.holiday(), keys.time().map(Hours::minutes).orElseGet(Schedule::wholeDay));
    if (days.weekdays().size() < 7 && keys.time().filter(Hours::passesMidnight).isPresent()) {
      doubt.warn(
          "the time passes midnight, and is read as " + made + ", not as a night into the next day",
          "list those two spans if that is meant, or give the next morning a "
              + owner
              + " of its own");
    }
    known.put(keys, made);
    return made;
  }

  static Days days(String text) throws BadValue {
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    boolean holidays = false;
    for (String part : parts(text)) {
      if (HOLIDAY.contains(part)) {
        holidays = true;
        continue;
      }
      String[] ends = RANGES.getOrDefault(part, part).split("-", 2);
      DayOfWeek last = day(ends[ends.length - 1]);
      for (DayOfWeek day = day(ends[0]); day != last; day = day.plus(1)) {
        days.add(day);
      }
      days.add(last);
    }
    return new Days(days, holidays);
  }

  /** An English or German name, or two letters of it at least. No two days share such a start. */
  private static DayOfWeek day(String written) throws BadValue {
    String word = written.endsWith(".") ? written.substring(0, written.length() - 1) : written;
    for (DayOfWeek day : DayOfWeek.values()) {
      for (Locale language : List.of(Locale.ENGLISH, Locale.GERMAN)) {
        String name = day.getDisplayName(TextStyle.FULL, language).toLowerCase(Locale.ROOT);
        if (word.length() >= 2 && name.startsWith(word)) {
          return day;
        }
      }
    }
    throw word.matches("[0-7]")
        ? new BadValue(
            "day " + word + " may count from Sunday or from Monday",
            "write its name, as in mon-fri")
        : BadValue.isNot(written, "a day", "write mon to sun, a range as in mon-fri, or holiday");
  }

  static Hours hours(String text) throws BadValue {
    BitSet minutes = new BitSet();
    boolean passesMidnight = false;
    for (String part : parts(text.replaceAll("(?i) *(uhr|h)\\b", ""))) {
      Matcher span = SPAN.matcher(part);
      int from = span.matches() ? minute(span.group(1), span.group(2)) : -1;
      int until = from < 0 ? -1 : minute(span.group(3), span.group(4));
      if (from < 0 || from >= Schedule.DAY || until > Schedule.DAY) {
        throw BadValue.isNot(part, "a span of time", "use the 24-hour clock, as in 08:00-18:00");
      } else if (from == until) {
        throw new BadValue(
            BadValue.quote(part) + " may be no time or the whole day",
            "write 00:00-24:00 for the whole day");
      }
      // Nobody means 17:59 or 23:59 as the first minute that is left out.
      until += until % 60 == 59 ? 1 : 0;
      minutes.set(from, until < from ? Schedule.DAY : until);
      if (until < from && until > 0) {
        minutes.set(0, until);
        passesMidnight = true;
      }
    }
    return new Hours(minutes, passesMidnight);
  }

  private static int minute(String hours, @Nullable String minutes) {
    return Integer.parseInt(hours) * 60 + (minutes == null ? 0 : Integer.parseInt(minutes));
  }

  private static List<String> parts(String text) throws BadValue {
    String plain = TO.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("-");
    List<String> parts = BETWEEN.splitAsStream(plain).filter(part -> !part.isEmpty()).toList();
    if (parts.isEmpty()) {
      throw new BadValue("an empty list matches no call", "add a value, or remove the key");
    }
    return parts;
  }
}
