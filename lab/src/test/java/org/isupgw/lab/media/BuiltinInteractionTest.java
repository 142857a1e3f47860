package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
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
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.builtin.TonePlan;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Digits, announcements that follow one another, and resources, over real RTP. */
class BuiltinInteractionTest extends RigTest {
  private static final String ENDED = "announcement ended";

  @ParameterizedTest
  @EnumSource(names = {"SENDRECV", "INACTIVE"})
  void theKeysOfATimeslotAreToldWhileTheyAreWanted(Direction direction) {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    line.exchangeSays = Keys.dial("1*55#D9", 50, 50);
    rig.run(150);
    MediaSettings settings =
        direction == INACTIVE
            ? new MediaSettings(INACTIVE, List.of(PCMA), null)
            : line.settings(direction);
    line.connection.modify(settings.withSignal(Signal.Tone.BUSY).withDigits(true));
    rig.run(500);
    line.connection.modify(settings);
    rig.run(200);
    assertThat(line.digits).hasToString("*55#D");
  }

  @Test
  void aResourcePlaysEachTurnWholeOnceTheFarEndIsKnown() throws IOException {
    byte[] sound = new byte[8 * 100];
    new Random(1).nextBytes(sound);
    restart(false, 0, TonePlan.ITU, Map.of("pin", Rig.linear(sound, 0, 100)));
    Line line = rig.resource(PCMA);
    line.connection.modify(new MediaSettings(SENDRECV, List.of(PCMA), null).withSignal(turn(0)));
    rig.run(200);
    assertThat(rig.news).isEmpty();
    for (int turn = 0; turn < 2; turn++) {
      line.connection.modify(line.settings(SENDRECV).withSignal(turn(turn)));
      rig.run(200);
    }
    assertThat(rig.news).containsExactly(ENDED, ENDED);
    String heard = new String(line.phoneHeard(), ISO_8859_1);
    String whole = new String(sound, ISO_8859_1);
    assertThat(heard.length() - heard.replace(whole, "").length()).isEqualTo(2 * sound.length);
  }

  @Test
  void anEndThatIsOvertakenByAnotherSignalIsNotTold() {
    Line line = rig.resource(PCMA);
    line.connection.modify(line.settings(SENDRECV).withSignal(turn(0)));
    line.connection.modify(line.settings(SENDRECV).withSignal(Signal.Tone.RINGING));
    rig.run(300);
    assertThat(rig.news).isEmpty();
    assertThat(measure(line.phoneHeard(), 50, 250).is(425, -10)).isTrue();
    line.connection.close();
    long sent = rig.counter("rtpSent");
    rig.run(100);
    assertThat(rig.counter("rtpSent")).isEqualTo(sent);
  }

  @Test
  void aResourceHearsTonesInTheAudioAndSendsNoneBack() {
    Line line = listening();
    line.phoneSays = Keys.dial(Keys.ALL, 45, 45);
    rig.run(1600);
    assertThat(line.digits).hasToString(Keys.ALL);
    assertThat(Keys.heardIn(Arrays.copyOf(line.phoneHeard(), 4000))).isEmpty();
    assertThat(line.packets(TELEPHONE_EVENT)).isEmpty();
  }

  @Test
  void aResourceHearsEachEventOnceThoughItsToneIsInTheAudioToo() {
    Line line = listening();
    line.phoneSays = Keys.dial("77#", 100, 100);
    for (int key = 0; key < 3; key++) {
      int event = key < 2 ? 7 : 11;
      rig.run(100);
      for (int duration = 20; duration <= 100; duration += 20) {
        rig.run(20);
        line.sendEvent(event, 200 * key + 100, duration, duration == 100);
      }
      line.sendEvent(event, 200 * key + 100, 100, true);
      line.sendEvent(event, 200 * key + 100, 100, true);
    }
    rig.run(300);
    assertThat(line.digits).hasToString("77#");
    assertThat(rig.counter("digitsReceived")).isEqualTo(3);
  }

  private Line listening() {
    Line line = rig.resource(PCMA, TELEPHONE_EVENT);
    line.connection.modify(line.settings(SENDRECV).withDigits(true));
    return line;
  }

  private static Signal turn(int turn) {
    return new Signal.Announcement("pin", turn);
  }
}
