package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.endpoint;
import static org.isupgw.media.mgcp.AgentFixture.talkingTo;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A second call agent takes over the connection of a first. */
class AdoptionTest {
  private static final MediaSettings TALKING = talkingTo(6000);
  private static final MediaSettings HELD =
      new MediaSettings(Direction.INACTIVE, TALKING.codecs(), TALKING.remote());
  private static final MediaSettings FAX =
      new MediaSettings(Direction.SENDRECV, List.of(), null, false, null, true);
  private static final String READY = "ready 4000 [8]";
  private static final String LOST = "failed: the gateway no longer has the connection";

  private final AgentFixture former = new AgentFixture(1, List.of(), true);
  private final AgentFixture gateway = new AgentFixture(2, List.of(ENDPOINT), true);
  private MediaConnection first;
  private Command creation;
  private Command listening;
  private SavedConnection saved;

  @BeforeEach
  void makeTheConnection() {
    former.startUp();
    first = former.agent.open(ENDPOINT, TALKING, former);
    creation = former.expect("CRCX");
    former.reply(creation, 200, CREATED);
    listening = former.accept("RQNT");
    assertThat(first.saved()).isEmpty();
    assertThat(former.takeEvents()).containsExactly(READY);
    saved = first.saved().orElseThrow();
  }

  @Test
  void itIsSparedGivenItsSettingsAgainAndListenedTo() throws SdpException {
    MediaConnection connection = adopt(TALKING);
    assertThat(connection.saved()).contains(saved);
    gateway.startUp();
    Command modify = gateway.accept("MDCX");
    assertThat(modify.parameters())
        .containsAllEntriesOf(creation.parameters())
        .containsEntry("I", "A1");
    assertThat(Sdp.parse(modify.sdp()).version())
        .isGreaterThan(Sdp.parse(creation.sdp()).version());
    Command request = gateway.accept("RQNT");
    assertThat(request.parameter("X"))
        .matches("\\p{XDigit}{1,32}")
        .isNotEqualTo(listening.parameter("X"));
    gateway.notifyOf(request, "fxr/t38(start)");
    assertThat(gateway.takeEvents()).containsExactly(READY, "fax");
    connection.close();
    assertThat(gateway.accept("DLCX").parameters())
        .isEqualTo(Map.of("C", creation.parameter("C"), "I", "A1"));
    gateway.advance(60_000);
    assertThat(gateway.sent).isEmpty();
  }

  @Test
  void whatIsNotifiedUnderTheFormerRequestIsHeard() {
    adopt(TALKING.withDigits(true));
    gateway.agent.start(gateway);
    gateway.notifyOf(listening, "D/5");
    assertThat(gateway.takeEvents()).containsExactlyInAnyOrder("up", "5");
    gateway.accept("MDCX");
    assertThat(gateway.accept("RQNT").parameters()).doesNotContainKey("Q");
  }

  @Test
  void aToneLeftOnAHeldConnectionIsStopped() {
    adopt(HELD);
    gateway.startUp();
    assertThat(gateway.accept("MDCX").parameter("M")).isEqualTo("inactive");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
    assertThat(gateway.takeEvents()).containsExactly(READY);
  }

  @Test
  void oneThatIsGoneFailsAndItsEndpointIsSwept() {
    adopt(TALKING);
    gateway.listed = "\nI: 77";
    gateway.agent.start(gateway);
    assertThat(gateway.takeEvents()).containsExactly("up", LOST);
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
  }

  @ParameterizedTest
  @CsvSource({"515", "516"})
  void aLaterCallsConnectionWithTheSameIdIsSwept(int code) {
    adopt(TALKING);
    gateway.startUp();
    gateway.reply(gateway.expect("MDCX"), code, "");
    gateway.accept("RQNT");
    gateway.reply(gateway.expect("DLCX"), code, "");
    assertThat(gateway.takeEvents()).containsExactly("failed: MDCX refused with " + code);
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
  }

  @Test
  void aStrayConnectionBesideItIsDeletedByItsIds() {
    adopt(TALKING);
    gateway.listed = "\nI: 77, A1";
    gateway.startUp();
    gateway.reply(gateway.expect("AUCX"), 200, "OK\nC: 99");
    assertThat(gateway.accept("DLCX").parameters()).isEqualTo(Map.of("C", "99", "I", "77"));
    gateway.expect("MDCX");
  }

  @Test
  void whereNoConnectionsAreListedTheEndpointIsSweptAfterTheCall() {
    MediaConnection connection = adopt(TALKING);
    gateway.listed = "";
    gateway.startUp();
    List.of("MDCX", "MDCX", "RQNT").forEach(gateway::accept);
    assertThat(gateway.takeEvents()).containsExactly(READY);
    connection.close();
    assertThat(gateway.accept("DLCX").parameter("I")).isEqualTo("A1");
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
  }

  @ParameterizedTest
  @CsvSource({"400, false", "403, false", "510, false", "534, false", "515, true", "516, true"})
  void onlyARefusalThatSaysItIsGoneFailsIt(int code, boolean gone) {
    adopt(TALKING);
    gateway.startUp();
    gateway.reply(gateway.expect("MDCX"), code, "");
    gateway.accept("RQNT");
    assertThat(gateway.takeEvents())
        .containsExactly(gone ? "failed: MDCX refused with " + code : READY);
  }

