package org.isupgw.call.routing;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.Config;

/** The time of an imagined call. */
final class TrialTime {
  /** The plus sign of an offset arrives as a space unless the client escaped it. */
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})|(?<day>[A-Z]{3,9}))(?:T| +))?"
              + "(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::[0-9]{2}(?:\\.[0-9]+)?)?"
              + "(?<offset> ?Z| UTC| ?[-+ ][0-9]{2}(?::?[0-9]{2})?)?");

  private static final DateTimeFormatter SHOWN =
      DateTimeFormatter.ofPattern("EEEE uuuu-MM-dd HH:mm 'in' VV", Locale.ENGLISH);

  private TrialTime() {}

  /** Without a date it is today, or the next such weekday. Without an offset it is local. */
  static Instant parse(String text, ZonedDateTime now) throws Trial.Misuse {
    Matcher parts = TIME.matcher(text.strip().toUpperCase(Locale.ROOT));
    try {
      if (parts.matches()) {
        LocalDateTime time =
            date(parts, now.toLocalDate())
                .atTime(
                    LocalTime.of(
                        Integer.parseInt(parts.group("hour")),
                        Integer.parseInt(parts.group("minute"))));
        String offset = parts.group("offset");
        ZoneId zone =
            offset == null
                ? now.getZone()
                : ZoneOffset.of(offset.strip().replace("UTC", "Z").replaceFirst("^(?=[0-9])", "+"));
        if (zone.getRules().getValidOffsets(time).isEmpty()) {
          throw new Trial.Misuse(text, "a time in " + zone, "the clocks skip that hour");
        }
        return time.atZone(zone).toInstant();
      }
    } catch (DateTimeException e) {
      // The mend is the same as for any other text.
    }
    throw new Trial.Misuse(
        text,
        "a time",
        "write it as in 2027-03-01T18:30, \"sat 18:30\" or 18:30, perhaps with Z or +01:00");
  }

  static String describe(Instant time, Config config) {
    ZonedDateTime local = time.atZone(config.node().timeZone());
    return "the time is "
        + SHOWN.format(local)
        + config
            .routing()
            .holidays()
            .name(local.toLocalDate())
            .map(name -> ", a holiday (" + name + ")")
            .orElse("");
  }

  private static LocalDate date(Matcher parts, LocalDate today) {
    String name = parts.group("day");
    if (name == null) {
      return parts.group("date") == null ? today : LocalDate.parse(parts.group("date"));
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      if (day.name().startsWith(name)) {
        return today.with(TemporalAdjusters.nextOrSame(day));
      }
    }
    throw new DateTimeException(name);
  }
}
