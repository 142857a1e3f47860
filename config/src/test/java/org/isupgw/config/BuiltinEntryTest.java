package org.isupgw.config;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.isupgw.config.MediaGatewayConfig.Builtin;
import org.isupgw.config.MediaGatewayConfig.Tones;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuiltinEntryTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final int PCM = 1;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"49, DE", "+36, HU", "43, ITU"})
  void tonesFollowTheCountry(String code, Tones tones) throws ConfigException {
    Config config = ConfigLoader.load(Samples.BARE.replace("Code: 49", "Code: " + code), folder);
    assertThat(((Builtin) config.mediaGateways().get(0)).tones()).isEqualTo(tones);
  }

  @Test
  void takesItsKeys() throws ConfigException {
    Builtin builtin = load("tones: hu, holdOff: 5s, rtp: {latching: true, timeout: off}");
    assertThat(builtin.tones()).isEqualTo(Tones.HU);
    assertThat(builtin.holdOff()).hasSeconds(5);
    assertThat(builtin.rtp().latching()).isTrue();
    assertThat(builtin.rtp().timeout()).isEqualTo(Duration.ZERO);
  }

  @ParameterizedTest
  @CsvSource({
    "'rtp: {timeout: 0}', 'use at least 1s, or off'",
    "tones: fr, itu",
    "announcements: nowhere, there is no folder"
  })
  void refuses(String keys, String message) {
    assertThatThrownBy(() -> load(keys)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "8000, 1, 16",
    "8000, 1, 8",
    "11025, 1, 16",
    "16000, 2, 16",
    "44100, 2, 16",
    "48000, 1, 24"
  })
  void pcmBecomesTheSameSineAt8KilohertzWithoutWhatIsAboveTheBand(int rate, int channels, int bits)
      throws Exception {
    ByteBuffer data = ByteBuffer.allocate(rate * channels * bits / 8);
    for (int i = 0; i < rate * channels; i++) {
      double angle = 2 * Math.PI * Math.floorDiv(i, channels) / rate;
      double above = rate > 8000 ? Math.sin(5000 * angle) : 0;
      int sample = (int) (65_536 * 10_000 * (Math.sin(1000 * angle) + above));
      for (int shift = 32 - bits; shift < 32; shift += 8) {
        data.put((byte) ((sample >> shift) + (bits == 8 ? 128 : 0)));
      }
    }
    write("Closed.WAV", PCM, rate, channels, bits, data.array());
    short[] samples = load("announcements: .").announcements().get("Closed");
    assertThat(samples).hasSize(8000);
    for (int i = 50; i < 7950; i++) {
      assertThat(samples[i] - 10_000 * Math.sin(Math.PI * i / 4)).isBetween(-300.0, 300.0);
    }
  }

  @Test
  void bothLawsAreDecodedAndOtherFilesLeftAlone() throws Exception {
    write("a.wav", 6, 8000, 1, 8, new byte[] {(byte) 0xD5, 0x2A});
    write("mu.wav", 7, 8000, 1, 8, new byte[] {(byte) 0xFF, 0x00});
    Files.writeString(folder.resolve("._a.wav"), "not audio");
    Files.writeString(folder.resolve("notes.txt"), "not audio");
    Builtin builtin = load("announcements: .");
    assertThat(builtin.announcements()).containsOnlyKeys("a", "mu");
    assertThat(builtin.announcements().get("a")).containsExactly(8, -32_256);
    assertThat(builtin.announcements().get("mu")).containsExactly(0, -32_124);
  }

  @Test
  void everyUnusableFileIsNamed() throws IOException {
    Files.writeString(folder.resolve("text.wav"), "not audio");
    write("empty.wav", PCM, 8000, 1, 16, new byte[0]);
    write("long.wav", 6, 8000, 1, 8, new byte[121 * 8000]);
    write("surround.wav", PCM, 8000, 6, 16, new byte[120]);
    assertThatThrownBy(() -> load("announcements: ."))
        .hasMessageContainingAll(
            ":5: mediaGateways[0].announcements: ",
            "text.wav is not a WAV file",
            "empty.wav holds no audio",
            "long.wav lasts more than 120 seconds",
            "surround.wav has 6 channels");
  }

  @Test
  void aDamagedHeaderIsReadOrRefused() throws IOException {
    Random random = new Random(711);
    Path file = folder.resolve("a.wav");
    int refused = 0;
    for (int round = 0; round < 60 * EFFORT; round++) {
      write("a.wav", random.nextBoolean() ? PCM : 6, 16_000, 2, 8, new byte[64]);
      byte[] octets = Files.readAllBytes(file);
      octets[random.nextInt(44)] = (byte) (random.nextBoolean() ? 0 : random.nextInt());
      try {
        assertThat(WavFile.read(Files.write(file, octets), new Inputs(file, KeptTables.NONE)))
            .isNotEmpty();
      } catch (BadValue e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10 * EFFORT, 50 * EFFORT);
  }

  private Builtin load(String keys) throws ConfigException {
    String yaml = Samples.BARE + "mediaGateways: [{name: tdm, " + keys + "}]";
    return (Builtin) ConfigLoader.load(yaml, folder).mediaGateways().get(0);
  }

  private void write(String name, int tag, int rate, int channels, int bits, byte[] data)
      throws IOException {
    ByteBuffer wav = ByteBuffer.allocate(44 + data.length).order(ByteOrder.LITTLE_ENDIAN);
    wav.put("RIFF".getBytes(US_ASCII)).putInt(36 + data.length);
    wav.put("WAVEfmt ".getBytes(US_ASCII)).putInt(16).putShort((short) tag);
    wav.putShort((short) channels).putInt(rate).putInt(rate * channels * bits / 8);
    wav.putShort((short) (channels * bits / 8)).putShort((short) bits);
    wav.put("data".getBytes(US_ASCII)).putInt(data.length).put(data);
    Files.write(folder.resolve(name), wav.array());
  }
}
