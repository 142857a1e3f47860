package org.isupgw.isup.circuit;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.maintenance;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.testCall;
import static org.isupgw.isup.profile.IsupTimer.T18;

import java.util.Map;
import java.util.stream.IntStream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.IsupTimer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Roman numerals are the abnormal cases of Q.767 D.2.9.2.3. */
class BlockingTest extends CallFlow {
  private void weHaveBlocked(int cic) {
    trunks.block(cics(cic));
    exchange.expects(cic, BLO).sends(cic, BLA);
    exchange.notices.clear();
  }

  @Test
  void q784_1_3_2_1_bloReceivedEvenTwice_x_xi() {
    exchange.sends(1, BLO).expects(1, BLA).sends(1, BLO).expects(1, BLA);
    exchange.sends(1, rel(16)).expects(1, RLC);
    assertThat(seizes().sends(rel(16)).cic()).isEqualTo(2);
    exchange.sends(1, UBL).expects(1, UBA).sends(1, UBL).expects(1, UBA);
    noticed("BLOCKED EVENT 1", "UNBLOCKED EVENT 1");
    allIsQuiet();
  }

  @Test
  void q784_1_3_2_2_serviceResumesOnlyWithUba() {
    weHaveBlocked(1);
    trunks.unblock(cics(1));
    exchange.expects(1, UBL);
    circuitsAre("blocked idle idle idle");
    exchange.sends(1, UBA);
    allIsQuiet();
  }

  @Test
  void q784_1_3_2_3_blockedFromBothEnds() {
    weHaveBlocked(1);
    exchange.sends(1, BLO).expects(1, BLA);
    trunks.unblock(cics(1));
    exchange.expects(1, UBL).sends(1, UBA);
    circuitsAre("blocked idle idle idle");
  }

  @Test
  void q784_1_3_2_4_iamRemovesRemoteBlocksUnlessItIsATestCall_xiv() {
    exchange.sends(1, maintenance(CGB, 1, 0, 1)).expects(1, CGBA);
    exchange.sends(1, hardware(CGB, 1, 0)).expects(1, CGBA);
    exchange.calls(1, iam()).sends(rel(17));
    exchange.calls(2, testCall()).sends(rel(17));
    exchange.expects(1, REL).expects(2, REL).sends(1, RLC).sends(2, RLC);
    circuitsAre("idle blocked idle idle");
  }

  @Test
  void iamOnACircuitWeBlockedGetsBloUnlessItIsATestCall() {
    weHaveBlocked(1);
    assertThat(exchange.calls(1, iam())).isNull();
    exchange.expects(1, BLO).sends(1, rel(31)).expects(1, RLC).sends(1, BLA);
    assertThat(exchange.calls(1, testCall())).isNotNull();
  }

  @Test
  void q784_1_3_2_5_onlyItsOwnKindOfUnblockingRemovesABlock() {
    exchange.sends(1, maintenance(CGB, 1, 0)).expects(1, CGBA);
    exchange.sends(1, hardware(CGB, 1, 1)).expects(1, CGBA);
    exchange.sends(1, hardware(CGU, 1, 0)).expects(1, CGUA).sends(2, UBL).expects(2, UBA);
    circuitsAre("blocked blocked idle idle");
    exchange.sends(1, UBL).expects(1, UBA).sends(1, hardware(CGU, 1, 1)).expects(1, CGUA);
    allIsQuiet();
  }

  @Test
  void q784_2_3_5_and_6_callsOutliveMaintenanceBlocking() {
    Party caller = answeredOutgoingCall();
    Party callee = answeredIncomingCall(2);
    exchange.sends(1, BLO).expects(1, BLA);
    weHaveBlocked(2);
    circuitsAre("busy busy idle idle");
    caller.heard();
    callee.heard();
    exchange.sends(1, rel(16)).expects(1, RLC).sends(2, rel(16)).expects(2, RLC);
    circuitsAre("blocked blocked idle idle");
  }

