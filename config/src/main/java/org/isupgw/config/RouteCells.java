package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads those cells of route files and price lists that hold lists or numbers. */
final class RouteCells {
  private static final Pattern WORDS = Pattern.compile("[\\s,;|/\\[\\]]+");
  private static final Pattern NUMBERS = Pattern.compile("[,;|\\n\\[\\]]|\\s+(?=\\+)");
  private static final Pattern COSTS = Pattern.compile("[;|/]|,? +(?=[-0-9])");

  /** As in 030 040, 110 112 and 030-039. */
  private static final Pattern SEVERAL =
      Pattern.compile(
          "0[1-9][0-9]{1,4}([ /]+0[0-9]{2,5})+|00[1-9][0-9]{0,2}([ /]+00[1-9][0-9]{0,2})+"
              + "|11[0-9]([ /]+11[0-9])+"
              + "|(0[0-9]+) *\\p{Pd} *0[1-9][0-9]+");

  /** What a spreadsheet makes of 4930 or 49301, where it may be an amount. */
  private static final Pattern GROUPED = Pattern.compile("[1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+,00?");

  private static final Pattern EXPONENT = Pattern.compile(".*[0-9][Ee]\\+.*");

  private static final Pattern SHORT_LIST = Pattern.compile("11[0-9](,11[0-9])+");
  private static final Set<String> ANY = Set.of("*", "+", "+*", "any", "all", "default");

  private static final int MOST_REMEMBERED = 1000;

  private final Map<String, List<String>> lists = new HashMap<>();
  private final NumberCell numbers;
  private final boolean nothingDropped;

  RouteCells(NodeConfig node, NumberCell.Stated stated) {
    numbers = new NumberCell(node, stated);
    nothingDropped = stated.form().filter(NumberCell.Form.DIALLED::equals).isPresent();
  }

  /** The values of the words in a cell, each once. */
  static <T> List<T> words(String cell, Parser<T> parser) throws BadValue {
    return List.copyOf(new LinkedHashSet<>(inOrder(cell, parser)));
  }

  static <T> List<T> inOrder(String cell, Parser<T> parser) throws BadValue {
    return each(WORDS, cell, parser);
  }

  /** A dash stands for a target without one. */
  static List<Optional<BigDecimal>> costs(String cell, Parser<BigDecimal> cost) throws BadValue {
    return each(
        COSTS, cell, text -> text.equals("-") ? Optional.empty() : Optional.of(cost.parse(text)));
  }

  /** One prefix or several. The empty one stands for every number. */
  List<String> prefixes(String cell) throws BadValue {
    if (isOneNumber(cell)) {
      return List.of(prefix(cell));
    }
    List<String> known = lists.get(cell);
    if (known != null) {
      return known;
    }
    if (EXPONENT.matcher(cell).matches()) {
      throw NumberCell.amount(cell);
    }
    if (GROUPED.matcher(cell).matches() && !SHORT_LIST.matcher(cell).matches()) {
      throw new BadValue(
          BadValue.quote(cell) + " may be a list, or one number that was saved as an amount",
          "format the column as text, and put a space after each comma of a list");
    }
    List<String> all = List.copyOf(new LinkedHashSet<>(each(NUMBERS, cell, this::oneOfSeveral)));
    if (lists.size() < MOST_REMEMBERED) {
      lists.put(cell, all);
    }
    return all;
  }

  /** For a table in which each row needs one. */
  List<String> prefixesOf(CsvRow row) throws BadValue {
    return row.as(RouteFile.PREFIX, this::prefixes)
        .orElseThrow(
            () -> new BadValue("the row has no prefix", "write one, or * for every number"));
  }

  /** As in a route, a lone plus sign stands for every caller with a +E.164 number. */
  List<String> callers(String cell) throws BadValue {
    return cell.equals("+") ? List.of(cell) : prefixes(cell);
  }

  /** The whole new number of a rule, which may have signals that no subscriber dials. */
  String number(String cell) throws BadValue {
    return cell.matches("\\+[0-9A-E]{1,30}|0[0-9]*[A-E][0-9A-E]{0,28}") ? cell : numbers.read(cell);
  }

  /** What a rule puts in place of a prefix. It is sent as it stands. */
  String replacement(String cell) throws BadValue {
    if (!nothingDropped && cell.matches("0|[1-9][0-9]*")) {
      throw new BadValue(
          "a spreadsheet may have dropped a plus sign or a zero before " + BadValue.quote(cell),
          "if it has not, write numbers: dialled beside the file's name");
    }
    return NumberKeys.REPLACEMENT.parse(cell);
  }

  private static boolean isOneNumber(String cell) {
    for (int i = cell.startsWith("+") ? 1 : 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.equals("+");
  }

  private String oneOfSeveral(String text) throws BadValue {
    if (SEVERAL.matcher(text).matches()) {
      throw new BadValue(
          BadValue.quote(text) + " may be one prefix or several",
          "write one without spaces or dashes, or list each with commas between them");
    }
    return ANY.contains(text.toLowerCase(Locale.ROOT)) ? "" : prefix(text);
  }

  private String prefix(String text) throws BadValue {
    String prefix = numbers.read(text);
    if (prefix.equals("+") || prefix.startsWith("+0")) {
      throw BadValue.isNot(
          text, "the start of a +E.164 number", "write it as in +4930, or * for every number");
    }
    return prefix;
  }

  private static <T> List<T> each(Pattern between, String cell, Parser<T> parser) throws BadValue {
    List<T> values = new ArrayList<>();
    for (String part : between.split(cell, -1)) {
      if (!part.isBlank()) {
        values.add(parser.parse(part.strip()));
      }
    }
    if (values.isEmpty()) {
      throw BadValue.isNot(cell, "a value", "write one, or leave the cell empty");
    }
    return values;
  }
}
