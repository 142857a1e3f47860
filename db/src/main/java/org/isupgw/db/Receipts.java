package org.isupgw.db;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Repeats, away from the entries themselves, which step each state has reached. A gap in the steps
 * shows a lost entry in the middle; only a receipt shows that the last one is lost, and whose it
 * was. Each commit has the receipts of its own entries, and once a second the recent ones are
 * repeated.
 */
final class Receipts {
  private static final long REPEAT_EVERY_MS = 1000;

  /** A receipt is repeated until it stands this far behind its entry: two blocks of a disk. */
  private static final long DISTANCE = 8192;

  private record Receipt(long step, long position) {}

  private final Map<String, Receipt> recent = new HashMap<>();
  private long position;
  private long repeatedMs;

  /** Those to write with a commit that has {@code own}. */
  Map<String, Long> due(Map<String, Long> own, long nowMs) {
    if (!repeats(nowMs)) {
      return own;
    }
    Map<String, Long> all = new LinkedHashMap<>();
    recent.forEach((key, receipt) -> all.put(key, receipt.step()));
    all.putAll(own);
    return all;
  }

  boolean has(String key) {
    return recent.containsKey(key);
  }

  /** That commit is written. */
  void written(Map<String, Long> own, long nowMs, int octets) {
    if (repeats(nowMs)) {
      repeatedMs = nowMs;
      recent.values().removeIf(receipt -> position - receipt.position() >= DISTANCE);
    }
    position += octets;
    own.forEach((key, step) -> recent.put(key, new Receipt(step, position)));
  }

  /** Early if they are so many that their entry might get too long. */
  private boolean repeats(long nowMs) {
    return nowMs - repeatedMs >= REPEAT_EVERY_MS || recent.size() >= 1000;
  }
}
