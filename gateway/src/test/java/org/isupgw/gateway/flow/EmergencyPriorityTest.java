package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.PREEMPTION_CIRCUIT_RESERVED;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;

import org.isupgw.call.routing.Trial;
import org.isupgw.config.ConfigException;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an emergency call, or a route's priority, keeps and overcomes. */
class EmergencyPriorityTest extends EmergencyFlowTest {
  private static final String GRANTING =
      """
      - {from: exchange, to: core}
      - {from: exchange, prefix: "+4922", to: core, priority: true}
      - {from: backup, to: exchange}
      - {from: backup, prefix: "+4922", calling: "+4940", to: exchange, priority: true}
      """;

  @Test
  void aRewrittenCallPreempts() {
    preempts("112");
  }

  @Test
  void aRouteGrantsPreemption() throws ConfigException {
    use(german(GRANTING));
    preempts("+49221234");
  }

  @Test
  void aRouteGrantsPriorityToItsCallsAlone() throws Exception {
    use(german(GRANTING));
    backup.invites("+49221234");
    assertThat(reachesExchange(backup).get(CALLING_CATEGORY)).contains(Category.PRIORITY);
    assertEmergency(false);
    exchange.sends(iam("221234", CALLER));
    assertThat(reaches(phone).header("Resource-Priority")).isEqualTo("ets.0");
    assertThat(record().details()).containsEntry("priority", "true");
    exchange.sends(iam("231234", CALLER));
    assertThat(reaches(phone).headers("Resource-Priority")).isEmpty();
    assertThat(
            new Trial("exchange", "0221234", null, null, null)
                .run(core.calls().router(), null)
                .lines())
        .anyMatch(line -> line.endsWith("gives the call priority"));
  }

  @Test
  void anIncomingCallWithItsRoutesPriorityIsNotPreempted() throws ConfigException {
    use(german(GRANTING));
    occupies(1, "221234");
    occupies(2, "221235");
    backup.invites("112");
    assertThat(backup.expectsFailure(500).header("Reason")).contains("cause=46");
    for (int cic = 1; cic <= 2; cic++) {
      exchange.on(cic).releases(NORMAL_CLEARING);
      phone.accepts("BYE");
    }
  }

  @Test
  void theMarkOutlastsARepeatAttempt() {
    phone.invites("112");
    exchange.expects(IAM);
    Cic first = exchange.cic;
    exchange.sends(IsupMessage.of(BLO)).expects(BLA);
    exchange.expects(MessageType.REL);
    assertThat(reachesExchange(phone).get(PRIORITY_CLASS)).contains(true);
    exchange.on(first.value()).sends(IsupMessage.of(RLC));
  }

  @Test
  void theMarkOutlastsTransit() throws ConfigException {
    use(
        german(
            "- {from: exchange, prefix: 112, to: exchange, rewrite: {called: [{set: \"+4969CC01\"}]}}"));
    exchange.on(1).sends(iam("112", CALLER));
    IsupMessage onward = exchange.expects(IAM);
    assertThat(called(onward)).isEqualTo("69CC01");
    assertThat(onward.get(PRIORITY_CLASS)).contains(true);
    exchange.sends(rel(USER_BUSY));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(RLC, MessageType.REL);
    exchange.on(1).sends(IsupMessage.of(RLC));
  }

  @Test
  void aPeersLimitsStopOnlyOrdinaryCalls() throws ConfigException {
    use(
        german(ROUTES.replace("to: backup", "to: core"))
            .replace("trusted: true", "trusted: true, limits: {calls: 1, rateIn: 1, rateOut: 1}"));
    occupies(1, "30123456");
    phone.sends(phone.newInvite(ORDINARY)).expectsFailure(503);
    exchange.on(2).sends(iam("30123457", CALLER)).expectsRelease(NO_CIRCUIT_AVAILABLE);
    phone.invites("112");
    reachesExchange(phone);
    exchange.on(2).sends(iam("112", CALLER));
    reaches(phone);
    exchange.on(1).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void congestionControlDoesNotCutARewrittenCall() {
    for (int step = 0; step < 4; step++) {
      core.isup().at(HOME).congested(FakeExchange.POINT_CODE);
      advance(1);
    }
    phone.invites(ORDINARY);
    phone.expectsFailure(503);
    phone.invites("112");
    assertThat(called(reachesExchange(phone))).isEqualTo("69CC01");
  }

  @ParameterizedTest
  @ValueSource(strings = {"urn:service:sos.fire", "tel:112;phone-context=+33", "tel:+49221234"})
  void overloadSparesTheCall(String uri) throws ConfigException {
    use(german(GRANTING));
    storeIsBehind = true;
    backup
        .sends(invite(backup, "tel:" + ORDINARY).with("To", "<urn:service:sos>"))
        .expectsFailure(503);
    backup.invites(invite(backup, uri));
    assertThat(reachesExchange(backup).get(PRIORITY_CLASS)).contains(true);
  }

  @Test
  void overloadSparesAnIamWhoseRouteGrantsPriority() throws ConfigException {
    use(german(GRANTING));
    storeIsBehind = true;
    exchange.sends(iam("231234", CALLER)).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    exchange.sends(iam("221234", CALLER));
    reaches(phone);
  }

  @Test
  void aFailingJournalStopsAllButEmergencyCalls() throws ConfigException {
    use(german(GRANTING));
    storeAccepts = false;
    backup.invites("+49221234");
    backup.expectsFailure(503);
    exchange
        .sends(iam("30123456", CALLER).with(PRIORITY_CLASS, true))
        .expectsRelease(TEMPORARY_FAILURE);
    backup.invites("112");
    reachesExchange(backup);
    assertEmergency(true);
    exchange.sends(iam("110", CALLER));
    reaches(phone);
    assertEmergency(true);
  }

  private void preempts(String dialled) {
    occupies(1, "30123456");
    occupies(2, "30123457");
    backup.invites(dialled);
    phone.accepts("BYE");
    exchange.expectsRelease(PREEMPTION_CIRCUIT_RESERVED);
    assertThat(reachesExchange(backup).get(PRIORITY_CLASS)).contains(true);
    assertThat(record().details()).containsEntry("preempted", "true");
    exchange.on(2).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }
}
