package org.isupgw.media.builtin;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isupgw.media.G711;

/** The packets of one CESoPSN basic NxDS0 service (RFC 5086 4 and 5.2), both ways. No I/O. */
final class Pseudowire {
  private static final int CONTROL_WORD = 4;

  /** A packet that is shorter than this states its length (4.3). */
  private static final int SHORT_PACKET = 64;

  // The first octet of the control word, and the code points of L and M in it (table 1).
  private static final int R_BIT = 0x04;
  private static final int NORMAL = 0x00;
  private static final int REMOTE_DEFECT = 0x02;
  private static final int DATA_INVALID = 0x08;
  private static final int FRAGMENT_BITS = 0xC0;

  /** In frames: 20 ms. */
  private static final int DELAY = 160;

  private final int frames;
  private final int payloadLength;
  private final JitterBuffer incoming;
  private int sentSequence;
  private int receivedFlags;

  /** The last sequence number received, extended beyond its 16 bits. */
  private int receivedSequence;

  Pseudowire(int timeslots, int frames, int firstSequence) {
    this.frames = frames;
    payloadLength = timeslots * frames;
    incoming = new JitterBuffer(timeslots, Math.max(DELAY, 2 * frames));
    sentSequence = firstSequence;
  }

  /** Whether a datagram is as long as those of this pseudowire, and from a working E1. */
  boolean fits(ByteBuffer packet) {
    int start = RtpHeader.isPresent(packet) ? RtpHeader.LENGTH : 0;
    int length = packet.limit() - start;
    if (length < CONTROL_WORD || (packet.get(start) & DATA_INVALID) != 0) {
      return false;
    }
    int stated = packet.get(start + 1) & ~FRAGMENT_BITS & 0xFF;
    return (stated == 0 ? length : stated) == CONTROL_WORD + payloadLength;
  }

  /** Takes in a datagram and says what became of it. The array is working space. */
  Counter accept(ByteBuffer packet, byte[] payload) {
    // A control word starts with four zero bits, so an RTP header ahead of it is plain to see.
    int start = RtpHeader.isPresent(packet) ? RtpHeader.LENGTH : 0;
    int length = packet.limit() - start - CONTROL_WORD;
    if (length < 0 || (packet.get(start + 1) & FRAGMENT_BITS) != 0) {
      return Counter.MALFORMED;
    }
    int codePoint = packet.get(start) & 0xFF & ~R_BIT;
    boolean padded = length > payloadLength && packet.limit() <= SHORT_PACKET + start;
    boolean whole = length == payloadLength || (padded && packet.get(start + 1) != 0);
    if (codePoint == DATA_INVALID) {
      Arrays.fill(payload, 0, payloadLength, G711.IDLE);
    } else if ((codePoint == NORMAL || codePoint == REMOTE_DEFECT) && whole) {
      packet.get(start + CONTROL_WORD, payload, 0, payloadLength);
    } else {
      return Counter.MALFORMED;
    }
    receivedFlags = packet.get(start);
    receivedSequence += (short) (packet.getShort(start + 2) - receivedSequence);
    boolean inTime = incoming.put(receivedSequence * frames, payload, frames);
    return inTime ? Counter.SPAN_RECEIVED : Counter.SPAN_LATE;
  }

  /** Whether the last good packet had the L bit: the E1 behind the far end has failed. */
  boolean trunkFailed() {
    return (receivedFlags & DATA_INVALID) != 0;
  }

  /** Whether the last good packet said that ours, or the E1 toward the exchange, do not arrive. */
  boolean remoteAlarm() {
    return (receivedFlags & (R_BIT | REMOTE_DEFECT)) != 0;
  }

  /** Gives the next packet's worth of received frames. */
  void take(byte[] payload, boolean[] missing) {
    incoming.take(payload, frames, missing);
  }

  /** Makes the next packet, ready to be sent. */
  ByteBuffer write(ByteBuffer packet, byte[] payload, boolean packetLoss) {
    int length = CONTROL_WORD + payloadLength;
    packet
        .clear()
        .put((byte) (packetLoss ? R_BIT : NORMAL))
        .put((byte) (length < SHORT_PACKET ? length : 0));
    return packet.putShort((short) sentSequence++).put(payload, 0, payloadLength).flip();
  }
}
