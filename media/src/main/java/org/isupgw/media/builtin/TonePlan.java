package org.isupgw.media.builtin;

import java.io.ByteArrayOutputStream;
import org.isupgw.media.G711;
import org.isupgw.media.Signal;

/** The call progress tones of a country. Times are in milliseconds. */
public enum TonePlan {
  ITU(1000, 4000, 500, 250),
  DE(1000, 4000, 480, 240),
  HU(1250, 3750, 300, 300);

  private static final int HERTZ = 425;
  private static final double PEAK = Audio.peak(-10);

  private final int ringing;
  private final int ringingPause;
  private final int busy;
  private final int congestion;

  TonePlan(int ringing, int ringingPause, int busy, int congestion) {
    this.ringing = ringing;
    this.ringingPause = ringingPause;
    this.busy = busy;
    this.congestion = congestion;
  }

  /** One period of the cadence, in A-law. */
  byte[] cycle(Signal.Tone tone) {
    return switch (tone) {
      case RINGING -> cadence(ringing, ringingPause, HERTZ);
      case BUSY -> cadence(busy, busy, HERTZ);
      case CONGESTION -> cadence(congestion, congestion, HERTZ);
      case SPECIAL_INFORMATION -> cadence(330, 1000, 950, 1400, 1800);
    };
  }

  private static byte[] cadence(int each, int pause, int... frequencies) {
    ByteArrayOutputStream octets = new ByteArrayOutputStream();
    for (int hertz : frequencies) {
      for (int i = 0; i < Audio.samples(each); i++) {
        octets.write(G711.A_LAW.encode((int) (PEAK * Math.sin(Audio.step(hertz) * i))));
      }
    }
    for (int i = 0; i < Audio.samples(pause); i++) {
      octets.write(G711.IDLE);
    }
    return octets.toByteArray();
  }
}