  @Test
  void q784_6_2_2_bloBeforeABackwardMessage() {
    Party caller = dials();
    exchange.sends(1, BLO).expects(1, BLA).expects(1, REL).sends(1, RLC);
    caller.heard("repeat attempt");
    circuitsAre("blocked idle idle idle");
  }

  @Test
  void blockFromEitherEndTakesAReservationWithoutRel() {
    Party first = seizes();
    Party second = seizes();
    exchange.sends(1, BLO).expects(1, BLA);
    weHaveBlocked(2);
    first.heard("repeat attempt");
    second.heard("repeat attempt");
    circuitsAre("blocked blocked idle idle");
  }

  @Test
  void q784_1_3_1_1_groupIsAcknowledgedForTheCircuitsWeHave_i_ii_iii() {
    exchange.sends(1, BLO).expects(1, BLA);
    exchange.sendsOctets("01 00 18 00 01 02 05 25").expectsOctets("01 00 1a 00 01 02 05 05");
    circuitsAre("blocked idle blocked idle");
    exchange.sends(1, maintenance(CGU, 200, 0, 1, 2, 200));
    exchange.expects(1, maintenance(CGUA, 200, 0, 1, 2));
    allIsQuiet();
  }

  @Test
  void q784_1_3_1_1_groupMessagesThatAreDiscarded_ix() {
    int[] tooMany = IntStream.range(0, 33).toArray();
    exchange.sends(1, maintenance(CGB, 0, 0)).sends(1, maintenance(CGB, 32, tooMany));
    exchange.sends(1, maintenance(CGBA, 32, tooMany));
    exchange.sendsOctets("01 00 18 03 01 02 01 03").sendsOctets("01 00 18 00 01 01 01");
    counted(Counter.MALFORMED, 5);
    allIsQuiet();
  }

