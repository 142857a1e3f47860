package org.isupgw.config;

import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads a telephone number or a prefix from a table. A spreadsheet drops a plus sign and leading
 * zeros alike, so digits with neither are taken only in a form that the operator has stated.
 */
final class NumberCell {
  /** What digits with no plus sign and no dialling prefix are: the key {@code numbers}. */
  enum Form {
    /** They start with the area code. */
    NATIONAL,
    /** They start with the country code. */
    INTERNATIONAL,
    /** They follow the area code that {@code areaCode} gives. */
    SUBSCRIBER,
    /** They are short numbers, and nothing was dropped. */
    DIALLED
  }

  /**
   * What the operator says of a table's numbers.
   *
   * @param areaCode as written; empty unless the form is {@link Form#SUBSCRIBER}
   */
  record Stated(Optional<Form> form, String areaCode) {
    static final Stated NOTHING = new Stated(Optional.empty(), "");

    /** Reads {@code numbers} and {@code areaCode}. */
    static Stated read(Section keys) {
      Value numbers = keys.optional("numbers");
      Optional<Form> form = numbers.as(Parsers.choice(Form.class));
      Value area = keys.optional("areaCode");
      if (form.orElse(Form.SUBSCRIBER) != Form.SUBSCRIBER && area.isPresent()) {
        area.error("only subscriber numbers take one", "remove it, or write numbers: subscriber");
      } else if (form.orElse(null) == Form.SUBSCRIBER && !area.isPresent()) {
        numbers.error("the area code is missing", "add it, as in areaCode: \"04921\"");
      }
      return area.as(Parsers.matching("[0-9]{1,8}", "an area code", "write it as in \"04921\""))
          .map(code -> new Stated(Optional.of(Form.SUBSCRIBER), code))
          .orElse(new Stated(form, ""));
    }
  }

  private static final int LONGEST = 15;
  private static final int LONGEST_SHORT = 8;
  private static final String AS_TEXT = "format the column as text, and enter it again";
  private static final Pattern SEPARATORS = Pattern.compile("\\(0\\)|[\\p{Pd}\\s.,'’/()]|\\*$");

