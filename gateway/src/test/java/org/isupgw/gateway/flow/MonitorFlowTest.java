package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.isupgw.console.http.CircuitView;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.MetricsResource;
import org.isupgw.console.monitor.RouteView;
import org.isupgw.console.monitor.RoutesResource;
import org.isupgw.console.monitor.Series;
import org.isupgw.console.monitor.Series.CauseCount;
import org.isupgw.console.monitor.Series.Point;
import org.isupgw.console.monitor.Status;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.TrunkGroup;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MonitorFlowTest extends MonitoredFlowTest {
  private static final List<Cic> BOTH = List.of(new Cic(1), new Cic(2));

  @Override
  String config() {
    return CONFIG.replace("- name: exchange\n", "- name: exchange\n    description: to Bonn\n")
        + """
          - {from: core, prefix: ["+49900", "+49137"], bar: 21}
        """;
  }

  @BeforeEach
  void startWatching() {
    watch();
  }

  @Test
  void operatorSeesACallOnItsCircuitAndReleasesIt() {
    answeredCall();
    Status status = monitor.status();
    assertThat(status.callsInProgress()).isEqualTo(1);
    assertThat(status.peers()).extracting("name", "calls").contains(tuple("core", 1));
    assertThat(status.trunkGroups())
        .containsExactly(
            new Status.TrunkGroupView(
                "exchange", "default", 200, "etsi-v2", 1, 1, 0, 0, "to Bonn"));
    CircuitView busy = monitor.circuits().get(0);
    assertThat(busy.detail()).isEqualTo("A call is answered.");

    assertThat(group().release(BOTH)).containsExactly(new Cic(1));
    assertThat(monitor.circuits().get(0).detail()).isEqualTo("Our REL awaits its RLC.");
    exchange.expectsRelease(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record())
        .extracting("id", "cause", "releasedBy", "reason")
        .containsExactly(busy.call(), 16, "gateway", "exchange: an operator released the call");
    assertThat(monitor.status().peers()).allMatch(peer -> peer.calls() == 0);
    assertThat(monitor.circuits()).allMatch(c -> c.detail() == null && c.call() == null);
  }

  @Test
  void callThatAnOperatorReleasesBeforeItRingsIsNotTriedAgain() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    assertThat(group().release(BOTH)).hasSize(1);
    exchange.expectsRelease(NORMAL_CLEARING);
    phone.expectsFailure(480);
    assertThat(record().reason()).contains("an operator released");
  }

  @Test
  void detailSaysWhoBlocked() {
    exchange.on(2).sends(IsupMessage.of(BLO)).expects(BLA);
    group().block(List.of(new Cic(1)));
    assertThat(monitor.circuits())
        .map(CircuitView::detail)
        .containsExactly(
            "An operator blocked it. Our blocking awaits its acknowledgement.",
            "The far exchange blocked it for maintenance.");
    exchange.expects(BLO);
    exchange.sends(IsupMessage.of(BLA));
  }

  @Test
  void unknownCicIsAnAlarmForFiveMinutes() {
    exchange.on(99).sends(IsupMessage.of(BLO));
    exchange.drain();
    advance(300);
    assertThat(alarms.active()).map(Alarm::key).containsExactly("unknown-cic");
    advance(1);
    assertThat(alarms.active()).isEmpty();
  }

  @Test
  void seriesFollowTheTrafficAndForgetIt() {
    threeCalls();
    advance(8);
    Series.Statistics recent = monitor.statistics(5);
    assertThat(recent.stepSeconds()).isEqualTo(5);
    assertThat(recent.points())
        .containsExactly(
            new Point("2026-03-01T10:00:00Z", 0.6, 1, 0.333),
            new Point("2026-03-01T10:00:05Z", 0, 0, null));
    assertThat(recent.topCauses())
        .extracting(CauseCount::cause, CauseCount::count)
        .containsExactly(tuple(17, 2L), tuple(16, 1L));

    advance(3600);
    assertThat(monitor.statistics(5).points()).hasSize(60);
    assertThat(monitor.statistics(60).points()).hasSize(120);
    assertThat(monitor.statistics(60).topCauses()).isEmpty();
    assertThat(monitor.statistics(1440).topCauses()).isEqualTo(recent.topCauses());
  }

  @Test
  void metricsCountByTrunkGroupPeerAndCause() throws IOException {
    threeCalls();
    byte[] text = (byte[]) resource(MetricsResource.class).metrics().getEntity();
    assertThat(new String(text, UTF_8).lines())
        .contains(
            "isupgw_calls_begun_total 3.0",
            "isupgw_releases_total{cause=\"17\"} 2.0",
            "isupgw_peer_releases_total{cause=\"16\",direction=\"out\",peer=\"core\"} 1.0",
            "isupgw_trunk_group_calls_ended_total"
                + "{direction=\"in\",outcome=\"unanswered\",trunk_group=\"exchange\"} 2.0",
            "isupgw_circuits{state=\"idle\",trunk_group=\"exchange\"} 2.0",
            "isupgw_call_setup_delay_seconds_bucket{le=\"1.0\"} 0",
            "isupgw_call_setup_delay_seconds_bucket{le=\"2.0\"} 1",
            "isupgw_call_setup_delay_seconds_sum 2.0",
            "isupgw_link_up{link=\"sg1\"} 1.0",
            "isupgw_alarms{severity=\"major\"} 0.0")
        .anyMatch(line -> line.startsWith("jvm_memory_used_bytes{area=\"heap\"}"))
        .noneMatch(line -> line.contains("+49"));
  }

  @Test
  void routesAreListedAsTheyWereWrittenAndCanBeTried() {
    RoutesResource routes = resource(RoutesResource.class);
    RouteView barred = routes.routes(null, null).get(5);
    assertThat(routes.routes(null, null)).hasSize(6);
    assertThat(barred.from()).containsExactly("core");
    assertThat(barred.prefix()).isEqualTo("+49900, +49137");
    assertThat(barred.notes()).singleElement().asString().startsWith("barred with cause 21");

    assertThat(routes.test("exchange", " 4989123", "", null, null, null).targets())
        .as("with a plus sign that was not escaped")
        .containsExactly("core", "backup");
    assertThat(routes.test("core", "+49900123", null, null, null, null))
        .extracting("routed", "cause")
        .containsExactly(false, 21);
    assertThatThrownBy(() -> routes.test("cor", "1", null, null, null, null))
        .hasMessageContaining("use one of backup, core, exchange");
  }

  private void threeCalls() {
    answeredCall();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    for (int i = 0; i < 2; i++) {
      exchange.sends(iam("30123456", "40555100"));
      phone.expects("INVITE");
      phone.refuses(486);
      exchange.expectsRelease(USER_BUSY);
    }
  }

  /** On CIC 1. It rings after two seconds. */
  private void answeredCall() {
    exchange.sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    phone.replies(100);
    clock.advance(Duration.ofSeconds(2));
    phone.replies(180).answers();
    exchange.expects(ACM);
    exchange.expects(ANM);
  }

  private TrunkGroup group() {
    return core.isup().trunkGroup("exchange");
  }
}
