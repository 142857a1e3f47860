package org.isupgw.media.builtin;

import java.nio.ByteBuffer;

/** Reads and writes the header of RFC 3550 5.1 in place. */
final class RtpHeader {
  static final int LENGTH = 12;

  private static final int VERSION_2 = 0x80;
  private static final int PADDING = 0x20;
  private static final int EXTENSION = 0x10;
  private static final int MARKER = 0x80;

  private RtpHeader() {}

  static boolean isPresent(ByteBuffer packet) {
    return packet.limit() >= LENGTH && (packet.get(0) & 0xC0) == VERSION_2;
  }

  /** Narrows the buffer to the payload; false if the packet is not RTP. */
  static boolean seekPayload(ByteBuffer packet) {
    if (!isPresent(packet)) {
      return false;
    }
    int flags = packet.get(0);
    int start = LENGTH + 4 * (flags & 0x0F);
    int end = packet.limit();
    if ((flags & EXTENSION) != 0) {
      if (start + 4 > end) {
        return false;
      }
      start += 4 + 4 * packet.getChar(start + 2);
    }
    if ((flags & PADDING) != 0) {
      end -= packet.get(end - 1) & 0xFF;
    }
    if (start > end) {
      return false;
    }
    packet.limit(end).position(start);
    return true;
  }

  static int payloadType(ByteBuffer packet) {
    return packet.get(1) & 0x7F;
  }

  static int sequence(ByteBuffer packet) {
    return packet.getChar(2);
  }

  static int timestamp(ByteBuffer packet) {
    return packet.getInt(4);
  }

  static int ssrc(ByteBuffer packet) {
    return packet.getInt(8);
  }

  static void write(
      ByteBuffer packet, boolean marker, int payloadType, int sequence, int timestamp, int ssrc) {
    packet.put((byte) VERSION_2).put((byte) ((marker ? MARKER : 0) | payloadType));
    packet.putShort((short) sequence).putInt(timestamp).putInt(ssrc);
  }
}
