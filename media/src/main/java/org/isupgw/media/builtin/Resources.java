package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.util.BitSet;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaGateway;
import org.jspecify.annotations.Nullable;

/** The clock of the streams that have no timeslot. It stands still while there are none. */
final class Resources implements Places {
  private static final long PERIOD = BLOCK * Audio.SAMPLE_NANOS;

  private final Counters<Counter> counters;
  private final Runnable wake;
  private final AtomicReferenceArray<@Nullable Attachment> streams =
      new AtomicReferenceArray<>(MediaGateway.MAX_RESOURCES);

  /** The call loop's own. */
  private final BitSet taken = new BitSet();

  /** No place from here on is taken. */
  private volatile int end;

  private boolean ticking;
  private long due;

  /** {@code wake} ends the media thread's sleep. */
  Resources(Counters<Counter> counters, Runnable wake) {
    this.counters = counters;
    this.wake = wake;
  }

  int size() {
    return taken.cardinality();
  }

  /** A place that is free. */
  int place() throws Refusal {
    int place = taken.nextClearBit(0);
    if (place == streams.length()) {
      throw new Refusal("all " + place + " resources are in use");
    }
    return place;
  }

  @Override
  public void join(int place, @Nullable Attachment stream) {
    boolean first = taken.isEmpty();
    streams.set(place, stream);
    taken.set(place, stream != null);
    end = taken.length();
    if (first) {
      wake.run();
    }
  }

  /** Does all that is due by now, and returns when more will be. For the media thread. */
  long run(long now, Scratch scratch) {
    int places = end;
    if (places == 0) {
      ticking = false;
      return Long.MAX_VALUE;
    }
    if (!ticking) {
      ticking = true;
      due = now;
    } else if (now - due > Span.MAX_CATCH_UP_NANOS) {
      counters.count(Counter.STALLS);
      due = now;
    }
    for (; due <= now; due += PERIOD) {
      for (int place = 0; place < places; place++) {
        Attachment stream = streams.get(place);
        if (stream != null) {
          stream.exchange(BLOCK, scratch);
        }
      }
    }
    return due;
  }
}
