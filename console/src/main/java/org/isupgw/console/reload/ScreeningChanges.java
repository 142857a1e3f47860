package org.isupgw.console.reload;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.isupgw.config.ScreeningConfig;
import org.isupgw.config.ScreeningConfig.ScreeningList;
import org.isupgw.config.ScreeningTable;

/** Compares the rows of screening files. Those in the configuration are compared as settings. */
final class ScreeningChanges {
  private ScreeningChanges() {}

  static void compare(ScreeningConfig before, ScreeningConfig after, Changes changes) {
    Map<String, ScreeningTable> old = files(before);
    Map<String, ScreeningTable> next = files(after);
    for (String start : Differences.union(next, old)) {
      old.getOrDefault(start, ScreeningTable.EMPTY)
          .compareWith(
              next.getOrDefault(start, ScreeningTable.EMPTY),
              (row, was, is) -> changes.add(start + row + "]", was, is));
    }
  }

  /** By the start of the keys of their rows. */
  private static Map<String, ScreeningTable> files(ScreeningConfig config) {
    Map<String, ScreeningTable> files = new LinkedHashMap<>();
    for (ScreeningList list : config.lists()) {
      if (list.file().isPresent()) {
        String name = list.entries().get(0).name();
        boolean shared =
            config.lists().stream()
                .anyMatch(
                    other ->
                        !other.from().equals(list.from())
                            && other.entries().get(0).name().equals(name));
        String from = shared ? ", from " + String.join(" ", new TreeSet<>(list.from())) : "";
        String label = name + from;
        boolean taken = files.containsKey("screening[" + label + ": ");
        files.put(
            "screening[" + label + (taken ? " #" + (files.size() + 1) : "") + ": ", list.table());
      }
    }
    new TreeMap<>(config.callingNumbers())
        .forEach(
            (source, own) ->
                own.lists().stream()
                    .filter(list -> list.file().isPresent())
                    .forEach(list -> files.put("callingNumbers[" + source + ": ", list.table())));
    return files;
  }
}
