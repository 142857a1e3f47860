package org.isupgw.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Turns the ranges of a portability file into blocks, once it is known how they lie in each other.
 */
final class PortedRanges {
  private static final int MOST_OVERLAPPING = 1000;

  /** Takes a number or a block. */
  interface Blocks {
    void add(String national, Port port, int line) throws BadValue;
  }

  /** Hears what is wrong on a line. */
  interface Faults {
    void add(int line, BadValue fault);
  }

  /** The ends are filled up to the longest number, so that those of any length compare. */
  private record Range(long low, long high, int length, Port port, int line) {
    boolean holds(Range other) {
      return low <= other.low && other.high <= high;
    }
  }

  private final List<Range> ranges = new ArrayList<>();

  void add(PortedNumbers.Ends ends, Port port, int line) throws BadValue {
    // One that waits here takes as much of the heap as four rows of the table.
    PortabilityRows.checkRoom(4L * ranges.size());
    int length = ends.first().length();
    long unit = unit(length);
    ranges.add(
        new Range(
            Long.parseLong(ends.first()) * unit,
            (Long.parseLong(ends.last()) + 1) * unit - 1,
            length,
            port,
            line));
  }

  void emit(Blocks blocks, Faults faults) {
    ranges.sort(Comparator.comparingLong(Range::low).thenComparingLong(range -> -range.high()));
    List<Range> open = new ArrayList<>();
    for (Range range : ranges) {
      open.removeIf(earlier -> earlier.high() < range.low());
      try {
        split(range, depth(range, open), blocks);
        open.add(range);
      } catch (BadValue e) {
        faults.add(range.line(), e);
      }
    }
  }

  private static int depth(Range range, List<Range> open) throws BadValue {
    if (open.size() > MOST_OVERLAPPING) {
      throw new BadValue(
          "more than " + MOST_OVERLAPPING + " ranges overlap here", "remove those that have ended");
    }
    int depth = 0;
    for (Range other : open) {
      if (other.holds(range)) {
        depth += range.holds(other) ? 0 : 1;
      } else if (other.port().overlaps(range.port())
          && !other.port().outcome().equals(range.port().outcome())) {
        throw new BadValue(
            "this range overlaps that on line %d, and neither lies within the other"
                .formatted(other.line()),
            "split them, so that each number is in one row");
      }
    }
    return depth;
  }

  /** Into the fewest blocks: 100 to 124 is 10, 11, 120, 121, 122, 123 and 124. */
  private static void split(Range range, int depth, Blocks blocks) throws BadValue {
    Port piece = range.port().atDepth(depth);
    for (long low = range.low(); low <= range.high(); ) {
      int length = range.length();
      long size = unit(length);
      while (length > 1 && low % (10 * size) == 0 && low + 10 * size - 1 <= range.high()) {
        size *= 10;
        length--;
      }
      boolean whole = size == range.high() - range.low() + 1;
      String filled = Long.toString(unit(0) + low);
      blocks.add(filled.substring(1, 1 + length), whole ? range.port() : piece, range.line());
      low += size;
    }
  }

  /** How many of the longest numbers start with a number of this length. */
  private static long unit(int length) {
    return (long) Math.pow(10, PortabilityTable.LONGEST_NUMBER - length);
  }
}
