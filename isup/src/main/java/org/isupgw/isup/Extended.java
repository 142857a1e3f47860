package org.isupgw.isup;

/**
 * A number in 7 bits, or in 14 if the extension bit announces a second octet, which holds the high
 * ones.
 */
final class Extended {
  static final int MAX = 0x3FFF;

  private Extended() {}

  /** The index after the number that starts here, or -1 if it is cut short or too long. */
  static int end(Octets octets, int start) {
    int end = octets.endOfGroup(start);
    return end - start > 2 ? -1 : end;
  }

  static int read(Octets octets, int start) {
    int first = octets.get(start);
    return first >= 0x80 ? first & 0x7F : first | (octets.get(start + 1) & 0x7F) << 7;
  }

  static Octets write(int number) {
    return number < 0x80 ? Octets.of(0x80 | number) : Octets.of(number & 0x7F, 0x80 | number >> 7);
  }
}