  @Test
  void theRefusalOfAChangeThatWasNeverConfirmedIsNotOverlooked() {
    first.modify(HELD);
    saved = first.saved().orElseThrow();
    adopt(HELD);
    gateway.startUp();
    gateway.reply(gateway.expect("MDCX"), 403, "");
    assertThat(gateway.takeEvents()).singleElement().asString().startsWith("refused");
  }

  @Test
  void aChangeIsSavedUntilTheGatewayHasConfirmedIt() {
    first.modify(HELD);
    assertThat(first.saved().orElseThrow().names()).containsEntry("changing", "true");
    former.accept("MDCX");
    former.accept("RQNT");
    assertThat(former.takeEvents()).containsExactly(READY);
    assertThat(first.saved().orElseThrow().awaitsChange()).isFalse();
  }

  @Test
  void aChangeToFaxThatWasUnderWayIsMadeOnItsNewPort() {
    adopt(FAX);
    gateway.startUp();
    gateway.reply(gateway.expect("MDCX"), 200, "\n\nc=IN IP4 192.0.2.2\nm=image 4002 udptl t38\n");
    gateway.accept("RQNT");
    assertThat(gateway.takeEvents()).containsExactly("ready 4002 [t38]");
  }

  @Test
  void aChangeToFaxThatWasUnderWayMayStillBeRefused() {
    MediaConnection connection = adopt(FAX);
    gateway.startUp();
    gateway.reply(gateway.expect("MDCX"), 534, "");
    assertThat(gateway.takeEvents()).singleElement().asString().startsWith("refused");
    connection.modify(TALKING);
    assertThat(gateway.accept("MDCX").parameter("L")).contains("fxr/fx:off");
    gateway.accept("RQNT");
    assertThat(gateway.takeEvents()).containsExactly(READY);
  }

  @Test
  void oneThatIsClosedBeforeTheStartIsDeletedAfterIt() {
    MediaConnection connection = gateway.agent.adopt(endpoint(9), saved, TALKING, gateway);
    connection.modify(HELD);
    connection.close();
    assertThat(gateway.sent).isEmpty();
    gateway.startUp();
    assertThat(gateway.sent.stream().map(AgentFixture::command))
        .anyMatch(
            sent ->
                sent.verb().equals("DLCX")
                    && sent.endpoint().equals(endpoint(9))
                    && sent.parameter("I").equals("A1"));
  }

  @Test
  void tenThousandAreAuditedAFewAtATimeAndHoldUpNoChange() {
    List<String> ours = IntStream.range(0, 10_000).mapToObj(AgentFixture::endpoint).toList();
    AgentFixture many = new AgentFixture(3, ours, false);
    List<MediaConnection> adopted =
        ours.stream().map(name -> many.agent.adopt(name, saved, TALKING, many)).toList();
    many.startUp();
    adopted.get(9_998).modify(HELD);
    adopted.get(9_999).close();
    for (int answered = 0; !many.sent.isEmpty(); answered++) {
      assertThat(many.sent).hasSizeLessThanOrEqualTo(10);
      Command command = AgentFixture.command(many.sent.remove());
      if (command.verb().equals("DLCX") || command.parameter("M").equals("inactive")) {
        assertThat(command.endpoint()).isIn(endpoint(9_998), endpoint(9_999));
        assertThat(answered < 20 || command.parameters().isEmpty()).as(command.text()).isTrue();
      }
      many.reply(command, 200, "OK");
      many.advance(0);
    }
    assertThat(many.takeEvents()).hasSize(9_999).containsOnly(READY);
  }

  @Test
  void itIsKeptForAWhileIfTheGatewayNeverAnswers() {
    adopt(TALKING);
    gateway.answersAudits = false;
    gateway.agent.start(gateway);
    gateway.advance(299_000);
    assertThat(gateway.takeEvents()).isEmpty();
    assertThat(gateway.sent).allMatch(text -> text.startsWith("AUEP"));
    gateway.advance(1000);
    assertThat(gateway.takeEvents()).containsExactly("down", "failed: the gateway is down");
  }

  @Test
  void oneWhoseNamesAreNotOfMgcpFails() {
    gateway.agent.adopt(
        ENDPOINT, new SavedConnection(Map.of("context", "1"), saved.local()), TALKING, gateway);
    assertThat(gateway.takeEvents()).containsExactly("failed: the saved connection cannot be used");
    gateway.startUp();
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
  }

  @Test
  void aDetachLeavesOnlyTheOpenConnectionsOfCalls() {
    MediaConnection closed = former.agent.open(endpoint(2), OFFER, former);
    former.reply(former.expect("CRCX"), 200, CREATED);
    former.takeEvents();
    closed.close();
    former.expect("DLCX");
    former.agent.test(endpoint(3), null, ControlTap.NONE);
    former.reply(former.expect("CRCX"), 200, CREATED);
    former.agent.detach();
    former.agent.stop();
    assertThat(
            former.sent.stream()
                .map(AgentFixture::command)
                .map(sent -> sent.verb() + " " + sent.endpoint()))
        .containsExactlyInAnyOrder("DLCX " + endpoint(2), "DLCX " + endpoint(3));
    assertThat(first.saved()).contains(saved);
  }

  private MediaConnection adopt(MediaSettings settings) {
    return gateway.agent.adopt(ENDPOINT, saved, settings, gateway);
  }
}
