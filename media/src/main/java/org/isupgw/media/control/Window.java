package org.isupgw.media.control;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * How many commands may be on their way to one gateway (RFC 3435 4.4.8, RFC 3525 D.1.3). It opens
 * while responses come as quickly as they do to a command that is sent alone, and closes when
 * commands queue up at the gateway or overflow its buffer. All times are in nanoseconds.
 */
final class Window {
  private static final int MIN = 2;
  private static final int INITIAL = 16;
  private static final int MAX = 2048;

  /** The most that leave at once. Linux's default socket buffer holds three times as many. */
  private static final int MAX_BURST = 32;

  /** How many commands may queue up at the gateway, and for how long. An urgent one waits there. */
  private static final int MAX_QUEUED = 64;

  private static final long MAX_QUEUEING = TimeUnit.MILLISECONDS.toNanos(100);

  /** Retransmissions make up for a smaller share of lost commands. */
  private static final double HEAVY_LOSS = 0.15;

  private static final int LOSS_SAMPLES = 32;

  /** How long the lesson of a loss is heeded. */
  private static final long MEMORY = TimeUnit.SECONDS.toNanos(30);

  /** After an overflow, a step must have shown its losses before the next is taken. */
  private static final long MIN_STEP = TimeUnit.MILLISECONDS.toNanos(400);

  /**
   * One copy of a command on its way.
   *
   * @param number counts the copies in the order of their sending
   * @param load how many were on their way then, with this one
   */
  record Flight(long number, long sentAt, int load) {}

  private final RoundTrip roundTrip = new RoundTrip();

  /** Those that no response has overtaken, which may still be in the gateway's buffer. */
  private final Set<Flight> ahead = new LinkedHashSet<>();

  /** Also those that are overtaken, which are lost or take longer than others. */
  private final Set<Flight> open = new LinkedHashSet<>();

  private double size = INITIAL;
  private long unloadedDelay = -1;
  private double loss;
  private long lastNumber;
  private long lastAnswered;
  private long answeredAt;
  private long steppedAt;
  private long carefulUntil;
  private long lossyUntil;

  Window(long now) {
    answeredAt = now;
    steppedAt = now;
    carefulUntil = now;
    lossyUntil = now;
  }

  boolean hasRoom() {
    return ahead.size() < (int) size && open.size() < 2 * (int) size + MAX_BURST;
  }

  /** A copy is sent, and takes a place. */
  Flight enter(long now) {
    Flight flight = new Flight(++lastNumber, now, ahead.size() + 1);
    ahead.add(flight);
    open.add(flight);
    return flight;
  }

  /** A copy is sent that takes no place, since a gateway may well answer it out of turn. */
  Flight bypass(long now) {
    return new Flight(++lastNumber, now, 0);
  }

  /** It gives up its place, and that says nothing of the gateway's pace. */
  void leave(Flight flight) {
    ahead.remove(flight);
    open.remove(flight);
  }

  /** A response to it has come. */
  void answered(Flight flight, long now) {
    leave(flight);
    if (flight.load() == 0) {
      return;
    }
    answeredAt = now;
    lastAnswered = Math.max(lastAnswered, flight.number());
    for (Iterator<Flight> older = ahead.iterator();
        older.hasNext() && isOvertaken(older.next()); ) {
      older.remove();
    }
    loss -= loss / LOSS_SAMPLES;
    size = Math.min(size, open.size() + MAX_BURST);
  }

  /**
   * Learns from the response to a command that was sent once.
   *
   * @param lag how long the response has waited for the call loop, which is not the gateway's doing
   * @param wanted whether commands are waiting for a place
   */
  void measure(Flight flight, long now, long lag, boolean wanted) {
    long delay = Math.max(0, now - lag - flight.sentAt());
    if (flight.load() == 0) {
      if (unloadedDelay < 0) {
        roundTrip.measure(delay);
      }
      return;
    }
    roundTrip.measure(delay);
    if (unloadedDelay < 0) {
      unloadedDelay = delay;
    } else if (flight.load() <= MIN) {
      // Not the least but nearer the most: some commands take longer than others without a queue.
      unloadedDelay += (delay - unloadedDelay) / (delay > unloadedDelay ? 2 : 8);
    }
    boolean queuedNow = showsQueue(delay, lag, flight.load());
    boolean queuedLately = showsQueue(roundTrip.average(), lag, flight.load());
    if (queuedNow && queuedLately) {
      size = Math.max(MIN, size - 0.5);
    } else if (!queuedNow && !queuedLately && wanted) {
      widen(now);
    }
  }

  /** It is overtaken and overdue. */
  void lost(Flight flight, long now) {
    leave(flight);
    loss += (1 - loss) / LOSS_SAMPLES;
    if (flight.load() <= MIN) {
      // No buffer is that small. The network loses commands, and sending fewer would not help.
      lossyUntil = now + MEMORY;
      size = Math.max(size, INITIAL);
    } else if (loss > HEAVY_LOSS) {
      int least = now - lossyUntil < 0 ? INITIAL : MIN;
      size = Math.min(size, Math.max(least, flight.load() * 3 / 4));
      carefulUntil = now + MEMORY;
      steppedAt = now;
    }
  }

  /** Whether a command that was sent after it has been answered. */
  boolean isOvertaken(Flight flight) {
    return flight.number() < lastAnswered;
  }

  /** Whether nothing has taken a place since it did. */
  boolean isLast(Flight flight) {
    return ahead.contains(flight) && ahead.stream().allMatch(f -> f.number() <= flight.number());
  }

  /** When the gateway last answered a command that had a place. */
  long answeredAt() {
    return answeredAt;
  }

  RoundTrip roundTrip() {
    return roundTrip;
  }

  /** How long so many commands will take at the present pace. */
  long timeFor(int commands, long now) {
    long stalled = ahead.isEmpty() ? 0 : now - ahead.iterator().next().sentAt();
    return (long) (commands * (double) Math.max(roundTrip.average(), stalled) / (int) size);
  }

  private boolean showsQueue(long delay, long lag, int load) {
    long queueing = delay - unloadedDelay;
    return queueing > MAX_QUEUEING + unloadedDelay / 2
        || queueing * load > MAX_QUEUED * (delay + lag);
  }

  private void widen(long now) {
    if (now - carefulUntil >= 0) {
      // What a round trip adds arrives in one clump, before its delay can be seen.
      size = Math.min(MAX, size + Math.min(1, MAX_QUEUED / size));
    } else if (loss < HEAVY_LOSS / 3
        && now - steppedAt >= Math.max(MIN_STEP, 2 * roundTrip.limit())) {
      steppedAt = now;
      size = Math.min(MAX, size + Math.max(1, size / 8));
    }
  }
}
