package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.console.pair.PairStatus.PairRole.ABSENT;
import static org.isupgw.console.pair.PairStatus.PairRole.ACTIVE;
import static org.isupgw.console.pair.PairStatus.PairRole.STANDBY;
import static org.isupgw.console.pair.PairStatus.PairRole.TAKING_OVER;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.MetricsResource;
import org.isupgw.console.pair.FakePair;
import org.isupgw.console.pair.PairStatus.Switchover;
import org.isupgw.db.StoreStatus;
import org.isupgw.sigtran.LinkStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The health, alarms and metrics of a member of a pair. */
class PairAlarmFlowTest extends MonitoredFlowTest {
  private final FakePair members = new FakePair();

  @BeforeEach
  void join() {
    membership = Optional.of(members);
  }

  @Test
  void standbyHasNoAlarmForWhatItHasNotOpenedAndItsGraceBeginsWithTheTakeover() {
    members.is(STANDBY, ACTIVE, 1);
    link = LinkStatus.State.DOWN;
    mediaFaults = Map.of("mg1", "it has not answered yet");
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    watch();
    assertThat(keysAfter(3600)).isEmpty();
    assertThat(monitor.problems()).containsExactly("member a stands by");
    assertThat(monitor.status().problems()).containsExactly("member a stands by");
    assertThat(monitor.status().healthy()).isFalse();
    members.is(TAKING_OVER, ACTIVE, 1);
    assertThat(monitor.problems()).containsExactly("member a stands by, and is taking over");

    members.is(ACTIVE, STANDBY, 2);
    assertThat(keysAfter(29)).isEmpty();
    assertThat(alarms.list().history()).isEmpty();
    assertThat(keysAfter(1))
        .containsExactlyInAnyOrder("no-service", "link:sg1", "media-gateway:mg1");
    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
  }

  @Test
  void memberThatStandsDownIsUnhealthyAtOnce() {
    watch();
    assertThat(monitor.problems()).isEmpty();
    members.is(STANDBY, ACTIVE, 2);
    assertThat(monitor.problems()).containsExactly("member a stands by");
  }

  @Test
  void activeMemberThatMaySendNothingIsUnhealthy() {
    watch();
    members.silenced = true;
    advance(1);
    assertThat(monitor.problems())
        .containsExactly("nothing confirms that this member is still the active one");
    members.silenced = false;
    advance(1);
    assertThat(monitor.problems()).isEmpty();
  }

  @Test
  void nextMonitorClearsWhatIsOverAndKeepsWhatIsNot() {
    watch();
    link = LinkStatus.State.DOWN;
    store = new StoreStatus(true, 10_000, "The database is down.", 2, 0);
    assertThat(keysAfter(1)).contains("link:sg1", "database", "backlog", "records-refused");
    monitor.close();
    members.is(STANDBY, ACTIVE, 2);
    watch();
    assertThat(keysAfter(1)).containsExactly("database", "backlog");
    assertThat(alarms.active()).map(Alarm::count).containsOnly(1);
    store = SOUND;
    assertThat(keysAfter(1)).isEmpty();
  }

  @Test
  void lossOfTheStandbyIsAnAlarmWithinTwoSecondsEvenJustAfterAStart() {
    watch();
    advance(1);
    members.unprotected = "The database is out of reach.";
    assertThat(keysAfter(1)).isEmpty();
    assertThat(keysAfter(1)).containsExactly("no-standby");
    assertThat(texts()).containsExactly("There is no standby. The database is out of reach.");
    members.unprotected = null;
    assertThat(keysAfter(1)).isEmpty();
  }

  @Test
  void otherMemberHasTenSecondsToBecomeTheStandby() {
    members.is(STANDBY, ACTIVE, 1);
    members.unprotected = "Member b is loading its records.";
    watch();
    assertThat(keysAfter(60)).isEmpty();
    members.is(ACTIVE, STANDBY, 2);
    assertThat(keysAfter(11)).isEmpty();
    assertThat(keysAfter(1)).containsExactly("no-standby");
  }

  @Test
  void differencesLagAndOwnProblemsAreAlarmsOnAStandbyToo() {
    members.is(STANDBY, ACTIVE, 1);
    watch();
    members.lagMs = 2999L;
    assertThat(keysAfter(5)).isEmpty();
    members.lagMs = 3000L;
    members.differences = List.of("routes", "sip");
    members.problem = "The hook has failed.";
    assertThat(keysAfter(2))
        .containsExactly("pair-member", "standby-lags", "configuration-differs");
    assertThat(texts())
        .containsExactly(
            "The hook has failed.",
            "The standby lags: its saved calls are 3000 ms old.",
            "The configurations of the members differ in: routes, sip.");
    members.lagMs = null;
    members.differences = List.of();
    members.problem = null;
    assertThat(keysAfter(1)).isEmpty();
  }

  @Test
  void unplannedTakeoverLingersForFiveMinutesWhateverTheDatabasesClockSays() {
    members.is(STANDBY, ACTIVE, 1);
    watch();
    members.is(ACTIVE, STANDBY, 2);
    members.last = new Switchover(START.toString(), "b", "a", true, 80);
    assertThat(keysAfter(1)).isEmpty();
    members.is(ACTIVE, ABSENT, 4);
    members.last = new Switchover(START.minusSeconds(7200).toString(), "b", "a", false, 1520);
    assertThat(keysAfter(300)).containsExactly("takeover");
    assertThat(texts())
        .containsExactly(
            "Member a has taken over from member b, 1520 ms after its last sign of life.");
    assertThat(keysAfter(1)).isEmpty();
  }

  @Test
  void oldTakeoverIsNoNewsToAProcessThatStarts() {
    members.is(STANDBY, ABSENT, 0);
    watch();
    members.is(ACTIVE, STANDBY, 5);
    members.last = new Switchover(START.minusSeconds(301).toString(), "b", "a", false, 1520);
    assertThat(keysAfter(2)).isEmpty();
  }

  @Test
  void metricsHaveThePairAndThoseOfASingleGatewayDoNot() throws IOException {
    members.is(STANDBY, ACTIVE, 4);
    members.differences = List.of("routes");
    members.last = new Switchover("1970-01-01T00:16:40.500Z", "a", "b", false, 1520);
    watch();
    assertThat(pairMetrics())
        .containsExactlyInAnyOrder(
            "role{member=\"a\",role=\"active\"} 0.0",
            "role{member=\"a\",role=\"standby\"} 1.0",
            "role{member=\"a\",role=\"taking-over\"} 0.0",
            "epoch 4.0",
            "standby_ready 1.0",
            "standby_lag_seconds 0.12",
            "saved_calls 7.0",
            "configuration_differs 1.0",
            "last_switchover_timestamp_seconds 1000.5",
            "last_switchover_gap_seconds 1.52",
            "last_switchover_planned 0.0");
    monitor.close();
    membership = Optional.empty();
    watch();
    assertThat(pairMetrics()).isEmpty();
    assertThat(monitor.status().pair()).isNull();
  }

  private List<String> pairMetrics() throws IOException {
    byte[] text = (byte[]) resource(MetricsResource.class).metrics().getEntity();
    return new String(text, UTF_8)
        .lines()
        .filter(line -> line.startsWith("isupgw_pair_"))
        .map(line -> line.substring("isupgw_pair_".length()))
        .toList();
  }

  private List<String> keysAfter(int seconds) {
    advance(seconds);
    return alarms.active().stream().map(Alarm::key).toList();
  }

  private List<String> texts() {
    return alarms.active().stream().map(Alarm::text).toList();
  }
}
