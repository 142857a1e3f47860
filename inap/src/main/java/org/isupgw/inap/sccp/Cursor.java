package org.isupgw.inap.sccp;

import java.util.Arrays;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;

/** Reads a part of a message from front to back, and never past its end. */
final class Cursor {
  private final byte[] bytes;
  private final int limit;
  private int at;

  Cursor(Octets octets) {
    this(octets.toByteArray(), 0, octets.length());
  }

  private Cursor(byte[] bytes, int at, int limit) {
    this.bytes = bytes;
    this.at = at;
    this.limit = limit;
  }

  boolean hasMore() {
    return at < limit;
  }

  int octet() throws SccpException {
    if (!hasMore()) {
      throw new SccpException("the message or one of its parameters is cut short");
    }
    return bytes[at++] & 0xFF;
  }

  PointCode pointCode() throws SccpException {
    return new PointCode((octet() | octet() << 8) & PointCode.MAX);
  }

  /** Reads a pointer, and gives all that follows its target: nothing for a pointer of zero. */
  Cursor pointer() throws SccpException {
    int origin = at;
    int offset = octet();
    if (origin + offset >= limit) {
      throw new SccpException("a pointer leads out of the message");
    }
    return new Cursor(bytes, offset == 0 ? limit : origin + offset, limit);
  }

  /** Reads a length octet and that many octets. */
  Cursor parameter() throws SccpException {
    int length = octet();
    if (length > limit - at) {
      throw new SccpException("a parameter is longer than the message");
    }
    at += length;
    return new Cursor(bytes, at - length, at);
  }

  Octets rest() {
    Octets rest = Octets.copyOf(Arrays.copyOfRange(bytes, at, limit));
    at = limit;
    return rest;
  }
}
