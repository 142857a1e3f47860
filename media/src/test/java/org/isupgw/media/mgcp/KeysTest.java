package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.READY;
import static org.isupgw.media.mgcp.AgentFixture.endpoint;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that are played, telephone-event, and what a refused event or signal costs. */
class KeysTest {
  private static final String KEYS = "D/[0-9#*ABCD](N,K)";
  private static final MediaSettings RINGING = OFFER.withSignal(Signal.Tone.RINGING);
  private static final List<Codec> WITH_EVENTS = List.of(Codec.PCMA, Codec.TELEPHONE_EVENT);
  private static final Media FAR = Media.audio("192.0.2.7", 5000, List.of(Codec.PCMA));
  private static final MediaSettings RELAYING =
      new MediaSettings(Direction.SENDRECV, FAR.codecs(), FAR, true, null, false, true, true);

  private final AgentFixture gateway = new AgentFixture(1, List.of(ENDPOINT), true);
  private MediaConnection connection;
  private Command last;

  @BeforeEach
  void connect() {
    gateway.startUp();
    gateway.acceptSweeps();
    connection = gateway.established();
  }

  /** Answers for that long, and refuses what matches. Gives "R|S" of the RQNTs that it took. */
  private List<String> serve(int millis, String refused, int code) {
    List<String> taken = new ArrayList<>();
    for (int passed = 0; passed <= millis; passed += 10) {
      gateway.advance(10);
      while (!gateway.sent.isEmpty()) {
        String text = gateway.sent.remove();
        Command command = AgentFixture.command(text);
        boolean refuses = Pattern.compile(refused).matcher(text).find();
        if (!refuses && command.verb().equals("RQNT")) {
          last = command;
          taken.add(command.parameter("R") + "|" + command.parameter("S"));
        }
        gateway.reply(command, refuses ? code : 200, command.verb().equals("CRCX") ? CREATED : "");
      }
    }
    return taken;
  }

  private List<String> serve(int millis) {
    return serve(millis, "nothing", 0);
  }

  private void press(String keys) {
    keys.chars().forEach(key -> assertThat(connection.press(Key.of((char) key))).isTrue());
  }

  @Test
  void keysGoOneAfterAnotherBesideTheToneAndTheEvents() {
    connection.modify(RINGING.withDigits(true));
    serve(0);
    press("11#");
    String rest = "G/oc, " + KEYS + "|G/rt, ";
    assertThat(serve(150)).containsExactly(rest + "D/1");
    assertThat(serve(1000)).containsExactly(rest + "D/1", rest + "D/#");
  }

  @Test
  void aLongKeyIsNotCutByAChangeWhichIsReadyMeanwhile() {
    connection.press(new Key(5, Duration.ofSeconds(2)));
    assertThat(serve(0)).containsExactly("|D/dd(dg=5,to=2000)");
    connection.modify(RINGING);
    assertThat(serve(1900)).isEmpty();
    assertThat(gateway.takeEvents()).containsExactly(READY);
    assertThat(serve(300)).containsExactly("G/oc|G/rt");
  }

  @ParameterizedTest
  @ValueSource(ints = {513, 522, 538})
  void aGatewayWithoutLongKeysPlaysThemBriefly(int code) {
    connection.press(new Key(5, Duration.ofSeconds(2)));
    press("6");
    assertThat(serve(1000, "D/dd", code)).containsExactly("|D/5", "|D/6");
  }

  @Test
  void aRefusedKeyCostsNeitherOtherKeysNorTheirDetection() {
    connection.modify(OFFER.withDigits(true));
    serve(0);
    press("A1");
    assertThat(serve(1000, "S: D/A", 513)).containsExactly(KEYS + "|D/1");
    gateway.notifyOf(last, "D/7");
    assertThat(gateway.takeEvents()).containsExactly(READY, "7");
  }

  @Test
  void aKeyThatIsRefusedBesideAToneCostsNeitherTheToneNorLaterKeys() {
    connection.modify(RINGING);
    serve(0);
    press("1");
    assertThat(serve(0, "G/rt, D/", 513)).containsExactly("G/oc|G/rt");
    connection.modify(OFFER);
    press("2");
    assertThat(serve(500)).endsWith("|D/2");
  }

