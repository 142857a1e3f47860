package org.isupgw.config;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.PortedNumbers.Doubt;

/**
 * Judges numbers such as 030 123450-59, which may be a range or have an extension. One that cannot
 * be a range, such as 030 123456-0, shows how its file uses the dash.
 */
final class DashedNumbers {
  private static final Pattern DASHED =
      Pattern.compile("([^\\p{Pd}]*[0-9]) *\\p{Pd} *([0-9]{1,4})");

  /** Fewer digits before the dash are an area code. */
  private static final int SHORTEST_STEM = 7;

  private Optional<Doubt> doubt = Optional.empty();
  private boolean marksExtensions;

  /** For a table whose rows are judged one by one. */
  static boolean spansDecades(String cell) {
    DashedNumbers one = new DashedNumbers();
    one.see(cell, 0);
    return one.doubt.filter(Doubt::refuses).isPresent();
  }

  void see(String cell, int line) {
    Matcher parts = DASHED.matcher(cell);
    if (marksExtensions || !parts.matches()) {
      return;
    }
    String stem = parts.group(1).replaceAll("[^0-9]", "");
    String tail = parts.group(2);
    if (stem.length() < SHORTEST_STEM) {
      return;
    }
    if (tail.compareTo(stem.substring(stem.length() - tail.length())) <= 0) {
      marksExtensions = true;
      doubt = Optional.empty();
      return;
    }
    boolean decades = stem.endsWith("0") && tail.endsWith("9");
    if (doubt.isEmpty() || (decades && !doubt.get().refuses())) {
      BadValue reason =
          new BadValue(
              BadValue.quote(cell)
                  + " may be a range, or one number with its extension"
                  + (decades ? "" : "; it is taken for one number"),
              "put the end of a range in a column \"last\", or write the number without the dash");
      doubt = Optional.of(new Doubt(line, reason, decades));
    }
  }

  Optional<Doubt> doubt() {
    return doubt;
  }
}
