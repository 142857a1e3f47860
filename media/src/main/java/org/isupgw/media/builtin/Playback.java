package org.isupgw.media.builtin;

import org.isupgw.media.G711;
import org.jspecify.annotations.Nullable;

/** A tone or an announcement on its way into one timeslot. Played by the media thread. */
final class Playback {
  private final byte[] octets;
  private final @Nullable Runnable ended;
  private int position;

  private Playback(byte[] octets, @Nullable Runnable ended) {
    this.octets = octets;
    this.ended = ended;
  }

  static Playback repeating(byte[] cycle) {
    return new Playback(cycle, null);
  }

  /** {@code ended} runs once, on the media thread, when the last octet has left. */
  static Playback once(byte[] octets, Runnable ended) {
    return new Playback(octets, ended);
  }

  /** Overwrites the block, unless all has been played. */
  void play(byte[] block) {
    if (ended == null) {
      for (int i = 0; i < block.length; i++) {
        block[i] = octets[position];
        position = position + 1 == octets.length ? 0 : position + 1;
      }
    } else if (position < octets.length) {
      for (int i = 0; i < block.length; i++) {
        block[i] = position < octets.length ? octets[position++] : G711.IDLE;
      }
    } else if (position == octets.length) {
      position++;
      ended.run();
    }
  }
}