  @Test
  void q784_1_3_1_2_groupsWeSendSpanGapsButNoMoreThan32() {
    configured(profile("itu"), cics(1, 3, 32, 33));
    relation.resume();
    exchange.acknowledgesResets();
    trunks.block(cics(33, 32, 3, 1));
    exchange.expectsOctets("01 00 18 00 01 05 1f 05 00 00 80").expects(33, BLO);
    exchange.sends(1, maintenance(CGBA, 31, 0, 2, 31)).sends(33, BLA);
    trunks.unblock(cics(1, 3));
    exchange.expects(1, maintenance(CGU, 2, 0, 2)).sends(1, maintenance(CGUA, 2, 0, 2));
    circuitsAre("idle idle blocked blocked");
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void theirHardwareBlockingEndsCallsWithoutRel() {
    Party answered = answeredOutgoingCall();
    Party dialling = dials();
    exchange.sends(1, hardware(CGB, 1, 0, 1)).expects(1, hardware(CGBA, 1, 0, 1));
    answered.heard("far end released 41");
    dialling.heard("repeat attempt");
    circuitsAre("blocked blocked idle idle");
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void lostBearerIsHardwareBlocking() {
    Party caller = answeredOutgoingCall();
    trunks.setBearerAvailable(cics(1, 2), false);
    caller.heard("we released 41");
    exchange.expectsOctets("01 00 18 01 01 02 01 03").sends(1, hardware(CGBA, 1, 0, 1));
    circuitsAre("unavailable unavailable idle idle");
    assertThat(exchange.calls(2, testCall())).isNull();
    exchange.expects(2, hardware(CGB, 1, 0)).sends(2, hardware(CGBA, 1, 0));

    trunks.setBearerAvailable(cicRange(1, 4), true);
    exchange.expects(1, hardware(CGU, 1, 0, 1)).sends(1, hardware(CGUA, 1, 0, 1));
    allIsQuiet();
  }

  @Test
  void lostBearerEndsTheWaitForRlc() {
    answeredOutgoingCall();
    trunks.release(cics(1));
    exchange.expects(1, rel(16));
    trunks.setBearerAvailable(cics(1), false);
    exchange.expects(1, CGB).sends(1, hardware(CGBA, 1, 0));
    circuitsAre("unavailable idle idle idle");
    assertThat(exchange.clock.pending()).as("T1 and T5").isZero();

    exchange.sends(1, RLC);
    trunks.setBearerAvailable(cics(1), true);
    exchange.expects(1, CGU).sends(1, hardware(CGUA, 1, 0));
    allIsQuiet();
  }

  @Test
  void theirHardwareBlockingEndsTheWaitForRlc() {
    answeredOutgoingCall();
    trunks.release(cics(1));
    exchange.expects(1, rel(16));
    exchange.sends(1, hardware(CGB, 1, 0)).expects(1, hardware(CGBA, 1, 0));
    circuitsAre("blocked idle idle idle");
    assertThat(exchange.clock.pending()).as("T1 and T5").isZero();
  }

  @Test
  void bearerBackBeforeCgbaResetsTheCircuitsWhoseCallsTheExchangeMayStillHold() {
    answeredOutgoingCall();
    trunks.setBearerAvailable(cics(1), false);
    trunks.setBearerAvailable(cics(1), true);
    exchange.expects(1, CGB).expects(1, CGU).expects(1, RSC);
    exchange.sends(1, hardware(CGUA, 1, 0)).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void bearerNotYetUpSendsNoBlockingAndRefusesCalls() {
    configured(profile("itu"), cics(1, 2));
    trunks.setBearerAvailable(cics(1, 2), false);
    relation.resume();
    exchange.expects(1, GRS).sends(1, gra(1));
    trunks.setBearerAvailable(cics(1, 2), false);
    assertThat(trunks.seize(new Party())).isEmpty();
    assertThat(exchange.calls(1, iam())).isNull();
    exchange.expects(1, rel(41)).sends(1, RLC);
    assertThat(exchange.refusals).hasSize(1);
    circuitsAre("unavailable unavailable");

    trunks.setBearerAvailable(cics(1, 2), true);
    allIsQuiet();
  }

  @Test
  void storedBlockIsToldAfterTheFirstReset() {
    configured(profile("itu"), cicRange(1, 4));
    trunks.block(cics(2, 3));
    circuitsAre("unavailable blocked blocked unavailable");
    relation.resume();
    exchange.expects(1, GRS).expectsNothing().sends(1, gra(3));
    exchange.expects(2, maintenance(CGB, 1, 0, 1));
    circuitsAre("idle blocked blocked idle");
  }

  @Test
  void unblockingTakesItsCircuitOutOfAnUnansweredCgb() {
    trunks.block(cics(1, 2, 3));
    trunks.unblock(cics(2));
    exchange.expects(1, CGB).expects(2, UBL).sends(2, UBA);
    expires(T18);
    exchange.expects(1, maintenance(CGB, 2, 0, 2));
  }

  @Test
  void acknowledgementOfAnOvertakenRequestIsNoMismatch() {
    trunks.block(cics(1));
    trunks.unblock(cics(1));
    exchange.expects(1, BLO).expects(1, UBL).sends(1, BLA).sends(1, UBA);
    noticed("BLOCKED EVENT 1", "UNBLOCKED EVENT 1");
    allIsQuiet();
  }

  @Test
  void ofTwoRequestsWithOneCicAndRangeOnlyTheNamedOneIsAcknowledged() {
    inService(profile("q767"));
    trunks.block(cics(1, 2, 4));
    trunks.block(cics(1, 3, 4));
    exchange.expects(1, CGB).expects(1, CGB).sends(1, maintenance(CGBA, 3, 0, 2, 3));
    expires(T18);
    exchange.expects(1, maintenance(CGB, 3, 1));
  }

  @Test
  void groupAcknowledgementMustMatchCicTypeAndRange() {
    trunks.block(cics(2, 3));
    exchange.expects(2, CGB).sends(1, maintenance(CGBA, 2, 1, 2));
    exchange.sends(2, maintenance(CGBA, 2, 0, 1)).sends(2, hardware(CGUA, 1, 0, 1));
    expires(T18);
    exchange.expects(2, maintenance(CGB, 1, 0, 1));
  }

  @Test
  void q767OnlyNotifiesOfMissingAndExtraBits_iv_v_vi() {
    inService(profile("q767"));
    trunks.block(cics(1, 3, 4));
    exchange.expects(1, CGB).sends(1, maintenance(CGBA, 3, 0, 1, 2));
    noticed("BLOCKED EVENT 1", "BLOCKING_MISMATCH EVENT 4", "BLOCKING_MISMATCH EVENT 2");

    trunks.unblock(cics(1, 4));
    exchange.expects(1, CGU).sends(1, maintenance(CGUA, 3, 0, 2));
    noticed("UNBLOCKED EVENT 1", "BLOCKING_MISMATCH EVENT 4", "BLOCKING_MISMATCH EVENT 3");
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void q767OnlyNotifiesOfUnaskedAcknowledgements_vii_viii_xii_xiii() {
    inService(profile("q767"));
    weHaveBlocked(1);
    exchange.sends(1, BLA).sends(2, UBA);
    exchange.sends(1, maintenance(CGBA, 1, 0)).sends(2, maintenance(CGUA, 1, 0, 1));
    noticed();

    exchange.sends(2, BLA).sends(1, UBA);
    noticed("BLOCKING_MISMATCH EVENT 2", "BLOCKING_MISMATCH EVENT 1");
    exchange.sends(1, maintenance(CGBA, 1, 0, 1)).sends(1, maintenance(CGUA, 1, 0, 1));
    noticed("BLOCKING_MISMATCH EVENT 2", "BLOCKING_MISMATCH EVENT 1");
    circuitsAre("blocked idle idle idle");
  }

  @Test
  void otherProfilesAlsoPutTheExchangeRight() {
    exchange.sends(4, BLA).expects(4, UBL).sends(4, UBA);
    trunks.block(cics(1, 2));
    exchange.expects(1, CGB).sends(1, maintenance(CGBA, 1, 0));
    exchange.sends(1, UBA).expects(1, BLO).sends(1, BLA);
    expires(T18);
    exchange.expects(1, maintenance(CGB, 1, 1));
  }

  @ParameterizedTest(name = "q784_{0}")
  @CsvSource({
    "5_2_6, 1, BLO, T12, T13",
    "5_2_7, 1, UBL, T14, T15",
    "5_2_9, 2, CGB, T18, T19",
    "5_2_10, 2, CGU, T20, T21"
  })
  void unansweredRequestIsRepeatedAndAlarmed(
      String purpose, int circuits, MessageType type, IsupTimer shortTimer, IsupTimer longTimer) {
    inService(
        profile("itu")
            .derive(purpose)
            .timer(shortTimer, ofSeconds(22))
            .timer(longTimer, ofMinutes(7))
            .build());
    if (type == BLO || type == CGB) {
      trunks.block(cicRange(1, circuits));
    } else {
      trunks.unblock(cicRange(1, circuits));
    }
    isRepeated(1, type, shortTimer, longTimer);

    MessageType answer = Map.of(BLO, BLA, UBL, UBA, CGB, CGBA, CGU, CGUA).get(type);
    exchange.sends(1, circuits == 1 ? IsupMessage.of(answer) : maintenance(answer, 1, 0, 1));
    noticed("BLOCKING_UNACKNOWLEDGED RAISED 1", "BLOCKING_UNACKNOWLEDGED CLEARED 1");
    assertThat(exchange.clock.pending()).isZero();
  }
}
