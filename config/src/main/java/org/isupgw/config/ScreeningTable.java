package org.isupgw.config;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a screening list, in the order of their called and then their calling pattern. A row
 * takes 13 octets, or 21 in a list that asks for both numbers. A look-up is a binary search.
 */
public final class ScreeningTable {
  /** The cause of a row that allows its calls. */
  static final int ALLOW = 0;

  /** Three places among the rows fill a long, by which they are sorted. */
  private static final int PLACE_BITS = 21;

  private static final int MOST_ROWS = 1 << PLACE_BITS;

  public static final ScreeningTable EMPTY = new Builder().build((first, second) -> {});

  /** Either is empty if no row asks for that number. */
  private final long[] called;

  private final long[] calling;
  private final int[] lines;
  private final byte[] causes;

  /** Bit n is set if a row has a pattern of rank n. No other is looked for. */
  private final long calledRanks;

  private final long callingRanks;

  /**
   * One row.
   *
   * @param line where its list has it
   */
  public record Row(NumberPattern called, NumberPattern calling, int cause, int line) {
    public boolean allows() {
      return cause == ALLOW;
    }

    /** Whether this row is an exception to that bar, for a call that meets both. */
    public boolean lifts(Row bar) {
      return allows() && called.rank() >= bar.called.rank() && calling.rank() >= bar.calling.rank();
    }

    /** As in {@code calling +4940666, prefix +49900}. */
    public String conditions() {
      if (called.equals(NumberPattern.EVERY)) {
        return calling.equals(NumberPattern.EVERY) ? "every call" : "calling " + calling;
      }
      return (calling.equals(NumberPattern.EVERY) ? "" : "calling " + calling + ", ")
          + ("prefix " + called);
    }

    public String action() {
      return allows() ? "allow" : "bar " + cause;
    }
  }

  /** Takes a row that differs between two tables, with its action in each that has it. */
  public interface Difference {
    void row(String conditions, @Nullable String before, @Nullable String after);
  }

  private ScreeningTable(long[] called, long[] calling, int[] lines, byte[] causes) {
    this.called = called;
    this.calling = calling;
    this.lines = lines;
    this.causes = causes;
    calledRanks = ranks(called);
    callingRanks = ranks(calling);
  }

  public int size() {
    return lines.length;
  }

  /** Gives each row that has one of these patterns for either number. */
  public void find(List<NumberPattern> callees, List<NumberPattern> callers, Consumer<Row> found) {
    for (NumberPattern callee : callees) {
      if (!has(calledRanks, callee) || !hasCalled(callee.key(), callee.key() + 1)) {
        continue;
      }
      for (NumberPattern caller : callers) {
        int at = has(callingRanks, caller) ? first(callee.key(), caller.key()) : size();
        if (at < size() && compare(at, callee.key(), caller.key()) == 0) {
          found.accept(row(at));
        }
      }
    }
  }

  /** Whether a called number that starts so can meet other rows once it has further digits. */
  public boolean dependsOnMore(String soFar) {
    NumberPattern start = NumberPattern.prefix(soFar);
    return hasCalled(start.key() + 1, start.end());
  }

  public void compareWith(ScreeningTable next, Difference difference) {
    int here = 0;
    int there = 0;
    while (here < size() || there < next.size()) {
      int order;
      if (here == size() || there == next.size()) {
        order = here == size() ? 1 : -1;
      } else {
        order = compare(here, key(next.called, there), key(next.calling, there));
      }
      if (order < 0) {
        difference.row(row(here).conditions(), row(here).action(), null);
      } else if (order > 0) {
        difference.row(next.row(there).conditions(), null, next.row(there).action());
      } else if (causes[here] != next.causes[there]) {
        difference.row(row(here).conditions(), row(here).action(), next.row(there).action());
      }
      here += order <= 0 ? 1 : 0;
      there += order >= 0 ? 1 : 0;
    }
  }

  Stream<Row> rows() {
    return IntStream.range(0, size()).mapToObj(this::row);
  }

  /** The rows whose called pattern a number can meet that meets this one. */
  Stream<Row> overlapping(NumberPattern callee) {
    Stream<IntStream> wider = callee.starts().stream().skip(1).map(p -> span(p.key(), p.key() + 1));
    return Stream.concat(Stream.of(span(callee.key(), callee.end())), wider)
        .flatMap(places -> places.mapToObj(this::row));
  }

  ScreeningTable only(Predicate<Row> wanted) {
    return pick(IntStream.range(0, size()).filter(at -> wanted.test(row(at))).toArray());
  }

