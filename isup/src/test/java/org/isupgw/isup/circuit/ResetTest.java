package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.profile.IsupTimer.T16;
import static org.isupgw.isup.profile.IsupTimer.T17;
import static org.isupgw.isup.profile.IsupTimer.T22;
import static org.isupgw.isup.profile.IsupTimer.T23;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.Cic;
import org.junit.jupiter.api.Test;

class ResetTest extends CallFlow {
  @Test
  void firstResumeResetsRoundGapsAndAt32() {
    List<Cic> cics = new ArrayList<>(cicRange(1, 15));
    cics.addAll(cicRange(17, 81));
    configured(profile("itu"), cics);
    assertThat(trunks.seize(new Party())).isEmpty();
    exchange.expectsNothing();

    relation.resume();
    exchange.expectsOctets("01 00 17 01 01 0e").expects(17, grs(31)).expects(49, grs(31));
    exchange.expects(81, RSC);
    assertThat(trunks.states().values()).containsOnly(CircuitState.UNAVAILABLE);
    exchange.sends(17, gra(31));
    assertThat(seizes().cic()).isEqualTo(17);
  }

  @Test
  void trunkGroupsShareARelationButNoCircuit() {
    TrunkGroup second = relation.addTrunkGroup("second", profile("q767"), cics(5, 6));
    exchange.expects(5, grs(1)).sends(5, gra(1));
    assertThat(exchange.calls(6, iam()).call.trunkGroup()).isSameAs(second);
    exchange.sends(1, grs(5)).expects(1, gra(5));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> relation.addTrunkGroup("third", profile("itu"), cics(7, 6)))
        .withMessage("CIC 6 is already in trunk group second");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> trunks.reset(cics(4, 5)))
        .withMessage("trunk group exchange has no CIC 5");
  }

  @Test
  void graStatusBitsBlockUntilUnblocked() {
    trunks.reset(cicRange(1, 4));
    exchange.expects(1, grs(3)).sendsOctets("01 00 29 01 02 03 05");
    circuitsAre("blocked idle blocked idle");
    exchange.sends(1, UBL).expects(1, UBA);
    circuitsAre("idle idle blocked idle");
  }

  @Test
  void onlyAMatchingAcknowledgementEndsAGroupReset() {
    trunks.reset(cicRange(1, 4));
    exchange.expects(1, GRS).sends(1, gra(2)).sends(2, gra(3)).sends(1, RLC).sends(1, gra(0));
    assertThat(exchange.calls(2, iam())).isNull();
    circuitsAre("unavailable unavailable unavailable unavailable");
    exchange.sends(1, gra(3)).sends(1, gra(3, 0, 1));
    allIsQuiet();
  }

  @Test
  void crossingResetsAreAnsweredButOursStillNeedsItsAcknowledgement() {
    trunks.reset(cics(1, 2, 4));
    exchange.expects(1, grs(1)).expects(4, RSC);
    exchange.sends(1, grs(3)).expects(1, gra(3)).sends(4, RSC).expects(4, RLC);
    circuitsAre("unavailable unavailable idle unavailable");
    exchange.sends(1, gra(1)).sends(4, RLC);
    allIsQuiet();
  }

  @Test
  void resetIsAnsweredBeforeTheFirstResume() {
    configured(profile("itu"), cicRange(1, 4));
    exchange.sends(1, grs(3)).expects(1, gra(3));
    trunks.reset(cics(1));
    exchange.expectsNothing();
    relation.resume();
    exchange.expects(1, grs(3));
  }

  @Test
  void q784_1_2_1_rscOnAnIdleCircuit() {
    exchange.sendsOctets("01 00 12").expectsOctets("01 00 10 00");
    allIsQuiet();
  }

  @Test
  void q784_1_2_2_operatorResetEndsTheCall() {
    Party caller = answeredOutgoingCall();
    trunks.reset(cics(1));
    caller.heard("we released 41");
    exchange.expects(1, RSC).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void q784_1_2_3_rscOnALocallyBlockedCircuit() {
    trunks.block(cics(1));
    exchange.expects(1, BLO).sends(1, BLA);
    exchange.sends(1, RSC).expects(1, BLO).expects(1, RLC).sends(1, BLA);
    circuitsAre("blocked idle idle idle");
  }

  @Test
  void q784_1_2_4_rscRemovesTheRemoteBlock() {
    exchange.sends(1, BLO).expects(1, BLA).sends(1, RSC).expects(1, RLC);
    allIsQuiet();
  }

  @Test
  void q784_1_2_5_grsEndsCallsAndReportsOurBlocks() {
    Party caller = answeredOutgoingCall();
    trunks.block(cics(2));
    exchange.expects(2, BLO).sends(2, BLA);
    trunks.setBearerAvailable(cics(3), false);
    exchange.expects(3, CGB).sends(3, hardware(CGBA, 1, 0));

    exchange.sends(1, grs(3)).expects(3, hardware(CGB, 1, 0));
    exchange.expectsOctets("01 00 29 01 02 03 02");
    caller.heard("far end released 41");
  }

  @Test
  void q784_1_2_5_grsWithABadRangeOrForeignCircuitsIsDiscarded() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, grs(0)).sends(1, grs(32)).sends(1, grs(4));
    caller.heard();
    counted(Counter.MALFORMED, 2);
    noticed("UNKNOWN_CIC EVENT 5");
  }

  @Test
  void q784_1_2_7_grsRemovesRemoteBlocks() {
    exchange.sends(1, BLO).expects(1, BLA).sends(2, hardware(CGB, 1, 0, 1)).expects(2, CGBA);
    exchange.sends(1, grs(3)).expects(1, gra(3));
    allIsQuiet();
  }

  @Test
  void q784_5_3_rscEndsACallInEitherDirectionOrItsRelease() {
    Party caller = answeredOutgoingCall();
    Party callee = answeredIncomingCall(2);
    answeredIncomingCall(3).sends(rel(16));
    exchange.expects(3, REL);
    for (int cic = 1; cic <= 3; cic++) {
      exchange.sends(cic, RSC).expects(cic, RLC);
    }
    caller.heard("far end released 41");
    callee.heard("far end released 41");
    allIsQuiet();
  }

  @Test
  void q784_5_2_8_t16AndT17() {
    trunks.reset(cics(1));
    isRepeated(1, RSC, T16, T17);
    exchange.sends(1, RLC);
    noticed("RESET_UNACKNOWLEDGED RAISED 1", "RESET_UNACKNOWLEDGED CLEARED 1");
    allIsQuiet();
  }

  @Test
  void q784_5_2_11_t22AndT23() {
    trunks.reset(cicRange(1, 4));
    isRepeated(1, GRS, T22, T23);
    assertThat(exchange.notices.get(0).text()).isEqualTo("no GRA for CIC 1-4 within T23");
    exchange.sends(1, gra(3));
    noticed("RESET_UNACKNOWLEDGED RAISED 1", "RESET_UNACKNOWLEDGED CLEARED 1");
    allIsQuiet();
  }

  @Test
  void circuitResetOnItsOwnLeavesItsUnansweredGroupReset() {
    trunks.reset(cicRange(1, 4));
    exchange.expects(1, grs(3));
    trunks.reset(cics(2));
    exchange.expects(2, RSC).expects(1, RSC).expects(3, grs(1)).sends(2, RLC);
    expires(T22);
    exchange.expects(1, RSC).expects(3, grs(1));
    circuitsAre("unavailable idle unavailable unavailable");
  }

  @Test
  void ourResetRebuildsTheBlocksOfBothEnds() {
    exchange.sends(1, BLO).expects(1, BLA).sends(2, BLO).expects(2, BLA);
    trunks.block(cics(4));
    exchange.expects(4, BLO).sends(4, BLA);

    trunks.reset(cics(1));
    exchange.expects(1, RSC).sends(1, RLC);
    trunks.reset(cics(2, 4));
    exchange.expects(2, RSC).expects(4, RSC).sends(2, BLO).expects(2, BLA).sends(2, RLC);
    exchange.sends(4, RLC).expects(4, BLO);
    circuitsAre("idle blocked idle blocked");
  }
}