  @Test
  void aKeyThatFindsNoResourceIsTriedAgainAndTooManyAreNotTaken() {
    press("1".repeat(MediaConnection.MAX_KEYS));
    assertThat(connection.press(Key.of('2'))).isFalse();
    gateway.reply(gateway.expect("RQNT"), 403, "");
    assertThat(serve(20_000)).hasSize(MediaConnection.MAX_KEYS);
  }

  /** RFC 3660 2.1: version 0 of the package has no oc. */
  @ParameterizedTest
  @ValueSource(ints = {512, 518, 522, 538})
  void theToneIsPlayedWithoutItsEventAndAskedForAgainInTime(int code) {
    connection.modify(RINGING);
    assertThat(serve(30_000, "G/oc", code)).containsExactly("|G/rt");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    assertThat(serve(1000, "G/oc", code)).containsExactly("|G/rt");
    connection.modify(OFFER);
    assertThat(serve(40_000)).containsExactly("|");
  }

  @Test
  void whatWasLearnedHoldsForOtherCallsUntilTheGatewayRestarts() {
    connection.modify(RINGING);
    serve(0, "G/oc", 522);
    connection.close();
    serve(0);
    gateway.agent.open(ENDPOINT, RINGING, gateway);
    assertThat(serve(0)).containsExactly("|G/rt");

    gateway.receive("RSIP 7 *@mg MGCP 1.0\nRM: restart\n");
    gateway.sent.removeIf(text -> text.startsWith("200"));
    serve(100);
    gateway.agent.open(ENDPOINT, RINGING, gateway);
    assertThat(serve(100)).containsExactly("G/oc|G/rt");
  }

  @Test
  void anAnnouncementIsPlayedWithWhicheverEventsTheGatewayHas() {
    connection.modify(OFFER.withSignal(new Signal.Announcement("a")));
    assertThat(serve(20_000, "A/of", 522)).endsWith("A/oc|A/ann(a)");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    connection.modify(OFFER.withSignal(new Signal.Announcement("b")));
    assertThat(serve(14_000, "A/o", 522)).endsWith("|A/ann(b)");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    serve(2000);
    assertThat(gateway.takeEvents()).containsExactly("announcement ended");
  }

  @Test
  void relayedKeysAndFaxAreBothListenedFor() {
    connection.modify(RELAYING);
    assertThat(serve(0)).containsExactly("fxr/t38, " + KEYS + "|");
    gateway.notifyOf(last, "D/7");
    assertThat(serve(0)).containsExactly("fxr/t38, " + KEYS + "|");
    gateway.notifyOf(last, "fxr/t38(start)");
    assertThat(serve(0)).containsExactly(KEYS + "|");
    assertThat(gateway.takeEvents()).endsWith("7", "fax");
  }

  @Test
  void relayedKeysOutlastARefusalOfFaxAndAPassingOneOfTheirOwn() {
    connection.modify(RELAYING);
    assertThat(serve(0, "fxr/t38", 522)).containsExactly(KEYS + "|");
    gateway.notifyOf(last, "D/7");
    serve(0, "R: D/", 403);
    assertThat(serve(2100)).endsWith(KEYS + "|");
  }

  @ParameterizedTest
  @ValueSource(ints = {532, 534, 541})
  void aGatewayThatRefusesTelephoneEventIsAskedWithout(int code) {
    MediaSettings offer = new MediaSettings(Direction.RECVONLY, WITH_EVENTS, null);
    gateway.agent.open(endpoint(2), offer, gateway);
    serve(0, "telephone-event", code);
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8]");
    gateway.agent.open(endpoint(3), offer, gateway);
    assertThat(gateway.expect("CRCX").parameter("L")).contains("a:PCMA,", "fxr/fx");
  }

  @Test
  void telephoneEventIsNotBlamedForTheFaxOption() {
    MediaSettings offer = new MediaSettings(Direction.RECVONLY, WITH_EVENTS, null);
    gateway.agent.open(endpoint(2), offer, gateway);
    serve(0, "fxr/fx", 541);
    gateway.agent.open(endpoint(3), offer, gateway);
    assertThat(gateway.expect("CRCX").parameter("L")).endsWith("a:PCMA;telephone-event");
  }
}