  /** The size, and the two ends, from which an operator sees how a file was understood. */
  @Override
  public String toString() {
    String size = "rows: " + size();
    return size() == 0 ? size : size + "; first " + text(0) + "; last " + text(size() - 1);
  }

  private String text(int at) {
    return row(at).conditions() + ": " + row(at).action();
  }

  private Row row(int at) {
    return new Row(
        new NumberPattern(key(called, at)),
        new NumberPattern(key(calling, at)),
        causes[at],
        lines[at]);
  }

  private IntStream span(long fromKey, long toKey) {
    return IntStream.range(first(fromKey, 0), first(toKey, 0));
  }

  private boolean hasCalled(long fromKey, long toKey) {
    int at = first(fromKey, 0);
    return at < size() && key(called, at) < toKey;
  }

  /** The place of the first row that is not before these keys. */
  private int first(long callee, long caller) {
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(middle, callee, caller) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int compare(int at, long callee, long caller) {
    int order = Long.compare(key(called, at), callee);
    return order != 0 ? order : Long.compare(key(calling, at), caller);
  }

  private ScreeningTable pick(int[] places) {
    byte[] picked = new byte[places.length];
    for (int i = 0; i < places.length; i++) {
      picked[i] = causes[places[i]];
    }
    int[] theirLines = Arrays.stream(places).map(at -> lines[at]).toArray();
    return new ScreeningTable(pick(called, places), pick(calling, places), theirLines, picked);
  }

  private static long[] pick(long[] keys, int[] places) {
    return Arrays.stream(places).allMatch(at -> key(keys, at) == 0)
        ? new long[0]
        : Arrays.stream(places).mapToLong(at -> keys[at]).toArray();
  }

  private static long key(long[] keys, int at) {
    return at < keys.length ? keys[at] : 0;
  }

  private static long ranks(long[] keys) {
    long ranks = 1L << NumberPattern.EVERY.rank();
    for (long key : keys) {
      ranks |= 1L << new NumberPattern(key).rank();
    }
    return ranks;
  }

  private static boolean has(long ranks, NumberPattern pattern) {
    return (ranks >>> pattern.rank() & 1) != 0;
  }

  /** Gathers rows in any order. One that is repeated counts once. */
  static final class Builder {
    private long[] called = new long[0];
    private long[] calling = new long[0];
    private int[] lines = new int[0];
    private byte[] causes = new byte[0];
    private int size;

    /** Takes two rows that have the same conditions and different actions. */
    interface Conflict {
      void between(Row first, Row second);
    }

    void add(Row row) throws BadValue {
      if (size == MOST_ROWS) {
        throw new BadValue("a list has at most " + MOST_ROWS + " rows", "split it in two");
      }
      if (size == lines.length) {
        lines = Arrays.copyOf(lines, Math.max(16, 2 * size));
        causes = Arrays.copyOf(causes, lines.length);
      }
      called = put(called, row.called());
      calling = put(calling, row.calling());
      lines[size] = row.line();
      causes[size++] = (byte) row.cause();
    }

    ScreeningTable build(Conflict conflict) {
      long[] order = new long[size];
      Arrays.setAll(order, at -> at);
      addPlaces(order, called, 2 * PLACE_BITS);
      addPlaces(order, calling, PLACE_BITS);
      Arrays.sort(order);
      ScreeningTable unsorted = new ScreeningTable(called, calling, lines, causes);
      int[] kept = new int[size];
      int count = 0;
      for (int i = 0; i < size; i++) {
        int at = (int) (order[i] & (MOST_ROWS - 1));
        if (i == 0 || order[i] >> PLACE_BITS != order[i - 1] >> PLACE_BITS) {
          kept[count++] = at;
        } else if (causes[at] != causes[kept[count - 1]]) {
          conflict.between(unsorted.row(kept[count - 1]), unsorted.row(at));
        }
      }
      return unsorted.pick(count == size ? kept : Arrays.copyOf(kept, count));
    }

    /** A search finds equal keys in the same place, so places compare as their keys do. */
    private void addPlaces(long[] order, long[] keys, int shift) {
      if (keys.length > 0) {
        long[] sorted = Arrays.copyOf(keys, size);
        Arrays.sort(sorted);
        for (int at = 0; at < size; at++) {
          order[at] |= (long) Arrays.binarySearch(sorted, key(keys, at)) << shift;
        }
      }
    }

    private long[] put(long[] keys, NumberPattern pattern) {
      if (pattern.key() == 0) {
        return keys;
      }
      long[] room = keys.length == lines.length ? keys : Arrays.copyOf(keys, lines.length);
      room[size] = pattern.key();
      return room;
    }
  }
}
