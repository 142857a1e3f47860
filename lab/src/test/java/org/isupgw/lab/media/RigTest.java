package org.isupgw.lab.media;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.isupgw.media.G711;
import org.isupgw.media.builtin.BuiltinSettings.Options;
import org.isupgw.media.builtin.TonePlan;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a {@link Rig}. */
abstract class RigTest {
  Rig rig;

  @BeforeEach
  void start() throws IOException {
    rig = new Rig(Options.DEFAULT);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  void restart(
      boolean latching, int timeoutSeconds, TonePlan tones, Map<String, short[]> announcements)
      throws IOException {
    rig.close();
    Duration timeout = Duration.ofSeconds(timeoutSeconds);
    rig = new Rig(new Options(latching, timeout, Options.DEFAULT.holdOff(), tones, announcements));
  }

  static byte[] sine(int hertz) {
    return Tone.sine(G711.A_LAW, hertz, -10);
  }

  static Tone measure(byte[] octets, int fromMillis, int toMillis) {
    return Tone.measure(Rig.linear(octets, fromMillis, toMillis));
  }
}
