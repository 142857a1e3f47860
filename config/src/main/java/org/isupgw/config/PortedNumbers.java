package org.isupgw.config;

import static org.isupgw.config.PortabilityColumns.AREA_CODE;
import static org.isupgw.config.PortabilityColumns.COUNT;
import static org.isupgw.config.PortabilityColumns.COUNTRY_CODE;
import static org.isupgw.config.PortabilityColumns.EXTENSION;
import static org.isupgw.config.PortabilityColumns.LAST;
import static org.isupgw.config.PortabilityColumns.LAST_EXTENSION;
import static org.isupgw.config.PortabilityColumns.NUMBER;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the national numbers of a portability file's row together from its columns. */
final class PortedNumbers {
  /** The first and the last of a row's numbers or blocks, which have one length. */
  record Ends(String first, String last) {}

  /** Why the file's numbers may have been taken in the wrong form. */
  record Doubt(int line, BadValue reason, boolean refuses) {}

  private static final int MOST_VARYING_DIGITS = 7;
  private static final int LONGEST_TAIL = 5;
  private static final int FEWEST_AS_PROOF = 3;
  private static final Pattern EXTENSIONS =
      Pattern.compile("([0-9]+) *(?:\\p{Pd}|bis|to|\\.\\.+) *([0-9]+)");

  /**
   * What cannot be a national number that starts like the country code. Germany has the area codes
   * 0491 to 04977, and Hungary 36, with six more digits.
   */
  private static final Pattern SURELY_INTERNATIONAL =
      Pattern.compile("49(30|40|69|[89]|1[5-7][0-9]{8}).*|36[0-9]{7,}");

  private final NodeConfig node;
  private final NumberCell.Stated stated;
  private final NumberCell cells;

  /** The first number with neither a plus sign nor a prefix, which sets the form of the others. */
  private @Nullable String firstBare;

  private int firstBareLine;
  private boolean formIsProved;
  private final boolean heedsCodes;
  private final DashedNumbers dashes = new DashedNumbers();

  /**
   * The rows that were put together from a code and a number, and those that have it twice then.
   */
  private int joined;

  private int repeating;
  private int joinedLine;
  private Optional<Doubt> repetition = Optional.empty();

  /**
   * @param heedsCodes false if the columns of area and country codes only repeat the numbers'
   *     starts
   */
  PortedNumbers(NodeConfig node, NumberCell.Stated stated, boolean heedsCodes) {
    this.heedsCodes = heedsCodes;
    this.node = node;
    this.stated = stated;
    cells = new NumberCell(node, stated);
  }

  Ends read(CsvRow row) throws BadValue {
    String area = area(row);
    String written =
        row.get(NUMBER).isEmpty() && !row.header().has(NUMBER) ? "" : cells.digits(row.get(NUMBER));
    String stem = national(row, area, written);
    dashes.see(row.get(NUMBER), row.line());
    Ends extensions = extensions(row);
    String first = stem + extensions.first();
    if (first.isEmpty() || first.length() > PortabilityTable.LONGEST_NUMBER) {
      throw BadValue.isNot(
          first.isEmpty() ? row.get(NUMBER) : first,
          "a national number of 1 to 14 digits",
          "write it in the form +" + node.countryCode() + "30123456");
    }
    String last = stem + extensions.last();
    if (!row.get(LAST).isEmpty()) {
      last = last(row, area, written, first);
    }
    Optional<Long> count = row.as(COUNT, Parsers.number(1, 10_000_000));
    if (count.isPresent()) {
      String counted = Long.toString(Long.parseLong("1" + first) + count.get() - 1).substring(1);
      if (!last.equals(first) && !last.equals(counted)) {
        throw new BadValue("the count does not fit the range", "mend one of them");
      }
      last = counted;
    }
    return last.equals(first) ? new Ends(first, first) : checked(first, last);
  }

