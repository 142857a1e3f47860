package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.SupervisionType;
import org.isupgw.lab.exchange.ExchangeCall;
import org.junit.jupiter.api.Test;

/**
 * osmo-mgw is killed or paused under calls. These keep off CICs 1 and 17, where the group messages
 * come.
 */
class OsmoMgwRestartInterop extends OsmoMgwSite {
  private static final int CIRCUITS = 30;
  private static final String CALLED = "40555100";

  private int attempts;

  @Test
  void anOutageEndsTheCallsAndBlocksTheCircuitsUntilItIsOver() throws Exception {
    List<Call> talking = answered(2, 15);
    mgw.kill();
    List<ExchangeCall> tooLate =
        IntStream.rangeClosed(18, 31)
            .mapToObj(cic -> site.exchange.calls(cic, iam(CALLED, Call.SUBSCRIBER)))
            .toList();
    attempts += tooLate.size();

    // It is silent first, and down when its calls have been kept for long enough.
    acknowledgeForAllCircuits(CGB, CGBA, SupervisionType.MAINTENANCE);
    acknowledgeForAllCircuits(CGB, CGBA, SupervisionType.HARDWARE_FAILURE);
    acknowledgeForAllCircuits(CGU, CGUA, SupervisionType.MAINTENANCE);
    talking.forEach(call -> call.sip().expectsBye());
    // Those that gave up on a command before the blocking have been released.
    Stream.concat(talking.stream().map(Call::isup), tooLate.stream())
        .forEach(call -> call.next(Duration.ZERO).ifPresent(rel -> call.sends(rlc())));
    assertThat(site.api.circuits("idle")).isEmpty();

    mgw.restart();
    acknowledgeForAllCircuits(CGU, CGUA, SupervisionType.HARDWARE_FAILURE);
    assertServiceIsWhole();
  }

  @Test
  void aPauseEndsNoCall() throws Exception {
    List<Call> talking = answered(2, 15);
    mgw.pause(true);
    try {
      acknowledgeForAllCircuits(CGB, CGBA, SupervisionType.MAINTENANCE);
      talking.subList(0, 4).forEach(Call::exchangeHangsUp);
    } finally {
      mgw.pause(false);
    }
    acknowledgeForAllCircuits(CGU, CGUA, SupervisionType.MAINTENANCE);
    // New calls are taken again, and the old ones are audited meanwhile.
    answered(18, 31).forEach(Call::phoneHangsUp);
    talking.subList(4, talking.size()).forEach(Call::phoneHangsUp);
    assertServiceIsWhole();
  }

  @Test
  void aRestartBetweenTwoAuditsEndsTheCalls() throws Exception {
    List<Call> talking = answered(2, 15);
    mgw.restart();
    for (Call call : talking) {
      call.isup().expectsRelease(TEMPORARY_FAILURE);
      call.sip().expectsBye();
    }
    assertServiceIsWhole();
  }

  private List<Call> answered(int firstCic, int lastCic) {
    attempts += lastCic - firstCic + 1;
    return IntStream.rangeClosed(firstCic, lastCic)
        .mapToObj(cic -> Call.fromExchange(site, cic, CALLED, Call.AUDIO))
        .toList();
  }

  private void acknowledgeForAllCircuits(
      MessageType type, MessageType acknowledgement, SupervisionType why) {
    long circuits = 0;
    while (circuits < CIRCUITS) {
      CircuitMessage group = site.exchange.expect(type);
      assertThat(group.message().get(SUPERVISION_TYPE)).contains(why);
      circuits += group.message().get(RANGE_AND_STATUS).orElseThrow().setOffsets().size();
      site.exchange.send(group.cic(), group.message().as(acknowledgement));
    }
  }

  /** Later calls work, every call has its record, and osmo-mgw is left without connections. */
  private void assertServiceIsWhole() throws Exception {
    site.awaitService();
    answered(2, 15).forEach(Call::exchangeHangsUp);
    answered(18, 31).forEach(Call::phoneHangsUp);
    site.gateway.runsUntil("every call has a record", () -> site.api.records().size() >= attempts);
    assertThat(site.api.records()).hasSize(attempts);
    for (int cic = 1; cic <= 31; cic++) {
      assertThat(mgw.clear("rtpbridge/%x@mgw".formatted(cic))).as("CIC %d", cic).isFalse();
    }
  }
}
