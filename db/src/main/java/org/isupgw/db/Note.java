package org.isupgw.db;

import org.jspecify.annotations.Nullable;

/**
 * What the next process is to know of an open call, or of a kept value, if this one dies.
 *
 * @param record of type interrupted while the call is up, and final once it has ended; a kept value
 *     has none
 * @param atMs when it was so, on the {@link JournalClock}
 */
record Note(String key, @Nullable CallRecord record, @Nullable Savable state, long atMs) {
  private static final String CALL = "call:";
  private static final String KEPT = "kept:";

  /** A call that has ended keeps its state until its parties have been told. */
  static Note ofCall(CallRecord record, @Nullable Savable state, long atMs) {
    return new Note(callKey(record.id()), record, state, atMs);
  }

  /** A record that waits for its number. No sign of life comes after its time to lengthen it. */
  static Note ofEnded(CallRecord record) {
    return ofCall(record, null, Long.MAX_VALUE);
  }

  static Note ofKept(String name, @Nullable Savable state, long atMs) {
    return new Note(KEPT + name, null, state, atMs);
  }

  static String callKey(String id) {
    return CALL + id;
  }

  static boolean isCall(String key) {
    return key.startsWith(CALL);
  }

  /** The id of the call, or the name of the kept value. */
  static String nameIn(String key) {
    return key.substring((isCall(key) ? CALL : KEPT).length());
  }

  /** Whether it says that a kept value is forgotten. */
  boolean isEmpty() {
    return record == null && state == null;
  }

  Note withoutState() {
    return new Note(key, record, null, atMs);
  }

  /** The record, given the last moment at which the call is known to have been up. */
  CallRecord closedAt(long aliveMs) {
    if (record == null) {
      throw new IllegalStateException(key + " is no call");
    }
    return aliveMs <= atMs ? record : record.lengthened(aliveMs - atMs);
  }
}
