package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.sigtran.Msu;
import org.junit.jupiter.api.Test;

/** The call logic of a standby, which is constructed long before it is opened. */
class StandbyFlowTest extends FlowTest {
  private final List<Msu> toMtp = new ArrayList<>();

  @Override
  String config() {
    return CONFIG
        .replace("cics: 1-2", "cics: 1-3")
        .replace("t9: 90s", "t9: 90s, pause: 10s")
        .replace("trusted: true", "trusted: true, limits: {rateIn: 1}");
  }

  @Override
  Predicate<Msu> mtp(FakeExchange to) {
    return msu -> toMtp.add(msu) && to.take(msu);
  }

  @Test
  void itSendsNothingWhateverItIsToldAndAdoptsCallsHoursLater() {
    answeredBy(phone, iam("30123456", "40555100"));
    advance(5);
    kill();
    toMtp.clear();
    standBy(
        config().replace("cics: 1-3", "cics: 2-9").replace("rateIn: 1}", "rateIn: 1}, probe: 10s"));
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    reconfigure(Operator.load(config().replace("exchange", "renamed")));
    advance(1);
    reconfigure(Operator.load(config()));
    advance(1);
    TrunkGroup group = core.isup().trunkGroup("exchange");
    group.block(List.of(new Cic(1), new Cic(2)));
    group.unblock(List.of(new Cic(1), new Cic(2)));
    advance(1);
    assertThat(clock.pending()).as("timers").isZero();
    clock.advance(Duration.ofHours(5));
    assertThat(toMtp).isEmpty();
    phone.expectsNothing();

    lastSignAt(clock.nanos());
    open(true);
    core.calls().startup().begin();
    linkAndMediaComeUp();
    phone.accepts("OPTIONS");
    // The session refresh has fallen due.
    phone.expects("INVITE");
    phone.answers();
    advance(1);
    exchange.acknowledgeResets();

    assertThat(exchange.reset).containsExactly(2, 3);
    advance(60);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    answeredByTheExchange("+4930123456");
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
