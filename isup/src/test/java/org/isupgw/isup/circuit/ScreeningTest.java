package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the circuits do with the verdicts of screening. */
class ScreeningTest extends CallFlow {
  private static final RawParameter UNKNOWN_F4 = new RawParameter(0xF4, Octets.of(1));

  private static IsupMessage instructed(IsupMessage message, int instruction) {
    return message.adding(UNKNOWN_F4).adding(new RawParameter(0x39, Octets.of(0xF4, instruction)));
  }

  @Test
  void unknownParameterGetsCfnAndTheCallGoesOn() {
    assertThat(exchange.calls(1, iam().adding(UNKNOWN_F4))).isNotNull();
    exchange.expectsOctets("01 00 2f 02 00 03 83 e3 f4");
    counted(Counter.SCREENED, 1);
    counted(Counter.CONFUSIONS_SENT, 1);
  }

  @Test
  void unknownParameterInRelIsNamedInItsRlcAndInNoOther() {
    answeredIncomingCall(1);
    exchange.sends(1, rel(16).adding(UNKNOWN_F4)).expectsOctets("01 00 10 01 12 03 83 e3 f4 00");
    exchange.sends(1, rel(16)).expectsOctets("01 00 10 00");
    allIsQuiet();
  }

  @Test
  void refusedIamIsReported() {
    assertThat(exchange.calls(1, instructed(iam(), 0x82))).isNull();
    exchange.expectsOctets("01 00 0c 02 00 03 83 e3 f4").sends(1, RLC);
    assertThat(exchange.refusals)
        .map(Release::why)
        .containsExactly(
            "the far exchange sent IAM with parameter 0xf4, which profile itu does not have");
    allIsQuiet();
  }

  @Test
  void discardedIamIsReportedToo() {
    assertThat(exchange.calls(1, instructed(iam(), 0x8C))).isNull();
    exchange.expectsOctets("01 00 2f 02 00 03 83 ee f4");
    assertThat(exchange.refusals).hasSize(1);
    allIsQuiet();
  }

  @Test
  void badIamThatLosesADualSeizureLeavesOurCallAlone() {
    Party caller = dials();
    exchange.sends(1, instructed(iam(), 0x82)).expectsNothing().sends(1, acm());
    caller.heard("ACM");
  }

  @Test
  void instructionToReleaseEndsACallAndIsVoidWithoutOne() {
    Party caller = dials();
    exchange.sendsOctets("02 00 77 01 38 01 82 00").expectsNothing();
    exchange.sendsOctets("01 00 77 01 38 01 82 00").expectsOctets("01 00 0c 02 00 03 83 e1 77");
    caller.heard("we released 97");
    exchange.sends(1, RLC);
    allIsQuiet();
  }

  @ParameterizedTest
  @ValueSource(strings = {"itu", "q767", "de-t-isup"})
  void cfnIsCountedToldAndHarmless(String name) {
    inService(profile(name));
    Party callee = exchange.calls(1, iam());
    exchange.sends(1, rel(99).as(CFN).adding(UNKNOWN_F4));
    callee.heard();
    noticed("CONFUSION EVENT 1");
    counted(Counter.CONFUSIONS_RECEIVED, 1);
    circuitsAre("busy idle idle idle");
  }

  @Test
  void iamThatCannotBeSentFreesItsCircuit() {
    inService(profile("q767"));
    seizes()
        .sends(iam().with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_384K))
        .heard("we released 65");
    counted(Counter.WITHHELD, 1);
    allIsQuiet();
  }
}
