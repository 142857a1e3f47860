package org.isupgw.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.isup.PointCode;

/** The kinds of value that several sections share. */
final class Parsers {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0,63}");
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,3})?) *([a-z]+)");
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,9})(?: *\\p{Pd} *([0-9]{1,9}))?");
  private static final Map<String, Integer> UNIT_MILLIS =
      Map.of("ms", 1, "s", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000);

  /** Both ends count. */
  record Range(int first, int last) {}

  private Parsers() {}

  /** Names appear in URLs, log lines and records. */
  static String name(String text) throws BadValue {
    if (!NAME.matcher(text).matches()) {
      throw BadValue.isNot(
          text, "a name", "use up to 64 letters, digits, dots, hyphens and underscores");
    }
    return text;
  }

  static Parser<String> matching(String pattern, String what, String mend) {
    return text -> {
      if (!text.matches(pattern)) {
        throw BadValue.isNot(text, what, mend);
      }
      return text;
    };
  }

  static boolean flag(String text) throws BadValue {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw BadValue.isNot(text, "true or false", "use one of these two");
    };
  }

  /** Always decimal: 030 is thirty. */
  static Parser<Long> number(long least, long most) {
    return text -> {
      if (text.matches("\\+?[0-9]{1,18}")) {
        long number = Long.parseLong(text);
        if (number >= least && number <= most) {
          return number;
        }
      }
      throw BadValue.isNot(
          text, "allowed here", "use a whole number from " + least + " to " + most);
    };
  }

  static Parser<Integer> integer(int least, int most) {
    return text -> number(least, most).parse(text).intValue();
  }

  /** A time of up to a day, perhaps zero. */
  static Duration duration(String text) throws BadValue {
    Matcher parts = DURATION.matcher(text.equals("0") ? "0s" : text.toLowerCase(Locale.ROOT));
    Integer unit = parts.matches() ? UNIT_MILLIS.get(parts.group(2)) : null;
    if (unit == null) {
      throw BadValue.isNot(text, "a time", "give a number and a unit, as in 500ms, 25s, 5m or 1h");
    }
    BigDecimal millis = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    Duration duration = Duration.ofMillis(millis.longValue());
    if (duration.compareTo(Duration.ofDays(1)) > 0) {
      throw new BadValue(BadValue.quote(text) + " is too long", "use at most 24h");
    }
    return duration;
  }

  /** The time between messages that are sent for ever, which must not become a flood. */
  static Duration interval(String text) throws BadValue {
    Duration interval = duration(text);
    if (interval.toMillis() < 100) {
      throw new BadValue(BadValue.quote(text) + " is too short", "use at least 100ms");
    }
    return interval;
  }

  static PointCode pointCode(String text) throws BadValue {
    try {
      return PointCode.parse(text);
    } catch (IllegalArgumentException e) {
      throw BadValue.isNot(
          text,
          "a point code",
          "use 0 to 16383, the 3-8-3 form, as in 0-12-4, or the 4-3-4-3 form, as in 12-3-04-5");
    }
  }

  static Parser<Range> range(int least, int most) {
    return text -> {
      Matcher ends = RANGE.matcher(text.strip());
      if (!ends.matches()) {
        throw BadValue.isNot(text, "a number or a range", "write a range as first-last");
      }
      int first = integer(least, most).parse(ends.group(1));
      int last = ends.group(2) == null ? first : integer(least, most).parse(ends.group(2));
      if (last < first) {
        throw new BadValue(BadValue.quote(text) + " runs backwards", "write " + last + "-" + first);
      }
      return new Range(first, last);
    };
  }

  /** Numbers and ranges such as 1-15,17-31, in one value or in a list; ascending. */
  static List<Integer> numbers(Value value, int least, int most) {
    BitSet all = new BitSet();
    value.list(text -> addNumbers(all, text, range(least, most)));
    return all.stream().boxed().toList();
  }

  private static BitSet addNumbers(BitSet all, String text, Parser<Range> ranges) throws BadValue {
    for (String part : text.split("[,;]", -1)) {
      Range range = ranges.parse(part);
      int taken = all.nextSetBit(range.first());
      if (taken >= 0 && taken <= range.last()) {
        throw new BadValue(taken + " is listed twice", "let the ranges not overlap");
      }
      all.set(range.first(), range.last() + 1);
    }
    return all;
  }

  /** One of some fixed words, in any letter case. */
  static Parser<String> word(List<String> words, String... unsupported) {
    return text -> {
      if (Arrays.stream(unsupported).anyMatch(text::equalsIgnoreCase)) {
        throw new BadValue(text + " is not supported by this version", Spelling.oneOf(words));
      }
      return words.stream()
          .filter(text::equalsIgnoreCase)
          .findFirst()
          .orElseThrow(() -> BadValue.isNot(text, "known", Spelling.oneOf(words)));
    };
  }

  /** A constant of an enum: NATIONAL_SPARE is written national-spare. */
  static <E extends Enum<E>> Parser<E> choice(Class<E> type, String... unsupported) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> words = constants.stream().map(Parsers::spelling).toList();
    return text -> constants.get(words.indexOf(word(words, unsupported).parse(text)));
  }

  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
