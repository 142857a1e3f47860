package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.IsupSide.CircuitStatus;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.sip.session.Sessions;

/**
 * The end of a {@link Run}: the trouble stops, the parties hang up the calls that they know of, and
 * nothing may be left. Nobody resets a circuit to get there.
 */
final class Aftermath {
  /** The longest that a SIP transaction or a trace outlasts its last message. */
  private static final Duration LINGER = Duration.ofSeconds(41);

  /** Enough for the slowest repetition of ISUP's, in seconds. */
  private static final int PATIENCE = 1200;

  private final Run run;
  private final Weather weather;
  private final Core core;
  private final Sessions sessions;

  Aftermath(Run run) {
    this.run = run;
    weather = run.weather;
    core = weather.process.core;
    sessions = core.sip().sessions();
  }

  void check() {
    weather.faultPercent = 0;
    weather.longestDelayMs = 1;
    run.mend();
    calm(5);
    while (weather.hasRestartedWithin(Restarts.RECOVERY) || run.media.isPaused()) {
      calm(5);
    }
    if (!weather.lossy) {
      assertCallsAreWhole();
      if (weather.chance(50) && !mayHideHangUps()) {
        assertPeersEndTheirCalls();
      }
    }
    hangUp();
    assertIdle();
    if (weather.intelligent) {
      assertInIsIdle();
    }
    core.sip().stop();
    weather.process.timers.assertNoneOutlasts(LINGER);
    weather.pass(120);
    assertIdle();
    assertNothingIsLeft();
    assertRecords();
  }

  /** Once all that was under way has arrived, no request is open and answered calls have media. */
  private void assertCallsAreWhole() {
    run.exchanges.forEach(RandomExchange::giveUpUnheardCalls);
    for (int round = 0; round < 5; round++) {
      run.peers.forEach(peer -> peer.live().forEach(RandomDialog::answerChange));
      calm(5);
    }
    // A timer may just have run out, and its messages still wait for the journal.
    while (weather.process.isHolding()) {
      weather.clock.advance(Duration.ofMillis(1));
    }
    run.peers.forEach(peer -> peer.witness.assertAnswered(false));
    run.media.assertConnected(
        cic ->
            !run.ledger.isAlone(cic)
                && !run.mediaWitness.hasNoFarAddress(cic)
                && run.exchanges.stream().anyMatch(exchange -> exchange.isInAnsweredCall(cic)));
    if (weather.isupIsExact) {
      Map<Cic, CircuitState> far = farStates();
      for (CircuitStatus ours : core.isup().circuits()) {
        CircuitState theirs = far.get(RandomConfig.channel(ours.trunkGroup(), ours.cic()));
        Check.AGREEMENT.that(
            (ours.state() == CircuitState.BUSY) == (theirs == CircuitState.BUSY),
            ours.cic(),
            "is " + ours.state() + " here and " + theirs + " at the exchange");
      }
    }
  }

  /**
   * Then only transit calls stay, with two circuits and two connections each; IN calls may have
   * one.
   */
  private void assertPeersEndTheirCalls() {
    for (int waited = 0; waited < 2 * PATIENCE && !isOnlyTransit(); waited += 10) {
      run.peers.forEach(RandomPeer::hangUp);
      calm(10);
    }
    assertNoSession();
    Check.MEDIA.that(isOnlyTransit(), "", "there are connections besides those in transit");
  }

  /** A BYE may be lost in a gap, and then only the peer's answer to a probe can show the end. */
  private boolean mayHideHangUps() {
    return weather.startedAt > 0 && !run.peers.stream().allMatch(RandomPeer::answersProbes);
  }

  private boolean isOnlyTransit() {
    int spare = 2 * core.calls().size() - run.media.connections();
    return sessions.size() == 0 && (weather.intelligent ? spare >= 0 : spare == 0);
  }

  /** If nothing was lost only the exchanges hang up, and the peers must learn of it. */
  private void hangUp() {
    // Messages may still be held up on their way.
    int atLeast = weather.lossy ? 60 : 5;
    for (int waited = 0; waited < PATIENCE && (waited < atLeast || !isIdle()); waited += 5) {
      run.operator.unblock(!weather.isupIsExact);
      run.exchanges.forEach(RandomExchange::unblock);
      run.exchanges.forEach(RandomExchange::hangUp);
      // A call that an SCP has made to a peer has no exchange.
      if (weather.lossy
          || (waited > 0
              && core.calls().size() > 0
              && core.calls().size() == run.ledger.initiatedCalls())) {
        run.peers.forEach(RandomPeer::hangUp);
      }
      calm(5);
    }
  }

