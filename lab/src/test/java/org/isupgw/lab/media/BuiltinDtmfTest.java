package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sdp.Codec.CLEARMODE;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.isupgw.lab.media.Rig.Line;
import org.isupgw.media.G711;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuiltinDtmfTest extends RigTest {
  private static final String DIALLED = Keys.ALL + "DD11";

  @ParameterizedTest
  @CsvSource({
    "100, -10, -10, 0",
    "40, -13, -13, 0",
    "40, -30, -30, 0",
    "50, -8, -16, 0",
    "50, -14, -10, 0",
    "50, -13, -13, 1.5",
    "50, -13, -13, -1.5"
  })
  void everyKeyOfTheExchangeBecomesOneEventAndLeavesTheAudio(
      int millis, int low, int high, double off) {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.exchangeSays = Keys.dial(DIALLED, millis + 1, millis, low, high, off);
    rig.run(20 * (2 * millis + 2) + 200);
    assertThat(events(line)).isEqualTo(DIALLED);
    assertThat(Keys.heardIn(line.phoneHeard())).isEmpty();
    List<ByteBuffer> ends =
        line.packets(TELEPHONE_EVENT).stream().filter(p -> p.get(13) < 0).toList();
    double level = 10 * Math.log10(Math.pow(10, low / 10.0) + Math.pow(10, high / 10.0));
    assertThat(ends).hasSize(3 * DIALLED.length());
    assertThat(ends).allMatch(end -> Math.abs(end.getChar(14) / 8 - millis) <= 20);
    assertThat(ends).allMatch(end -> Math.abs((end.get(13) & 0x3F) + level) <= 1.5);
  }

  @ParameterizedTest
  @CsvSource({
    "20, -13, -13, 0",
    "60, -13, -13, 3.5",
    "60, -13, -13, -3.5",
    "60, -50, -50, 0",
    "60, -10, -25, 0"
  })
  void whatIsTooShortOffFrequencyOrWeakIsNoKey(int millis, int low, int high, double off) {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.exchangeSays = Keys.dial(Keys.ALL, 51, millis, low, high, off);
    rig.run(2000);
    assertThat(events(line)).isEmpty();
    assertThat(line.phoneHeard().length).isGreaterThan(8 * 1950);
  }

  @Test
  void buzzesOfManyPitchesAreNoKeyAndLoseNothing() {
    Random random = new Random(4733);
    byte[] voice = new byte[80_000];
    for (int from = 0; from < voice.length; from += 800) {
      double pitch = 90 + 200 * random.nextDouble();
      double[] weights = random.doubles(12).toArray();
      for (int i = from; i < from + 800; i++) {
        double sum = 0;
        for (int harmonic = 1; harmonic <= 12; harmonic++) {
          sum += 2000 * weights[harmonic - 1] * Math.sin(Math.PI * pitch * harmonic * i / 4000);
        }
        voice[i] = G711.A_LAW.encode((int) sum);
      }
    }
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.exchangeSays = voice;
    rig.run(10_100);
    assertThat(events(line)).isEmpty();
    assertThat(Arrays.copyOfRange(line.phoneHeard(), 160, 160 + voice.length)).isEqualTo(voice);
  }

  @Test
  void aLongKeyWithABreakIsOneEventInTwoSegments() {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.exchangeSays = Keys.dial("5", 100, 9000);
    Arrays.fill(line.exchangeSays, 4040, 4120, G711.IDLE);
    rig.run(9300);
    List<ByteBuffer> packets = line.packets(TELEPHONE_EVENT);
    ByteBuffer last = packets.get(packets.size() - 1);
    assertThat(events(line)).isEqualTo("5");
    assertThat(last.getInt(4) - packets.get(0).getInt(4)).isEqualTo(0xFFFF);
    assertThat(0xFFFF + last.getChar(14)).isEqualTo(72_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keysStayInTheAudioOnClearmodeAndWhereEventsAreNotAgreed(boolean clear) {
    Line line = clear ? rig.call(1, CLEARMODE, TELEPHONE_EVENT) : rig.call(1, PCMA);
    line.exchangeSays = Keys.dial(Keys.ALL, 50, 50);
    line.sendEvent(1, 0, 100, true);
    rig.run(1800);
    assertThat(events(line)).isEmpty();
    assertThat(Keys.heardIn(line.phoneHeard())).isEqualTo(Keys.ALL);
    assertThat(line.exchangeHeard()).containsOnly(G711.IDLE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyEventOfThePhoneBecomesOneTone(boolean alsoInTheAudio) {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.phoneSays = alsoInTheAudio ? Keys.dial(DIALLED, 120, 80) : new byte[0];
    for (int k = 0; k < DIALLED.length(); k++) {
      int event = Keys.ALL.indexOf(DIALLED.charAt(k));
      rig.run(120);
      for (int held = 20; held <= 80; held += 20) {
        rig.run(20);
        line.sendEvent(event, 200 * k + 120, held, held == 80);
      }
      line.sendEvent(event, 200 * k + 120, 80, true);
      line.sendEvent(event, 200 * k + 120, 60, false);
      line.sendEvent(
          Keys.ALL.indexOf(DIALLED.charAt(Math.max(0, k - 1))),
          200 * Math.max(0, k - 1) + 120,
          80,
          true);
    }
    rig.run(400);
    assertThat(Keys.heardIn(line.exchangeHeard())).isEqualTo(DIALLED);
    assertThat(measure(line.exchangeHeard(), 170, 220).level()).isBetween(-10.5, -9.5);
  }

  @Test
  void eventsThatComeAllAtOnceAreSpacedAndOneWithoutAnEndStops() {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    for (int k = 0; k < 4; k++) {
      line.sendEvent(7, 100 * k, 0, k < 3);
    }
    rig.run(1000);
    assertThat(Keys.heardIn(line.exchangeHeard())).isEqualTo("7777");
    assertThat(measure(line.exchangeHeard(), 700, 1000)).matches(Tone::isSilence);
  }

  @Test
  void aBurstOfSignalledKeysIsPlayedInOrderOverATone() {
    Line line = rig.call(1, PCMA);
    line.connection.modify(line.settings(Direction.RECVONLY).withSignal(Signal.Tone.RINGING));
    DIALLED.chars().forEach(key -> assertThat(line.connection.press(Key.of((char) key))).isTrue());
    rig.run(220 * DIALLED.length() + 100);
    assertThat(Keys.heardIn(line.exchangeHeard())).isEqualTo(DIALLED);
  }

  @Test
  void aSignalledKeyLastsItsTimeAndTooManyAreRefused() {
    Line line = rig.call(1, PCMA);
    line.connection.press(new Key(5, Duration.ofMillis(700)));
    rig.run(1000);
    assertThat(measure(line.exchangeHeard(), 650, 700).level()).isBetween(-10.5, -9.5);
    assertThat(measure(line.exchangeHeard(), 760, 1000)).matches(Tone::isSilence);
    for (int i = 0; i < MediaConnection.MAX_KEYS; i++) {
      assertThat(line.connection.press(Key.of('1'))).isTrue();
    }
    assertThat(line.connection.press(Key.of('1'))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKeyThatIsBothSignalledAndAnEventSoundsOnce(boolean signalledFirst) {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    for (int k = 0; k < 3; k++) {
      if (signalledFirst) {
        line.connection.press(Key.of('7'));
      }
      rig.run(100);
      line.sendEvent(7, 400 * k, 80, true);
      rig.run(100);
      if (!signalledFirst) {
        line.connection.press(Key.of('7'));
      }
      rig.run(200);
    }
    rig.run(1000);
    assertThat(Keys.heardIn(line.exchangeHeard())).isEqualTo("777");
  }

  @Test
  void aRelayedKeyIsReportedAndIsNeitherAnEventNorInTheAudio() {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    MediaSettings usual = line.settings(Direction.SENDRECV);
    Media far = usual.remote().withCodecs(List.of(PCMA));
    line.connection.modify(
        new MediaSettings(Direction.SENDRECV, usual.codecs(), far, true, null, false, true, true));
    line.exchangeSays = Keys.dial(DIALLED, 61, 60);
    rig.run(121 * DIALLED.length() + 40);
    assertThat(line.digits).hasToString(DIALLED);
    assertThat(events(line)).isEmpty();
    assertThat(Keys.heardIn(line.phoneHeard())).isEmpty();
  }

  /** The keys of the packets with the marker bit. */
  private static String events(Line line) {
    return line.packets(TELEPHONE_EVENT).stream()
        .filter(packet -> packet.get(1) < 0)
        .map(packet -> String.valueOf(Keys.ALL.charAt(packet.get(12))))
        .collect(Collectors.joining());
  }
}
