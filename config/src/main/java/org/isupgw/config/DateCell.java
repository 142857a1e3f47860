package org.isupgw.config;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a day or a moment from a table, in the ISO, German, Hungarian and English forms. */
final class DateCell {
  /** Of day, month and year: the key {@code dates}. */
  enum Order {
    DMY,
    MDY,
    YMD
  }

  /** A whole day, or a moment, which ends when it starts. */
  record When(Instant start, Instant end) {}

  /** Says what 01/02/2027 is, or throws. */
  interface Arbiter {
    Order decide(String cell, LocalDate later) throws BadValue;
  }

  static final String STATE_ORDER =
      "write it as in 2027-02-01, or state the order: dates: dmy, mdy or ymd";

  private static final int MOST_REMEMBERED = 10_000;
  private static final Pattern NONE =
      Pattern.compile(
          "(?i)|-+|null|n/?a|sofort|immediately|offen|unbefristet|open|never|0000-00-00.*");

  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?:(?<a>[0-9]{1,4}|\\p{L}{3,10})(?<mark>[-./ ]) ?(?<b>[0-9]{1,2}|\\p{L}{3,10})[-./, ] ?"
              + "(?<c>[0-9]{1,4})\\.?|(?<digits>[0-9]{7,8}))"
              + "(?:(?:,? +|T)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2})(?:[.,][0-9]+)?)?"
              + " ?(?:(?<half>[AP])M|Uhr)? ?(?<offset>Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?)?)?");

  /** How the English, German and Hungarian names start, once they are folded. */
  private static final List<Pattern> MONTHS =
      List.of(
              "jan", "feb", "mar|mrz", "apr", "ma[yij]", "jun", "jul", "aug", "sz?ep", "o[ck]t",
              "nov", "de[cz]")
          .stream()
          .map(Pattern::compile)
          .toList();

  private final NodeConfig node;
  private final Optional<Order> stated;
  private final Arbiter arbiter;
  private final Map<String, Optional<When>> known = new HashMap<>();
  private final Set<Order> proofs = EnumSet.noneOf(Order.class);

  DateCell(NodeConfig node, Optional<Order> stated, Arbiter arbiter) {
    this.node = node;
    this.stated = stated;
    this.arbiter = arbiter;
  }

  /** The day of a cell that has only one reading. */
  static LocalDate day(String cell, NodeConfig node, Optional<Order> stated) throws BadValue {
    Arbiter none =
        (text, later) -> {
          throw unclear(text, STATE_ORDER + " beside a file's name");
        };
    return LocalDate.ofInstant(
        new DateCell(node, stated, none).parse(cell).start(), node.timeZone());
  }

  static BadValue unclear(String cell, String mend) {
    return new BadValue(BadValue.quote(cell) + " may start with the day or with the month", mend);
  }

  /** Takes dmy, and also a pattern such as DD.MM.YYYY. */
  static Order order(String text) throws BadValue {
    String letters =
        CsvColumn.fold(text).replace('t', 'd').replace('j', 'y').replaceAll("(.)\\1+", "$1");
    return Parsers.choice(Order.class).parse(letters.length() == 3 ? letters : text);
  }

  /** The order that the cells so far have shown, by a day past the 12th, if they agree. */
  Optional<Order> shownOrder() {
    return proofs.size() == 1 ? proofs.stream().findFirst() : Optional.empty();
  }

  /** Empty for a cell that sets no limit. Without an offset, it is in the node's time zone. */
  Optional<When> read(String cell) throws BadValue {
    Optional<When> when = known.get(cell);
    if (when == null) {
      when = NONE.matcher(cell).matches() ? Optional.empty() : Optional.of(parse(cell));
      if (known.size() < MOST_REMEMBERED) {
        known.put(cell, when);
      }
    }
    return when;
  }

  private When parse(String cell) throws BadValue {
    Matcher parts = FORM.matcher(cell);
    try {
      if (parts.matches()) {
        return when(day(cell, parts), parts);
      }
    } catch (DateTimeException | NumberFormatException e) {
      throw BadValue.isNot(cell, "a day or time that exists", STATE_ORDER);
    }
    throw BadValue.isNot(
        cell,
        "a date",
        cell.matches("[0-9]{5}([.,][0-9]+)?")
            ? "it is a spreadsheet's count of days: format the column as a date"
            : "write it as in 2027-02-01, 01.02.2027 or 2027-02-01 06:00");
  }

  private When when(LocalDate day, Matcher parts) {
    ZoneId zone = node.timeZone();
    if (parts.group("hour") == null) {
      return new When(
          day.atStartOfDay(zone).toInstant(), day.plusDays(1).atStartOfDay(zone).toInstant());
    }
    int hour = Integer.parseInt(parts.group("hour"));
    int minute = Integer.parseInt(parts.group("minute"));
    int second = Integer.parseInt(Objects.requireNonNullElse(parts.group("second"), "0"));
    String half = parts.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    LocalDateTime time =
        hour == 24 && minute + second == 0
            ? day.plusDays(1).atStartOfDay()
            : day.atTime(hour, minute, second);
    String offset = parts.group("offset");
    if (offset != null) {
      zone = Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset);
    }
    Instant moment = time.atZone(zone).toInstant();
    return new When(moment, moment);
  }

  private LocalDate day(String cell, Matcher parts) throws BadValue {
    if (parts.group("digits") != null) {
      // No month is 19 or 20, so the year shows at which end it is.
      String all = "%08d".formatted(Integer.parseInt(parts.group("digits")));
      return all.matches("[0-9]{4}(19|[2-9][0-9])[0-9]{2}")
          ? day(
              stated.orElse(Order.DMY), all.substring(0, 2), all.substring(2, 4), all.substring(4))
          : day(Order.YMD, all.substring(0, 4), all.substring(4, 6), all.substring(6));
    }
    String a = parts.group("a");
    String b = parts.group("b");
    String c = parts.group("c");
    return day(order(cell, a, b, c, parts.group("mark")), a, b, c);
  }

  private Order order(String cell, String a, String b, String c, String mark) throws BadValue {
    if (isName(a)) {
      return Order.MDY;
    }
    if (a.length() == 4) {
      return Order.YMD;
    }
    if (isName(b) || (mark.equals(".") && stated.isEmpty() && c.length() == 4)) {
      return Order.DMY;
    }
    if (stated.isPresent()) {
      return stated.get();
    }
    if (c.length() < 4 && (mark.equals("-") || node.countryCode().equals("36"))) {
      throw new BadValue(BadValue.quote(cell) + " may start or end with the year", STATE_ORDER);
    }
    int first = Integer.parseInt(a);
    int second = Integer.parseInt(b);
    if (mark.equals(".") || first == second) {
      return Order.DMY;
    }
    if (first > 12 || second > 12) {
      Order order = first > 12 ? Order.DMY : Order.MDY;
      proofs.add(order);
      return order;
    }
    return arbiter.decide(cell, day(first > second ? Order.MDY : Order.DMY, a, b, c));
  }

  private static LocalDate day(Order order, String a, String b, String c) {
    return switch (order) {
      case DMY -> LocalDate.of(year(c), month(b), Integer.parseInt(a));
      case MDY -> LocalDate.of(year(c), month(a), Integer.parseInt(b));
      case YMD -> LocalDate.of(year(a), month(b), Integer.parseInt(c));
    };
  }

  private static int year(String text) {
    if (text.length() != 2 && text.length() != 4) {
      throw new DateTimeException("a year has two or four digits");
    }
    return Integer.parseInt(text) + (text.length() == 2 ? 2000 : 0);
  }

  private static int month(String text) {
    String name = CsvColumn.fold(text);
    for (int i = 0; isName(text) && i < MONTHS.size(); i++) {
      if (MONTHS.get(i).matcher(name).lookingAt()) {
        return i + 1;
      }
    }
    return Integer.parseInt(text);
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }
}
