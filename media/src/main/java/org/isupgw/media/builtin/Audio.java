package org.isupgw.media.builtin;

import org.isupgw.media.G711;

/** The measures of a timeslot's audio. */
final class Audio {
  static final int RATE = 8000;
  static final long SAMPLE_NANOS = 125_000;

  /** The samples that a connection deals with at a time: 10 ms. */
  static final int BLOCK = 80;

  /** The peak of a sine at 0 dBm0; full scale is +3.14 dBm0 in A-law. */
  private static final double PEAK = 32768 * Math.pow(10, -3.14 / 20);

  private static final float[] LINEAR = new float[256];

  static {
    for (int octet = 0; octet < LINEAR.length; octet++) {
      LINEAR[octet] = G711.A_LAW.decode((byte) octet);
    }
  }

  private Audio() {}

  static float linear(byte octet) {
    return LINEAR[octet & 0xFF];
  }

  static int samples(int millis) {
    return millis * (RATE / 1000);
  }

  /** The peak of a sine of that level. */
  static double peak(double dbm0) {
    return PEAK * Math.pow(10, dbm0 / 20);
  }

  static double dbm0(double meanSquare) {
    return 10 * Math.log10(meanSquare / (PEAK * PEAK / 2));
  }

  /** In radians for each sample. */
  static double step(double hertz) {
    return 2 * Math.PI * hertz / RATE;
  }
}
