package org.isupgw.media.control;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The occupants of each endpoint, in line. Only the first of a line sends commands, so an endpoint
 * gets one at a time, and no creation overtakes the deletion before it (RFC 3435 4.4.4).
 */
public final class Lines {
  private final NavigableMap<String, Deque<Occupant>> lines = new TreeMap<>();

  /** The occupants of one endpoint, as they are now. */
  public List<Occupant> on(String endpoint) {
    Deque<Occupant> line = lines.get(key(endpoint));
    return line == null ? List.of() : List.copyOf(line);
  }

  List<Occupant> on(NamePattern endpoints) {
    return endpoints.among(lines.navigableKeySet()).stream()
        .sorted()
        .flatMap(endpoint -> on(endpoint).stream())
        .toList();
  }

  public List<Occupant> all() {
    return lines.values().stream().flatMap(Deque::stream).toList();
  }

  public List<Occupant> firsts() {
    return lines.values().stream().map(Deque::getFirst).toList();
  }

  public void add(Occupant occupant) {
    Deque<Occupant> line =
        lines.computeIfAbsent(key(occupant.endpoint()), name -> new ArrayDeque<>(2));
    line.addLast(occupant);
    line.getFirst().takeTurn();
  }

  void remove(Occupant occupant) {
    String key = key(occupant.endpoint());
    Deque<Occupant> line = lines.get(key);
    if (line == null) {
      return;
    }
    boolean wasFirst = occupant.equals(line.getFirst());
    line.remove(occupant);
    if (line.isEmpty()) {
      lines.remove(key);
    } else if (wasFirst) {
      line.getFirst().takeTurn();
    }
  }

  void clear() {
    lines.clear();
  }

  /** Names are compared without regard to case. */
  public static String key(String endpoint) {
    return endpoint.toLowerCase(Locale.ROOT);
  }
}
