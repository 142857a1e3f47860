package org.isupgw.config;

import java.util.List;

/** Reads {@code overload}. */
final class OverloadSection {
  /** The widespread ones, and those of the countries that have a profile. */
  private static final List<String> EMERGENCY =
      List.of("104", "105", "107", "110", "112", "911", "999");

  private static final int MOST_NUMBERS = 200;
  private static final Parser<String> NUMBER =
      Parsers.matching(
          "\\+?[0-9]{1,20}\\*?", "a number", "write digits, and a closing * for a prefix");

  private OverloadSection() {}

  /** The numbers whose calls are never shed. */
  static List<String> read(Section overload) {
    Value listed = overload.optional("priorityNumbers");
    List<String> numbers = listed.isPresent() ? listed.list(NUMBER) : EMERGENCY;
    if (numbers.size() > MOST_NUMBERS) {
      listed.error("there are more than " + MOST_NUMBERS + " numbers", "list prefixes, as in 116*");
    }
    return List.copyOf(numbers);
  }
}
