package org.isupgw.config;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;

/** Reads a WAV file as telephone audio: mono, linear, 8 kHz. */
final class WavFile {
  static final int RATE = 8000;

  private static final int HIGHEST_RATE = 48_000;
  private static final int MOST_SECONDS = 120;
  private static final String MEND = "save it as G.711 or PCM, mono or stereo, at 8 to 48 kHz";

  /** The low-pass filter: its edge in Hz, and how far it reaches each way, in samples at 8 kHz. */
  private static final double EDGE = 3700;

  private static final int REACH = 32;
  private static final int STEPS_PER_SAMPLE = 512;
  private static final float[] FILTER = filter();

  private WavFile() {}

  /** The problem of a refusal reads on from the file's name. */
  static short[] read(Path file, Inputs inputs) throws BadValue {
    try (InputStream in = new BufferedInputStream(inputs.open(file))) {
      if (!AudioSystem.getAudioFileFormat(in).getType().equals(AudioFileFormat.Type.WAVE)) {
        throw new BadValue("is not a WAV file", MEND);
      }
      return decode(AudioSystem.getAudioInputStream(in));
    } catch (UnsupportedAudioFileException | IllegalArgumentException | ArithmeticException e) {
      throw new BadValue("is not a WAV file of a known kind", MEND);
    } catch (IOException e) {
      throw new BadValue("cannot be read: " + e.getMessage(), "check the file and its permissions");
    }
  }

  private static short[] decode(AudioInputStream stream) throws IOException, BadValue {
    int rate = Math.round(stream.getFormat().getSampleRate());
    int channels = stream.getFormat().getChannels();
    if (rate < RATE || rate > HIGHEST_RATE || channels < 1 || channels > 2) {
      throw new BadValue("has " + channels + " channels at " + rate + " Hz", MEND);
    }
    if (stream.getFormat().getSampleSizeInBits() > Long.SIZE) {
      throw new BadValue("has samples of more than 64 bits", MEND);
    }
    int most = MOST_SECONDS * rate * channels * Short.BYTES;
    byte[] octets;
    try (AudioInputStream linear =
        AudioSystem.getAudioInputStream(new AudioFormat(rate, 16, channels, true, false), stream)) {
      octets = linear.readNBytes(most + channels * Short.BYTES);
    }
    if (octets.length > most) {
      throw new BadValue("lasts more than " + MOST_SECONDS + " seconds", "shorten it");
    }
    short[] mono =
        mix(ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer(), channels);
    if (mono.length == 0) {
      throw new BadValue("holds no audio", "record it again, or remove it");
    }
    return rate == RATE ? mono : resample(mono, rate);
  }

  private static short[] mix(ShortBuffer samples, int channels) {
    short[] mono = new short[samples.remaining() / channels];
    for (int i = 0; i < mono.length; i++) {
      mono[i] = channels == 1 ? samples.get() : (short) ((samples.get() + samples.get()) / 2);
    }
    return mono;
  }

  /** Done here since the JDK's converter lets what is above 4 kHz fold back into the band. */
  private static short[] resample(short[] samples, int rate) {
    double ratio = (double) rate / RATE;
    double stepsPerInput = STEPS_PER_SAMPLE / ratio;
    short[] result = new short[(int) Math.ceil(samples.length / ratio)];
    for (int i = 0; i < result.length; i++) {
      double centre = i * ratio;
      int last = (int) Math.min(samples.length - 1, centre + REACH * ratio);
      double sum = 0;
      for (int j = (int) Math.max(0, Math.ceil(centre - REACH * ratio)); j <= last; j++) {
        sum += samples[j] * FILTER[(int) (Math.abs(j - centre) * stepsPerInput + 0.5)];
      }
      result[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sum / ratio));
    }
    return result;
  }

  /** One half of a sinc under a Hann window. */
  private static float[] filter() {
    float[] filter = new float[REACH * STEPS_PER_SAMPLE + 1];
    double band = 2 * EDGE / RATE;
    filter[0] = (float) band;
    for (int i = 1; i < filter.length; i++) {
      double x = Math.PI * i / STEPS_PER_SAMPLE;
      filter[i] = (float) (Math.sin(band * x) / x * (1 + Math.cos(x / REACH)) / 2);
    }
    return filter;
  }
}
