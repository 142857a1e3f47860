package org.isupgw.media.builtin;

import java.util.Arrays;
import org.isupgw.media.G711;

/** Fills gaps in speech by repeating its last pitch period, which fades if the gap goes on. */
final class Concealer {
  // In samples: voices from 200 Hz down to 67 Hz. Anything higher has a multiple in this range.
  private static final int SHORTEST_PERIOD = 40;
  private static final int LONGEST_PERIOD = 120;
  private static final int COMPARED = 80;
  private static final int FADE_FROM = Audio.samples(20);
  private static final int SILENT_FROM = Audio.samples(60);
  private static final int MASK = 255;

  private final byte[] history = new byte[MASK + 1];
  private int end;
  private int gap = SILENT_FROM;
  private int period = SHORTEST_PERIOD;

  Concealer() {
    Arrays.fill(history, G711.IDLE);
  }

  /** Replaces the samples that are marked as missing, and remembers the others. */
  void fill(byte[] block, boolean[] missing) {
    for (int i = 0; i < block.length; i++) {
      if (missing[i]) {
        block[i] = invent();
      } else {
        gap = 0;
        history[end++ & MASK] = block[i];
      }
    }
  }

  private byte invent() {
    if (gap == 0) {
      period = pitchPeriod();
    }
    byte repeated = gap == SILENT_FROM ? G711.IDLE : history[(end - period) & MASK];
    history[end++ & MASK] = repeated;
    if (gap == SILENT_FROM || ++gap <= FADE_FROM) {
      return repeated;
    }
    float gain = (float) (SILENT_FROM - gap) / (SILENT_FROM - FADE_FROM);
    return G711.A_LAW.encode((int) (gain * Audio.linear(repeated)));
  }

  /** The lag at which the latest samples differ least from those before. */
  private int pitchPeriod() {
    int best = SHORTEST_PERIOD;
    float least = Float.MAX_VALUE;
    for (int lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; lag++) {
      float difference = 0;
      for (int back = 1; back <= COMPARED && difference < least; back++) {
        difference += Math.abs(sample(back) - sample(back + lag));
      }
      if (difference < least) {
        least = difference;
        best = lag;
      }
    }
    return best;
  }

  private float sample(int back) {
    return Audio.linear(history[(end - back) & MASK]);
  }
}
