package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.circuit.CircuitState.BUSY;
import static org.isupgw.isup.circuit.CircuitState.IDLE;
import static org.isupgw.isup.circuit.CircuitState.UNAVAILABLE;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.List;
import java.util.Map;
import org.isupgw.call.core.IsupSide.CircuitStatus;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.SupervisionType;
import org.isupgw.isup.circuit.CircuitState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls and circuits beside a media gateway that is silent, or behind with its commands. */
class SlowMediaFlowTest extends MonitoredFlowTest {
  private static final String NUMBER = "+4930123456";
  private static final IsupMessage CALL = iam("40555100", "30123456");
  private static final String REASON = "media gateway mg1 is overloaded";

  @Override
  String config() {
    return CONFIG
            .replace("cics: 1-2", "cics: 1-4")
            .replace("from: core, prefix: \"+49\",", "from: core,")
        + "overload: {priorityNumbers: ['0800116*']}\n";
  }

  @BeforeEach
  void beginToWatch() {
    watch();
  }

  @Test
  void aSilentGatewayKeepsItsCallsAndTakesNoNewOnes() {
    connect();
    fallSilent();
    assertThat(states()).containsExactly(BUSY, UNAVAILABLE, UNAVAILABLE, UNAVAILABLE);
    phone.invites(NUMBER);
    phone.expectsFailure(503);
    assertThat(standing())
        .contains("media-gateway:mg1 Media gateway mg1 is silent: it does not answer.");
    assertThat(monitor.status().mediaGateways().get(0))
        .extracting("state", "up", "detail")
        .containsExactly("silent", false, "it does not answer");

    comeBack();
    assertThat(states()).containsExactly(BUSY, IDLE, IDLE, IDLE);
    assertThat(standing()).isEmpty();
    assertThat(media.open).hasSize(1);
    exchange.on(1).releases(NORMAL_CLEARING);
    exchange.expectsNothing();
    assertThat(records).hasSize(2);
    assertThat(phone.drain()).containsExactly("BYE");
    advance(40);
    phone.drain();
  }

  @Test
  void aSilenceThatEndsInDownEndsTheCallsByAHardwareBlock() {
    connect();
    fallSilent();
    core.isup().setMediaGatewayUp("mg1", false);
    acknowledge(CGB, CGBA, SupervisionType.HARDWARE_FAILURE);
    acknowledge(CGU, CGUA, SupervisionType.MAINTENANCE);
    phone.accepts("BYE");
    assertThat(standing()).anyMatch(alarm -> alarm.contains("mg1 is down"));

    core.isup().setMediaGatewayUp("mg1", true);
    acknowledge(CGU, CGUA, SupervisionType.HARDWARE_FAILURE);
    assertThat(states()).containsOnly(IDLE);
  }

  @Test
  void channelsThatWereDownStayDownUnlessTheyReturnMeanwhile() {
    setChannelsUp(3, 4, false);
    acknowledge(CGB, CGBA, SupervisionType.HARDWARE_FAILURE);
    fallSilent();
    setChannelsUp(3, 3, true);
    exchange.expectsNothing();

    mediaFaults = Map.of();
    core.isup().setMediaGatewayUp("mg1", true);
    acknowledge(CGU, CGUA, SupervisionType.HARDWARE_FAILURE);
    acknowledge(CGU, CGUA, SupervisionType.MAINTENANCE);
    assertThat(states()).containsExactly(IDLE, IDLE, IDLE, UNAVAILABLE);
    assertThat(standing())
        .containsExactly("spans:mg1 Media gateway mg1 is up, but 1 B-channel is down, on span 0.");
  }

  @Test
  void aBacklogShedsNewCallsOfBothSidesWithoutACongestionLevel() {
    media.congested = true;
    IsupMessage rel = exchange.sends(CALL).expects(REL);
    exchange.sends(rlc());
    assertThat(rel.get(CAUSE).orElseThrow().value()).isEqualTo(SWITCHING_EQUIPMENT_CONGESTION);
    assertThat(rel.get(CONGESTION_LEVEL)).isEmpty();
    phone.invites(NUMBER);
    phone.expectsFailure(503);

    assertThat(records).hasSize(2).allMatch(r -> r.reason().contains(REASON) && r.cause() == 42);
    assertThat(counters.snapshot()).containsEntry("overload.shed_media", 2L);
    assertThat(standing()).singleElement().asString().startsWith("media-overload");
    assertThat(states()).containsOnly(IDLE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"112", "+498001165"})
  void aBacklogSparesEmergencyCallsAndListedNumbers(String number) {
    media.congested = true;
    phone.invites(phone.newInvite(number).withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    assertThat(counters.snapshot())
        .containsEntry("overload.shed_media", 0L)
        .containsEntry("overload.spared", 1L);
  }

  @Test
  void aBacklogSparesACallerWithPriority() {
    media.congested = true;
    exchange.sends(CALL.with(CALLING_CATEGORY, Category.PRIORITY));
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  private void connect() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
  }

  private void fallSilent() {
    mediaFaults = Map.of("mg1", "it does not answer");
    core.isup().circuitsOn("mg1").silent();
    acknowledge(CGB, CGBA, SupervisionType.MAINTENANCE);
  }

  private void comeBack() {
    mediaFaults = Map.of();
    core.isup().setMediaGatewayUp("mg1", true);
    acknowledge(CGU, CGUA, SupervisionType.MAINTENANCE);
  }

  private void setChannelsUp(int first, int last, boolean up) {
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(
            FakeMedia.channels(core.isup(), c -> c.timeslot() >= first && c.timeslot() <= last),
            up);
  }

  private void acknowledge(MessageType request, MessageType answer, SupervisionType type) {
    IsupMessage asked = exchange.expects(request);
    assertThat(asked.get(SUPERVISION_TYPE)).contains(type);
    exchange.sends(asked.as(answer));
  }

  private List<CircuitState> states() {
    return core.isup().circuits().stream().map(CircuitStatus::state).toList();
  }

  /** The alarms after the next check. */
  private List<String> standing() {
    advance(1);
    return alarms.active().stream().map(alarm -> alarm.key() + " " + alarm.text()).toList();
  }
}
