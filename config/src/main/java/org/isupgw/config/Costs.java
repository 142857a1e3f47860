package org.isupgw.config;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads costs or prices. They are compared or added, so all that one reads must be in one unit. */
final class Costs {
  /** The key {@code decimal}. */
  enum Mark {
    POINT,
    COMMA
  }

  private static final int MOST_SHARED = 20_000;
  private static final String UNIT = "(\\p{Sc}|[A-Z]{3}|Ft|ct|Cent|cent)?";
  private static final Pattern COST =
      Pattern.compile(UNIT + " *([0-9.,][0-9.,' ]{0,24}?)([eE][-+]?[0-9]{1,2})? *" + UNIT);
  private static final Pattern EITHER = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
  private static final Pattern WITH_POINT =
      Pattern.compile("([0-9]*|[1-9][0-9]{0,2}([,' ][0-9]{3})+)(\\.[0-9]+)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile("([0-9]*|[1-9][0-9]{0,2}([.' ][0-9]{3})+)(,[0-9]+)?");
  private static final Map<String, String> CODES =
      Map.of("€", "EUR", "$", "USD", "£", "GBP", "FT", "HUF", "CENT", "CT");

  private String unit = "";

  /** For the cells of one file, most of which repeat. */
  Parser<BigDecimal> cells(Section keys) {
    Optional<Mark> mark = keys.optional("decimal").as(Parsers.choice(Mark.class));
    Map<String, BigDecimal> known = new HashMap<>();
    return text -> {
      BigDecimal cost = known.get(text);
      if (cost == null) {
        cost = read(text, mark);
        if (known.size() < MOST_SHARED) {
          known.put(text, cost);
        }
      }
      return cost;
    };
  }

  /** In YAML a point is the decimal mark. */
  BigDecimal yaml(String text) throws BadValue {
    if (text.contains(",") && EITHER.matcher(text).matches()) {
      throw new BadValue(twoReadings(text), "write it with a decimal point");
    }
    return read(text, text.contains(",") ? Optional.empty() : Optional.of(Mark.POINT));
  }

  /** The currency that was noted; empty if none was. */
  String unit() {
    return unit;
  }

  /** Notes the currency of a cost. */
  String unit(String written) throws BadValue {
    String upper = written.toUpperCase(Locale.ROOT);
    String code = CODES.getOrDefault(upper, upper);
    if (!unit.isEmpty() && !unit.equals(code)) {
      throw new BadValue(
          "this cost is in %s, and an earlier one in %s".formatted(BadValue.shorten(code), unit),
          "give all costs in one currency");
    }
    unit = BadValue.shorten(code);
    return code;
  }

  private BigDecimal read(String text, Optional<Mark> stated) throws BadValue {
    if (isFraction(text, stated)) {
      return new BigDecimal(text.replace(',', '.')).stripTrailingZeros();
    }
    Matcher parts = COST.matcher(text);
    if (!parts.matches()) {
      throw notACost(text, stated);
    }
    String figure = parts.group(2).strip();
    String exponent = parts.group(3) == null ? "" : parts.group(3);
    if (stated.isEmpty() && exponent.isEmpty() && EITHER.matcher(figure).matches()) {
      throw new BadValue(
          twoReadings(figure), "write decimal: point or decimal: comma beside the file's name");
    }
    boolean point = stated.map(Mark.POINT::equals).orElse(WITH_POINT.matcher(figure).matches());
    if (stated.isEmpty() && !exponent.isEmpty()) {
      point = !figure.contains(",");
    }
    if (!(point ? WITH_POINT : WITH_COMMA).matcher(figure).matches()) {
      throw notACost(text, stated);
    }
    for (String written : new String[] {parts.group(1), parts.group(4)}) {
      if (written != null) {
        unit(written);
      }
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < figure.length(); i++) {
      char c = figure.charAt(i);
      if (Character.isDigit(c) || c == (point ? '.' : ',')) {
        plain.append(c == ',' ? '.' : c);
      }
    }
    return new BigDecimal(plain + exponent).stripTrailingZeros();
  }

  /** Most costs are like 0.012, and 200,000 of them cannot wait for the patterns. */
  private static boolean isFraction(String text, Optional<Mark> stated) {
    Mark mark = text.startsWith("0,") ? Mark.COMMA : Mark.POINT;
    boolean plain =
        text.length() > 2 && text.length() < 20 && (mark == Mark.COMMA || text.startsWith("0."));
    for (int i = 2; plain && i < text.length(); i++) {
      plain = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return plain && stated.orElse(mark) == mark;
  }

  private static String twoReadings(String figure) {
    return "%s may be %s or %s"
        .formatted(
            figure,
            figure.replace(',', '.') + " with three decimals",
            figure.replaceAll("[.,]", ""));
  }

  private static BadValue notACost(String text, Optional<Mark> stated) {
    String example = stated.filter(Mark.COMMA::equals).isPresent() ? "0,012" : "0.012";
    return BadValue.isNot(text, "a cost", "write a figure of 0 or more, as in " + example);
  }
}
