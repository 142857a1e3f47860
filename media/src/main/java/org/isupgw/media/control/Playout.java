package org.isupgw.media.control;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.isupgw.media.MediaConnection;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sdp.Key;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one connection has yet to play, and the times of what its gateway does not report.
 * Keys go one to a request, each when the last has sounded, since a request cancels those before it
 * (RFC 3435 2.1.7, RFC 3525 7.1.11).
 */
public final class Playout {
  /** An announcement whose end cannot be reported counts as played after this. */
  public static final Duration UNTOLD_ANNOUNCEMENT = Duration.ofSeconds(15);

  /** A key up to this long is the plain signal that every gateway has, with its own length. */
  private static final Duration BRIEF = Duration.ofMillis(400);

  private static final Duration BETWEEN_KEYS = Duration.ofMillis(60);
  private static final Duration BEFORE_LISTENING_AGAIN = Duration.ofSeconds(2);
  private static final int MAX_TRIES = 3;

  private final Queue<Key> keys = new ArrayDeque<>(0);
  private final Runnable proceed;
  private final Timer sounding;
  private final Timer signalEnd;
  private final Timer deafness;
  private int tries;
  private boolean stopped;

  Playout(Scheduler clock, Runnable proceed) {
    this.proceed = proceed;
    sounding = new Timer(clock);
    signalEnd = new Timer(clock);
    deafness = new Timer(clock);
  }

  public static boolean isLong(Key key) {
    return key.length().compareTo(BRIEF) > 0;
  }

  /** False if too many wait. */
  boolean add(Key key) {
    return keys.size() < MediaConnection.MAX_KEYS && keys.add(key);
  }

  /** While it does, no other signals are to be asked for. */
  public boolean keySounds() {
    return sounding.isRunning();
  }

  /** It stays the next until it is played or dropped. */
  public @Nullable Key nextKey() {
    return keys.peek();
  }

  /** The gateway has begun the key, as a brief signal or for its whole length. */
  public void keyPlayed(Key key, boolean whole) {
    dropKey();
    Duration length = whole || !isLong(key) ? key.length() : BRIEF;
    start(sounding, Collections.max(List.of(length, Key.USUAL)).plus(BETWEEN_KEYS), () -> {});
  }

  /** A key that is refused for a passing reason is tried again. */
  public void keyRefused(boolean forGood) {
    if (forGood || ++tries == MAX_TRIES) {
      dropKey();
    } else {
      start(sounding, Key.USUAL, () -> {});
    }
  }

  public void dropKey() {
    keys.poll();
    tries = 0;
  }

  /** Takes the place of the event that would tell the end of the latest signal. */
  public void awaitSignalEnd(Duration length, Runnable ended) {
    start(signalEnd, length, ended);
  }

  public void listenAgainSoon(Runnable retry) {
    start(deafness, BEFORE_LISTENING_AGAIN, retry);
  }

  void stop() {
    stopped = true;
    keys.clear();
    sounding.stop();
    signalEnd.stop();
    deafness.stop();
  }

  private void start(Timer timer, Duration delay, Runnable first) {
    if (!stopped) {
      timer.start(
          delay,
          () -> {
            first.run();
            proceed.run();
          });
    }
  }
}
