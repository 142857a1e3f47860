package org.isupgw.media.builtin;

import org.isupgw.media.G711;

/** Sends the continuity check tone, 2010 Hz at -12 dBm0, and listens for its return. */
final class CheckTone implements Attachment {
  private static final double STEP = Audio.step(2010);
  private static final double PEAK = Audio.peak(-12);

  /** Holds a whole number of periods. */
  private static final byte[] CYCLE = cycle(800);

  /** 10 ms, which takes in a tone that is some 30 Hz off. */
  private static final int BLOCK = 80;

  private static final int BLOCKS_TO_RECOGNISE = 4;

  private final Runnable heard;
  private int sent;
  private int inBlock;
  private int goodBlocks;
  private double energy;
  private double last;
  private double beforeLast;

  /** {@code heard} runs once, on the media thread. */
  CheckTone(Runnable heard) {
    this.heard = heard;
  }

  @Override
  public void exchange(int samples, Scratch scratch) {
    for (int i = 0; i < samples; i++) {
      if (goodBlocks < BLOCKS_TO_RECOGNISE) {
        listen(G711.A_LAW.decode(scratch.samples[i]));
      }
      scratch.samples[i] = CYCLE[sent];
      sent = (sent + 1) % CYCLE.length;
    }
  }

  /** Goertzel's filter. The tone must be most of what is heard, and within 6 dB of what we send. */
  private void listen(int sample) {
    double coefficient = 2 * Math.cos(STEP);
    double next = sample + coefficient * last - beforeLast;
    beforeLast = last;
    last = next;
    energy += (double) sample * sample;
    if (++inBlock < BLOCK) {
      return;
    }
    double inTone =
        (last * last + beforeLast * beforeLast - coefficient * last * beforeLast) * 2 / BLOCK;
    double gain = energy / (PEAK * PEAK / 2 * BLOCK);
    goodBlocks = inTone > 0.7 * energy && gain > 0.25 && gain < 4 ? goodBlocks + 1 : 0;
    inBlock = 0;
    energy = last = beforeLast = 0;
    if (goodBlocks == BLOCKS_TO_RECOGNISE) {
      heard.run();
    }
  }

  private static byte[] cycle(int length) {
    byte[] samples = new byte[length];
    for (int i = 0; i < length; i++) {
      samples[i] = G711.A_LAW.encode((int) (PEAK * Math.sin(STEP * i)));
    }
    return samples;
  }
}
