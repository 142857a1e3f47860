package org.isupgw.media.h248;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.h248.Bench.OFFER;
import static org.isupgw.media.h248.Bench.ONE;
import static org.isupgw.media.h248.Bench.talking;

import java.util.List;
import org.isupgw.lab.media.H248Model;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A context outlives its controller, and a silence of its gateway. */
class KeptContextsTest {
  private static final MediaSettings TALKING = talking(Codec.PCMA, Direction.SENDRECV);
  private static final MediaSettings HELD = talking(Codec.PCMA, Direction.INACTIVE);
  private static final String READY = "ready audio [8, 101]";
  private static final String TWO = "e1/0/2";

  private final Bench bench = new Bench(1, true);
  private final Bench next = new Bench(2, true, bench.model);
  private MediaConnection call;

  @BeforeEach
  void connect() {
    call = bench.started().call(ONE);
    call.modify(TALKING.withSignal(Signal.Tone.RINGING));
    assertThat(bench.events()).containsExactly(READY);
  }

  @Test
  void anAdoptedContextIsSparedAndSetAnewWhileAllOthersGo() {
    bench.call(TWO);
    bench.controller.openResource(TALKING, bench);
    bench.events();
    MediaConnection adopted = adopt(HELD.withDigits(true));
    next.controller.start(next);
    assertThat(next.events()).containsExactly("up", READY);
    assertThat(names()).containsExactly(ONE, "rtp/1");
    assertThat(next.termination("rtp/1").text(Token.LOCAL_CONTROL)).contains("Inactive");
    assertThat(next.termination(ONE).text(Token.SIGNALS)).isEqualTo("Signals");
    next.observe(ONE, "dd/d7");
    adopted.modify(TALKING);
    assertThat(next.events()).containsExactly("7", READY);
    next.observe(ONE, "ctyp/dtone{dtt=V21flag}");
    adopted.modify(Bench.fax());
    assertThat(next.events()).containsExactly("fax", "ready image [t38]");
    adopted.close();
    next.pass(0);
    assertThat(names()).isEmpty();
  }

  @Test
  void oneThatIsGoneFailsAndHarmsNoContextWithItsId() {
    adopt(TALKING);
    bench.model.restart();
    bench.controller.open("other/1", OFFER, bench);
    bench.events();
    next.controller.start(next);
    assertThat(next.events()).containsExactly("up", "mg e1/0/1: Modify refused with 435 Refused");
    assertThat(names()).containsExactly("other/1", "rtp/1");
  }

  @ParameterizedTest
  @ValueSource(ints = {449, 500, 501})
  void aRefusalThatProvesNothingKeepsIt(int code) {
    adopt(TALKING);
    bench.model.refuse(command -> command.is(Token.MODIFY), code);
    next.controller.start(next);
    assertThat(next.events()).containsExactly("up", READY);
  }

  @Test
  void theRefusalOfAChangeThatWasNeverConfirmedIsNotOverlooked() {
    bench.network = message -> List.of();
    call.modify(HELD);
    adopt(HELD);
    bench.model.refuse(command -> command.is(Token.MODIFY), 449);
    next.controller.start(next);
    assertThat(next.events()).hasSize(2).last().asString().contains("Modify refused with 449");
  }

  @ParameterizedTest
  @ValueSource(strings = {"MT=DC", "MT=FL", "MT=HO", "MT=RS", "MT=RS,DL=1"})
  void itIsKeptWhileTheGatewayWantsToRegisterFirst(String method) {
    adopt(TALKING);
    bench.model.refuse(command -> true, 505);
    next.controller.start(next);
    next.pass(30_000);
    bench.model.refuse(command -> false, 0);
    next.serviceChange("ROOT", method);
    next.pass(1000);
    assertThat(next.events()).containsExactly("up", READY);
  }

  @Test
  void theVersionAgreedByTheFormerControllerIsUsedAtOnce() {
    bench.serviceChange("ROOT", "MT=DC,V=3");
    call.modify(TALKING);
    bench.events();
    adopt(TALKING);
    next.onlyVersion = 3;
    next.controller.start(next);
    assertThat(next.events()).containsExactly("up", READY);
  }

  @Test
  void oneThatIsClosedBeforeTheStartIsSubtractedAfterIt() {
    adopt(TALKING).close();
    assertThat(next.sent).isEmpty();
    next.started();
    assertThat(names()).isEmpty();
  }

  @Test
  void aDetachLeavesOnlyTheContextsOfCalls() {
    bench.controller.openResource(TALKING, bench);
    bench.controller.test(TWO, null, ControlTap.NONE);
    bench.events();
    bench.controller.detach();
    bench.controller.stop();
    bench.pass(0);
    assertThat(names()).containsExactly(ONE, "rtp/1");
  }

  @Test
  void whatPiledUpInASilenceIsCarriedOutAfterIt() {
    MediaConnection second = bench.call(TWO);
    bench.network = message -> List.of();
    call.modify(HELD);
    bench.pass(60_000);
    second.close();
    assertThat(bench.events()).containsExactly("silent no reply to audits from 127.0.0.1:2944");
    bench.network = message -> List.of(0);
    bench.pass(1000);
    assertThat(bench.events()).containsExactly("up", READY);
    assertThat(bench.termination("rtp/1").text(Token.LOCAL_CONTROL)).contains("Inactive");
    assertThat(names()).containsExactly(ONE, "rtp/1");
  }

  @Test
  void aGatewayThatLostItInASilenceFailsIt() {
    fallSilent();
    bench.model.restart();
    bench.pass(1000);
    assertThat(bench.events())
        .containsExactly("up", "mg e1/0/1: AuditValue refused with 411 Unknown context");
  }

  @ParameterizedTest
  @ValueSource(strings = {"MT=DC", "MT=FL", "MT=HO", "MT=RS"})
  void aRegistrationAfterASilenceEndsNoCallThatIsThere(String method) {
    fallSilent();
    bench.serviceChange("ROOT", method);
    bench.pass(400_000);
    assertThat(bench.events()).containsExactly("up");
    assertThat(names()).containsExactly(ONE, "rtp/1");
  }

  @Test
  void refusedAuditsKeepItOnlyAsLongAsASilenceWould() {
    bench.model.refuse(command -> true, 503);
    call.modify(HELD);
    bench.pass(299_000);
    assertThat(bench.events()).containsExactly("silent audit refused with 503 Refused");
    bench.pass(1000);
    String reason = "127.0.0.1:2944 has been out of service for 300 s";
    assertThat(bench.events()).containsExactly("down " + reason, "mg e1/0/1: " + reason);
  }

  @Test
  void aTerminationThatIsStillOutOfServiceAfterASilenceIsFoundSo() {
    bench.model.takeOut(TWO);
    bench.serviceChange("e1/*/2", "MT=FO");
    bench.serviceChange("e1/1/1", "MT=FO");
    bench.events();
    fallSilent();
    bench.pass(1000);
    assertThat(bench.events()).containsExactly("up", "down [e1/0/2, e1/1/1]", "up [e1/1/1]");
  }

  /** Whatever is sent from its end on arrives. */
  private void fallSilent() {
    bench.network = message -> List.of();
    bench.pass(20_000);
    assertThat(bench.events()).singleElement().asString().startsWith("silent");
    bench.network = message -> List.of(0);
  }

  private MediaConnection adopt(MediaSettings settings) {
    return next.controller.adopt(ONE, call.saved().orElseThrow(), settings, next);
  }

  private List<String> names() {
    return bench.model.terminations().stream().map(H248Model.Termination::name).toList();
  }
}
