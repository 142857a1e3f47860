package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.READY;

import java.util.List;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResourcesTest {
  private static final String ALL = "ivr/*@mg";
  private static final String CHOSEN = "ivr/7@mg";
  private static final String CREATED_THERE = "\nZ: " + CHOSEN + CREATED;
  private static final Signal WELCOME = new Signal.Announcement("welcome");
  private static final MediaSettings TALKING = AgentFixture.talkingTo(6000);

  private final AgentFixture gateway = new AgentFixture(1, List.of(), true, "ivr/$@mg");
  private Command clearing;

  @BeforeEach
  void start() {
    gateway.startUp();
    clearing = gateway.expect("DLCX");
  }

  @Test
  void theFirstWaitsUntilThoseOfAnEarlierRunAreCleared() {
    assertThat(clearing.endpoint()).isEqualTo(ALL);
    gateway.agent.openResource(OFFER, gateway);
    assertThat(gateway.sent).isEmpty();
    gateway.reply(clearing, 250, "");
    Command creation = gateway.expect("CRCX");
    assertThat(creation.endpoint()).isEqualTo("ivr/$@mg");
    assertThat(creation.parameter("L")).doesNotContain("fxr");
  }

  @Test
  void itPlaysOnTheChosenEndpointOnceTheFarEndIsKnown() {
    MediaConnection resource = established(OFFER.withSignal(WELCOME));
    assertThat(gateway.sent).isEmpty();
    resource.modify(TALKING.withSignal(WELCOME).withDigits(true));
    assertThat(gateway.accept("MDCX").endpoint()).isEqualTo(CHOSEN);
    Command request = gateway.accept("RQNT");
    assertThat(request.endpoint()).isEqualTo(CHOSEN);
    assertThat(request.parameter("S")).isEqualTo("A/ann(welcome)");
    gateway.notifyOf(request, "D/3");
    gateway.accept("RQNT");
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8]", "3");
    resource.close();
    assertThat(gateway.expect("DLCX").parameters())
        .containsEntry("I", "A1")
        .containsEntry("R", "")
        .containsEntry("S", "");
  }

  @Test
  void anUnansweredCreationIsDeletedByItsCallId() {
    Command creation = creation(OFFER);
    Command deletion = gateway.ignore(creation, "DLCX");
    assertThat(deletion.endpoint()).isEqualTo(ALL);
    assertThat(deletion.parameter("C")).isEqualTo(creation.parameter("C"));
    gateway.reply(deletion, 250, "");
    gateway.reply(creation, 200, CREATED_THERE);
    assertThat(gateway.accept("DLCX").endpoint()).isEqualTo(CHOSEN);
    assertThat(gateway.takeEvents()).containsExactly("mg ivr/$@mg: no response to CRCX");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\nZ: ivr/$@mg", "\nZ: ivr/1 x@mg", "\nZ: ds/e1-0/1@mg"})
  void aResponseThatNamesNoResourceEndpointIsUnusable(String name) {
    gateway.reply(creation(OFFER), 200, name + CREATED);
    assertThat(gateway.takeEvents()).singleElement().asString().contains("no usable");
    assertThat(gateway.expect("DLCX").parameters()).containsOnlyKeys("C");
  }

  @ParameterizedTest
  @ValueSource(ints = {410, 540})
  void aRefusalClearsNothing(int code) {
    gateway.reply(creation(OFFER), code, "");
    assertThat(gateway.takeEvents()).containsExactly("mg ivr/$@mg: CRCX refused with " + code);
    assertThat(gateway.sent).isEmpty();
  }

  @Test
  void aRestartOfItsEndpointLosesIt() {
    established(OFFER);
    gateway.receive("RSIP 5 ds/*@mg MGCP 1.0\nRM: restart\n");
    assertThat(gateway.takeEvents()).isEmpty();
    gateway.receive("RSIP 6 ivr/*@mg MGCP 1.0\nRM: restart\n");
    assertThat(gateway.takeEvents()).containsExactly("mg ivr/7@mg: lost with RSIP restart");
    gateway.sent.removeIf(text -> text.startsWith("200"));
    assertThat(gateway.expect("DLCX").parameters()).containsOnlyKeys("C", "I");
  }

  @Test
  void oneThatWasLostInAnOutageIsDeletedAfterIt() {
    established(OFFER);
    gateway.answersAudits = false;
    gateway.advance(320_000);
    assertThat(gateway.takeEvents())
        .containsExactly("silent", "down", "mg ivr/7@mg: the gateway is down");
    gateway.sent.clear();
    gateway.answersAudits = true;
    gateway.advance(1010);
    Command sweep = AgentFixture.command(gateway.sent.remove());
    assertThat(sweep.text()).startsWith("DLCX").contains(CHOSEN, "I: A1");
  }

  @Test
  void anEndpointThatIsChosenAgainHasLostItsFormerConnection() {
    established(OFFER);
    gateway.agent.openResource(OFFER, gateway);
    gateway.reply(gateway.expect("CRCX"), 200, CREATED_THERE.replace("A1", "A2"));
    assertThat(gateway.takeEvents())
        .containsExactly("mg ivr/7@mg: the gateway has given the endpoint to another call", READY);
    assertThat(gateway.expect("DLCX").parameter("I")).isEqualTo("A1");
  }

  @Test
  void whatAResourceLacksIsStillAskedOfATrunk() {
    established(OFFER).modify(OFFER.withDigits(true));
    gateway.reply(gateway.expect("RQNT"), 518, "");
    assertThat(gateway.takeEvents()).containsExactly(READY);
    gateway.established().modify(OFFER.withDigits(true));
    gateway.expect("RQNT");
  }

  @Test
  void theirNumberIsBounded() {
    MediaConnection first = gateway.agent.openResource(OFFER, gateway);
    for (int i = 0; i < MediaGateway.MAX_RESOURCES; i++) {
      gateway.agent.openResource(OFFER, gateway);
    }
    assertThat(gateway.takeEvents()).containsExactly("mg ivr/$@mg: all 1024 resources are in use");
    first.close();
    gateway.agent.openResource(OFFER, gateway);
    assertThat(gateway.takeEvents()).isEmpty();
  }

  private Command creation(MediaSettings settings) {
    gateway.reply(clearing, 250, "");
    gateway.agent.openResource(settings, gateway);
    return gateway.expect("CRCX");
  }

  private MediaConnection established(MediaSettings settings) {
    gateway.reply(clearing, 250, "");
    MediaConnection resource = gateway.agent.openResource(settings, gateway);
    gateway.reply(gateway.expect("CRCX"), 200, CREATED_THERE);
    assertThat(gateway.takeEvents()).containsExactly(READY);
    return resource;
  }
}
