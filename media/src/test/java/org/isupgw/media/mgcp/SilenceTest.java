package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.READY;
import static org.isupgw.media.mgcp.AgentFixture.endpoint;
import static org.isupgw.media.mgcp.AgentFixture.talkingTo;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A gateway with one connection stops answering, altogether or some commands. */
class SilenceTest {
  private final AgentFixture gateway = new AgentFixture(1);
  private MediaConnection connection;

  @BeforeEach
  void connect() {
    gateway.startUp();
    connection = gateway.established();
  }

  @Test
  void itTakesNoNewConnectionAndKeepsThoseThatAreStillThere() {
    fallSilent();
    gateway.agent.open(endpoint(2), OFFER, gateway);
    assertThat(gateway.takeEvents()).singleElement().asString().endsWith("the gateway is down");
    gateway.advance(280_000);
    assertThat(comeBack()).containsExactly("up");
    gateway.advance(600_000);
    assertThat(gateway.takeEvents()).isEmpty();
    assertThat(gateway.sent).isEmpty();
  }

  @Test
  void onItsReturnEveryConnectionIsAuditedAndNotOnlyTheOldest() {
    gateway.agent.open(endpoint(2), OFFER, gateway);
    gateway.reply(gateway.expect("CRCX"), 200, CREATED.replace("A1", "B2"));
    gateway.takeEvents();
    fallSilent();
    assertThat(comeBack())
        .containsExactly("up", "mg ds/e1-0/2@mg: the gateway no longer has the connection");
  }

  @Test
  void aChangeThatWentUnansweredIsRepeatedOnItsReturn() {
    connection.modify(talkingTo(6000));
    fallSilent();
    assertThat(comeBack()).containsExactly("up");
    assertThat(gateway.accept("MDCX").sdp()).contains("6000");
    gateway.accept("RQNT");
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8]");
  }

  @Test
  void aChangeThatChangesNothingNeedsNoGateway() {
    fallSilent();
    connection.modify(OFFER);
    assertThat(gateway.takeEvents()).containsExactly(READY);
  }

  @Test
  void aDeletionWaitsForItsReturnButTheCallsRecordDoesNot() {
    List<Statistics> figures = new ArrayList<>();
    ring();
    fallSilent();
    connection.close(figures::add);
    gateway.advance(5000);
    assertThat(figures).containsExactly(Statistics.NONE);
    assertThat(gateway.sent).allMatch(text -> text.startsWith("AUEP"));
    comeBack();
    assertThat(gateway.accept("DLCX").parameter("I")).isEqualTo("A1");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
  }

  @Test
  void anyMessageIsASignOfLife() {
    gateway.answersAudits = false;
    for (int id = 1; id <= 30; id++) {
      gateway.advance(2000);
      gateway.receive("NTFY " + id + " " + ENDPOINT + " MGCP 1.0\nX: 1\nO: L/hd\n");
    }
    assertThat(gateway.takeEvents()).isEmpty();
    fallSilent();
    gateway.receive("RSIP 99 *@mg MGCP 1.0\nRM: disconnected\n");
    assertThat(gateway.takeEvents()).containsExactly("up");
  }

  @Test
  void aPauseOfOurOwnDoesNotUseUpTheTimeForWhichCallsAreKept() {
    fallSilent();
    gateway.leap(3_600_000);
    gateway.advance(200_000);
    assertThat(comeBack()).containsExactly("up");
  }

  @Test
  void aGatewayInServiceThatNeverAnswersAChangeLosesTheConnectionInTheEnd() {
    connection.modify(talkingTo(6000));
    gateway.advance(120_000);
    assertThat(gateway.takeEvents()).isEmpty();
    gateway.advance(240_000);
    assertThat(gateway.takeEvents()).containsExactly("failed: no response to MDCX");
  }

  @Test
  void theToneOfALostConnectionIsStoppedBeforeTheNextCall() {
    ring();
    gateway.listed = "\nI:";
    gateway.advance(10_000);
    assertThat(gateway.takeEvents()).singleElement().asString().contains("no longer");
    gateway.open();
    gateway.reply(gateway.expect("DLCX"), 515, "");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
    gateway.expect("CRCX");
  }

  @Test
  void aToneWhoseRequestWasOvertakenIsStoppedInTheNextCall() {
    Command ring = abandonedRinging();
    gateway.established();
    gateway.reply(ring, 200, "OK");
    gateway.accept("MDCX");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
  }

  @Test
  void aToneWhoseRequestMayHaveBeenOvertakenIsStoppedWhenNoCopyIsLeft() {
    abandonedRinging();
    gateway.advance(30_000);
    assertThat(gateway.sent).isEmpty();
    gateway.reply(gateway.ignore(Command.of("RQNT", ENDPOINT), "DLCX"), 515, "");
    assertThat(gateway.accept("RQNT").parameters()).containsEntry("S", "");
  }

  private Command abandonedRinging() {
    connection.modify(OFFER.withSignal(Signal.Tone.RINGING));
    Command ring = gateway.expect("RQNT");
    connection.close();
    gateway.reply(gateway.ignore(ring, "DLCX"), 250, "");
    gateway.accept("RQNT");
    return ring;
  }

  private void ring() {
    connection.modify(OFFER.withSignal(Signal.Tone.RINGING));
    gateway.accept("RQNT");
    gateway.takeEvents();
  }

  private void fallSilent() {
    gateway.answersAudits = false;
    gateway.advance(25_000);
    assertThat(gateway.takeEvents()).containsExactly("silent");
    gateway.sent.clear();
  }

  private List<String> comeBack() {
    gateway.sent.clear();
    gateway.answersAudits = true;
    for (int step = 0; step < 101 && !gateway.agent.isUp(); step++) {
      gateway.advance(10);
    }
    return gateway.takeEvents();
  }
}
