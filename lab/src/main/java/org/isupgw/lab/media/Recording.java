package org.isupgw.lab.media;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.isupgw.media.G711;

/** The last four seconds heard on a timeslot or an RTP socket, in the order of arrival. */
public final class Recording {
  private static final int CAPACITY = 4 * Tone.RATE;

  /** A measurement takes in 300 ms, and is repeated every 100 ms. */
  private static final int WINDOW = 2400;

  private static final int STRIDE = 800;

  private final byte[] octets = new byte[CAPACITY];
  private final short[] samples = new short[CAPACITY];
  private long total;
  private long clearedAt;

  Recording() {}

  /** Forgets what has been heard so far. */
  public synchronized void clear() {
    clearedAt = total;
  }

  /** The octets as they arrived. */
  public synchronized byte[] octets() {
    byte[] copy = new byte[held(CAPACITY)];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = octets[index(total - copy.length + i)];
    }
    return copy;
  }

  /** Measures the last 300 ms. */
  public Tone tone() {
    return Tone.measure(window());
  }

  /**
   * Listens from now on until that tone is heard or the time is up.
   *
   * @return the last measurement; ask it {@link Tone#is} to tell which
   */
  public Tone awaitTone(int frequency, double level, Duration patience)
      throws InterruptedException {
    return await(tone -> tone.is(frequency, level), patience);
  }

  /**
   * Listens from now on until 300 ms of audio pass the test or the time is up.
   *
   * @return the last measurement, or {@link Tone#NOTHING} if less than that arrived
   */
  public Tone await(Predicate<Tone> test, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    Tone tone = Tone.NOTHING;
    for (int wanted = WINDOW; awaitMore(wanted, deadline); wanted = STRIDE) {
      tone = tone();
      if (test.test(tone)) {
        break;
      }
    }
    return tone;
  }

  /** Adds every {@code step}th octet of the packet, from {@code from} to just before {@code to}. */
  synchronized void add(G711 law, byte[] packet, int from, int to, int step) {
    for (int i = from; i < to; i += step) {
      octets[index(total)] = packet[i];
      samples[index(total++)] = law.decode(packet[i]);
    }
    notifyAll();
  }

  private synchronized boolean awaitMore(int count, long deadline) throws InterruptedException {
    long target = total + count;
    while (total < target) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  private synchronized short[] window() {
    short[] copy = new short[held(WINDOW)];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = samples[index(total - copy.length + i)];
    }
    return copy;
  }

  private int held(int most) {
    return (int) Math.min(most, total - clearedAt);
  }

  private static int index(long position) {
    return (int) (position % CAPACITY);
  }
}
