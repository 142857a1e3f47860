package org.isupgw.db;

/**
 * How far a node's two series have come.
 *
 * @param calls how many numbers the records of calls have taken: 1, 2 and so on
 * @param interims how many the interim records have taken: -1, -2 and so on
 */
record Numbering(long calls, long interims) {
  static final Numbering NONE = new Numbering(0, 0);

  /** The sequence number for the next record of that type. */
  long next(RecordType type) {
    return type == RecordType.INTERIM ? -interims - 1 : calls + 1;
  }

  long total() {
    return calls + interims;
  }

  /** Whether that sequence number is among them; 0 is none. */
  boolean has(long sequence) {
    return sequence != 0 && sequence <= calls && -sequence <= interims;
  }

  /** With that sequence number taken. */
  Numbering past(long sequence) {
    return furthest(new Numbering(sequence, -sequence));
  }

  Numbering furthest(Numbering other) {
    return new Numbering(Math.max(calls, other.calls), Math.max(interims, other.interims));
  }
}
