package org.isupgw.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Ported numbers and number blocks, with their routing numbers. A row takes eight octets. */
public final class PortabilityTable {
  /** Of a national number: E.164 has 15 digits, with a country code of one at least. */
  static final int LONGEST_NUMBER = 14;

  static final int LONGEST_ROUTING_NUMBER = 8;

  /** What a long has left beside a key, and without its sign. */
  private static final int INDEX_BITS = 15;

  private static final int MOST_ROUTING_NUMBERS = 1 << INDEX_BITS;

  /** A reload holds up to 32 octets for each, which is then a quarter of the heap. */
  private static final long MOST_ROWS = Runtime.getRuntime().maxMemory() / 128;

  /** Sorted: the key of a number, then the index of its routing number. */
  private final long[] rows;

  private final List<String> routingNumbers;

  private PortabilityTable(long[] rows, List<String> routingNumbers) {
    this.rows = rows;
    this.routingNumbers = routingNumbers;
  }

  /** The routing number of the longest row that this national number starts with. */
  public Optional<String> routingNumber(String national) {
    int digits = (int) national.chars().takeWhile(c -> c >= '0' && c <= '9').count();
    for (int length = Math.min(digits, LONGEST_NUMBER); length > 0; length--) {
      int row = find(key(national.substring(0, length)));
      if (row >= 0) {
        return Optional.of(routingNumberAt(row));
      }
    }
    return Optional.empty();
  }

  /** A national number or block with its routing number in two tables; null where it has none. */
  public record Porting(String number, @Nullable String before, @Nullable String after) {}

  /** How many rows differ between two tables, and the first few of them. */
  public record Difference(int count, List<Porting> first) {}

  public Difference differenceTo(PortabilityTable next, int most) {
    List<Porting> first = new ArrayList<>();
    int count = 0;
    int here = 0;
    int there = 0;
    while (here < rows.length || there < next.rows.length) {
      long key = Math.min(keyAt(here), next.keyAt(there));
      String before = keyAt(here) == key ? routingNumberAt(here++) : null;
      String after = next.keyAt(there) == key ? next.routingNumberAt(there++) : null;
      if (!Objects.equals(before, after) && ++count <= most) {
        first.add(new Porting(Long.toString(key).substring(1), before, after));
      }
    }
    return new Difference(count, first);
  }

  private long keyAt(int row) {
    return row < rows.length ? rows[row] >> INDEX_BITS : Long.MAX_VALUE;
  }

  /** Whether any number has two routing numbers. */
  boolean hasConflicts() {
    return IntStream.range(0, rows.length).anyMatch(this::conflictsWithNext);
  }

  /** Whether this number, which is in the table, has two routing numbers. */
  boolean hasConflict(String national) {
    return conflictsWithNext(find(key(national)));
  }

  private boolean conflictsWithNext(int row) {
    return row + 1 < rows.length && rows[row] >> INDEX_BITS == rows[row + 1] >> INDEX_BITS;
  }

  private int find(long key) {
    int at = Arrays.binarySearch(rows, key << INDEX_BITS);
    int row = at < 0 ? -at - 1 : at;
    return row < rows.length && rows[row] >> INDEX_BITS == key ? row : -1;
  }

  private String routingNumberAt(int row) {
    return routingNumbers.get((int) (rows[row] & (MOST_ROUTING_NUMBERS - 1)));
  }

  /** The leading 1 keeps the length, as an Italian number starts with 0. */
  private static long key(String national) {
    return Long.parseLong("1" + national);
  }

  /** The size, and the two ends, from which an operator sees how the file was understood. */
  @Override
  public String toString() {
    String size =
        "numbers and blocks: " + rows.length + ", routing numbers: " + routingNumbers.size();
    return rows.length == 0 ? size : size + "; first " + row(0) + ", last " + row(rows.length - 1);
  }

  private String row(int row) {
    return Long.toString(rows[row] >> INDEX_BITS).substring(1) + " to " + routingNumberAt(row);
  }

  /** Gathers rows in any order. One that is repeated counts once. */
  static final class Builder {
    private final LongStream.Builder rows = LongStream.builder();
    private final Map<String, Integer> indexes = new LinkedHashMap<>();
    private long count;

    void add(String national, String routingNumber) throws BadValue {
      if (++count > MOST_ROWS) {
        throw new BadValue("only " + MOST_ROWS + " rows fit this heap", "raise -Xmx in JAVA_OPTS");
      }
      if (indexes.size() == MOST_ROUTING_NUMBERS && !indexes.containsKey(routingNumber)) {
        throw new BadValue(
            "there are more than " + MOST_ROUTING_NUMBERS + " different routing numbers",
            "check that the routing number is the second column");
      }
      indexes.putIfAbsent(routingNumber, indexes.size());
      rows.add(key(national) << INDEX_BITS | Objects.requireNonNull(indexes.get(routingNumber)));
    }

    PortabilityTable build() {
      long[] sorted = rows.build().toArray();
      Arrays.sort(sorted);
      int size = 0;
      for (long row : sorted) {
        if (size == 0 || sorted[size - 1] != row) {
          sorted[size++] = row;
        }
      }
      return new PortabilityTable(
          size == sorted.length ? sorted : Arrays.copyOf(sorted, size),
          List.copyOf(indexes.keySet()));
    }
  }
}
