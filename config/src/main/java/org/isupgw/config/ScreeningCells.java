package org.isupgw.config;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads the values of screening rows, which are the same in a file and in the configuration. */
final class ScreeningCells {
  /** Q.850: call rejected. */
  static final int DEFAULT_CAUSE = 21;

  private static final Map<String, NumberPattern> CALLERS =
      Map.of(
          "anonymous", NumberPattern.ANONYMOUS,
          "anonym", NumberPattern.ANONYMOUS,
          "withheld", NumberPattern.WITHHELD,
          "restricted", NumberPattern.WITHHELD,
          "none", NumberPattern.NONE,
          "absent", NumberPattern.NONE,
          "unavailable", NumberPattern.NONE);

  private final NodeConfig node;
  private final NumberCell numbers;

  ScreeningCells(NodeConfig node, NumberCell.Stated stated) {
    this.node = node;
    numbers = new NumberCell(node, stated);
  }

  /** The configuration has been through no spreadsheet, so bare digits are as in a route. */
  static ScreeningCells inline(NodeConfig node, NumberCell.Stated stated) {
    NumberCell.Stated dialled = new NumberCell.Stated(Optional.of(NumberCell.Form.DIALLED), "");
    return new ScreeningCells(node, stated.form().isPresent() ? stated : dialled);
  }

  static boolean isWord(String cell) {
    return CALLERS.containsKey(cell.toLowerCase(Locale.ROOT))
        || cell.equals("*")
        || cell.equals("+");
  }

  NumberPattern calling(String cell, boolean whole) throws BadValue {
    NumberPattern kind = CALLERS.get(cell.toLowerCase(Locale.ROOT));
    return kind != null ? kind : number(cell, whole);
  }

  /** A closing star makes it a prefix in any case. */
  NumberPattern number(String cell, boolean whole) throws BadValue {
    if (cell.equals("*") || cell.equals("+")) {
      return cell.equals("*") ? NumberPattern.EVERY : NumberPattern.prefix(cell);
    }
    String digits = numbers.digits(cell);
    if (digits.equals(node.internationalPrefix()) || digits.equals(node.nationalPrefix())) {
      throw new BadValue(
          BadValue.quote(cell) + " is only a dialling prefix",
          "write +%1$s for national numbers; for foreign ones, bar + and allow +%1$s"
              .formatted(node.countryCode()));
    }
    String number = numbers.read(cell);
    if (number.startsWith("+0")
        || number.length() > NumberPattern.LONGEST + number.indexOf('+') + 1) {
      throw BadValue.isNot(
          cell, "an E.164 number", "write + and a country code, and up to 15 digits");
    }
    NumberPattern start = NumberPattern.prefix(number);
    return whole && !cell.endsWith("*") ? start.whole() : start;
  }

  /** The value of {@code match}. */
  static boolean isWhole(String text) throws BadValue {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "whole", "exact" -> true;
      case "prefix" -> false;
      default -> throw BadValue.isNot(text, "known", "use prefix or whole");
    };
  }

  /** The value of {@code bar}, in which a mere word stands for the usual cause. */
  static int action(String text, int usual) throws BadValue {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "allow", "permit" -> ScreeningTable.ALLOW;
      case "bar", "block", "deny", "reject", "true", "yes", "ja", "x" -> barring(usual);
      default -> cause(text);
    };
  }

  static boolean allows(String text) throws BadValue {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "allow", "x", "1", "ja", "wahr" -> true;
      case "0", "nein", "falsch" -> false;
      default -> Parsers.flag(text);
    };
  }

  /** What {@code bar} and {@code allow} say together. */
  static int action(Optional<Integer> bar, Optional<Boolean> allow, int usual) throws BadValue {
    int action =
        bar.orElseGet(
            () -> allow.map(yes -> yes ? ScreeningTable.ALLOW : barring(usual)).orElse(usual));
    if (allow.isPresent() && allow.get() != (action == ScreeningTable.ALLOW)) {
      throw new BadValue("bar and allow contradict each other", "remove one of them");
    }
    return action;
  }

  private static int barring(int usual) {
    return usual == ScreeningTable.ALLOW ? DEFAULT_CAUSE : usual;
  }

  private static int cause(String text) throws BadValue {
    try {
      return CauseKeys.cause(text);
    } catch (BadValue e) {
      throw new BadValue(e.problem(), e.mend() + ", or allow");
    }
  }
}
