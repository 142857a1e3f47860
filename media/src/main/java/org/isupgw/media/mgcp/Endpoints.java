package org.isupgw.media.mgcp;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The connections of each endpoint, in line. Only the first of a line sends commands, so an
 * endpoint gets one at a time, and no CRCX overtakes the DLCX before it (RFC 3435 4.4.4).
 */
final class Endpoints {
  private final Map<String, Deque<Connection>> lines = new HashMap<>();

  /** The connections of one endpoint, as they are now. */
  List<Connection> on(String endpoint) {
    Deque<Connection> line = lines.get(key(endpoint));
    return line == null ? List.of() : List.copyOf(line);
  }

  List<Connection> all() {
    return lines.values().stream().flatMap(Deque::stream).toList();
  }

  List<Connection> firsts() {
    return lines.values().stream().map(Deque::getFirst).toList();
  }

  void add(Connection connection) {
    Deque<Connection> line =
        lines.computeIfAbsent(key(connection.endpoint()), name -> new ArrayDeque<>(2));
    line.addLast(connection);
    line.getFirst().takeTurn();
  }

  void remove(Connection connection) {
    String key = key(connection.endpoint());
    Deque<Connection> line = lines.get(key);
    if (line == null) {
      return;
    }
    boolean wasFirst = connection.equals(line.getFirst());
    line.remove(connection);
    if (line.isEmpty()) {
      lines.remove(key);
    } else if (wasFirst) {
      line.getFirst().takeTurn();
    }
  }

  void clear() {
    lines.clear();
  }

  /** Whether a name, in which "*" stands for all of a term or more (2.1.2), takes in another. */
  static boolean covers(String wildcard, String endpoint) {
    String[] wanted = terms(wildcard);
    String[] actual = terms(endpoint);
    for (int i = 0; i < wanted.length; i++) {
      if (i == actual.length || !(wanted[i].equals("*") || wanted[i].equals(actual[i]))) {
        return false;
      }
    }
    return wanted.length == actual.length || wanted[wanted.length - 1].equals("*");
  }

  /** The domain is left out: there is one gateway, and it may call itself by another name. */
  private static String[] terms(String endpoint) {
    return key(endpoint).split("@", -1)[0].split("/", -1);
  }

  private static String key(String endpoint) {
    return endpoint.toLowerCase(Locale.ROOT);
  }
}
