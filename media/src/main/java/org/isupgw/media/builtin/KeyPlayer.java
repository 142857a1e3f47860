package org.isupgw.media.builtin;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.isupgw.media.G711;
import org.isupgw.media.KeyTwins;
import org.isupgw.media.MediaConnection;
import org.isupgw.sdp.Key;

/** Plays the keys that have come by signalling. Only {@link #add} is for the call loop. */
final class KeyPlayer {
  /** In dB below 0 dBm0. */
  private static final int VOLUME = 10;

  private static final int PAUSE = Audio.samples(60);

  private final Queue<Key> arrived = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unplayed = new AtomicInteger();
  private final Queue<Key> due = new ArrayDeque<>();
  private int played;

  /** False if too many wait. */
  boolean add(Key key) {
    if (unplayed.get() >= MediaConnection.MAX_KEYS) {
      return false;
    }
    unplayed.incrementAndGet();
    return arrived.add(key);
  }

  /** Overwrites a block with the tone or the pause that is due. A telephone-event ends first. */
  void play(byte[] block, DtmfPlayer events, long now) {
    for (Key key = arrived.poll(); key != null; key = arrived.poll()) {
      if (events.twins.isFirst(key.event(), KeyTwins.Way.SIGNALLING, now)) {
        due.add(key);
      } else {
        unplayed.decrementAndGet();
      }
    }
    Key key = due.peek();
    if (key == null || (played == 0 && events.isBusy())) {
      return;
    }
    int length = Audio.samples((int) key.length().toMillis());
    if (played < length) {
      Keypad.sound(key.event(), VOLUME, played, block);
    } else {
      Arrays.fill(block, G711.IDLE);
    }
    played += block.length;
    if (played >= length + PAUSE) {
      played = 0;
      due.remove();
      unplayed.decrementAndGet();
    }
  }

  boolean isSounding() {
    return played > 0;
  }
}
