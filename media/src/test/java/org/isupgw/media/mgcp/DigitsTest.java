package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.READY;

import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Digits, and announcements that follow one another. */
class DigitsTest {
  private static final String KEYS = "D/[0-9#*ABCD](N,K)";
  private static final String ENDED = "announcement ended";
  private static final MediaSettings LISTEN = OFFER.withDigits(true);

  private final AgentFixture gateway = new AgentFixture(1);
  private MediaConnection connection;

  @BeforeEach
  void connect() {
    gateway.startUp();
    connection = gateway.established();
  }

  @Test
  void onlyTheFirstRequestDiscardsWhatIsInQuarantine() {
    Command first = ask(LISTEN);
    assertThat(first.parameters()).containsEntry("R", KEYS).containsEntry("Q", "discard");
    gateway.notifyOf(first, "D/1");
    Command second = gateway.accept("RQNT");
    assertThat(second.parameters()).containsEntry("R", KEYS).doesNotContainKey("Q");
    assertThat(gateway.takeEvents()).containsExactly("1");
    connection.close();
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("R", "");
    gateway.expect("DLCX");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d/a|A",
        "5, D/*,D/#|5*#",
        "D/7@A1|7",
        "D/T, D/L, G/1, D/12|''",
        "A/of(A/ann,\"a, 3, b\"), D/4|4",
        "X/y(1,2,3)|''"
      })
  void readsTheKeysAmongTheObservedEvents(String observed, String keys) {
    gateway.notifyOf(ask(LISTEN), observed);
    assertThat(String.join("", gateway.takeEvents())).isEqualTo(keys);
  }

  @Test
  void aRepeatedNotificationIsOneDigit() {
    String text =
        "NTFY 77 %s MGCP 1.0\nX: %s\nO: D/9\n".formatted(ENDPOINT, ask(LISTEN).parameter("X"));
    gateway.receive(text);
    gateway.receive(text);
    assertThat(gateway.takeEvents()).containsExactly("9");
  }

  @Test
  void aDigitThatCrossesARequestCountsWhileDigitsStayWanted() {
    Command first = ask(LISTEN);
    ask(prompt(0));
    gateway.notifyOf(first, "D/1");
    assertThat(gateway.takeEvents()).containsExactly("1");
    assertThat(gateway.sent).isEmpty();
    ask(OFFER);
    gateway.notifyOf(first, "D/2");
    assertThat(gateway.takeEvents()).isEmpty();
    ask(LISTEN);
    gateway.notifyOf(first, "D/3");
    assertThat(gateway.takeEvents()).isEmpty();
  }

  @Test
  void aDigitLeavesThePromptPlaying() {
    gateway.notifyOf(ask(prompt(0)), "D/1");
    Command again = gateway.accept("RQNT");
    assertThat(again.parameter("S")).isEqualTo("A/ann(pin)");
    gateway.notifyOf(again, "D/2, A/oc(A/ann)");
    assertThat(gateway.takeEvents()).containsExactly("1", "2", ENDED);
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "").containsEntry("R", KEYS);
  }

  @Test
  void anEndThatCrossesARequestForTheSamePromptStopsItsSecondPlaying() {
    Command first = ask(prompt(0).withDigits(false));
    ask(prompt(0));
    gateway.notifyOf(first, "A/oc(A/ann)");
    assertThat(gateway.takeEvents()).containsExactly(ENDED);
    assertThat(gateway.accept("RQNT").parameter("S")).isEmpty();
  }

  @Test
  void aNewTurnStopsTheAnnouncementFirstAndItsEndIsNotTold() {
    Command first = ask(prompt(0));
    connection.modify(prompt(1));
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "").containsEntry("R", KEYS);
    Command second = gateway.accept("RQNT");
    assertThat(second.parameter("S")).isEqualTo("A/ann(pin)");
    gateway.notifyOf(first, "A/oc(A/ann)");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    gateway.notifyOf(second, "A/oc(A/ann)");
    assertThat(gateway.takeEvents()).containsExactly(ENDED);
  }

  @Test
  void anEndThatIsOvertakenByANewTurnIsNotTold() {
    gateway.notifyOf(ask(prompt(0).withDigits(false)), "A/oc(A/ann)");
    assertThat(ask(prompt(1).withDigits(false)).parameter("S")).isEqualTo("A/ann(pin)");
  }

  @Test
  void aGatewayWithoutDigitsStillPlays() {
    connection.modify(prompt(0));
    gateway.reply(gateway.expect("RQNT"), 518, "");
    gateway.reply(gateway.expect("RQNT"), 518, "");
    assertThat(gateway.accept("RQNT").parameters())
        .containsEntry("R", "A/oc, A/of")
        .containsEntry("S", "A/ann(pin)");
    assertThat(gateway.takeEvents()).containsExactly(READY);
  }

  @Test
  void aGatewayWithoutAnnouncementsStillHearsDigits() {
    connection.modify(prompt(0));
    gateway.reply(gateway.expect("RQNT"), 518, "");
    assertThat(gateway.accept("RQNT").parameter("R")).isEqualTo(KEYS);
    gateway.reply(gateway.expect("RQNT"), 518, "");
    gateway.notifyOf(gateway.accept("RQNT"), "D/8");
    assertThat(gateway.takeEvents()).containsExactly(ENDED, READY, "8");
  }

  private static MediaSettings prompt(int turn) {
    return LISTEN.withSignal(new Signal.Announcement("pin", turn));
  }

  private Command ask(MediaSettings settings) {
    connection.modify(settings);
    Command request = gateway.accept("RQNT");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    return request;
  }
}
