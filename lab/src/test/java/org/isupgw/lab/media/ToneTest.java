package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.isupgw.media.G711;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToneTest {
  @ParameterizedTest
  @CsvSource({"A_LAW, 34212134b4a1a1b4", "MU_LAW, 1e0b0b1e9e8b8b9e"})
  void theDigitalMilliwattIsOneKilohertzAtZeroDbm0(G711 law, String period) {
    byte[] octets = HexFormat.of().parseHex(period);
    Tone tone = measure(i -> law.decode(octets[i % 8]));
    assertThat(tone.frequency()).isEqualTo(1000);
    assertThat(tone.level()).isCloseTo(0, within(0.1));
    assertThat(tone.purity()).isGreaterThan(0.999);
  }

  @ParameterizedTest
  @CsvSource({"300, -3", "425, -10", "1004, -20", "3400, -40"})
  void findsItsOwnSine(int frequency, double level) {
    byte[] octets = Tone.sine(G711.A_LAW, frequency, level);
    Tone tone = measure(i -> G711.A_LAW.decode(octets[i]));
    assertThat(tone.is(frequency, level)).as("%s", tone).isTrue();
    assertThat(tone.is(frequency + 10, level)).isFalse();
    assertThat(tone.is(frequency, level - 2)).isFalse();
  }

  @Test
  void gapsTheWrongLawNoiseAndSilenceAreNoTone() {
    byte[] octets = Tone.sine(G711.A_LAW, 440, -10);
    Random random = new Random(1);
    assertThat(measure(i -> i % 800 < 160 ? 0 : G711.A_LAW.decode(octets[i])).purity())
        .isLessThan(0.9);
    assertThat(measure(i -> G711.MU_LAW.decode(octets[i])).is(440, -10)).isFalse();
    assertThat(measure(i -> random.nextInt(8000) - 4000).purity()).isLessThan(0.1);
    assertThat(measure(i -> G711.A_LAW.decode(G711.IDLE))).hasToString("silence");
  }

  private static Tone measure(IntUnaryOperator source) {
    short[] samples = new short[2400];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) source.applyAsInt(i);
    }
    return Tone.measure(samples);
  }
}
