package org.isupgw.sdp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.sdp.Precondition.Scope;
import org.isupgw.sdp.Precondition.Strength;

/** Reads and writes the attributes curr, des and conf (RFC 3312 4 and 5.1.1). */
final class StatusLines {
  private static final String CURRENT = "curr:";
  private static final String DESIRED = "des:";
  private static final String CONFIRM = "conf:";

  private StatusLines() {}

  static boolean isOne(String attribute) {
    return begins(attribute, CURRENT) || isDesired(attribute) || begins(attribute, CONFIRM);
  }

  static boolean isDesired(String attribute) {
    return begins(attribute, DESIRED);
  }

  /** A line that breaks the grammar is passed over. Lines that overlap add up. */
  static List<Precondition> read(List<String> attributes) {
    Map<String, Precondition> rows = new LinkedHashMap<>();
    for (String attribute : attributes) {
      if (isOne(attribute)) {
        read(attribute.toLowerCase(Locale.ROOT), rows);
      }
    }
    return List.copyOf(rows.values());
  }

  private static void read(String line, Map<String, Precondition> rows) {
    List<String> words = Grammar.words(line.substring(line.indexOf(':') + 1).trim());
    int count = isDesired(line) ? 4 : 3;
    if (words.size() != count || !Grammar.isToken(words.get(0))) {
      return;
    }
    Scope scope = named(Scope.values(), words.get(count - 2)).orElse(null);
    Direction ways = direction(words.get(count - 1)).orElse(null);
    Strength strength =
        isDesired(line) ? named(Strength.values(), words.get(1)).orElse(null) : Strength.NONE;
    if (scope == null || ways == null || strength == null) {
      return;
    }
    String key = words.get(0) + " " + scope;
    Precondition row = rows.getOrDefault(key, Precondition.blank(words.get(0), scope));
    if (begins(line, CURRENT)) {
      rows.put(key, row.withCurrent(row.current().or(ways)));
    } else if (begins(line, CONFIRM)) {
      rows.put(key, row.withConfirm(row.confirm().or(ways)));
    } else {
      rows.put(key, row.raised(ways, strength));
    }
  }

  static List<String> write(List<Precondition> rows) {
    List<String> lines = new ArrayList<>();
    rows.forEach(row -> lines.add(CURRENT + row.type() + " " + where(row, row.current())));
    for (Precondition row : rows) {
      if (row.send() == row.recv()) {
        lines.add(desired(row, row.send(), Direction.SENDRECV));
      } else {
        lines.add(desired(row, row.send(), Direction.SENDONLY));
        lines.add(desired(row, row.recv(), Direction.RECVONLY));
      }
    }
    rows.stream()
        .filter(row -> row.confirm() != Direction.INACTIVE)
        .forEach(row -> lines.add(CONFIRM + row.type() + " " + where(row, row.confirm())));
    return lines;
  }

  static String desired(Precondition row, Strength strength, Direction ways) {
    return DESIRED + row.type() + " " + word(strength) + " " + where(row, ways);
  }

  private static String where(Precondition row, Direction ways) {
    return word(row.scope()) + " " + tag(ways);
  }

  private static String tag(Direction ways) {
    return switch (ways) {
      case SENDRECV -> "sendrecv";
      case SENDONLY -> "send";
      case RECVONLY -> "recv";
      case INACTIVE -> "none";
    };
  }

  private static Optional<Direction> direction(String tag) {
    return Stream.of(Direction.values()).filter(ways -> tag(ways).equals(tag)).findFirst();
  }

  private static <T extends Enum<T>> Optional<T> named(T[] values, String text) {
    return Stream.of(values).filter(value -> word(value).equals(text)).findFirst();
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private static boolean begins(String attribute, String name) {
    return attribute.regionMatches(true, 0, name, 0, name.length());
  }
}
