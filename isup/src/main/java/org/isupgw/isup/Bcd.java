package org.isupgw.isup;

/** Address signals, two to an octet with the first in the low half (Q.767 C.3.7). */
final class Bcd {
  private static final String SIGNALS = "0123456789ABCDEF";

  private Bcd() {}

  static void check(String signals) {
    for (int i = 0; i < signals.length(); i++) {
      if (SIGNALS.indexOf(signals.charAt(i)) < 0) {
        throw new IllegalArgumentException(
            "address signals are 0-9 and A-F, and signal " + (i + 1) + " is not");
      }
    }
  }

  static boolean isOdd(String signals) {
    return signals.length() % 2 == 1;
  }

  static String read(Octets octets, int from, boolean odd) {
    char[] signals = new char[Math.max(0, 2 * (octets.length() - from) - (odd ? 1 : 0))];
    for (int i = 0; i < signals.length; i++) {
      signals[i] = SIGNALS.charAt((octets.get(from + i / 2) >> (4 * (i % 2))) & 0xF);
    }
    return new String(signals);
  }

  static Octets write(String signals) {
    byte[] bytes = new byte[(signals.length() + 1) / 2];
    for (int i = 0; i < signals.length(); i++) {
      bytes[i / 2] |= (byte) (SIGNALS.indexOf(signals.charAt(i)) << (4 * (i % 2)));
    }
    return Octets.wrap(bytes);
  }
}
