package org.isupgw.media.builtin;

import java.util.Arrays;
import org.isupgw.media.G711;

/**
 * Turns packets that come unevenly into an even stream of 8 kHz frames. Packets are placed by the
 * position of their first frame, so their size and order do not matter, and a lost one leaves idle
 * code. Positions wrap around like RTP timestamps.
 *
 * <p>When it runs dry it waits rather than moves on, so a sender that was held up loses nothing.
 * The delay that this, or a faster clock at the sender, builds up is cut back later.
 */
final class JitterBuffer {
  /** In frames: about a second. */
  static final int CAPACITY = 8192;

  /** Delay is cut back once it has gone unused for this many frames. */
  static final int REVIEW = 16_000;

  /** Unused delay of up to 20 ms is not worth the click of cutting it. */
  private static final int SLACK = 160;

  private final int width;
  private final int delay;
  private final byte[] ring;
  private final boolean[] arrived = new boolean[CAPACITY];
  private boolean started;
  private int next;
  private int end;
  private int sinceReview;
  private int leastDepth;

  /** Takes the octets in a frame, and the frames to hold back. */
  JitterBuffer(int width, int delay) {
    this.width = width;
    this.delay = delay;
    ring = new byte[CAPACITY * width];
  }

  /** Forgets all, as the positions that follow have nothing to do with those before. */
  void reset() {
    started = false;
  }

  /** Stores frames from the start of the array; false if they came too late to be played. */
  boolean put(int position, byte[] octets, int frames) {
    int ahead = position - next;
    if (!started || ahead <= -CAPACITY || ahead > CAPACITY - frames) {
      Arrays.fill(ring, G711.IDLE);
      Arrays.fill(arrived, false);
      startAt(position);
    } else if (ahead < 0) {
      return false;
    } else if (next == end) {
      startAt(position);
    }
    int first = beforeWrap(position, frames);
    System.arraycopy(octets, 0, ring, index(position), first * width);
    System.arraycopy(octets, first * width, ring, 0, (frames - first) * width);
    mark(position, frames, true);
    if (position + frames - end > 0) {
      end = position + frames;
    }
    return true;
  }

  /** That of the next frame to be taken. */
  int position() {
    return next;
  }

  /** Moves the next frames to the start of the array, with idle code for those it marks missing. */
  void take(byte[] octets, int frames, boolean[] missing) {
    int held = started ? Math.min(frames, end - next) : 0;
    for (int i = 0; i < frames; i++) {
      missing[i] = i >= held || !arrived[(next + i) & (CAPACITY - 1)];
    }
    int first = beforeWrap(next, held);
    System.arraycopy(ring, index(next), octets, 0, first * width);
    System.arraycopy(ring, 0, octets, first * width, (held - first) * width);
    Arrays.fill(octets, held * width, frames * width, G711.IDLE);
    discard(held);
    review(held);
  }

  private void startAt(int position) {
    started = true;
    next = position - delay;
    end = position;
    beginReview();
  }

  private void review(int played) {
    leastDepth = Math.min(leastDepth, end - next);
    sinceReview += played;
    if (sinceReview >= REVIEW) {
      if (leastDepth > delay + SLACK) {
        discard(leastDepth - delay);
      }
      beginReview();
    }
  }

  private void beginReview() {
    sinceReview = 0;
    leastDepth = CAPACITY;
  }

  private void discard(int frames) {
    int first = beforeWrap(next, frames);
    Arrays.fill(ring, index(next), index(next) + first * width, G711.IDLE);
    Arrays.fill(ring, 0, (frames - first) * width, G711.IDLE);
    mark(next, frames, false);
    next += frames;
  }

  private void mark(int position, int frames, boolean present) {
    int from = position & (CAPACITY - 1);
    int first = beforeWrap(position, frames);
    Arrays.fill(arrived, from, from + first, present);
    Arrays.fill(arrived, 0, frames - first, present);
  }

  private int index(int position) {
    return (position & (CAPACITY - 1)) * width;
  }

  private static int beforeWrap(int position, int frames) {
    return Math.min(frames, CAPACITY - (position & (CAPACITY - 1)));
  }
}
