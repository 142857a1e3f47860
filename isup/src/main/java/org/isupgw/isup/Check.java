package org.isupgw.isup;

/** Checks of the arguments that callers pass to the codec. */
final class Check {
  private Check() {}

  static int range(String what, int value, int max) {
    if (value < 0 || value > max) {
      throw new IllegalArgumentException(what + " must be 0 to " + max + ", not " + value);
    }
    return value;
  }
}
