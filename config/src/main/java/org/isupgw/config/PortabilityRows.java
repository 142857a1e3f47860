package org.isupgw.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The rows of a portability table, sorted by their numbers. One takes eight octets, and eight more
 * if the table has dates. One that is repeated counts once.
 */
final class PortabilityRows {
  /** What a long has left beside a key, and without its sign. */
  private static final int INDEX_BITS = 15;

  private static final int MOST_OUTCOMES = 1 << INDEX_BITS;

  /** A reload holds up to 32 octets for each, which is then a quarter of the heap. */
  private static final long MOST_ROWS = Runtime.getRuntime().maxMemory() / 128;

  /** The key of a number, then the index of its outcome. */
  private final long[] rows;

  /** For each row; none if the table has no dates. */
  private final long[] periods;

  private final List<Port.Outcome> outcomes;

  private PortabilityRows(long[] rows, long[] periods, List<Port.Outcome> outcomes) {
    this.rows = rows;
    this.periods = periods;
    this.outcomes = outcomes;
  }

  /** The leading 1 keeps the length, as an Italian number starts with 0. A tenth is its block. */
  static long key(String national) {
    return Long.parseLong("1" + national);
  }

  static String number(long key) {
    return Long.toString(key).substring(1);
  }

  static void checkRoom(long rows) throws BadValue {
    if (rows > MOST_ROWS) {
      throw new BadValue("only " + MOST_ROWS + " rows fit this heap", "raise -Xmx in JAVA_OPTS");
    }
  }

  int size() {
    return rows.length;
  }

  boolean hasDates() {
    return periods.length > 0;
  }

  List<Port.Outcome> outcomes() {
    return outcomes;
  }

  /** Beyond every key at the end. */
  long keyAt(int row) {
    return row < rows.length ? rows[row] >> INDEX_BITS : Long.MAX_VALUE;
  }

  List<Port> ports(long key) {
    int row = firstFrom(rows, key << INDEX_BITS);
    return keyAt(row) == key ? portsFrom(row) : List.of();
  }

  /** Of this row, and those after it with the same number. */
  List<Port> portsFrom(int first) {
    List<Port> ports = new ArrayList<>(1);
    for (int row = first; keyAt(row) == keyAt(first); row++) {
      Port.Outcome outcome = outcomes.get((int) (rows[row] & (MOST_OUTCOMES - 1)));
      ports.add(Port.of(outcome, hasDates() ? periods[row] : 0));
    }
    return ports;
  }

  private static int firstFrom(long[] sorted, long value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Gathers rows in any order. */
  static final class Builder {
    private final LongStream.Builder rows = LongStream.builder();
    private final LongStream.Builder periods = LongStream.builder();
    private final Map<Port.Outcome, Integer> indexes = new LinkedHashMap<>();
    private long count;
    private long withPeriod;

    void add(String national, Port port) throws BadValue {
      checkRoom(++count + withPeriod);
      Integer index = indexes.get(port.outcome());
      if (index == null) {
        if (indexes.size() == MOST_OUTCOMES) {
          throw new BadValue(
              "there are more than " + MOST_OUTCOMES + " different routing numbers",
              "check which column has the routing number");
        }
        index = indexes.size();
        indexes.put(port.outcome(), index);
      }
      rows.add(key(national) << INDEX_BITS | index);
      while (port.period() != 0 && withPeriod < count) {
        periods.add(++withPeriod == count ? port.period() : 0);
      }
    }

    PortabilityRows build() {
      long[] given = rows.build().toArray();
      long[] sorted = withPeriod == 0 ? given : given.clone();
      Arrays.sort(sorted);
      long[] times = withPeriod == 0 ? new long[0] : periodsFor(given, sorted);
      int size = 0;
      for (int row = 0; row < sorted.length; row++) {
        if (size == 0
            || sorted[size - 1] != sorted[row]
            || (withPeriod > 0 && times[size - 1] != times[row])) {
          if (withPeriod > 0) {
            times[size] = times[row];
          }
          sorted[size++] = sorted[row];
        }
      }
      return new PortabilityRows(
          cut(sorted, size), cut(times, size), List.copyOf(indexes.keySet()));
    }

    /** Moves each period to where its row has gone, and sorts those of equal rows. */
    private long[] periodsFor(long[] given, long[] sorted) {
      long[] unsorted = periods.build().toArray();
      long[] times = new long[sorted.length];
      int[] equals = new int[sorted.length];
      for (int row = 0; row < given.length; row++) {
        int first = firstFrom(sorted, given[row]);
        times[first + equals[first]++] = row < unsorted.length ? unsorted[row] : 0;
      }
      for (int first = 0; first < times.length; first += equals[first]) {
        Arrays.sort(times, first, first + equals[first]);
      }
      return times;
    }

    private static long[] cut(long[] all, int size) {
      return all.length <= size ? all : Arrays.copyOf(all, size);
    }
  }
}
