package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.endpoint;

import java.time.Duration;
import java.util.List;
import org.isupgw.media.BChannel;
import org.isupgw.media.control.ControlledGateway;
import org.junit.jupiter.api.Test;

/** What a call agent does, and leaves undone, when a reload changes it or gives it a rival. */
class ReloadTest {
  private final AgentFixture fixture =
      new AgentFixture(1, List.of(endpoint(1), endpoint(2)), false);
  private final AgentFixture withResources = new AgentFixture(1, List.of(), false, "ivr/$@mg");

  @Test
  void anEndpointThatIsCededIsNotSweptUntilItIsOursAgain() {
    ControlledGateway gateway = new ControlledGateway(fixture.agent);
    BChannel channel = new BChannel(endpoint(2), 0, 2);
    gateway.cedeChannel(channel);
    fixture.startUp();
    assertThat(fixture.acceptSweeps()).containsExactly(endpoint(1));

    gateway.addChannel(channel);
    assertThat(fixture.acceptSweeps()).containsExactly(endpoint(2));
  }

  @Test
  void aShorterTimeToKeepCallsAndANewNameHoldForTheNextSilence() {
    fixture.startUp();
    fixture.acceptSweeps();
    fixture.established();
    reconfigure(fixture, "", Duration.ofSeconds(3));
    assertThat(fixture.sent).isEmpty();

    fixture.answersAudits = false;
    fixture.advance(30_000);
    assertThat(fixture.takeEvents()).anyMatch(event -> event.startsWith("renamed " + endpoint(1)));
  }

  @Test
  void resourcesAreNotClearedWhileAnotherGatewayHasSome() {
    new ControlledGateway(withResources.agent).spareResourcesWhile(() -> true);
    withResources.startUp();
    withResources.agent.openResource(OFFER, withResources);
    assertThat(withResources.expect("CRCX").endpoint()).isEqualTo("ivr/$@mg");
  }

  @Test
  void otherResourceEndpointsAreClearedOnlyIfNoResourceIsOpen() {
    withResources.startUp();
    withResources.accept("DLCX");
    reconfigure(withResources, "ann/1/$@mg", Duration.ofMinutes(5));
    withResources.agent.openResource(OFFER, withResources);
    assertThat(withResources.accept("DLCX").endpoint()).isEqualTo("ann/1/*@mg");
    withResources.reply(withResources.expect("CRCX"), 200, "\nZ: ann/1/7@mg" + CREATED);

    reconfigure(withResources, "ann/$@mg", Duration.ofMinutes(5));
    withResources.agent.openResource(OFFER, withResources);
    assertThat(withResources.expect("CRCX").endpoint()).isEqualTo("ann/$@mg");
    assertThat(new ControlledGateway(withResources.agent).resourcesInUse()).isEqualTo(2);
  }

  private static void reconfigure(AgentFixture fixture, String resources, Duration keepCalls) {
    MgcpSettings old = fixture.agent.settings();
    new ControlledGateway(fixture.agent)
        .reconfigure(
            new MgcpSettings(
                "renamed",
                old.address(),
                old.listen(),
                List.of(),
                old.auditInterval(),
                old.codecs(),
                false,
                resources,
                keepCalls));
  }
}
