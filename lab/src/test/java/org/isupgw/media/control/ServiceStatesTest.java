package org.isupgw.media.control;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.isupgw.media.control.CommandWindowTest.InBothProtocols;

/** What the listener hears of endpoints that a gateway takes out of service. */
class ServiceStatesTest {
  @InBothProtocols
  void theListenerIsGivenOnlyTheEndpointsThatAreNamed(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 620);
    String span = dialogue.endpoint(1, 99).replace("99", "*");
    gateway.receive(dialogue.serviceChange(1, span, false));
    gateway.receive(dialogue.serviceChange(2, dialogue.endpoint(1, 1), true));
    gateway.clock.advance(Duration.ZERO);
    assertThat(gateway.news).containsExactly("31 down", "1 up");
  }

  @InBothProtocols
  void anEndpointWhoseReturnEndsASilenceIsReportedUp(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 31);
    gateway.receive(dialogue.serviceChange(1, dialogue.endpoint(0, 5), false));
    gateway.lost = datagram -> true;
    gateway.clock.advance(ofSeconds(20));
    gateway.receive(dialogue.serviceChange(2, dialogue.endpoint(0, 5), true));
    gateway.clock.advance(Duration.ZERO);
    assertThat(gateway.news).containsExactlyInAnyOrder("1 down", "silent", "1 up", "up");
  }

  @InBothProtocols
  void anEndpointThatWasOutBeforeASilenceIsStillOutWhenItEnds(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 31);
    gateway.receive(dialogue.serviceChange(1, dialogue.endpoint(0, 5), false));
    gateway.lost = datagram -> true;
    gateway.clock.advance(ofSeconds(20));
    gateway.receive(dialogue.serviceChange(2, dialogue.endpoint(0, 6), false));
    gateway.clock.advance(Duration.ZERO);
    assertThat(gateway.news).contains("up").doesNotContain("1 up");
    assertThat(gateway.controller.states().takesCalls(dialogue.endpoint(0, 5))).isFalse();
  }
}