  /** Whether all numbers start with the code beside them, and are too many for chance. */
  boolean repeatCodes() {
    return repeating == joined && repeating >= FEWEST_AS_PROOF;
  }

  List<Doubt> doubts() {
    return Stream.of(form(), repetition.filter(doubt -> repeating == joined), dashes.doubt())
        .flatMap(Optional::stream)
        .toList();
  }

  /** A spreadsheet drops a plus sign and leading zeros alike, and 49 also starts area codes. */
  private Optional<Doubt> form() {
    if (firstBare == null || formIsProved) {
      return Optional.empty();
    }
    String country = node.countryCode();
    boolean international = firstBare.startsWith(country);
    boolean known = country.equals("49") || country.equals("36");
    String other =
        international ? "+" + firstBare : "+" + country + firstBare.substring(lead().length());
    String problem =
        "%s may be %s or +%s%s, since a spreadsheet drops a plus sign and a leading zero, and no row shows which"
            .formatted(firstBare, other, country, firstBare);
    return Optional.of(
        new Doubt(
            firstBareLine,
            new BadValue(
                known
                    ? problem
                    : problem + "; it is taken for the " + (international ? "first" : "second"),
                stateForm()),
            known));
  }

  private String stateForm() {
    return "write the numbers with +%s in a column formatted as text, or state their form: portability: {file: ..., numbers: national} or international"
        .formatted(node.countryCode());
  }

  private String area(CsvRow row) throws BadValue {
    String country = row.get(COUNTRY_CODE);
    if (hasDigit(country)
        && !cells.digits(country).replaceFirst("^[+0]+", "").equals(node.countryCode())) {
      throw foreign(country);
    }
    if (!heedsCodes || !hasDigit(row.get(AREA_CODE))) {
      return "";
    }
    String area = cells.digits(row.get(AREA_CODE));
    if (!cells.isBare(area) || stated.form().orElse(null) == NumberCell.Form.INTERNATIONAL) {
      return own(cells.read(area));
    }
    return SURELY_INTERNATIONAL.matcher(area).matches() ? own("+" + area) : area;
  }

  /** Such a column may also hold names: DE, or Berlin. */
  private static boolean hasDigit(String cell) {
    return cell.chars().anyMatch(Character::isDigit);
  }

  private String national(CsvRow row, String area, String digits) throws BadValue {
    if (!digits.isEmpty() && !cells.isBare(digits)) {
      String whole = own(cells.read(digits));
      if (!whole.startsWith(area)) {
        throw new BadValue(
            "%s is not in area %s".formatted(BadValue.shorten(digits), row.get(AREA_CODE)),
            "write only what follows the area code");
      }
      return whole;
    }
    if (heedsCodes && row.header().has(AREA_CODE)) {
      if (area.isEmpty()) {
        throw new BadValue(
            "the area code is missing",
            "give it in every row, or " + row.header().mend(row.header().position(AREA_CODE)));
      }
      return join(row, AREA_CODE, area, digits);
    }
    if (heedsCodes && hasDigit(row.get(COUNTRY_CODE)) && stated.form().isEmpty()) {
      return join(row, COUNTRY_CODE, "", digits);
    }
    return stated.form().isPresent() ? own(cells.read(digits)) : bare(row.line(), digits);
  }

  private String join(CsvRow row, CsvColumn code, String area, String digits) {
    if (row.line() == joinedLine) {
      return area + digits;
    }
    joinedLine = row.line();
    joined++;
    boolean repeats =
        digits.startsWith(node.countryCode() + area)
            || (!area.isEmpty() && digits.startsWith(area));
    if (repeats && repeating++ == 0) {
      int position = row.header().position(code);
      BadValue reason =
          new BadValue(
              "%s may follow the %s in %s, or have it already"
                  .formatted(digits, row.get(code), row.header().describe(position)),
              "write the whole numbers with +%s, or pass the column over with ignoreColumns: [%d]"
                  .formatted(node.countryCode(), position + 1));
      repetition = Optional.of(new Doubt(row.line(), reason, true));
    }
    return area + digits;
  }

