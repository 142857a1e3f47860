package org.isupgw.isup.circuit;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.maintenance;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.sam;
import static org.isupgw.isup.circuit.Messages.sus;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class UnexpectedTest extends CallFlow {
  @Test
  void q784_1_5_1_onAnIdleCircuit() {
    exchange.sends(1, rel(16)).expects(1, RLC);
    exchange.sends(1, RLC).sends(1, rel(97).as(CFN)).expectsNothing();
    exchange.sends(1, anm()).expects(1, RSC);
    circuitsAre("unavailable idle idle idle");
    exchange.sends(1, RLC);
    allIsQuiet();
    counted(Counter.UNEXPECTED, 2);
    counted(Counter.CONFUSIONS_RECEIVED, 1);
  }

  @Test
  void q784_6_2_5_beforeABackwardMessageOurCallIsRepeated() {
    Party caller = dials();
    exchange.sends(1, sus()).expects(1, RSC).sends(1, RLC);
    caller.heard("repeat attempt");
    allIsQuiet();
  }

  @Test
  void q784_1_5_2_beforeABackwardMessageTheirCallIsReleased() {
    Party callee = exchange.calls(1, iam());
    exchange.sends(1, sam()).sends(1, anm()).expects(1, RSC).sends(1, RLC);
    callee.heard("SAM", "we released 41");
    assertThat(callee.release.why()).isEqualTo("an unexpected ANM made us reset CIC 1");
    allIsQuiet();
  }

  @Test
  void q784_1_5_2_afterAcmItIsDiscarded() {
    Party caller = dials();
    exchange.sends(1, acm()).sends(1, acm()).sends(1, iam()).sends(1, sus()).sends(1, anm());
    caller.heard("ACM", "ANM");
    counted(Counter.UNEXPECTED, 3);
  }

  @Test
  void q784_1_5_3_rlcInACallReleasesIt() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, RLC).expects(1, rel(111)).sends(1, RLC);
    caller.heard("we released 111");
    allIsQuiet();
  }

  @Test
  void suspendThatCrossesOurReleaseIsDropped() {
    answeredOutgoingCall().sends(rel(16));
    exchange.sends(1, sus()).expects(1, REL).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void reservationOutlivesALateReleaseOrReset() {
    Party caller = seizes();
    exchange.sends(1, RLC).sends(1, rel(16)).expects(1, RLC).sends(1, RSC).expects(1, RLC);
    caller.sends(iam()).heard();
    exchange.expects(1, IAM);
  }

  @Test
  void q784_1_6_1_unknownMessageDisturbsNothing() {
    Party caller = dials();
    exchange.sendsOctets("01 00 77 00").sendsOctets("02 00 77 00").sends(1, acm());
    exchange.expectsOctets("01 00 2f 02 00 03 83 e1 77").expects(2, CFN);
    caller.heard("ACM");
    counted(Counter.UNRECOGNISED, 2);
  }

  @Test
  void garbageIsCountedAndTheNextCallWorks() {
    for (String hex :
        List.of("", "01", "01 00", "01 00 01 00", "01 00 0c 09 00", "01 00 17 01 00")) {
      exchange.sendsOctets(hex);
    }
    counted(Counter.MALFORMED, 6);
    allIsQuiet();
    answeredIncomingCall(1);
  }

  @Test
  void iamWithAnEmptyCalledNumberIsReleasedAndReported() {
    exchange.sendsOctets("01 00 01 00 00 00 0a 00 02 00 00").expects(1, rel(28)).sends(1, RLC);
    assertThat(exchange.refusals)
        .containsExactly(new Release(rel(28), false, "the called number is malformed"));
    counted(Counter.MALFORMED, 1);
    allIsQuiet();
  }

  @Test
  void relWithAShortCauseStillReleases() {
    Party callee = answeredIncomingCall(1);
    exchange.sendsOctets("01 00 0c 02 00 01 80").expects(1, RLC);
    callee.heard("far end released 31");
    allIsQuiet();
  }

  @Test
  void randomOctetsNeverThrowOrLeaveACircuitStuck() {
    Random random = new Random(767);
    for (int i = 0; i < 50_000; i++) {
      byte[] octets = new byte[3 + random.nextInt(10)];
      for (int at = 3; at < octets.length; at++) {
        octets[at] = (byte) random.nextInt(random.nextInt(4) == 0 ? 256 : 4);
      }
      octets[0] = (byte) random.nextInt(6);
      octets[2] = (byte) random.nextInt(0x44);
      relation.receive(octets);
      exchange.inbox.clear();
      exchange.notices.clear();
    }
    trunks.reset(cicRange(1, 4));
    exchange.acknowledgesResets();
    trunks.unblock(cicRange(1, 4));
    exchange.expects(1, CGU).sends(1, maintenance(CGUA, 3, 0, 1, 2, 3));
    trunks.setBearerAvailable(cicRange(1, 4), false);
    exchange.expects(1, CGB).sends(1, hardware(CGBA, 3, 0, 1, 2, 3));
    trunks.setBearerAvailable(cicRange(1, 4), true);
    exchange.expects(1, CGU).sends(1, hardware(CGUA, 3, 0, 1, 2, 3));
    passes(ofMinutes(1));
    allIsQuiet();
  }
}
