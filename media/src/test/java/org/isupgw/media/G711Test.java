package org.isupgw.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioFormat.Encoding;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against the JDK's own implementation in javax.sound. */
class G711Test {
  private static final AudioFormat LINEAR = new AudioFormat(8000, 16, 1, true, true);

  @ParameterizedTest
  @EnumSource
  void decodesEveryOctetAsTheJdkDoes(G711 law) throws IOException {
    ByteBuffer expected = ByteBuffer.wrap(convert(allOctets(), format(law), LINEAR));
    for (byte octet : allOctets()) {
      assertThat(law.decode(octet)).as("octet %02x", octet).isEqualTo(expected.getShort());
    }
  }

  @ParameterizedTest
  @EnumSource
  void encodesPositiveSamplesAsTheJdkDoesAndNegativeOnesAsTheirMirror(G711 law) throws IOException {
    // The JDK is no guide to the rest: its mu-law overflows above 32635, and its A-law has the
    // negative decision values off by 8.
    ByteBuffer samples = ByteBuffer.allocate(2 * (Short.MAX_VALUE + 1));
    for (int sample = 0; samples.hasRemaining(); sample++) {
      samples.putShort((short) Math.min(sample, 32_635));
    }
    byte[] expected = convert(samples.array(), LINEAR, format(law));
    for (int sample = 0; sample <= Short.MAX_VALUE; sample++) {
      assertThat(law.encode(sample)).isEqualTo(expected[sample]);
      int mirror = law == G711.A_LAW ? ~sample : -sample;
      assertThat(law.decode(law.encode(mirror))).isEqualTo((short) -law.decode(expected[sample]));
    }
  }

  @ParameterizedTest
  @EnumSource
  void convertsToTheOtherLawWithinHalfAStep(G711 law) {
    G711 other = law == G711.A_LAW ? G711.MU_LAW : G711.A_LAW;
    byte[] table = law.tableTo(other);
    for (byte octet : allOctets()) {
      int error = other.decode(table[octet & 0xFF]) - law.decode(octet);
      assertThat(Math.abs(error)).isLessThanOrEqualTo(8 + Math.abs(law.decode(octet)) / 32);
    }
    assertThat(law.tableTo(law)).isEqualTo(allOctets());
  }

  private static byte[] allOctets() {
    byte[] octets = new byte[256];
    for (int i = 0; i < octets.length; i++) {
      octets[i] = (byte) i;
    }
    return octets;
  }

  private static AudioFormat format(G711 law) {
    Encoding encoding = law == G711.A_LAW ? Encoding.ALAW : Encoding.ULAW;
    return new AudioFormat(encoding, 8000, 8, 1, 1, 8000, false);
  }

  private static byte[] convert(byte[] audio, AudioFormat from, AudioFormat to) throws IOException {
    AudioInputStream source =
        new AudioInputStream(
            new ByteArrayInputStream(audio), from, audio.length / from.getFrameSize());
    try (AudioInputStream converted = AudioSystem.getAudioInputStream(to, source)) {
      return converted.readAllBytes();
    }
  }
}
