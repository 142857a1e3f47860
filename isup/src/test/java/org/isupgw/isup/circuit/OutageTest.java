package org.isupgw.isup.circuit;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.profile.IsupTimer.OVERLOAD;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;
import static org.isupgw.isup.profile.IsupTimer.T4;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MTP pause, an unavailable user part, and congestion. */
class OutageTest extends CallFlow {
  /** How many of eight attempts get a circuit. */
  private long admitted() {
    return Stream.generate(() -> trunks.seize(new Party()))
        .limit(8)
        .flatMap(Optional::stream)
        .peek(call -> call.release(rel(16)))
        .toList()
        .size();
  }

  @Test
  void pauseStopsNewCallsOnlyAndResumeResetsNothing() {
    Party caller = answeredOutgoingCall();
    Party reserved = seizes();
    relation.pause();
    reserved.heard("repeat attempt");
    assertThat(admitted()).isZero();
    assertThat(trunks.whyNotSeized().why()).isEqualTo("the far exchange cannot be reached");
    passes(ofHours(1));
    circuitsAre("busy unavailable unavailable unavailable");

    relation.resume();
    caller.heard();
    circuitsAre("busy idle idle idle");
  }

  @Test
  void releaseLostInAPauseIsMendedAtResume() {
    Party caller = answeredOutgoingCall();
    relation.pause();
    caller.sends(rel(16));
    passes(ofMinutes(6));
    exchange.inbox.clear();

    relation.resume();
    exchange.expects(1, RSC).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void pauseTimerEndsCallsAndResumeThenResets() {
    inService(profile("de-t-isup"));
    Party caller = answeredOutgoingCall();
    relation.pause();
    passes(ofMinutes(4));
    relation.resume();
    relation.pause();
    passes(ofMinutes(4));
    caller.heard();

    passes(ofMinutes(1));
    caller.heard("we released 41");
    noticed("LONG_PAUSE EVENT 1");
    relation.resume();
    exchange.expects(1, grs(3)).sends(1, gra(3));
    allIsQuiet();
  }

  @Test
  void q784_8_2_1_uptIsAnsweredOnAnyCic() {
    Party caller = dials();
    exchange.sends(1, UPT).expectsOctets("01 00 35 01 38 01 99 00").sends(9, UPT).expects(9, UPA);
    caller.heard();
  }

  @Test
  void q784_8_2_2_and_3_uptIsRepeatedOnT4UntilAnythingComes() {
    relation.userPartUnavailable();
    relation.userPartUnavailable();
    exchange.expectsOctets("01 00 34 01 38 01 9d 00");
    assertThat(admitted()).isZero();
    expires(T4);
    exchange.expects(1, UPT).sends(1, UPA);
    noticed("USER_PART_UNAVAILABLE RAISED 1", "USER_PART_UNAVAILABLE CLEARED 1");
    allIsQuiet();

    relation.userPartUnavailable();
    exchange.expects(1, UPT).sends(2, RSC).expects(2, RLC);
    allIsQuiet();
  }

  @ParameterizedTest
  @ValueSource(strings = {"q767", "de-t-isup"})
  void profilesWithoutTheUserPartTestStayInService(String name) {
    inService(profile(name));
    relation.userPartUnavailable();
    exchange.sends(1, UPT);
    if (!name.equals("q767")) {
      exchange.expects(1, CFN);
    }
    allIsQuiet();
  }

  @Test
  void signallingCongestionCutsAStepEachT29AndRestoresOneEachT30() {
    for (int expected : List.of(6, 4, 2, 0, 0)) {
      passes(trunks.profile().timer(T29));
      relation.congested();
      relation.congested();
      assertThat(admitted()).isEqualTo(expected);
    }
    assertThat(trunks.whyNotSeized().rel()).isEqualTo(rel(47));
    for (int expected : List.of(2, 4, 6, 8)) {
      expires(T30);
      assertThat(admitted()).isEqualTo(expected);
    }
    noticed("SIGNALLING_CONGESTION RAISED 1", "SIGNALLING_CONGESTION CLEARED 1");
    allIsQuiet();
  }

  @ParameterizedTest
  @CsvSource({"1, 4", "2, 2", "3, 8"})
  void q784_8_1_1_congestionLevelCutsCallsForAWhileAndIsNotPassedOn(int level, int expected) {
    Party caller = dials();
    exchange.sends(1, rel(42).with(CONGESTION_LEVEL, level)).expects(1, RLC);
    assertThat(caller.release.rel()).isEqualTo(rel(42));
    assertThat(admitted()).isEqualTo(expected);
    counted(Counter.THROTTLED, 8 - expected);

    expires(OVERLOAD);
    assertThat(admitted()).isEqualTo(8);
  }

  @Test
  void q784_8_1_2_ourOverloadIsInEveryRelWhileItLasts() {
    relation.setCongestionLevel(2);
    exchange.calls(1, iam()).sends(rel(42));
    exchange.expectsOctets("01 00 0c 02 04 02 83 aa 27 01 02 00");
    relation.setCongestionLevel(0);
    expires(T1);
    exchange.expects(1, rel(42));
  }
}
