package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.Status.PeerView;
import org.isupgw.db.StoreStatus;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.LinkStatus;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;

class AlarmFlowTest extends MonitoredFlowTest {
  private final FakePhone probed = network.phone("udp", "127.0.0.4", 5080);

  @Override
  String config() {
    String everySpan =
        IntStream.range(0, 128)
            .mapToObj(span -> (span * 32 + 1) + "-" + (span * 32 + 31))
            .collect(Collectors.joining(","));
    return CONFIG
        .replace("cics: 1-2", "cics: '" + everySpan + "'")
        .replace("t9: 90s", "t9: 90s, t5: 60s, t23: 60s")
        .replace(
            "    - {name: backup",
            "    - {name: probed, address: \"udp:127.0.0.4:5080\", probe: 10s}\n    - {name: backup");
  }

  @Test
  void normalStartRaisesNothingAndALaterLossDoesAtOnce() {
    link = LinkStatus.State.DOWN;
    mediaFaults = Map.of("mg1", "it has not answered yet");
    watch();
    advance(10);
    link = LinkStatus.State.ACTIVE;
    mediaFaults = Map.of();
    assertThat(standing()).isEmpty();
    assertThat(alarms.list().history()).isEmpty();

    link = LinkStatus.State.DOWN;
    assertThat(standing()).containsExactly("MAJOR link:sg1 Link sg1 is not active: so it is.");
    link = LinkStatus.State.ACTIVE;
    assertThat(standing()).isEmpty();
    assertThat(alarms.list().history()).map(Alarm::cleared).containsExactly(START.plusSeconds(13));
  }

  @Test
  void whatNeverComesUpIsAnAlarmAfterHalfAMinute() {
    mediaFaults = Map.of("mg1", "it is silent");
    watch();
    advance(28);
    assertThat(standing()).isEmpty();
    assertThat(standing())
        .containsExactly("MAJOR media-gateway:mg1 Media gateway mg1 is down: it is silent.");
  }

  @Test
  void theSamePointCodeInAnotherNetworkHasItsOwnAlarmUntilItIsRemoved() {
    String paris = "  - {name: paris, network: abroad, pointCode: 200, circuits: {cics: 31}}\n";
    String alone = config().replace("'1-31,", "'1-30,");
    watch();
    reconfigure(
        Operator.load(
            alone.replace("sip:\n", paris + "sip:\n")
                + "networks: {name: abroad, pointCode: 4100}\n"));
    unreachable = List.of(new Destination(new SignallingPoint(new Spc(4100), 2), new Spc(200)));
    assertThat(standing())
        .contains("MAJOR point-code:200@abroad Point code 200 in network abroad is out of reach.");

    reconfigure(Operator.load(alone));
    unreachable = List.of();
    assertThat(standing()).isEmpty();
  }

  @Test
  void lostExchangeShowsInHealthWithoutAQuestionToTheLoop() {
    watch();
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    unreachable = List.of(new Destination(core.isup().relations().home(), FakeExchange.POINT_CODE));
    assertThat(standing())
        .containsExactly(
            "CRITICAL no-service No circuit is in service.",
            "MAJOR point-code:200 Point code 200 is out of reach.");
    questions = 0;
    assertThat(monitor.problems())
        .containsExactly("no circuit is in service", "point code 200 is out of reach");
    assertThat(questions).isZero();

    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
    unreachable = List.of();
    assertThat(standing()).isEmpty();
    assertThat(monitor.problems()).isEmpty();
  }

  @Test
  void callThatOutlivesTheSignallingDoesNotKeepTheGatewayHealthy() {
    watch();
    exchange.on(7).sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    phone.replies(100);
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    assertThat(standing()).containsExactly("CRITICAL no-service No circuit is in service.");
    assertThat(monitor.problems()).containsExactly("no circuit is in service");

    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
    assertThat(standing()).isEmpty();
    phone.refuses(486);
    exchange.drain();
    exchange.sends(rlc());
  }

  @Test
  void gracefulStopIsUnhealthyAtOnceAndNoAlarm() {
    watch();
    monitor.stopping();
    assertThat(monitor.problems()).containsExactly("the gateway is shutting down");
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    assertThat(standing()).isEmpty();
    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
  }

  @Test
  void alarmAndCircuitsLeaveWithTheirConfiguration() throws ConfigException {
    watch();
    core.isup().trunkGroup("exchange").reset(List.of(new Cic(40)));
    advance(1000);
    assertThat(keys()).containsExactly("reset-unacknowledged:exchange");
    Config smaller = ConfigLoader.load(CONFIG, Path.of("."));
    reconfigure(smaller);
    assertThat(keys()).isEmpty();
    assertThat(monitor.circuits()).hasSize(2);
    assertThat(monitor.status().peers()).map(PeerView::name).containsExactly("core", "backup");
    exchange.drain();
  }

  @Test
  void loopThatStandsStillIsNotHealthy() {
    watch();
    monitor.close();
    advance(11);
    assertThat(monitor.problems()).containsExactly("the call loop has not run for 10 s");
  }

