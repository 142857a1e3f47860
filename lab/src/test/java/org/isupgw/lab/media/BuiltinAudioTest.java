package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.media.BuiltinGatewayTest.E1;
import static org.isupgw.sdp.Codec.CLEARMODE;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;
import static org.isupgw.sdp.Direction.INACTIVE;
import static org.isupgw.sdp.Direction.SENDRECV;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isupgw.lab.media.Rig.Line;
import org.isupgw.media.G711;
import org.isupgw.media.Signal;
import org.isupgw.media.builtin.TonePlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuiltinAudioTest extends RigTest {
  @Test
  void aPseudoRandomPatternCrossesClearmodeUnchangedBothWays() {
    Line line = rig.call(31, CLEARMODE);
    line.phoneSays = pattern(1);
    line.exchangeSays = pattern(2);
    line.network = number -> number % 7 == 3 ? 25 : 0;
    rig.spanNetwork = number -> number % 7 == 3 ? 3 : 0;
    rig.run(2200);
    assertThat(text(line.exchangeHeard())).contains(text(line.phoneSays));
    assertThat(text(line.phoneHeard())).contains(text(line.exchangeSays));
  }

  @Test
  void whatClearmodeLosesIsIdleCodeAndTheRestKeepsItsPlace() {
    Line line = rig.call(1, CLEARMODE);
    line.phoneSays = pattern(1);
    line.exchangeSays = pattern(1);
    line.network = number -> number == 10 ? Rig.LOST : 0;
    rig.spanNetwork = number -> number == 200 ? Rig.LOST : 0;
    rig.run(2200);
    byte[] expected = pattern(1);
    Arrays.fill(expected, 1600, 1608, G711.IDLE);
    assertThat(text(line.phoneHeard())).contains(text(expected));
    Arrays.fill(expected, 1600, 1760, G711.IDLE);
    assertThat(text(line.exchangeHeard())).contains(text(expected));
  }

  @Test
  void aToneSurvivesTwoPercentLossAndReorderingBothWays() {
    Line line = rig.call(1, PCMA);
    line.phoneSays = sine(440);
    line.exchangeSays = sine(1013);
    Random random = new Random(2);
    line.network = number -> number % 50 == 25 ? Rig.LOST : random.nextInt(40);
    rig.spanNetwork = number -> number % 50 == 25 ? Rig.LOST : random.nextInt(8);
    rig.run(3300);
    // Silence in place of a lost packet would leave its 50 ms 60% pure, and 92% on the span.
    for (int from = 200; from < 3200; from += 50) {
      assertThat(measure(line.exchangeHeard(), from, from + 50))
          .matches(t -> t.is(440, -10) && t.purity() > 0.98);
      assertThat(measure(line.phoneHeard(), from, from + 50))
          .matches(t -> t.is(1013, -10) && t.purity() > 0.99);
    }
  }

  @Test
  void aLongGapFadesToSilence() {
    Line line = rig.call(1, PCMA);
    line.phoneSays = sine(440);
    line.network = number -> number < 10 ? 0 : Rig.LOST;
    rig.run(600);
    assertThat(Arrays.copyOfRange(line.exchangeHeard(), 8 * 370, 8 * 600)).containsOnly(G711.IDLE);
  }

  @Test
  void thirtyCallsOnOneSpanDoNotHearEachOther() {
    List<Line> lines =
        E1.stream().map(timeslot -> rig.call(timeslot, PCMA, TELEPHONE_EVENT)).toList();
    for (int i = 0; i < 30; i++) {
      lines.get(i).phoneSays = sine(310 + 100 * i);
      lines.get(i).exchangeSays = sine(360 + 100 * i);
    }
    rig.run(1200);
    for (Line line : lines) {
      assertThat(text(line.exchangeHeard())).contains(text(line.phoneSays));
      assertThat(text(line.phoneHeard())).contains(text(line.exchangeSays));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ITU, RINGING, 1000, 4000",
    "ITU, BUSY, 500, 500",
    "ITU, CONGESTION, 250, 250",
    "DE, BUSY, 480, 480",
    "DE, CONGESTION, 240, 240",
    "HU, RINGING, 1250, 3750",
    "HU, BUSY, 300, 300"
  })
  void aToneKeepsItsCadenceThroughAModification(TonePlan plan, Signal.Tone tone, int on, int off)
      throws IOException {
    restart(false, 0, plan, Map.of());
    Line line = rig.call(1, PCMA);
    line.phoneSays = sine(1000);
    line.connection.modify(line.settings(INACTIVE).withSignal(tone));
    rig.run(100);
    line.connection.modify(line.settings(SENDRECV).withSignal(tone));
    rig.run(on + off + 100);
    line.connection.modify(line.settings(SENDRECV));
    rig.run(200);
    byte[] heard = line.exchangeHeard();
    int again = 10 + on + off;
    for (int from : new int[] {10, 10 + on - 50, again}) {
      assertThat(measure(heard, from, from + 50)).matches(t -> t.is(425, -10));
    }
    assertThat(Arrays.copyOfRange(heard, 8 * (10 + on), 8 * again)).containsOnly(G711.IDLE);
    assertThat(measure(heard, again + 250, again + 350)).matches(t -> t.is(1000, -10));
  }

  @Test
  void theSpecialInformationToneRises() {
    Line line = rig.call(1, PCMA);
    line.connection.modify(line.settings(INACTIVE).withSignal(Signal.Tone.SPECIAL_INFORMATION));
    rig.run(2000);
    assertThat(measure(line.exchangeHeard(), 20, 320)).matches(t -> t.is(950, -10));
    assertThat(measure(line.exchangeHeard(), 350, 650)).matches(t -> t.is(1400, -10));
    assertThat(measure(line.exchangeHeard(), 680, 980)).matches(t -> t.is(1800, -10));
    assertThat(measure(line.exchangeHeard(), 1000, 2000)).matches(Tone::isSilence);
  }

  @Test
  void anAnnouncementIsPlayedWholeAndOnceAndAnUnknownOneEndsAtOnce() throws IOException {
    restart(false, 0, TonePlan.ITU, Map.of("closed", Rig.linear(pattern(1), 0, 503)));
    Line line = rig.call(1, PCMA);
    line.connection.modify(line.settings(INACTIVE).withSignal(new Signal.Announcement("closed")));
    rig.run(510);
    assertThat(rig.news).isEmpty();
    rig.run(1000);
    assertThat(rig.news).containsExactly("announcement ended");
    assertThat(text(line.exchangeHeard()))
        .containsOnlyOnce(text(Arrays.copyOf(pattern(1), 8 * 503)));
    line.connection.modify(line.settings(INACTIVE).withSignal(new Signal.Announcement("other")));
    rig.run(1);
    assertThat(rig.news).containsExactly("announcement ended", "announcement ended");
    assertThat(rig.counter("unknownAnnouncements")).isOne();
  }

  @Test
  void nothingIsAllocatedForAudioDigitsTonesLossOrRtcp() {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    Line ringing = rig.call(2, PCMA);
    ringing.connection.modify(ringing.settings(SENDRECV).withSignal(Signal.Tone.BUSY));
    line.exchangeSays = Keys.dial(Keys.ALL, 50, 50);
    line.phoneSays = sine(440);
    line.network = number -> number % 10 == 0 ? Rig.LOST : 0;
    long least = Long.MAX_VALUE;
    // The JVM allocates when it first meets a class or a string, so the best round counts.
    for (int round = 0; round < 4 && least > 0; round++) {
      rig.allocated = 0;
      long reports = rig.counter("rtcpSent");
      for (int i = 0; i < 40; i++) {
        line.sendEvent(i % 16, 8000 * round + 200 * i, 60, true);
        Rig.send(line.rtcp, BuiltinRtpTest.rtcpOf(line), BuiltinRtpTest.senderReport());
        rig.run(200);
      }
      assertThat(rig.counter("rtcpSent")).isGreaterThan(reports + 1);
      least = Math.min(least, rig.allocated);
    }
    assertThat(least).isZero();
    assertThat(rig.counter("digitsSent")).isGreaterThan(40);
    assertThat(rig.counter("digitsReceived")).isGreaterThanOrEqualTo(40);
  }

  private static byte[] pattern(int seed) {
    byte[] pattern = new byte[16_000];
    new Random(seed).nextBytes(pattern);
    return pattern;
  }

  private static String text(byte[] octets) {
    return new String(octets, ISO_8859_1);
  }
}
