package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isupgw.media.G711;
import org.isupgw.media.KeyTwins;

/** Turns telephone-events into tones, by the second algorithm of RFC 4733 2.5.2.2. */
final class DtmfPlayer {
  static final int END_BIT = 0x80;
  static final int LONGEST_SEGMENT = 0xFFFF;

  private static final int PAYLOAD = 4;
  private static final int QUEUE = 32;

  /** The least that a tone, and the pause after it, last. */
  private static final int SHORTEST = Audio.samples(50);

  /** A tone is cut to this if others wait, or false durations could shut out speech for minutes. */
  private static final int LONGEST_IN_QUEUE = Audio.samples(200);

  /** A tone whose end was lost stops after this long without news. */
  private static final int PATIENCE = Audio.samples(250);

  /** A timestamp further back than this is no straggler: the sender has started anew. */
  private static final int MEMORY = Audio.samples(10_000);

  /** How far a sender's audio may still hold the tone after its event has ended. */
  private static final int TAIL = Audio.samples(40);

  private static final class Digit {
    int event;
    int volume;
    int start;
    int segment;
    int length;
    int played;
    boolean ended;
  }

  final KeyTwins twins = new KeyTwins();

  private final Digit[] queue = new Digit[QUEUE];
  private final Digit twin = new Digit();
  private Digit latest;
  private boolean known;
  private boolean covering;
  private int head;
  private int waiting;
  private int pause;
  private int sinceNews;

  DtmfPlayer() {
    Arrays.setAll(queue, i -> new Digit());
    latest = queue[0];
  }

  /** The timestamps that follow have nothing to do with those before. */
  void newSource() {
    known = false;
    covering = false;
  }

  /** Takes the payload at the buffer's position, and says what became of it. */
  Counter accept(int timestamp, ByteBuffer payload, long now) {
    if (payload.remaining() < PAYLOAD) {
      return Counter.MALFORMED;
    }
    int event = payload.get() & 0xFF;
    int flags = payload.get();
    int duration = payload.getChar();
    int age = latest.segment - timestamp;
    if (event >= Keypad.KEYS) {
      return Counter.RTP_IGNORED;
    }
    if (known && age > 0 && age < MEMORY) {
      return Counter.RTP_RECEIVED;
    }
    // 2.5.2.3: a long event goes on in a new segment.
    boolean goesOn = age == -LONGEST_SEGMENT && event == latest.event && !latest.ended;
    boolean fresh = !known || (age != 0 && !goesOn);
    if (fresh && !begin(event, flags & 0x3F, timestamp, now)) {
      return Counter.RTP_IGNORED;
    }
    latest.segment = timestamp;
    latest.length = Math.max(latest.length, timestamp - latest.start + duration);
    latest.ended |= (flags & END_BIT) != 0;
    twins.held(event, now);
    sinceNews = 0;
    covering = true;
    return fresh ? Counter.DIGITS_RECEIVED : Counter.RTP_RECEIVED;
  }

  /**
   * Overwrites a block of received audio with the tone that is due. Some senders leave the tone in
   * the audio too, which is played later than the event; that is silenced, or it would count twice.
   *
   * @param position the timestamp of the block
   * @param held whether another tone sounds, so that ours must wait
   * @return the event whose tone it is, or {@link DtmfDetector#NONE}
   */
  int play(byte[] block, int position, boolean held) {
    int ahead = latest.start + latest.length + TAIL - position;
    covering &= ahead > 0 && ahead < latest.length + JitterBuffer.CAPACITY;
    if (pause == 0 && waiting > 0 && !held) {
      Digit due = queue[head];
      sound(due, block);
      return due.event;
    }
    if (pause > 0 || covering) {
      pause = Math.max(0, pause - BLOCK);
      Arrays.fill(block, G711.IDLE);
    }
    return DtmfDetector.NONE;
  }

  boolean isBusy() {
    return waiting > 0 || pause > 0;
  }

  private boolean begin(int event, int volume, int timestamp, long now) {
    if (waiting == QUEUE) {
      return false;
    }
    known = true;
    // One that has come by signalling is followed, and not played.
    boolean first = twins.isFirst(event, KeyTwins.Way.RTP, now);
    latest = first ? queue[(head + waiting++) % QUEUE] : twin;
    latest.event = event;
    latest.volume = volume;
    latest.start = timestamp;
    latest.length = 0;
    latest.played = 0;
    latest.ended = false;
    return true;
  }

  private void sound(Digit digit, byte[] block) {
    // Many senders just put 0 as the volume.
    Keypad.sound(digit.event, Math.max(digit.volume, 4), digit.played, block);
    digit.played += block.length;
    sinceNews += BLOCK;
    boolean over = digit.ended || waiting > 1 || sinceNews > PATIENCE;
    int length = waiting > 1 ? Math.min(digit.length, LONGEST_IN_QUEUE) : digit.length;
    if (over && digit.played >= Math.max(SHORTEST, length)) {
      head = (head + 1) % QUEUE;
      waiting--;
      pause = SHORTEST;
    }
  }
}