  /** What a spreadsheet makes of digits that it takes for an amount, or for a sum. */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "[0-9]+([.,][0-9]+)?[Ee]\\+[0-9]+|[0-9][.,][0-9]+[Ee][0-9]+|[0-9,]+[.,]00?"
              + "|[1-9][0-9.' ]*,00?|-[0-9.,]+|0[.,][0-9]{6,}");

  private static final Pattern DATE =
      Pattern.compile(
          "([0-3]?[0-9]([./-])[0-3]?[0-9]\\2(19|20)[0-9]{2}"
              + "|(19|20)[0-9]{2}([./-]) ?[01]?[0-9]\\5 ?[0-3]?[0-9]\\.?"
              + "|[0-3]?[0-9]([./])[0-3]?[0-9]\\6[0-9]{2}"
              + "|[0-9]{1,2}[. -]+\\p{L}{3,9}([. -]+[0-9]{2,4})?|\\p{L}{3}[ -][0-9]{2})"
              + "([ T,]+[0-9]{1,2}:.*)?");

  /** As in 030 123400-499, which may as well be a number with its extension. */
  private static final Pattern RANGE = Pattern.compile(".*00 ?\\p{Pd} ?[0-9]*99");

  private static final Pattern TWO =
      Pattern.compile("\\+?([0-9]{4})[0-9]+[\\p{Pd},/ ]+\\+?\\1[0-9]+");

  /** No country code and no German or Hungarian area code starts like these. */
  private static final Pattern SHORT = Pattern.compile("11[0-9]{0,4}|10[457]");

  private final NodeConfig node;
  private final Stated stated;

  NumberCell(NodeConfig node, Stated stated) {
    this.node = node;
    this.stated = stated;
  }

  /** As +E.164, or the digits of a short number such as 112. A closing * is dropped. */
  String read(String cell) throws BadValue {
    String digits = digits(cell);
    if (!digits.equals(cell) && DashedNumbers.spansDecades(cell)) {
      throw range(cell);
    }
    String number = isBare(digits) ? bare(digits) : prefixed(digits);
    if (number.length() > LONGEST + 1) {
      throw BadValue.isNot(cell, "a number of up to 15 digits", "write one number in a cell");
    }
    return number;
  }

  /** The digits of a cell, after a plus sign if it has one. */
  String digits(String cell) throws BadValue {
    if (cell.isEmpty()) {
      throw new BadValue("the number is missing", "write one, or remove the row");
    }
    String digits = isDigits(cell) ? cell : compact(cell);
    if (!isDigits(digits)) {
      throw BadValue.isNot(
          cell,
          "a number",
          "write a number or the digits that a block starts with: +%s30123456"
              .formatted(node.countryCode()));
    }
    return digits;
  }

  /** Whether these {@link #digits} have neither a plus sign nor a dialling prefix. */
  boolean isBare(String digits) {
    return !digits.startsWith("+")
        && !digits.startsWith(node.internationalPrefix())
        && (node.nationalPrefix().isEmpty() || !digits.startsWith(node.nationalPrefix()));
  }

  /**
   * Hungary's national prefix is 06. No number there starts with 61, or with 6 and is this long.
   */
  void checkPrefixIsWhole(String national) throws BadValue {
    if (node.countryCode().equals("36")
        && national.startsWith("6")
        && (national.length() > 8 || national.startsWith("61"))) {
      throw new BadValue(national + " has lost the zero of its prefix 06", AS_TEXT);
    }
  }

  /** A cell without the spaces and marks that group its digits. Throws if it has lost some. */
  static String compact(String cell) throws BadValue {
    if (AMOUNT.matcher(cell).matches()) {
      throw amount(cell);
    }
    if (isDate(cell)) {
      throw new BadValue(
          BadValue.quote(cell) + " is a date, not a number", "check the columns, or " + AS_TEXT);
    }
    if (RANGE.matcher(cell).matches()) {
      throw range(cell);
    }
    if (TWO.matcher(cell).matches()) {
      throw new BadValue(
          BadValue.quote(cell) + " seems to be two numbers", "write one number in a cell");
    }
    return SEPARATORS.matcher(cell).replaceAll("");
  }

  private static BadValue range(String cell) {
    return new BadValue(
        BadValue.quote(cell) + " may be a range, or one number with its extension",
        "write the digits that the block starts with, or the number without the dash");
  }

  static BadValue amount(String cell) {
    return new BadValue(
        BadValue.quote(cell) + " was saved as an amount, which can lose digits", AS_TEXT);
  }

  static boolean isDate(String cell) {
    return DATE.matcher(cell).matches();
  }

  private static boolean isDigits(String text) {
    int start = text.startsWith("+") ? 1 : 0;
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return text.length() > start;
  }

  private String prefixed(String digits) {
    if (digits.startsWith("+")) {
      return digits;
    }
    return digits.startsWith(node.internationalPrefix())
        ? "+" + digits.substring(node.internationalPrefix().length())
        : "+" + node.countryCode() + digits.substring(node.nationalPrefix().length());
  }

  private String bare(String digits) throws BadValue {
    String own = "+" + node.countryCode();
    if (digits.length() <= LONGEST_SHORT && isShort(digits)) {
      return digits;
    }
    if (stated.form().isEmpty()) {
      if (node.nationalPrefix().isEmpty() && !digits.startsWith(node.countryCode())) {
        return own + digits;
      }
      throw new BadValue(
          "%1$s may be +%1$s or %2$s%1$s, since a spreadsheet drops a plus sign and a leading zero"
              .formatted(BadValue.shorten(digits), own),
          "write it with + in a column formatted as text, or state the form beside the file's name:"
              + " numbers: international, national, or dialled for short numbers");
    }
    String area = stated.areaCode();
    return switch (stated.form().get()) {
      case NATIONAL -> {
        checkPrefixIsWhole(digits);
        yield own + digits;
      }
      case INTERNATIONAL -> "+" + digits;
      case SUBSCRIBER -> (isBare(area) ? own + area : prefixed(area)) + digits;
      case DIALLED -> digits;
    };
  }

  /** Elsewhere, and in Budapest, a national number can start with 11. */
  private boolean isShort(String digits) {
    Form form = stated.form().orElse(Form.DIALLED);
    return form != Form.SUBSCRIBER
        && (digits.equals(node.emergencyNumber())
            || (SHORT.matcher(digits).matches()
                && (form != Form.NATIONAL || node.countryCode().equals("49"))));
  }
}
