package org.isupgw.isup.circuit;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.sus;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.runtime.Restart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An answered call goes on in a new relation, whose start passes its circuit by. */
class AdoptionTest extends RestartFlow {
  @ParameterizedTest
  @MethodSource(PROFILES)
  void eitherEndCanReleaseAndOnlyTheOtherCircuitsAreReset(String profile) {
    inService(profile(profile));
    Party caller = seizes().sends(iam());
    exchange.expects(1, IAM).sends(1, con());
    Party callee = answeredIncomingCall(3);
    List<SavedCircuit> saved = List.of(saved(caller), saved(callee));
    constructs(DETACH, cicRange(1, 6));
    caller = adopts(saved.get(0));
    callee = adopts(saved.get(1));
    caller.call.activate(DETACH, timeline());
    callee.call.activate(DETACH, timeline());
    exchange.expectsNothing();
    relation.resume();
    exchange.expects(2, RSC).expects(4, grs(2)).sends(2, RLC).sends(4, gra(2));
    if (profile.equals("itu")) {
      exchange.expects(1, query(2)).sends(1, states(0x04, 0x0C, 0x08));
    }
    passes(ofMinutes(60));
    circuitsAre("busy idle busy idle idle idle");

    exchange.sends(1, rel(16)).expects(1, RLC);
    caller.heard("far end released 16");
    callee.heard().sends(rel(16));
    exchange.expects(3, REL).sends(3, RLC);
    allIsQuiet();
  }

