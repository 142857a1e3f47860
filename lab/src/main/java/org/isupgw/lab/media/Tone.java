package org.isupgw.lab.media;

import java.util.Arrays;
import java.util.Locale;
import org.isupgw.media.G711;

/**
 * What a stretch of 8 kHz audio measures as.
 *
 * @param frequency of its strongest sine, in Hz
 * @param level of all of it, in dBm0
 * @param purity the share of its power that is in that sine, from 0 to 1
 */
public record Tone(double frequency, double level, double purity) {
  public static final Tone NOTHING = new Tone(0, Double.NEGATIVE_INFINITY, 0);

  static final int RATE = 8000;

  /** The peak of a sine of 0 dBm0: A-law is full at +3.14 dBm0. */
  private static final double PEAK = 32_768 * Math.pow(10, -3.14 / 20);

  /** Phase is fitted for each 50 ms anew, so that one slip does not spoil the rest. */
  private static final int BLOCK = 400;

  private static final int COARSE_STEP = 10;
  private static final double FINE_STEP = 0.25;

  /** One second of a sine, which can be repeated without a click. */
  public static byte[] sine(G711 law, int frequency, double level) {
    double peak = PEAK * Math.pow(10, level / 20);
    byte[] octets = new byte[RATE];
    for (int i = 0; i < octets.length; i++) {
      octets[i] = law.encode((int) Math.round(peak * Math.sin(2 * Math.PI * frequency * i / RATE)));
    }
    return octets;
  }

  /** Measures linear samples; fewer than 50 ms of them are {@link #NOTHING}. */
  public static Tone measure(short[] audio) {
    short[] samples = Arrays.copyOf(audio, audio.length - audio.length % BLOCK);
    double energy = 0;
    for (short sample : samples) {
      energy += (double) sample * sample;
    }
    if (energy == 0) {
      return NOTHING;
    }
    double rough = strongest(samples, 50, 3950, COARSE_STEP);
    double frequency = strongest(samples, rough - COARSE_STEP, rough + COARSE_STEP, FINE_STEP);
    double level = 10 * Math.log10(energy / samples.length / (PEAK * PEAK / 2));
    return new Tone(frequency, level, Math.min(1, energyAt(samples, frequency) / energy));
  }

  /** Whether this is that tone: within 5 Hz and 1 dB, and at least 95% pure. */
  public boolean is(int wantedFrequency, double wantedLevel) {
    return Math.abs(frequency - wantedFrequency) <= 5
        && Math.abs(level - wantedLevel) <= 1
        && purity >= 0.95;
  }

  /** Whether the level is below -60 dBm0, as that of idle code is. */
  public boolean isSilence() {
    return level < -60;
  }

  @Override
  public String toString() {
    return isSilence()
        ? "silence"
        : String.format(
            Locale.ROOT, "%.0f Hz at %.1f dBm0, %.1f%% pure", frequency, level, 100 * purity);
  }

  private static double strongest(short[] samples, double from, double to, double step) {
    double best = from;
    double most = -1;
    for (int i = 0; from + i * step <= to; i++) {
      double energy = energyAt(samples, from + i * step);
      if (energy > most) {
        most = energy;
        best = from + i * step;
      }
    }
    return best;
  }

  /** Goertzel's recurrence, block by block. */
  private static double energyAt(short[] samples, double frequency) {
    double factor = 2 * Math.cos(2 * Math.PI * frequency / RATE);
    double energy = 0;
    for (int start = 0; start < samples.length; start += BLOCK) {
      double last = 0;
      double beforeLast = 0;
      for (int i = start; i < start + BLOCK; i++) {
        double next = samples[i] + factor * last - beforeLast;
        beforeLast = last;
        last = next;
      }
      energy += 2 * (last * last + beforeLast * beforeLast - factor * last * beforeLast) / BLOCK;
    }
    return energy;
  }
}
