package org.isupgw.inap.ber;

import java.io.ByteArrayOutputStream;

/**
 * The identifier and length octets of an element (X.690 8.1.2, 8.1.3).
 *
 * @param contents the index at which the contents start
 * @param length their length, or {@link #INDEFINITE}
 */
record Header(Tag tag, boolean constructed, int contents, int length) {
  static final int INDEFINITE = -1;
  static final int END_OF_CONTENTS_OCTETS = 2;

  private static final int CONSTRUCTED = 0x20;
  private static final int HIGH_TAG = 0x1F;
  private static final int MORE = 0x80;
  private static final int RESERVED_LENGTH = 0xFF;

  /** Far above any tag or length of a signalling message, and far below an overflow. */
  private static final int LARGEST = 1 << 21;

  /** Reads the header at an index. Whether the contents are all there is not checked. */
  static Header read(byte[] bytes, int from, int limit) throws BerException {
    int at = from;
    int first = octet(bytes, at++, limit);
    if ((first & ~CONSTRUCTED) == 0) {
      throw new BerException("an end of contents stands where an element should");
    }
    int number = first & HIGH_TAG;
    if (number == HIGH_TAG) {
      number = 0;
      int next;
      do {
        next = octet(bytes, at++, limit);
        number = bounded(number << 7 | (next & ~MORE), "a tag number");
      } while ((next & MORE) != 0);
    }
    Tag tag = new Tag(first >> 6, number);
    boolean constructed = (first & CONSTRUCTED) != 0;
    int form = octet(bytes, at++, limit);
    if (form < MORE) {
      return new Header(tag, constructed, at, form);
    }
    if (form == RESERVED_LENGTH || (form == MORE && !constructed)) {
      throw new BerException(tag + " has a form of length that it may not have");
    }
    int length = 0;
    for (int left = form & ~MORE; left > 0; left--) {
      length = bounded(length << 8 | octet(bytes, at++, limit), "a length");
    }
    return new Header(tag, constructed, at, form == MORE ? INDEFINITE : length);
  }

  /** The index after the contents; with an indefinite length, that of the end-of-contents mark. */
  int endOfContents(byte[] bytes, int limit) throws BerException {
    if (length != INDEFINITE) {
      if (length > limit - contents) {
        throw new BerException(tag + " is longer than what holds it");
      }
      return contents + length;
    }
    // Counts instead of recursing, so that no depth of input can use up the stack.
    int open = 1;
    int at = contents;
    while (true) {
      if (octet(bytes, at, limit) == 0 && octet(bytes, at + 1, limit) == 0) {
        if (--open == 0) {
          return at;
        }
        at += END_OF_CONTENTS_OCTETS;
      } else {
        Header inner = read(bytes, at, limit);
        open += inner.length == INDEFINITE ? 1 : 0;
        at = inner.length == INDEFINITE ? inner.contents : inner.endOfContents(bytes, limit);
      }
    }
  }

  /** Writes a header with the shortest definite length. */
  static void write(ByteArrayOutputStream out, Tag tag, boolean constructed, int length) {
    int first = tag.tagClass() << 6 | (constructed ? CONSTRUCTED : 0);
    out.write(first | Math.min(tag.number(), HIGH_TAG));
    if (tag.number() >= HIGH_TAG) {
      writeBase128(out, tag.number());
    }
    if (length < MORE) {
      out.write(length);
      return;
    }
    int octets = (Integer.SIZE - Integer.numberOfLeadingZeros(length) + 7) / 8;
    out.write(MORE | octets);
    for (int i = octets - 1; i >= 0; i--) {
      out.write(length >> (8 * i));
    }
  }

  static void writeBase128(ByteArrayOutputStream out, long value) {
    for (int i = (Long.SIZE - Long.numberOfLeadingZeros(value) - 1) / 7; i > 0; i--) {
      out.write(MORE | (int) (value >> (7 * i)));
    }
    out.write((int) value & ~MORE);
  }

  private static int octet(byte[] bytes, int at, int limit) throws BerException {
    if (at >= limit) {
      throw new BerException("the octets end inside an element");
    }
    return bytes[at] & 0xFF;
  }

  private static int bounded(int value, String what) throws BerException {
    if (value > LARGEST) {
      throw new BerException(what + " is too large");
    }
    return value;
  }
}
