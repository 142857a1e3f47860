package org.isupgw.lab.load;

import java.time.Duration;

/** A histogram of fixed size, from a microsecond to many minutes. It rounds up, by at most 1%. */
final class Delays {
  private static final double STEP = Math.log(1.01);
  private static final double MICROSECOND = 1000;

  private final long[] buckets = new long[2100];
  private long count;

  void add(long nanos) {
    int bucket = (int) Math.ceil(Math.log(Math.max(1, nanos / MICROSECOND)) / STEP);
    buckets[Math.min(bucket, buckets.length - 1)]++;
    count++;
  }

  /** The delay that this many per cent did not exceed; zero if there are none. */
  Duration percentile(int percent) {
    long rank = (count * percent + 99) / 100;
    for (int bucket = 0; rank > 0; bucket++) {
      rank -= buckets[bucket];
      if (rank <= 0) {
        return Duration.ofNanos(Math.round(Math.exp(bucket * STEP) * MICROSECOND));
      }
    }
    return Duration.ZERO;
  }
}
