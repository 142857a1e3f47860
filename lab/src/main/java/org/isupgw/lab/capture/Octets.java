package org.isupgw.lab.capture;

import java.nio.ByteBuffer;

/** Small operations on buffers that the layers share. */
final class Octets {
  private Octets() {}

  /** A length rounded up to whole 32-bit words. */
  static int padded(int length) {
    return (length + 3) & ~3;
  }

  static int octet(ByteBuffer buffer, int at) {
    return buffer.get(at) & 0xFF;
  }

  static ByteBuffer from(ByteBuffer buffer, int at) {
    return buffer.slice(at, buffer.limit() - at);
  }

  static byte[] copy(ByteBuffer buffer) {
    byte[] octets = new byte[buffer.limit()];
    buffer.get(0, octets);
    return octets;
  }
}