  @Test
  void aCircuitThatIsAbsentTakenOrInServiceIsRefused() {
    SavedCircuit saved = saved(answeredIncomingCall(4));
    constructs(DETACH, cicRange(1, 3));
    assertThat(trunks.adopt(saved, iam(), new Party(), timeline())).as("absent").isEmpty();
    TrunkGroup other = relation.addTrunkGroup("other", trunks.profile(), cics(4));
    assertThat(trunks.adopt(saved, iam(), new Party(), timeline())).as("moved").isEmpty();
    assertThat(other.adopt(saved, iam(), new Party(), timeline())).isPresent();
    assertThat(other.adopt(saved, iam(), new Party(), timeline())).as("taken").isEmpty();

    other = new Exchange(100, 300).relation.addTrunkGroup("exchange", trunks.profile(), cics(4));
    assertThat(other.adopt(saved, iam(), new Party(), timeline())).as("elsewhere").isEmpty();

    constructs(DETACH, cics(4));
    relation.resume();
    exchange.expects(4, RSC);
    assertThat(trunks.adopt(saved, iam(), new Party(), timeline())).as("being reset").isEmpty();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void scatteredCallsLeaveEveryOtherCircuitResetOnceAndInAWindow(String profile) {
    configured(profile(profile), cicRange(0, Cic.MAX));
    Random random = new Random(1);
    List<Cic> idle = new ArrayList<>();
    for (Cic cic : cicRange(0, Cic.MAX)) {
      if (random.nextBoolean()) {
        adopts(answeredOn(cic));
      } else {
        idle.add(cic);
      }
    }
    relation.resume();
    List<Cic> reset = new ArrayList<>();
    while (!exchange.inbox.isEmpty()) {
      assertThat(exchange.inbox.size()).isLessThanOrEqualTo(Window.SIZE);
      CircuitMessage next = exchange.inbox.remove();
      int first = next.cic().value();
      int range = next.message().get(RANGE_AND_STATUS).map(RangeAndStatus::range).orElse(0);
      assertThat(next.message().type()).isEqualTo(range == 0 ? RSC : GRS);
      reset.addAll(cicRange(first, first + range));
      exchange.sends(first, range == 0 ? IsupMessage.of(RLC) : gra(range));
    }
    assertThat(reset).isEqualTo(idle);
    assertThat(trunks.census())
        .containsEntry(CircuitState.IDLE, idle.size())
        .containsEntry(CircuitState.BUSY, Cic.MAX + 1 - idle.size());
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void resetsThatStayUnansweredKeepBackNeitherARelNorForLongTheOthers() {
    SavedCircuit saved = saved(answeredIncomingCall(1));
    constructs(DETACH, cics(IntStream.range(0, 200).map(at -> 2 * at + 1).toArray()));
    trunks.add(cics(400), cic -> true, cic -> false);
    Party callee = adopts(saved);
    relation.resume();
    assertThat(exchange.inbox).hasSize(Window.SIZE);
    exchange.inbox.clear();
    callee.sends(rel(16));
    exchange.expects(1, REL).sends(1, RLC);
    trunks.reset(cics(399));
    exchange.expects(399, RSC).sends(399, RLC);
    trunks.keepOnly(cic -> cic.value() != 397);
    passes(ofSeconds(5));
    assertThat(exchange.inbox).hasSize(198 - Window.SIZE);
    passes(ofSeconds(10));
    exchange.acknowledgesResets();
    allIsQuiet();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void theCallStandsWhileMtpStaysAwayOrFlaps(String profile) {
    inService(profile(profile));
    Party callee = outlives(DETACH, answeredIncomingCall(1));
    relation.pause();
    relation.userPartUnavailable();
    passes(ofMinutes(60));
    resumes();
    ignoresQuery();
    relation.pause();
    relation.resume();
    relation.userPartUnavailable();
    assertThat(exchange.inbox).allMatch(sent -> sent.message().type() == UPT);
    exchange.inbox.clear();
    callee.heard();
    assertThat(trunks.states()).containsEntry(new Cic(1), CircuitState.BUSY);
  }

  @Test
  void aReleaseBeforeMtpIsUpReachesTheExchange() {
    outlives(DETACH, answeredIncomingCall(1)).sends(rel(16));
    exchange.expects(1, REL); // Into a link that is not there.
    relation.resume();
    passes(trunks.profile().timer(IsupTimer.T1).minusSeconds(1));
    exchange.sends(2, gra(2));
    passes(ofSeconds(1));
    assertThat(exchange.inbox).contains(new CircuitMessage(new Cic(1), rel(16)));
    exchange.inbox.clear();
    exchange.sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void theOperatorsResetBeforeMtpIsUpEndsTheCall() {
    Party callee = outlives(DETACH, answeredIncomingCall(1));
    trunks.reset(cics(1));
    callee.heard("we released 41");
    relation.resume();
    exchange.expects(1, grs(3)).sends(1, gra(3));
    allIsQuiet();
  }

  @Test
  void aMediaGatewayThatHasNotAnsweredYetLeavesTheCallButOneThatIsDownEndsIt() {
    inService(profile("q767"));
    SavedCircuit saved = saved(answeredIncomingCall(1));
    constructs(DETACH, cics(4));
    trunks.add(cicRange(1, 3), cic -> false, cic -> false);
    Party callee = adopts(saved);
    callee.call.activate(DETACH, timeline());
    resumes();
    callee.heard();
    circuitsAre("busy unavailable unavailable idle");

    trunks.setBearerAvailable(cicRange(1, 3), false);
    exchange.expects(1, hardware(CGB, 1, 0));
    callee.heard("we released 31");
  }

  @Test
  void aMediaGatewayThatGoesDownBeforeMtpIsUpHasTheCircuitResetAndBlocked() {
    Party callee = outlives(DETACH, answeredIncomingCall(1));
    trunks.setBearerAvailable(cics(1), false);
    callee.heard("we released 41");
    relation.resume();
    exchange.expects(1, grs(3)).sends(1, gra(3)).expects(1, hardware(CGB, 1, 0));
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void theExchangesBlockHoldsAfterTheCall(String profile) {
    inService(profile(profile));
    Party callee = answeredIncomingCall(1);
    exchange.sends(1, BLO).expects(1, BLA);
    outlives(DETACH, callee);
    resumes();
    ignoresQuery();
    exchange.sends(1, rel(16)).expects(1, RLC);
    circuitsAre("blocked idle idle idle");
    exchange.sends(1, UBL).expects(1, UBA);
    circuitsAre("idle idle idle idle");
  }

  @Test
  void theOperatorsBlockHoldsAndIsToldAgain() {
    inService(profile("q767"));
    Party callee = answeredIncomingCall(1);
    trunks.block(cics(1));
    exchange.expects(1, BLO).sends(1, BLA);
    callee = outlives(DETACH, callee);
    trunks.block(cics(1));
    resumes();
    exchange.expects(1, BLO).sends(1, BLA);
    callee.heard();
    exchange.sends(1, rel(16)).expects(1, RLC);
    circuitsAre("blocked idle idle idle");
  }

  @ParameterizedTest
  @ValueSource(strings = {"drain", "silence", "unacknowledged unblocking"})
  void aBlockOfOursThatHasLostItsReasonIsLiftedEvenAfterTwoRestarts(String reason) {
    inService(profile("q767"));
    Party callee = answeredIncomingCall(1);
    switch (reason) {
      case "drain" -> trunks.drain();
      case "silence" -> trunks.setBearerInDoubt(cics(1));
      default -> trunks.unblock(cics(1));
    }
    exchange.inbox.clear();
    callee = outlives(DETACH, outlives(DETACH, callee));
    resumes();
    exchange.expects(1, UBL);
    assertThat(saved(callee).localBlocks()).containsExactly(Block.MAINTENANCE);
    exchange.sends(1, UBA);
    assertThat(saved(callee).localBlocks()).isEmpty();
    exchange.sends(1, rel(16)).expects(1, RLC);
    allIsQuiet();
  }

  @Test
  void idleCircuitsHaveTheBlocksOfBothEndsAfterTheirReset() {
    inService(profile("q767"));
    SavedCircuit saved = saved(answeredIncomingCall(2));
    constructs(DETACH, cicRange(1, 7));
    adopts(saved);
    trunks.block(cics(1, 5));
    trunks.setBearerInDoubt(cics(6));
    trunks.setBearerAvailable(cics(6), false);
    relation.resume();
    exchange.expects(1, RSC).expects(3, grs(4));
    exchange.sends(1, BLO).expects(1, BLA).sends(1, RLC).expects(1, BLO).sends(1, BLA);
    exchange.sends(3, hardware(CGB, 1, 0)).expects(3, CGBA).sends(3, gra(4, 1));
    exchange.expects(5, BLO).sends(5, BLA).expects(6, hardware(CGB, 1, 0));
    exchange.sends(6, hardware(CGBA, 1, 0));
    assertThat(trunks.inspect())
        .map(report -> report.conditions().toString())
        .containsExactly(
            "[BLOCKED_BY_OPERATOR, BLOCKED_FOR_MAINTENANCE]",
            "[ANSWERED]",
            "[BLOCKED_FOR_HARDWARE]",
            "[BLOCKED_FOR_MAINTENANCE]",
            "[BLOCKED_BY_OPERATOR]",
            "[NO_BEARER]",
            "[]");
  }

  @Test
  void aSuspensionRunsOutAtItsOldDeadline() {
    Party caller = suspendedCall();
    passes(ofSeconds(20));
    caller = outlives(CRASH, caller);
    resumes();
    passes(trunks.profile().timer(IsupTimer.T6).minusSeconds(23).minusMillis(1));
    exchange.expectsNothing();
    passes(ofMillis(1));
    exchange.expects(1, REL);
    caller.heard("we released 102");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSuspensionThatRanOutInTheGapWaitsBrieflyForARes(boolean comes) {
    Party caller = outlives(new Restart(false, ofMinutes(4), ofSeconds(5)), suspendedCall());
    resumes();
    passes(ofMillis(1999));
    if (comes) {
      exchange.sends(1, sus().as(RES));
      passes(ofMinutes(60));
      caller.heard("RES");
    } else {
      caller.heard();
      passes(ofMillis(1));
      exchange.expects(1, REL);
      caller.heard("we released 102");
    }
  }

  @Test
  void oneFurtherSusShowsThatAResWasLostAndStartsTheTimerAnew() {
    Party caller = outlives(CRASH, suspendedCall());
    resumes();
    exchange.sends(1, sus());
    passes(ofSeconds(10));
    exchange.sends(1, sus());
    passes(trunks.profile().timer(IsupTimer.T6).minusSeconds(10).minusMillis(1));
    caller.heard();
    passes(ofMillis(1));
    exchange.expects(1, REL);
  }

  private Party suspendedCall() {
    inService(profile("etsi-v2"));
    Party caller = seizes().sends(iam());
    exchange.expects(1, IAM).sends(1, con()).sends(1, sus());
    return caller.heard("CON", "SUS");
  }

  private SavedCircuit answeredOn(Cic cic) {
    return new SavedCircuit(
        "exchange",
        trunks.farPointCode(),
        cic,
        true,
        Map.of(),
        Optional.empty(),
        false,
        false,
        List.of(),
        List.of(),
        Optional.empty());
  }
}
