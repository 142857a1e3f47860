package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.iam;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.isupgw.isup.Cic;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Hunting;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * The stage for call flows: our point code 100, the exchange's 200, and CICs 1 to 4 in service,
 * hunted upwards. Tests named q784_... follow the test purpose of that number.
 */
abstract class CallFlow {
  Exchange exchange;
  Relation relation;
  TrunkGroup trunks;
  Bench bench;

  @BeforeEach
  void inService() {
    inService(profile("itu"));
  }

  @AfterEach
  void nothingElseWasSent() {
    exchange.expectsNothing();
  }

  static Profile profile(String name) {
    return Profiles.named(name).orElseThrow().derive(name).hunting(Hunting.ASCENDING).build();
  }

  void configured(Profile profile, List<Cic> cics) {
    exchange = new Exchange(100, 200);
    relation = exchange.relation;
    trunks = relation.addTrunkGroup("exchange", profile, cics);
    bench = new Bench();
    trunks.equip(bench);
  }

  void inService(Profile profile) {
    configured(profile, cicRange(1, 4));
    relation.resume();
    exchange.acknowledgesResets();
  }

  Party seizes() {
    return seizes(new Party());
  }

  Party seizes(Party caller) {
    caller.call = trunks.seize(caller).orElseThrow();
    return caller;
  }

  Party dials() {
    Party caller = seizes().sends(iam());
    assertThat(exchange.takes(caller.cic(), IAM).parameters()).containsAll(iam().parameters());
    return caller;
  }

  Party answeredOutgoingCall() {
    Party caller = dials();
    exchange.sends(caller.cic(), con());
    return caller.heard("CON");
  }

  Party answeredIncomingCall(int cic) {
    Party callee = exchange.calls(cic, iam()).sends(con());
    exchange.expects(cic, CON);
    return callee;
  }

  void passes(Duration time) {
    exchange.clock.advance(time);
  }

  /** Runs the timer out, checking that nothing is sent a moment before it ends. */
  void expires(IsupTimer timer) {
    passes(trunks.profile().timer(timer).minusNanos(1));
    exchange.expectsNothing();
    passes(Duration.ofNanos(1));
  }

  /** Checks every circuit's state, as "idle busy blocked unavailable". */
  void circuitsAre(String states) {
    assertThat(trunks.states().values().stream().map(CircuitState::name))
        .containsExactly(states.toUpperCase(Locale.ROOT).split(" "));
  }

  void allIsQuiet() {
    assertThat(trunks.states().values()).containsOnly(CircuitState.IDLE);
    assertThat(exchange.clock.pending()).as("running timers").isZero();
    bench.isEmpty();
  }

  /** Checks all notices since the last check, each as "KIND STATUS cic". */
  void noticed(String... expected) {
    assertThat(exchange.notices)
        .map(notice -> notice.kind() + " " + notice.status() + " " + notice.cic())
        .containsExactly(expected);
    exchange.notices.clear();
  }

  void counted(Counter counter, long expected) {
    assertThat(relation.counters()).containsEntry(counter, expected);
  }

  /** Checks that a message goes out now, on each short timer, and then only on the long one. */
  void isRepeated(int cic, MessageType type, IsupTimer shortTimer, IsupTimer longTimer) {
    Duration left = trunks.profile().timer(longTimer);
    Duration step = trunks.profile().timer(shortTimer);
    exchange.expects(cic, type);
    for (; left.compareTo(step) > 0; left = left.minus(step)) {
      expires(shortTimer);
      exchange.expects(cic, type);
    }
    assertThat(exchange.notices).noneMatch(notice -> notice.status() == Notice.Status.RAISED);
    exchange.notices.clear();
    passes(left);
    exchange.expects(cic, type);
    expires(longTimer);
    exchange.expects(cic, type).expectsNothing();
  }
}
