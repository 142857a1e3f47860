package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.routing.Step;
import org.isupgw.call.routing.Trial;
import org.isupgw.isup.CauseValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The clock starts on a Sunday, at 11:00 in Berlin. */
class TimeAndCostFlowTest extends RoutedFlowTest {
  @Override
  String config() {
    return """
        node: {pointCode: 100, countryCode: 49, timeZone: Europe/Berlin}
        signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
        mediaGateways: {name: mg1}
        trunkGroups:
          - {name: exchange, pointCode: 200, profile: etsi-v2, circuits: {cics: 1-2}}
          - {name: transit, pointCode: 200, profile: etsi-v2, circuits: {cics: 5}}
        sip:
          listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
          peers:
            - {name: core, address: "udp:127.0.0.2:5080", trusted: true}
            - {name: backup, address: "tcp:127.0.0.3:5080"}
        holidays: {date: easter, name: Easter}
        priceFiles: src/test/resources/org/isupgw/gateway/flow/routing-prices.csv
        routes:
          - {from: [exchange, transit], prefix: +49, to: core, name: usual, destination: Germany}
          - {from: exchange, prefix: +49, days: sun, time: 11:01-11:02, to: backup, name: a minute}
          - {from: exchange, prefix: +49, holiday: true, time: 01:00-03:00, to: backup, name: early}
          - {from: exchange, prefix: +36, to: [transit, core, backup], order: cheapest}
          - from: exchange
            prefix: +43
            order: cheapest
            to: [{name: transit, cost: 2, weight: 1000}, {name: core, cost: 1.0, weight: 1}, {name: backup, cost: 1, weight: 1}]
        """;
  }

  @Test
  void aCallTakesTheRouteOfItsMinute() {
    clock.advance(Duration.ofSeconds(59));
    reaches(phone, iam("40555"));
    assertThat(record().details())
        .containsEntry("route", "usual")
        .containsEntry("destination", "Germany");
    clock.advance(Duration.ofSeconds(1));
    reaches(backup, iam("40555"));
    assertThat(record().details())
        .containsEntry("route", "a minute")
        .doesNotContainKey("destination");
    clock.advance(Duration.ofSeconds(60));
    reaches(phone, iam("40555"));
  }

  @Test
  void theNameAndDestinationOutlastARestart() {
    answeredBy(phone, iam("40555"));
    clock.advance(Duration.ofSeconds(20));
    kill();
    restart(config().replace("usual", "renamed"));
    phone.accepts("OPTIONS");
    phone.hangsUp();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().details())
        .containsEntry("route", "usual")
        .containsEntry("destination", "Germany");
  }

  @Test
  void theCheapestTargetForTheLongestPrefixIsTriedFirst() {
    reaches(phone, iam("+361555"));
    reaches(backup, iam("+3620555"));
  }

  @Test
  void weightsShareOnlyAmongEqualCosts() {
    Plan plan = core.calls().router().plan("exchange", iam("+431555"), false, Precedence.ORDINARY);
    Random random = new Random(1);
    Set<List<String>> orders = new HashSet<>();
    for (int i = 0; i < 50; i++) {
      orders.add(plan.draw(random).stream().map(Step::target).toList());
    }
    assertThat(orders)
        .containsExactlyInAnyOrder(
            List.of("core", "backup", "transit"), List.of("backup", "core", "transit"));
  }

  @Test
  void theTesterGivesTheCostsAndPutsATargetWithoutOneLast() throws Trial.Misuse {
    Trial.Verdict verdict = trial("+3620555", null);
    assertThat(verdict.targets()).containsExactly("backup", "core", "transit");
    assertThat(verdict.costs())
        .isEqualTo(Map.of("backup", new BigDecimal("0.04"), "core", new BigDecimal("0.09")));
    assertThat(String.join("\n", verdict.lines()))
        .contains(
            "cheapest first", "peer backup, cost 0.04:", "trunk group transit, no cost known:");
  }

  /** At Easter 2027 the clocks go from 02:00 to 03:00. */
  @ParameterizedTest
  @CsvSource({
    ", usual, Sunday 2026-03-01 11:00 in Europe/Berlin",
    "11:01, a minute, Sunday 2026-03-01 11:01",
    "mon 11:01, usual, Monday 2026-03-02 11:01",
    "2026-07-05T09:01:30Z, a minute, Sunday 2026-07-05 11:01",
    "2026-07-05 10:01 01:00, a minute, Sunday 2026-07-05 11:01",
    "2027-03-28T00:59Z, early, '01:59 in Europe/Berlin, a holiday (Easter)'",
    "2027-03-28T01:00Z, usual, 2027-03-28 03:00"
  })
  void theTesterTakesATime(String time, String route, String shown) throws Trial.Misuse {
    Trial.Verdict verdict = trial("+4940555", time);
    assertThat(verdict.route()).isEqualTo(route);
    assertThat(verdict.lines().get(1)).contains(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "2027-03-28T02:30, skip that hour",
    "2027-02-30T10:00, write it as",
    "noon, write it as"
  })
  void aTimeThatIsNoneIsRefused(String time, String mend) {
    assertThatThrownBy(() -> trial("+4940555", time)).hasMessageContaining(mend);
  }

  private Trial.Verdict trial(String called, String time) throws Trial.Misuse {
    return new Trial("exchange", called, null, null, null).run(core.calls().router(), time);
  }
}
