package org.isupgw.lab.media;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.isupgw.media.G711;

/**
 * DTMF by sines and plain Fourier sums, sharing nothing with the gateway's generator or detector.
 */
public final class Keys {
  /** In the order of their event codes. */
  static final String ALL = "0123456789*#ABCD";

  private static final int[] LOW = {
    941, 697, 697, 697, 770, 770, 770, 852, 852, 852, 941, 941, 697, 770, 852, 941
  };
  private static final int[] HIGH = {
    1336, 1209, 1336, 1477, 1209, 1336, 1477, 1209, 1336, 1477, 1209, 1477, 1633, 1633, 1633, 1633
  };
  private static final int WINDOW = 128;

  private Keys() {}

  /** A pause and a tone for each key; the times are in milliseconds. */
  public static byte[] dial(String keys, int pause, int tone) {
    return dial(keys, pause, tone, -13, -13, 0);
  }

  static byte[] dial(
      String keys, int pause, int tone, double lowDbm0, double highDbm0, double percentOff) {
    int period = 8 * (pause + tone) + 3;
    byte[] octets = new byte[keys.length() * period + 8000];
    Arrays.fill(octets, G711.IDLE);
    for (int k = 0; k < keys.length(); k++) {
      int key = ALL.indexOf(keys.charAt(k));
      for (int i = 0; i < 8 * tone; i++) {
        double angle = Math.PI * i / 4000 * (1 + percentOff / 100);
        double sum =
            Math.pow(10, lowDbm0 / 20) * Math.sin(LOW[key] * angle)
                + Math.pow(10, highDbm0 / 20) * Math.sin(HIGH[key] * angle);
        octets[k * period + 8 * pause + i] = G711.A_LAW.encode((int) (22_826 * sum));
      }
    }
    return octets;
  }

  /** An eager receiver: about 15 ms of a key count, and any break makes two of it. */
  public static String heardIn(byte[] octets) {
    StringBuilder keys = new StringBuilder();
    int last = -1;
    for (int from = 0; from + WINDOW <= octets.length; from += 40) {
      int key = keyAt(octets, from);
      if (key >= 0 && key != last) {
        keys.append(ALL.charAt(key));
      }
      last = key;
    }
    return keys.toString();
  }

  private static int keyAt(byte[] octets, int from) {
    double[] samples =
        IntStream.range(from, from + WINDOW)
            .mapToDouble(i -> G711.A_LAW.decode(octets[i]))
            .toArray();
    double energy = Arrays.stream(samples).map(sample -> sample * sample).sum();
    if (energy < 1e6) {
      return -1;
    }
    double[] found =
        IntStream.range(0, 16)
            .mapToDouble(k -> energyAt(samples, LOW[k]) + energyAt(samples, HIGH[k]))
            .toArray();
    int best =
        IntStream.range(0, 16).boxed().max(Comparator.comparing(k -> found[k])).orElseThrow();
    return found[best] > 0.85 * energy ? best : -1;
  }

  private static double energyAt(double[] samples, int hertz) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < samples.length; i++) {
      real += samples[i] * Math.cos(Math.PI * hertz * i / 4000);
      imaginary += samples[i] * Math.sin(Math.PI * hertz * i / 4000);
    }
    return 2 * (real * real + imaginary * imaginary) / samples.length;
  }
}
