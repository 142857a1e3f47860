package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.maintenance;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.testCall;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The circuits of a silent media gateway take no new call, and keep those they have. */
class BearerInDoubtTest extends CallFlow {
  private void fallsSilent() {
    trunks.setBearerInDoubt(cicRange(1, 3));
    exchange.expects(1, maintenance(CGB, 2, 0, 1, 2)).sends(1, maintenance(CGBA, 2, 0, 1, 2));
  }

  @ParameterizedTest
  @MethodSource(RestartFlow.PROFILES)
  void callsGoOnAndNoNewOneIsTakenUntilItReturns(String profile) {
    inService(profile(profile));
    Party stays = answeredIncomingCall(1);
    answeredIncomingCall(2);
    fallsSilent();
    trunks.setBearerInDoubt(cicRange(1, 3));
    exchange.sends(2, rel(16)).expects(2, RLC);
    circuitsAre("busy unavailable unavailable idle");
    assertThat(trunks.inspect().get(2).conditions())
        .containsExactly(CircuitReport.Condition.BEARER_IN_DOUBT);
    assertThat(seizes().cic()).isEqualTo(4);
    assertThat(trunks.seize(new Party())).isEmpty();
    assertThat(exchange.calls(3, iam())).isNull();
    exchange.expects(3, BLO).sends(3, BLA);

    trunks.setBearerAvailable(cicRange(1, 4), true);
    exchange.expects(1, maintenance(CGU, 2, 0, 1, 2)).sends(1, maintenance(CGUA, 2, 0, 1, 2));
    circuitsAre("busy idle idle busy");
    stays.heard();
  }

  @Test
  void aTestCallIsRefusedAndAReservationMovesOn() {
    Party caller = seizes();
    fallsSilent();
    caller.heard("repeat attempt");
    assertThat(exchange.calls(2, testCall())).isNull();
    exchange.expects(2, rel(41));
  }

  @Test
  void theHardwareBlockReplacesOursAndEndsTheCalls() {
    Party callee = answeredIncomingCall(1);
    fallsSilent();
    trunks.setBearerAvailable(cicRange(1, 3), false);
    exchange.expects(1, hardware(CGB, 2, 0, 1, 2)).expects(1, maintenance(CGU, 2, 0, 1, 2));
    exchange.sends(1, hardware(CGBA, 2, 0, 1, 2)).sends(1, maintenance(CGUA, 2, 0, 1, 2));
    callee.heard("we released 41");
    trunks.setBearerInDoubt(cicRange(1, 3));
    exchange.expectsNothing();
    trunks.setBearerAvailable(cicRange(1, 3), true);
    exchange.expects(1, hardware(CGU, 2, 0, 1, 2)).sends(1, hardware(CGUA, 2, 0, 1, 2));
    allIsQuiet();
  }

  @Test
  void neitherItNorTheOperatorLiftsTheBlockOfTheOther() {
    trunks.block(cics(1));
    exchange.expects(1, BLO).sends(1, BLA);
    trunks.setBearerInDoubt(cics(1, 2));
    exchange.expects(2, BLO).sends(2, BLA);
    trunks.unblock(cics(2));
    exchange.expectsNothing();
    circuitsAre("blocked unavailable idle idle");
    trunks.setBearerAvailable(cics(1, 2), true);
    exchange.expects(2, UBL).sends(2, UBA);
    circuitsAre("blocked idle idle idle");
  }

  @Test
  void aDrainOutlastsItAndThenLetsAnEmergencyCallPass() {
    Party emergency =
        new Party() {
          @Override
          public boolean isEmergency() {
            return true;
          }
        };
    trunks.setBearerInDoubt(cicRange(1, 4));
    trunks.drain();
    exchange.expects(1, CGB).expects(1, CGB).sends(1, maintenance(CGBA, 3, 0, 1, 2, 3));
    assertThat(trunks.seize(emergency)).isEmpty();
    trunks.setBearerAvailable(cicRange(1, 4), true);
    assertThat(trunks.seize(new Party())).isEmpty();
    assertThat(trunks.seize(emergency)).isPresent();
  }

  @Test
  void theBlockIsToldAfterTheFirstResetAndInTheGra() {
    configured(profile("itu"), cics(1, 2));
    trunks.setBearerInDoubt(cics(2));
    relation.resume();
    exchange.expects(1, GRS).sends(1, gra(1)).expects(2, BLO).sends(2, BLA);
    exchange.sends(1, grs(1)).expects(1, gra(1, 1));
  }
}
