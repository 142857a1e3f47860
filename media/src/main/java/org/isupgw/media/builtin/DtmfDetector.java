package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

/**
 * Finds DTMF in a timeslot. Each block gets a cheap, coarse look; three in a row that look like the
 * same key get a close one, which speech hardly passes.
 */
final class DtmfDetector {
  static final int NONE = -1;

  /** The samples that a key has lasted when it is recognised. */
  static final int WINDOW = 3 * BLOCK;

  /** A break of 10 ms can spoil two blocks, and must not make two digits of one. */
  private static final int BLOCKS_TO_END = 3;

  /** Bounds the work that a steady sound can cause. */
  private static final int LAST_CLOSE_LOOK = 6;

  private static final double LEAST_ENERGY = Math.pow(Audio.peak(-36), 2) / 2 * BLOCK;

  /** The most that one frequency may be stronger than the other: 9 dB. */
  private static final double TWIST = 8;

  // Frequencies are tried in steps of 0.5% up to 3.5% off, and may be 2.5% off.
  private static final double STEP = 0.005;
  private static final int STEPS_TRIED = 7;
  private static final int STEPS_ALLOWED = 5;

  private static final float[] ROWS = new float[4];
  private static final float[] COLUMNS = new float[4];

  static {
    for (int i = 0; i < 4; i++) {
      ROWS[i] = coefficient(Keypad.rowHertz(Keypad.event(i, i)));
      COLUMNS[i] = coefficient(Keypad.columnHertz(Keypad.event(i, i)));
    }
  }

  private final float[] window = new float[WINDOW];
  private final float[] energies = new float[4];
  private int candidate = NONE;
  private int run;
  private int key = NONE;
  private int misses;
  private int volume;

  /** Takes the next block, and returns the event code of the key that is down, or NONE. */
  int hear(byte[] block) {
    System.arraycopy(window, BLOCK, window, 0, WINDOW - BLOCK);
    for (int i = 0; i < BLOCK; i++) {
      window[WINDOW - BLOCK + i] = Audio.linear(block[i]);
    }
    int seen = coarseLook();
    run = seen == candidate ? Math.min(run + 1, LAST_CLOSE_LOOK + 1) : 1;
    candidate = seen;
    if (key != NONE) {
      misses = seen == key ? 0 : misses + 1;
      key = misses == BLOCKS_TO_END ? NONE : key;
    } else if (seen != NONE && run * BLOCK >= WINDOW && run <= LAST_CLOSE_LOOK && closeLook(seen)) {
      key = seen;
      misses = 0;
    }
    return key;
  }

  void reset() {
    key = NONE;
    candidate = NONE;
  }

  /** Whether the latest blocks may yet turn out to be the start of a key. */
  boolean undecided() {
    return candidate != NONE && run * BLOCK <= WINDOW;
  }

  /** The samples since the key that is down was last heard. */
  int unheard() {
    return misses * BLOCK;
  }

  /** Of the key that is down, in dB below 0 dBm0. */
  int volume() {
    return volume;
  }

  private int coarseLook() {
    float energy = energy(WINDOW - BLOCK);
    if (energy < LEAST_ENERGY) {
      return NONE;
    }
    int row = strongest(ROWS);
    float inRow = energies[row];
    if (inRow < 0.04 * energy) {
      return NONE;
    }
    int column = strongest(COLUMNS);
    float inColumn = energies[column];
    boolean both = inColumn >= 0.04 * energy && inRow + inColumn >= 0.55 * energy;
    return both ? Keypad.event(row, column) : NONE;
  }

  private boolean closeLook(int event) {
    float first = energy(0);
    float second = energy(BLOCK);
    float third = energy(2 * BLOCK);
    if (Math.min(first, third) < 0.65 * second) {
      return false;
    }
    float energy = first + second + third;
    float inRow = energyNear(Keypad.rowHertz(event));
    float inColumn = energyNear(Keypad.columnHertz(event));
    volume = (int) Math.max(0, Math.round(-Audio.dbm0(energy / WINDOW)));
    return inRow + inColumn > 0.8 * energy && inRow < TWIST * inColumn && inColumn < TWIST * inRow;
  }

  /** That of the strongest sine close to the frequency; 0 if it is too far off. */
  private float energyNear(int hertz) {
    float most = 0;
    int best = 0;
    for (int steps = -STEPS_TRIED; steps <= STEPS_TRIED; steps++) {
      float factor = coefficient(hertz * (1 + steps * STEP));
      float last = 0;
      float before = 0;
      for (float sample : window) {
        float next = sample - before + factor * last;
        before = last;
        last = next;
      }
      float energy = goertzel(last, before, factor, WINDOW);
      if (energy > most) {
        most = energy;
        best = steps;
      }
    }
    return Math.abs(best) <= STEPS_ALLOWED ? most : 0;
  }

  /** Runs four filters over the latest block side by side, which takes no longer than one. */
  private int strongest(float[] factors) {
    float a1 = 0;
    float a2 = 0;
    float b1 = 0;
    float b2 = 0;
    float c1 = 0;
    float c2 = 0;
    float d1 = 0;
    float d2 = 0;
    for (int i = WINDOW - BLOCK; i < WINDOW; i += 2) {
      a2 = window[i] - a2 + factors[0] * a1;
      b2 = window[i] - b2 + factors[1] * b1;
      c2 = window[i] - c2 + factors[2] * c1;
      d2 = window[i] - d2 + factors[3] * d1;
      a1 = window[i + 1] - a1 + factors[0] * a2;
      b1 = window[i + 1] - b1 + factors[1] * b2;
      c1 = window[i + 1] - c1 + factors[2] * c2;
      d1 = window[i + 1] - d1 + factors[3] * d2;
    }
    energies[0] = goertzel(a1, a2, factors[0], BLOCK);
    energies[1] = goertzel(b1, b2, factors[1], BLOCK);
    energies[2] = goertzel(c1, c2, factors[2], BLOCK);
    energies[3] = goertzel(d1, d2, factors[3], BLOCK);
    int best = 0;
    for (int i = 1; i < energies.length; i++) {
      best = energies[i] > energies[best] ? i : best;
    }
    return best;
  }

  private float energy(int from) {
    float energy = 0;
    for (int i = from; i < from + BLOCK; i++) {
      energy += window[i] * window[i];
    }
    return energy;
  }

  /** The energy of the sine that a filter in that state has found. */
  private static float goertzel(float last, float before, float factor, int samples) {
    return (last * last + before * before - factor * last * before) * 2 / samples;
  }

  private static float coefficient(double hertz) {
    return (float) (2 * Math.cos(Audio.step(hertz)));
  }
}