  /** A call that has ended may still wait for its SCP, until the guard timer runs out. */
  private boolean isIdle() {
    return core.calls().isIdle()
        && sessions.size() == 0
        && core.isup().circuits().stream().allMatch(c -> c.state() == CircuitState.IDLE)
        && farStates().values().stream().allMatch(CircuitState.IDLE::equals);
  }

  private void assertIdle() {
    List<CircuitStatus> circuits = core.isup().circuits();
    circuits.forEach(
        c -> Check.CIRCUITS.that(c.state() == CircuitState.IDLE, c.cic(), "is " + c.state()));
    Map<Cic, CircuitState> far = farStates();
    Check.CIRCUITS.that(circuits.size() == far.size(), "", "there are " + circuits);
    far.forEach(
        (cic, state) ->
            Check.AGREEMENT.that(
                state == CircuitState.IDLE, cic, "is " + state + " at the exchange"));
    core.calls()
        .tracer()
        .live(null, 1)
        .newest()
        .forEach(call -> Check.CALLS.that(false, call.id(), "goes on"));
    Check.CALLS.that(core.calls().isIdle(), "", "a call or its hold on a circuit goes on");
    assertNoSession();
  }

  /** With no call left, only gaps and filters keep an SCP busy, and their reports take 2 s. */
  private void assertInIsIdle() {
    run.scp.testOrphans();
    // The reply to a dialogue's last message may hold one more.
    for (int round = 0; round < 2; round++) {
      run.scp.liftControls();
      calm(InWitness.SHORT_CONTROL + 3);
    }
    List<?> controls = weather.process.ssp.throttles().controls();
    Check.CONTROLS.that(controls.isEmpty(), "", "these are left: " + controls);
    int dialogues = weather.process.ssp.scps().orElseThrow().dialogues();
    Check.DIALOGUES.that(dialogues == 0, "", dialogues + " are left");
    run.scp.assertNoDialogue();
  }

  private void assertNoSession() {
    for (String peer : List.of("core", "backup", "spare")) {
      sessions.with(peer).forEach(left -> Check.DIALOGS.that(false, left.callId(), "goes on"));
    }
  }

  private void assertNothingIsLeft() {
    for (RandomPeer peer : run.peers) {
      peer.witness.assertAnswered(true);
      peer.witness.assertDialogsEnded();
      for (RandomDialog dialog : peer.live()) {
        Check.DIALOGS.that(!dialog.awaitsUs(), dialog.callId(), "is left at the peer: " + dialog);
      }
    }
    int transactions = sessions.transactions().size();
    Check.TRANSACTIONS.that(transactions == 0, "", transactions + " are left");
    weather.process.timers.assertNoneOutlasts(Duration.ZERO);
    int indexed = core.calls().tracer().indexed();
    Check.TRACES.that(indexed == 0, "", indexed + " entries are left in the indexes");
    run.media.close();
  }

  private void assertRecords() {
    run.ledger.assertMatches(
        run.peers.stream().flatMap(p -> p.witness.calls.stream()).toList(), run.restarts.cutShort);
    run.ledger.assertMatches(
        run.exchanges.stream().mapToInt(exchange -> exchange.witness.seizures).sum(),
        run.exchanges.stream().mapToInt(exchange -> exchange.witness.answers).sum());
    run.ledger.in.assertMatches(run.inWitness.asked, run.restarts.cutShort);
    run.assertRecorded();
    run.journal.assertEmpty();
    for (CallRecord record : run.ledger.records()) {
      Optional<TappedCall> tapped = TappedCall.of(record, run);
      tapped.ifPresent(call -> TransitWitness.check(weather, call));
      tapped.ifPresent(call -> ChargeWitness.check(weather, call));
      run.inWitness.prepaid.check(record);
      AdviceWitness.check(weather, record);
    }
    List<TappedSip> calls = TappedSip.all(run);
    new PathWitness(weather).check(calls);
    new FailoverWitness(weather).check(calls);
    for (TappedSip call : calls) {
      VectorWitness.check(weather, call);
      InterconnectWitness.check(weather, call);
      TimerWitness.check(weather, call);
      weather.keys.check(call);
    }
  }

  private Map<Cic, CircuitState> farStates() {
    Map<Cic, CircuitState> states = new LinkedHashMap<>();
    run.exchanges.forEach(exchange -> states.putAll(exchange.states()));
    return states;
  }

  private void calm(int seconds) {
    for (int second = 0; second < seconds; second++) {
      run.media.calm();
      weather.pass(1);
    }
  }
}