  private String own(String number) throws BadValue {
    if (!number.startsWith("+")) {
      throw new BadValue(
          number + " is taken for a short number, which cannot be ported", stateForm());
    }
    if (!number.startsWith(node.countryCode(), 1)) {
      throw foreign(number);
    }
    return number.substring(1 + node.countryCode().length());
  }

  private BadValue foreign(String number) {
    return BadValue.isNot(
        number, "in country " + node.countryCode(), "remove it, or mend node.countryCode");
  }

  private String bare(int line, String number) throws BadValue {
    if (firstBare == null) {
      firstBare = number;
      firstBareLine = line;
    }
    boolean international = number.startsWith(node.countryCode());
    if (international != firstBare.startsWith(node.countryCode())) {
      throw new BadValue(
          "of %s and %s only one starts with the country code, so their form is unclear"
              .formatted(BadValue.shorten(firstBare), BadValue.shorten(number)),
          stateForm());
    }
    if (!international) {
      cells.checkPrefixIsWhole(number);
    }
    formIsProved =
        formIsProved
            || (international
                ? node.countryCode().length() == 2 && SURELY_INTERNATIONAL.matcher(number).matches()
                : lead().isEmpty() || !number.startsWith(lead()));
    return international ? number.substring(node.countryCode().length()) : number;
  }

  /** What a spreadsheet leaves of the national prefix: the 6 of 06. */
  private String lead() {
    return node.nationalPrefix().replaceFirst("^0+", "");
  }

  /** A spreadsheet makes 0 of 000, so the first is as long as the last. */
  private Ends extensions(CsvRow row) throws BadValue {
    String first = row.get(EXTENSION);
    String last =
        row.get(LAST_EXTENSION).isEmpty() && !first.isEmpty()
            ? row.get(LAST)
            : row.get(LAST_EXTENSION);
    if (first.isEmpty() && last.isEmpty()) {
      return new Ends("", "");
    }
    Matcher both = EXTENSIONS.matcher(first);
    if (both.matches() && last.isEmpty()) {
      first = both.group(1);
      last = both.group(2);
    }
    first = cells.digits(first.replaceFirst("^-", ""));
    last = last.isEmpty() ? first : cells.digits(last.replaceFirst("^-", ""));
    if (!(first + last).matches("[0-9]+") || last.length() > LONGEST_TAIL + 1) {
      throw BadValue.isNot(last, "an extension", "write up to 6 digits");
    }
    return new Ends("0".repeat(Math.max(0, last.length() - first.length())) + first, last);
  }

  /** A whole number in any form, or only its last digits. */
  private String last(CsvRow row, String area, String written, String first) throws BadValue {
    String digits = cells.digits(row.get(LAST));
    boolean whole =
        row.get(EXTENSION).isEmpty()
            && (digits.length() >= written.length()
                || digits.length() > first.length()
                || (!cells.isBare(digits) && digits.length() > LONGEST_TAIL));
    if (whole || digits.startsWith("+")) {
      return national(row, area, digits);
    }
    return first.substring(0, Math.max(0, first.length() - digits.length())) + digits;
  }

  private Ends checked(String first, String last) throws BadValue {
    String range =
        "the range +%1$s%2$s to +%1$s%3$s"
            .formatted(node.countryCode(), first, BadValue.shorten(last));
    if (first.length() != last.length()) {
      throw new BadValue(range + " has ends of two lengths", "give each length a row of its own");
    }
    if (first.compareTo(last) > 0) {
      throw new BadValue(range + " runs backwards", "write both ends in full, the lower one first");
    }
    if (!first.regionMatches(0, last, 0, Math.max(1, first.length() - MOST_VARYING_DIGITS))) {
      throw new BadValue(range + " is too wide to be meant", "check both ends, or write blocks");
    }
    return new Ends(first, last);
  }
}
