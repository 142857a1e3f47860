package org.isupgw.isup.circuit;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UCIC;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.susByUser;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.profile.Profiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An exchange that ended an adopted call while no process ran is found out, by proof alone. */
class GoneInTheGapTest extends RestartFlow {
  private static final int TRANSIENT = 0x00;
  private static final int UNEQUIPPED = 0x03;
  private static final int INCOMING_BUSY = 0x04;
  private static final int OUTGOING_BUSY = 0x08;
  private static final int IDLE = 0x0C;

  private Party adoptedCall(String profile) {
    inService(profile(profile));
    Party callee = outlives(DETACH, answeredIncomingCall(1));
    resumes();
    ignoresQuery();
    return callee;
  }

  private String lost() {
    return "far end released " + trunks.profile().lostCircuitCause().value();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void aRelIsAPlainRelease(String profile) {
    Party callee = adoptedCall(profile);
    exchange.sends(1, rel(16)).expects(1, RLC);
    assertThat(callee.heard("far end released 16").release.foundGone()).isFalse();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void aResetSoonAfterTheStartIsProof(String profile) {
    Party callee = adoptedCall(profile);
    exchange.sends(1, grs(3)).expects(1, gra(3));
    assertThat(callee.heard(lost()).release.foundGone()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResetAfterASignOfLifeOrLongAfterTheStartEndsTheCallOnlyThen(boolean signOfLife) {
    Party callee = adoptedCall("q767");
    if (signOfLife) {
      exchange.sends(1, susByUser());
    } else {
      passes(ofSeconds(61));
    }
    exchange.sends(1, RSC).expects(1, RLC);
    assertThat(callee.release.foundGone()).isFalse();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void anIamEndsTheOldCallAndBeginsANewOne(String profile) {
    Party old = adoptedCall(profile);
    Party next = exchange.calls(1, iam());
    assertThat(old.heard(lost()).release.foundGone()).isTrue();
    next.sends(con());
    exchange.expects(1, CON);
    assertThat(exchange.calls(1, iam())).as("on a call of this process").isNull();
    next.heard();
  }

  @Test
  void anIamIsProofHoweverLateAndIsRefusedOnABlockedCircuit() {
    Party old = adoptedCall("q767");
    passes(ofMinutes(60));
    trunks.block(cics(1));
    exchange.expects(1, BLO).sends(1, BLA);
    assertThat(exchange.calls(1, iam())).isNull();
    exchange.expects(1, BLO).sends(1, BLA);
    assertThat(old.release.foundGone()).isTrue();
    circuitsAre("blocked idle idle idle");
  }

  @ParameterizedTest
  @ValueSource(ints = {IDLE, IDLE | 0x11, UNEQUIPPED})
  void aCqrThatShowsNoCallEndsIt(int state) {
    Party callee = adoptedCall("itu");
    exchange.sends(1, states(state)).expects(1, rel(41)).sends(1, RLC);
    assertThat(callee.heard("far end released 41").release.foundGone()).isTrue();
    allIsQuiet();
  }

  @Test
  void aCqrThatShowsTheCallSettlesIt() {
    Party callee = adoptedCall("itu");
    exchange.sends(1, states(OUTGOING_BUSY));
    assertThat(exchange.clock.pending()).isZero();
    exchange.sends(1, states(IDLE));
    assertThat(exchange.calls(1, iam())).isNull();
    callee.heard();
  }

  @ParameterizedTest
  @ValueSource(ints = {TRANSIENT, INCOMING_BUSY})
  void anUnclearStateIsAskedForThriceAndEndsNothing(int state) {
    Party callee = adoptedCall("itu");
    for (int again = 0; again < 2; again++) {
      exchange.sends(1, states(state));
      passes(ofSeconds(10));
      exchange.expects(1, query(0));
    }
    exchange.sends(1, states(state));
    assertThat(exchange.clock.pending()).isZero();
    callee.heard();
  }

  @Test
  void silenceACfnOrACqrThatDoesNotFitEndsNothing() {
    Party callee = adoptedCall("itu");
    exchange.sends(1, IsupMessage.of(CFN).with(CAUSE, rel(97).get(CAUSE).orElseThrow()));
    exchange.sends(1, states(IDLE, IDLE)).sends(2, states(IDLE));
    passes(ofMinutes(60));
    exchange.expects(1, query(0)).expects(1, query(0));
    assertThat(exchange.clock.pending()).isZero();
    callee.heard();
  }

  @Test
  void queriesGoOneAtATimeAndSpareANewCallOnTheCircuit() {
    configured(profile("itu"), cics(1, 32, 33));
    relation.resume();
    exchange.acknowledgesResets();
    List<SavedCircuit> saved =
        Stream.of(1, 32, 33).map(this::answeredIncomingCall).map(this::saved).toList();
    constructs(DETACH, cics(1, 32, 33));
    List<Party> calls = saved.stream().map(this::adopts).toList();
    calls.forEach(party -> party.call.activate(DETACH, timeline()));
    relation.resume();
    exchange.expects(1, query(31)).expectsNothing();
    Party next = exchange.calls(1, iam());
    exchange.sends(1, states(IntStream.range(0, 32).map(at -> IDLE).toArray()));
    exchange.expects(32, REL).expects(33, query(0));
    next.heard();
    calls.get(2).heard();
  }

  @Test
  void aCallOnACicThatIsGoneIsReleasedOnceMtpIsUp() {
    constructs(DETACH, cicRange(1, 4));
    relation.releaseUnequipped(new Cic(9), CauseValue.TEMPORARY_FAILURE, false);
    relation.releaseUnequipped(new Cic(2), CauseValue.TEMPORARY_FAILURE, false);
    passes(ofMinutes(60));
    exchange.expectsNothing();
    relation.resume();
    exchange.expects(1, GRS).sends(1, gra(3)).expects(9, rel(41));
    exchange.sends(9, rel(16)).expects(9, RLC);
    passes(ofSeconds(15));
    exchange.expects(9, rel(41)).sends(9, RLC);
    noticed();
    allIsQuiet();
    exchange.sends(9, rel(16)).expects(9, UCIC);
  }

  @Test
  void suchAReleaseHasWhatTheProfileOfTheOtherCircuitsDemands() {
    configured(Profiles.named("de-t-isup").orElseThrow(), cicRange(1, 4));
    relation.releaseUnequipped(new Cic(9), CauseValue.TEMPORARY_FAILURE, false);
    relation.resume();
    exchange.expects(1, GRS).sends(1, gra(3));
    exchange.expects(9, rel(41).with(Parameters.SIGNALLING_POINT_CODE, new PointCode(100)));
    exchange.sends(9, RLC);
    noticed();
  }

  @Test
  void suchReleasesArePacedAndGivenUp() {
    cicRange(100, 299)
        .forEach(cic -> relation.releaseUnequipped(cic, CauseValue.TEMPORARY_FAILURE, false));
    assertThat(exchange.inbox).hasSize(Window.SIZE);
    exchange.sends(100, RLC);
    assertThat(exchange.inbox).hasSize(Window.SIZE + 1);
    passes(ofMinutes(60));
    assertThat(exchange.inbox).hasSize(1 + 199 * 4);
    exchange.inbox.clear();
    allIsQuiet();
  }
}
