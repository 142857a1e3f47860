package org.isupgw.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code causes} of a trunk group or peer.
 *
 * @param rows those that stand in the configuration itself
 */
record CauseKeys(CauseRows rows, Optional<TableSource> file) {
  static final int LAST_CAUSE = 127;

  /** A number, perhaps as a spreadsheet's amount, and perhaps with its meaning after it. */
  private static final Pattern CODE =
      Pattern.compile("#?([0-9]{1,3})(?:[.,]0+)?(?:[\\s:\\p{Pd}(]+\\p{L}[^0-9]*)?");

  private static final Pattern OTHER = Pattern.compile("(?i)(any )?others?|default|\\*");

  static CauseKeys read(Value value, String owner) {
    Section causes = value.section();
    return new CauseKeys(
        new CauseRows(
            "causes of " + owner,
            rows(causes.optional("toSip"), CauseKeys::cause, CauseKeys::failure),
            rows(causes.optional("toIsup"), CauseKeys::received, CauseKeys::cause)),
        causes.optional("file").isPresent()
            ? TableSource.read(causes, CauseFile.COLUMNS)
            : Optional.empty());
  }

  static int cause(String text) throws BadValue {
    return code(text, 1, LAST_CAUSE, "a Q.850 cause");
  }

  /** A status that we may send for a cause. A 3xx would need a Contact. */
  static int failure(String text) throws BadValue {
    return code(text, 400, 699, "a SIP failure status");
  }

  /** A status that may end a call of ours. */
  static int received(String text) throws BadValue {
    return code(text, 300, 699, "a SIP status that ends a call");
  }

  /** For the side of a row that is looked up. */
  static Parser<Integer> orOther(Parser<Integer> parser) {
    return text -> OTHER.matcher(text).matches() ? CauseRows.OTHER : parser.parse(text);
  }

  private static Map<Integer, Integer> rows(Value value, Parser<Integer> from, Parser<Integer> to) {
    Section section = value.section();
    Map<Integer, Integer> rows = new HashMap<>();
    for (String key : section.keys()) {
      Value row = section.optional(key);
      if (!row.isPresent()) {
        row.error("nothing follows it", "write rows as in {34: 480}, with a space after the colon");
      }
      row.as(text -> add(rows, orOther(from).parse(key), to.parse(text)));
    }
    return rows;
  }

  private static int add(Map<Integer, Integer> rows, int key, int value) throws BadValue {
    if (rows.putIfAbsent(key, value) != null) {
      throw new BadValue("this row is given twice", "keep one of them");
    }
    return key;
  }

  private static int code(String text, int least, int most, String what) throws BadValue {
    Matcher code = CODE.matcher(BadValue.shorten(text));
    int number = code.matches() ? Integer.parseInt(code.group(1)) : -1;
    if (number < least || number > most) {
      throw BadValue.isNot(text, what, "write one number from " + least + " to " + most);
    }
    return number;
  }
}
