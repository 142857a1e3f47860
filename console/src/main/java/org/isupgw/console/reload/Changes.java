package org.isupgw.console.reload;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes any number of changes. It lists the first ones of each list or table, which is what a key
 * has before its first bracket, and counts the rest.
 */
final class Changes {
  private static final int MOST_SETTINGS = 1000;
  private static final int MOST_ROWS = 100;

  private final List<Change> listed = new ArrayList<>();
  private final Map<String, Integer> listedOf = new LinkedHashMap<>();
  private final Map<String, Long> leftOut = new LinkedHashMap<>();

  /** A row of a table, as in {@code routeFiles[from core, prefix +49]}. Null stands for none. */
  void add(String key, @Nullable Object before, @Nullable Object after) {
    add(key, before, after, MOST_ROWS);
  }

  /** For a comparison that has counted the rows after its first {@link #mostRows}. */
  void addUnlisted(String table, long rows) {
    if (rows > 0) {
      leftOut.merge(table, rows, Long::sum);
    }
  }

  int mostRows() {
    return MOST_ROWS;
  }

  void addSetting(String key, @Nullable Object before, @Nullable Object after) {
    add(key, before, after, MOST_SETTINGS);
  }

  private void add(String key, @Nullable Object before, @Nullable Object after, int most) {
    int bracket = key.indexOf('[');
    String table = bracket < 0 ? key : key.substring(0, bracket);
    // Each kind has its own share, so that many removed rows do not hide the added ones.
    String tally = most + table + (before == null) + (after == null);
    if (listedOf.getOrDefault(tally, 0) < most) {
      listedOf.merge(tally, 1, Integer::sum);
      listed.add(Change.of(key, before, after));
    } else {
      addUnlisted(table, 1);
    }
  }

  /** With one more entry for each table that has more. */
  List<Change> list() {
    List<Change> all = new ArrayList<>(listed);
    leftOut.forEach((table, more) -> all.add(Change.more(table, more)));
    return List.copyOf(all);
  }

  /** Those that a reload puts in force. */
  Changes withoutRestart() {
    Changes live = new Changes();
    listed.stream().filter(change -> !change.restart()).forEach(live.listed::add);
    live.leftOut.putAll(leftOut);
    return live;
  }

  /** Also those that are not listed. */
  long count() {
    return listed.size() + leftOut.values().stream().mapToLong(Long::longValue).sum();
  }
}
