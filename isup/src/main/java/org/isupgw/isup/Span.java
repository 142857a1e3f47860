package org.isupgw.isup;

/**
 * Adjacent bits of a parameter: {@code width} of them, the lowest at {@code shift} in octet {@code
 * index}.
 */
record Span(int index, int shift, int width) {
  /**
   * Bits by the standards' letters, highest first: A is bit 1 of octet 1, I is bit 1 of octet 2.
   */
  static Span letters(String letters) {
    int low = letters.charAt(letters.length() - 1) - 'A';
    return new Span(low / 8, low % 8, letters.charAt(0) - 'A' - low + 1);
  }

  /** Bits as the figures number them: octets from 1, bits from 8 down to 1. */
  static Span bits(int octet, int high, int low) {
    return new Span(octet - 1, low - 1, high - low + 1);
  }

  /** Whole octets, the most significant first. */
  static Span octets(int first, int last) {
    return new Span(last - 1, 0, 8 * (last - first + 1));
  }

  int max() {
    return (1 << width) - 1;
  }

  boolean isIn(Octets octets) {
    return index < octets.length();
  }

  /** Bits that the content is too short to hold read as 0. */
  int read(Octets octets) {
    if (!isIn(octets)) {
      return 0;
    }
    int value = 0;
    for (int i = index - (width - 1) / 8; i <= index; i++) {
      value = value << 8 | octets.get(i);
    }
    return value >> shift & max();
  }

  Octets write(Octets octets, int number) {
    byte[] bytes = new byte[Math.max(octets.length(), index + 1)];
    octets.copyTo(bytes, 0);
    int value = number << shift;
    for (int i = index, mask = max() << shift; mask != 0; i--, mask >>= 8, value >>= 8) {
      bytes[i] = (byte) ((bytes[i] & ~mask) | (value & mask));
    }
    return Octets.wrap(bytes);
  }
}
