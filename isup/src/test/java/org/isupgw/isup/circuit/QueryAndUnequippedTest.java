package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UCIC;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.hardware;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueryAndUnequippedTest extends CallFlow {
  @Test
  void queryIsAnsweredWithTheStateOfEachCircuit() {
    answeredOutgoingCall();
    answeredIncomingCall(2);
    trunks.block(cics(2));
    exchange.expects(2, BLO).sends(2, BLA).sends(3, hardware(CGB, 1, 0)).expects(3, CGBA);
    trunks.reset(cics(4));
    exchange.expects(4, RSC);

    // Unequipped; outgoing; incoming, blocked by us; idle, their hardware block; transient.
    exchange.sendsOctets("00 00 2a 01 01 04");
    exchange.expectsOctets("00 00 2b 02 03 01 04 05 03 08 05 2c 00");
    exchange.sendsOctets("01 00 2a 01 01 00").expectsOctets("01 00 2b 02 03 01 00 01 08");
    exchange.sendsOctets("01 00 2a 01 01 20").expectsNothing();
  }

  @ParameterizedTest
  @ValueSource(strings = {"q767", "etsi-v2", "de-t-isup", "hu-n3"})
  void q784_1_1_profilesWithoutThemNeitherSendNorHeedThem(String name) {
    inService(profile(name));
    exchange.sends(9, iam()).sends(9, rel(16)).sendsOctets("01 00 2a 01 01 01").sends(1, UCIC);
    if (!name.equals("q767")) {
      exchange.expectsOctets("01 00 2f 02 00 03 83 e1 2a");
    }
    noticed("UNKNOWN_CIC EVENT 9");
    counted(Counter.UNKNOWN_CIC, 2);
    counted(Counter.UNRECOGNISED, 2);
    allIsQuiet();
  }

  @Test
  void unknownCicIsAnsweredWithUcicButUcicIsNot() {
    exchange.sends(9, iam()).expectsOctets("09 00 2e").sends(9, UCIC);
  }

  @Test
  void ucicTakesTheCircuitOutOfServiceUntilItIsReset() {
    Party caller = dials();
    exchange.sends(1, UCIC);
    caller.heard("repeat attempt");
    noticed("UNEQUIPPED RAISED 1");
    circuitsAre("unavailable idle idle idle");

    exchange.sends(1, RSC).expects(1, RLC);
    noticed("UNEQUIPPED CLEARED 1", "RESET EVENT 1");
    allIsQuiet();
  }

  @Test
  void ucicForAGroupMessageLetsItsOtherCircuitsGoOn() {
    trunks.reset(cicRange(1, 4));
    exchange.expects(1, grs(3)).sends(1, UCIC).expects(2, grs(2)).sends(2, gra(2));
    trunks.block(cics(1, 2));
    exchange.expects(1, CGB).sends(1, UCIC).expects(2, BLO).sends(2, BLA);
    circuitsAre("blocked blocked idle idle");
    assertThat(exchange.clock.pending()).isZero();
  }
}
