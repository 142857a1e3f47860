package org.isupgw.media;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.regex.Pattern;

/** One count for each constant of an enum. Takes any thread; counting allocates nothing. */
public final class Counters<E extends Enum<E>> {
  private static final Pattern WORD_START = Pattern.compile("_(.)");

  private final E[] names;
  private final AtomicLongArray counts;

  public Counters(Class<E> type) {
    names = type.getEnumConstants();
    counts = new AtomicLongArray(names.length);
  }

  @SuppressWarnings("EnumOrdinal") // the index never leaves this class
  public void count(E counter) {
    counts.incrementAndGet(counter.ordinal());
  }

  /** The counts by name: RTP_SENT goes by "rtpSent". */
  public Map<String, Long> snapshot() {
    Map<String, Long> snapshot = new LinkedHashMap<>();
    for (int i = 0; i < names.length; i++) {
      String name =
          WORD_START
              .matcher(names[i].name().toLowerCase(Locale.ROOT))
              .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
      snapshot.put(name, counts.get(i));
    }
    return Collections.unmodifiableMap(snapshot);
  }
}
