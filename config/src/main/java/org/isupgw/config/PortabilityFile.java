package org.isupgw.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the file that {@code portability} names: a number or block, and its routing number. */
final class PortabilityFile {
  private static final String ROUTING = "rout|^l?rn$|kennung|iranyit";
  private static final CsvColumn RN = CsvColumn.matching("routingNumber", ROUTING);
  private static final CsvColumn DN =
      CsvColumn.matching("number", "num|prefix|block|msisdn|dn$|szam");

  private static final Pattern SEPARATORS = Pattern.compile("\\(0\\)|[\\p{Pd}\\s.,'’/()]|\\*$");
  private static final Pattern NUMBER = Pattern.compile("\\+?[0-9]+");
  private static final Pattern ROUTING_NUMBER =
      Pattern.compile("[0-9A-E]{1," + PortabilityTable.LONGEST_ROUTING_NUMBER + "}");

  /** What a spreadsheet makes of digits that it takes for an amount. */
  private static final Pattern AMOUNT =
      Pattern.compile("[0-9]+([.,][0-9]+)?[Ee]\\+[0-9]+|[0-9][.,][0-9]+[Ee][0-9]+|[0-9,]+[.,]00?");

  private final NodeConfig node;

  /** The first number with neither a plus sign nor a prefix, which sets the form of the others. */
  private @Nullable String firstBare;

  private PortabilityFile(NodeConfig node) {
    this.node = node;
  }

  static Optional<PortabilityTable> read(InputFile file, NodeConfig node, Document document) {
    try {
      return Optional.of(
          new PortabilityFile(node)
              .read(new CsvTable(TableSource.of(file), List.of(RN, DN), CsvTable.Unknown.LEAVE)));
    } catch (ConfigException e) {
      document.addAll(e);
      return Optional.empty();
    }
  }

  private PortabilityTable read(CsvTable file) throws ConfigException {
    PortabilityTable.Builder rows = new PortabilityTable.Builder();
    file.read(
        header -> {
          header.assume(List.of(DN, RN));
          return row -> rows.add(national(row.get(DN)), routingNumber(row.get(RN)));
        });
    PortabilityTable table = rows.build();
    if (table.hasConflicts()) {
      reportConflicts(file, table);
    }
    return table;
  }

  /** The table keeps no line numbers, so they take a second reading. */
  private void reportConflicts(CsvTable file, PortabilityTable table) throws ConfigException {
    record First(int line, String routingNumber) {}
    Map<String, First> seen = new HashMap<>();
    file.read(
        header -> {
          header.assume(List.of(DN, RN));
          return row -> {
            String number = national(row.get(DN));
            First here = new First(row.line(), routingNumber(row.get(RN)));
            First first = table.hasConflict(number) ? seen.putIfAbsent(number, here) : null;
            if (first != null && !first.routingNumber().equals(here.routingNumber())) {
              throw new BadValue(
                  "%s has routing number %s on line %d"
                      .formatted(row.get(DN), first.routingNumber(), first.line()),
                  "keep one of the two rows");
            }
          };
        });
  }

  private String national(String cell) throws BadValue {
    String number = compact(cell);
    String example = "+" + node.countryCode() + "30123456";
    if (!NUMBER.matcher(number).matches()) {
      throw BadValue.isNot(
          cell, "a number", "write a number or the digits that a block starts with: " + example);
    }
    String national = withoutPrefixes(number);
    if (national.isEmpty() || national.length() > PortabilityTable.LONGEST_NUMBER) {
      throw BadValue.isNot(
          cell, "a national number of 1 to 14 digits", "write it in the form " + example);
    }
    return national;
  }

  private String withoutPrefixes(String number) throws BadValue {
    for (String prefix : List.of("+", node.internationalPrefix())) {
      if (!prefix.isEmpty() && number.startsWith(prefix)) {
        if (!number.startsWith(node.countryCode(), prefix.length())) {
          throw BadValue.isNot(
              number, "in country " + node.countryCode(), "remove it, or mend node.countryCode");
        }
        return number.substring(prefix.length() + node.countryCode().length());
      }
    }
    if (!node.nationalPrefix().isEmpty() && number.startsWith(node.nationalPrefix())) {
      return number.substring(node.nationalPrefix().length());
    }
    return bare(number);
  }

  /** A spreadsheet drops a plus sign and leading zeros alike, and 49 also starts area codes. */
  private String bare(String number) throws BadValue {
    firstBare = Objects.requireNonNullElse(firstBare, number);
    boolean international = number.startsWith(node.countryCode());
    if (international != firstBare.startsWith(node.countryCode())) {
      throw new BadValue(
          "of %s and %s only one starts with the country code, so their form is unclear"
              .formatted(BadValue.shorten(firstBare), BadValue.shorten(number)),
          "write the numbers with +" + node.countryCode() + ", in a column formatted as text");
    }
    return international ? number.substring(node.countryCode().length()) : number;
  }

  private static String routingNumber(String cell) throws BadValue {
    if (cell.isEmpty()) {
      throw new BadValue("the routing number is missing", "add it after a comma or a semicolon");
    }
    String signals = compact(cell).toUpperCase(Locale.ROOT);
    if (!ROUTING_NUMBER.matcher(signals).matches()) {
      throw BadValue.isNot(
          cell, "a routing number", "write up to 8 signals, 0-9 and A-E, as in D123 or 916001");
    }
    return signals;
  }

  private static String compact(String cell) throws BadValue {
    if (AMOUNT.matcher(cell).matches()) {
      throw new BadValue(
          BadValue.quote(cell) + " was saved as an amount, which can lose digits",
          "format the column as text, and enter it again");
    }
    return SEPARATORS.matcher(cell).replaceAll("");
  }
}
