package org.isupgw.media.h248;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.h248.Bench.ONE;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.lab.media.H248Model.Reach;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that are played, telephone-event, and what a refused event or signal costs. */
class KeysTest {
  private static final String READY = "ready audio [8, 101]";
  private static final MediaSettings TALKING = Bench.talking(Codec.PCMA, Direction.SENDRECV);
  private static final Media FAR = Media.audio("192.0.2.7", 5004, List.of(Codec.PCMA));
  static final MediaSettings RELAYING =
      new MediaSettings(Direction.SENDRECV, TALKING.codecs(), FAR, true, null, false, true, true);

  private final Bench bench = new Bench(1, true).started();

  private void refuse(String text, int code, Reach reach) {
    bench.model.refuse(command -> command.text().contains(text), code);
    bench.model.refuseWith(reach);
  }

  private String inForce(Token descriptor) {
    return bench.termination(ONE).text(descriptor);
  }

  @Test
  void keysGoOneAfterAnotherAndLetTheToneGoOn() {
    MediaConnection call = bench.call(ONE);
    call.modify(TALKING.withSignal(Signal.Tone.RINGING));
    "11#".chars().forEach(key -> call.press(Key.of((char) key)));
    bench.pass(150);
    assertThat(inForce(Token.SIGNALS)).isEqualTo("Signals {cg/rt {KeepActive}, dg/d1}");
    assertThat(bench.sent).filteredOn(text -> text.contains("dg/")).hasSize(1);
    bench.pass(1000);
    assertThat(bench.sent).filteredOn(text -> text.contains("dg/d1")).hasSize(2);
    assertThat(inForce(Token.SIGNALS)).endsWith("dg/do}");
  }

  @Test
  void aLongKeyIsNotCutByAChangeWhichIsReadyMeanwhile() {
    MediaConnection call = bench.call(ONE);
    call.press(new Key(5, Duration.ofSeconds(2)));
    bench.pass(0);
    call.modify(TALKING.withSignal(Signal.Tone.BUSY));
    bench.pass(1900);
    assertThat(bench.events()).containsExactly(READY);
    assertThat(inForce(Token.SIGNALS)).contains("dg/d5 {SignalType = TimeOut, Duration = 200}");
    bench.pass(300);
    assertThat(inForce(Token.SIGNALS)).isEqualTo("Signals {cg/bt}");
  }

  @ParameterizedTest
  @EnumSource
  void aGatewayWithoutLongKeysPlaysThemBriefly(Reach reach) {
    MediaConnection call = bench.call(ONE);
    refuse("Duration", 446, reach);
    call.press(new Key(5, Duration.ofSeconds(2)));
    assertThat(bench.events()).isEmpty();
    assertThat(inForce(Token.SIGNALS)).isEqualTo("Signals {dg/d5}");
  }

  @ParameterizedTest
  @CsvSource({
    "tdmc, 440, REST_OF_ACTION",
    "tdmc, 440, TRANSACTION",
    "ctyp, 440, COMMAND",
    "ctyp, 451, REST_OF_ACTION",
    "ctyp, 512, TRANSACTION",
    "dd/, 451, COMMAND",
    "dd/, 440, REST_OF_ACTION",
    "dd/, 512, TRANSACTION",
    "cg/, 452, COMMAND",
    "cg/, 513, TRANSACTION",
    "dg/, 513, COMMAND",
    "dg/, 440, TRANSACTION"
  })
  void aRefusedItemCostsNothingElse(String item, int code, Reach reach) {
    refuse(item, code, reach);
    MediaConnection call = bench.call(ONE);
    call.modify(RELAYING.withSignal(Signal.Tone.RINGING));
    call.press(Key.of('5'));
    bench.pass(1000);
    assertThat(bench.events()).containsExactly(READY);
    String all = inForce(Token.EVENTS) + inForce(Token.SIGNALS) + inForce(Token.LOCAL_CONTROL);
    assertThat(Stream.of("tdmc", "ctyp", "dd/", "cg/", "dg/").filter(any -> !all.contains(any)))
        .containsExactly(item);
  }

  @Test
  void anAnnouncementWhoseEndCannotBeToldIsPlayedAndDigitsAreHeard() {
    MediaConnection call = bench.call(ONE);
    refuse("g/sc", 451, Reach.COMMAND);
    call.modify(InteractionTest.prompt("pin", 0));
    bench.pass(14_000);
    assertThat(inForce(Token.SIGNALS)).contains("an/apf");
    bench.observe(ONE, "dd/d4");
    assertThat(bench.events()).containsExactly(READY, "4");
    bench.pass(2000);
    assertThat(bench.events()).containsExactly("announced");
  }

  @Test
  void aRefusedToneDoesNotLeaveTheOneBeforeItPlaying() {
    MediaConnection call = bench.call(ONE);
    refuse("cg/bt", 513, Reach.COMMAND);
    call.modify(TALKING.withSignal(Signal.Tone.RINGING));
    bench.pass(0);
    call.modify(TALKING.withSignal(Signal.Tone.BUSY));
    bench.pass(0);
    assertThat(inForce(Token.SIGNALS)).isEqualTo("Signals");
  }

  @ParameterizedTest
  @ValueSource(ints = {449, 515})
  void aGatewayThatRefusesTelephoneEventIsAskedWithoutUntilItRestarts(int code) {
    refuse("telephone-event", code, Reach.COMMAND);
    bench.controller.open(ONE, TALKING, bench);
    assertThat(bench.events()).containsExactly("ready audio [8]");
    refuse("nothing", code, Reach.COMMAND);
    bench.controller.open("e1/0/2", TALKING, bench);
    assertThat(bench.events()).containsExactly("ready audio [8]");
    bench.model.restart();
    bench.serviceChange("ROOT", "MT=RS");
    bench.events();
    bench.call(ONE);
  }
}
