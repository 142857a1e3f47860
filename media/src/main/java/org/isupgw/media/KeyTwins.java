package org.isupgw.media;

import java.time.Duration;

/** Finds the keys that a far end sends both in RTP and by signalling. Used by one thread. */
public final class KeyTwins {
  public enum Way {
    RTP,
    SIGNALLING
  }

  /** An INFO leaves as the key goes down or as it comes up, and takes another path than RTP. */
  private static final long WINDOW_NANOS = Duration.ofMillis(500).toNanos();

  private static final int REMEMBERED = 32;

  // The keys that have come one way only, oldest first. The media thread allocates nothing.
  private final byte[] singles = new byte[REMEMBERED];
  private final long[] times = new long[REMEMBERED];
  private int count;

  /** False if the key has just come the other way. Each key has at most one twin. */
  public boolean isFirst(int event, Way way, long nanos) {
    while (count > 0 && nanos - times[0] > WINDOW_NANOS) {
      remove(0);
    }
    byte twin = code(event, way == Way.RTP ? Way.SIGNALLING : Way.RTP);
    for (int i = 0; i < count; i++) {
      if (singles[i] == twin) {
        remove(i);
        return false;
      }
    }
    if (count == REMEMBERED) {
      remove(0);
    }
    singles[count] = code(event, way);
    times[count++] = nanos;
    return true;
  }

  /** The latest key in RTP is still down. */
  public void held(int event, long nanos) {
    if (count > 0 && singles[count - 1] == code(event, Way.RTP)) {
      times[count - 1] = nanos;
    }
  }

  private void remove(int place) {
    count--;
    System.arraycopy(singles, place + 1, singles, place, count - place);
    System.arraycopy(times, place + 1, times, place, count - place);
  }

  private static byte code(int event, Way way) {
    return (byte) (way == Way.RTP ? event : ~event);
  }
}