  @Test
  void unacknowledgedResetOfEveryCircuitIsOneAlarm() {
    watch();
    TrunkGroup group = core.isup().trunkGroup("exchange");
    group.reset(group.states().keySet());
    advance(60);
    assertThat(standing())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("MAJOR reset-unacknowledged:exchange Trunk group exchange: no GRA for CIC 1-31")
        .contains("within T23; likewise at CIC 33,65,");
    for (int cic = 1; cic < 4096; cic += 32) {
      assertThat(group.alarms()).hasSize(128 - cic / 32);
      RangeAndStatus noneBlocked = RangeAndStatus.of(30, at -> false);
      exchange.on(cic).sends(IsupMessage.of(MessageType.GRA).with(RANGE_AND_STATUS, noneBlocked));
    }
    exchange.drain();
    assertThat(standing()).isEmpty();
  }

  @Test
  void releaseThatStaysUnansweredIsAnAlarmAtT5() {
    watch();
    exchange.on(7).sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    phone.refuses(486);
    advance(60);
    assertThat(standing())
        .containsExactly(
            "MAJOR reset-unacknowledged:exchange Trunk group exchange: no RLC for CIC 7 within T5.");
    exchange.drain();
    exchange.sends(rlc());
    assertThat(standing()).isEmpty();
  }

  @Test
  void lostSpansOfAMediaGatewayAreOneAlarm() {
    watch();
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> channel.span() == 3), false);
    assertThat(standing())
        .containsExactly(
            "MAJOR spans:mg1 Media gateway mg1 is up, but 31 B-channels are down, on span 3.");
    acknowledges(MessageType.CGB, MessageType.CGBA);
    assertThat(monitor.circuits().get(96))
        .extracting("cic", "span", "timeslot", "mediaGateway", "detail")
        .containsExactly(100, 3, 4, "mg1", "Its media gateway or span is down.");
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> true), true);
    acknowledges(MessageType.CGU, MessageType.CGUA);
    assertThat(standing()).isEmpty();
  }

  @Test
  void peerThatFailsItsProbeIsAnAlarmUntilItAnswers() {
    watch();
    core.sip().start(null);
    probed.sends(probed.response(probed.expects("OPTIONS"), 503));
    assertThat(standing())
        .containsExactly("MAJOR peer:probed SIP peer probed is down: it fails its OPTIONS probes.");
    assertThat(monitor.status().peers())
        .map(PeerView::state)
        .containsExactly("unprobed", "down", "unprobed");
    advance(9);
    probed.sends(probed.response(probed.expects("OPTIONS"), 200));
    assertThat(standing()).isEmpty();
    core.sip().stop();
  }

  @Test
  void peerWhoseCallsTimeOutIsAnAlarmWithoutAProbe() {
    watch();
    exchange.sends(Messages.iam("891234", "40555100"));
    phone.expects("INVITE");
    advance(4);
    phone.drain();
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    assertThat(standing())
        .containsExactly("MAJOR peer:core SIP peer core is suspect: calls to it get no response.");
    PeerView view = monitor.status().peers().get(0);
    assertThat(view).extracting(PeerView::state, PeerView::up).containsExactly("suspect", true);
    assertThat(view.addresses().get(0).detail()).startsWith("no response from");
    phone.refuses(486);
    assertThat(standing()).isEmpty();
  }

  @Test
  void troubleWithRecordsIsToldApart() {
    watch();
    store = new StoreStatus(true, 10_000, "The database is down.", 0, 0);
    assertThat(keys()).containsExactly("database", "backlog");
    assertThat(monitor.problems()).isEmpty();
    store = new StoreStatus(false, 5_000, "The disk is full.", 2, 0);
    assertThat(keys()).containsExactlyInAnyOrder("journal", "records-refused", "backlog");
    assertThat(monitor.problems()).hasSize(1);
    store = new StoreStatus(true, 4_999, null, 2, 1);
    advance(300);
    assertThat(keys()).containsExactly("journal-damaged");
  }

  @Test
  void overloadComesAndGoes() {
    watch();
    core.isup().setOverload(2);
    assertThat(keys()).containsExactly("overload");
    core.isup().setOverload(0);
    assertThat(keys()).isEmpty();
  }

  @Test
  void defaultHandlingOfAnInCallIsAnAlarmForFiveMinutes() {
    watch();
    counters.named("in.defaults").incrementAndGet();
    assertThat(keys()).containsExactly("in-default");
    advance(300);
    assertThat(keys()).doesNotContain("in-default");
    probed.drain();
  }

  private void acknowledges(MessageType request, MessageType answer) {
    IsupMessage asked = exchange.expects(request);
    exchange.sends(
        IsupMessage.of(answer)
            .with(Parameters.SUPERVISION_TYPE, asked.get(Parameters.SUPERVISION_TYPE).orElseThrow())
            .with(RANGE_AND_STATUS, asked.get(RANGE_AND_STATUS).orElseThrow()));
  }

  /** The alarms after the next check. */
  private List<String> standing() {
    advance(1);
    return alarms.active().stream()
        .map(a -> a.severity() + " " + a.key() + " " + a.text())
        .toList();
  }

  private List<String> keys() {
    advance(1);
    return alarms.active().stream().map(Alarm::key).toList();
  }
}
