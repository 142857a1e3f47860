package org.isupgw.media.control;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The connections of each endpoint, in line. Only the first of a line sends commands, so an
 * endpoint gets one at a time, and no creation overtakes the deletion before it.
 */
public class Lines<C> {
  private final Map<String, Deque<C>> lines = new HashMap<>();
  private final Function<C, String> endpointOf;
  private final Consumer<C> takeTurn;

  public Lines(Function<C, String> endpointOf, Consumer<C> takeTurn) {
    this.endpointOf = endpointOf;
    this.takeTurn = takeTurn;
  }

  /** The connections of one endpoint, as they are now. */
  public List<C> on(String endpoint) {
    Deque<C> line = lines.get(key(endpoint));
    return line == null ? List.of() : List.copyOf(line);
  }

  public List<C> all() {
    return lines.values().stream().flatMap(Deque::stream).toList();
  }

  public List<C> firsts() {
    return lines.values().stream().map(Deque::getFirst).toList();
  }

  public void add(C connection) {
    Deque<C> line =
        lines.computeIfAbsent(key(endpointOf.apply(connection)), name -> new ArrayDeque<>(2));
    line.addLast(connection);
    takeTurn.accept(line.getFirst());
  }

  public void remove(C connection) {
    String key = key(endpointOf.apply(connection));
    Deque<C> line = lines.get(key);
    if (line == null) {
      return;
    }
    boolean wasFirst = connection.equals(line.getFirst());
    line.remove(connection);
    if (line.isEmpty()) {
      lines.remove(key);
    } else if (wasFirst) {
      takeTurn.accept(line.getFirst());
    }
  }

  public void clear() {
    lines.clear();
  }

  protected static String key(String endpoint) {
    return endpoint.toLowerCase(Locale.ROOT);
  }
}
