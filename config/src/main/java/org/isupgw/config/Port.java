package org.isupgw.config;

import java.time.Instant;

/**
 * What a row of a portability file says of its numbers.
 *
 * @param from in seconds of the epoch, as is {@code until}, which no longer counts
 */
record Port(Outcome outcome, long from, long until) {
  /** The two ends fit one long, which reaches to the year 2106. */
  static final long NEVER = 0xFFFF_FFFFL;

  /**
   * @param routingNumber may be empty in a deletion, which then ends any port
   * @param depth of how many ranges the row is a part; the deepest counts
   */
  record Outcome(String routingNumber, boolean deleted, int depth) {
    /**
     * That of a number or a whole block, which is narrower than any range that has it as a piece.
     */
    static final int DEEPEST = Integer.MAX_VALUE;
  }

  static long second(Instant time) {
    return Math.max(0, Math.min(NEVER, time.getEpochSecond()));
  }

  static Port of(Outcome outcome, long period) {
    return new Port(outcome, period >>> Integer.SIZE, ~period & NEVER);
  }

  /** Zero for one without dates. */
  long period() {
    return from << Integer.SIZE | (~until & NEVER);
  }

  String routingNumber() {
    return outcome.routingNumber();
  }

  boolean isDeletion() {
    return outcome.deleted();
  }

  Port atDepth(int depth) {
    return new Port(new Outcome(routingNumber(), isDeletion(), depth), from, until);
  }

  boolean holdsAt(long second) {
    return from <= second && (second < until || until == NEVER);
  }

  boolean overlaps(Port other) {
    return from < other.until && other.from < until;
  }

  /** Whether this is a deletion of that port of the same numbers. */
  boolean deletes(Port other) {
    return isDeletion()
        && !other.isDeletion()
        && outcome.depth() == other.outcome.depth()
        && other.from <= from
        && (routingNumber().isEmpty() || routingNumber().equals(other.routingNumber()));
  }

  /** Whether nothing tells which of two rows for the same numbers counts. */
  boolean conflictsWith(Port other) {
    if (from != other.from || outcome.depth() != other.outcome.depth()) {
      return false;
    }
    if (isDeletion() || other.isDeletion()) {
      // On one day, a deletion that names no network goes with the port to the next one.
      return (deletes(other) || other.deletes(this))
          && (from == 0 || routingNumber().equals(other.routingNumber()));
    }
    return !routingNumber().equals(other.routingNumber()) && (from > 0 || until == other.until);
  }
}
