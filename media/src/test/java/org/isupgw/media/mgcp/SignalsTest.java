package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.READY;

import org.isupgw.media.MediaConnection;
import org.isupgw.media.Signal;
import org.isupgw.media.Signal.Tone;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsTest {
  private static final Signal NOTICE = new Signal.Announcement("file://vacant");

  private final AgentFixture gateway = new AgentFixture(1);
  private MediaConnection connection;

  @BeforeEach
  void connect() {
    gateway.startUp();
    connection = gateway.established();
  }

  @ParameterizedTest
  @CsvSource({"RINGING, G/rt", "BUSY, T/bz", "CONGESTION, G/cg", "SPECIAL_INFORMATION, T/sit(1)"})
  void aToneLastsUntilItIsRemoved(Tone tone, String name) {
    Command request = play(tone, 200);
    assertThat(request.parameter("S")).isEqualTo(name);
    gateway.notifyOf(request, name.charAt(0) + "/oc");
    assertThat(gateway.accept("RQNT").parameter("S")).isEqualTo(name);
    assertThat(gateway.takeEvents()).isEmpty();
    assertThat(play(null, 200).parameters()).containsEntry("S", "").containsEntry("R", "");
  }

  @Test
  void aToneIsStoppedBeforeItsConnectionIsDeleted() {
    play(Tone.RINGING, 200);
    connection.close();
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
    gateway.expect("DLCX");
  }

  @ParameterizedTest
  @ValueSource(ints = {504, 513, 518, 522})
  void anUnsupportedSignalIsNotAskedForAgain(int code) {
    connection.modify(OFFER.withSignal(Tone.RINGING));
    gateway.reply(gateway.expect("RQNT"), code, "");
    gateway.reply(gateway.expect("RQNT"), code, "");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    connection.close();
    gateway.accept("DLCX");
    gateway.established().modify(OFFER.withSignal(Tone.RINGING));
    assertThat(gateway.takeEvents()).containsExactly(READY);
    assertThat(gateway.sent).isEmpty();
  }

  @Test
  void aRefusedSignalDoesNotLeaveTheOneBeforeItPlaying() {
    play(Tone.RINGING, 200);
    connection.modify(OFFER.withSignal(Tone.BUSY));
    gateway.reply(gateway.expect("RQNT"), 518, "");
    gateway.reply(gateway.expect("RQNT"), 518, "");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
    assertThat(gateway.takeEvents()).containsExactly(READY);
  }

  @Test
  void aToneThatCannotBeStoppedFailsTheConnection() {
    play(Tone.RINGING, 200);
    connection.modify(OFFER);
    gateway.reply(gateway.expect("RQNT"), 400, "");
    assertThat(gateway.takeEvents()).containsExactly("failed: RQNT refused with 400");
    gateway.expect("DLCX");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a/oc(a/ann)", "A/of(A/ann,\"no file\")"})
  void anAnnouncementIsPlayedOnce(String event) {
    Command request = play(NOTICE, 200);
    assertThat(request.parameter("S")).isEqualTo("A/ann(file://vacant)");
    gateway.notifyOf(request.with("X", "99"), event);
    assertThat(gateway.takeEvents()).isEmpty();
    gateway.notifyOf(request, event);
    gateway.notifyOf(request, event);
    assertThat(gateway.takeEvents()).containsExactly("announcement ended");
    connection.modify(OFFER.withSignal(NOTICE));
    assertThat(gateway.sent).isEmpty();
  }

  @Test
  void aMissingAnnouncementEndsAndTheNextIsTried() {
    connection.modify(OFFER.withSignal(new Signal.Announcement("missing")));
    gateway.reply(gateway.expect("RQNT"), 514, "");
    assertThat(gateway.takeEvents()).containsExactly("announcement ended", READY);
    play(NOTICE, 200);
  }

  @Test
  void aNameThatWouldBreakTheCommandIsNotSent() {
    connection.modify(OFFER.withSignal(new Signal.Announcement("a)\r\nM: loopback")));
    assertThat(gateway.takeEvents()).containsExactly("announcement ended", READY);
    assertThat(gateway.sent).isEmpty();
  }

  private Command play(Signal signal, int code) {
    connection.modify(OFFER.withSignal(signal));
    Command request = gateway.expect("RQNT");
    gateway.reply(request, code, "");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    return request;
  }
}
