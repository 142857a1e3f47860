package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;

import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unknown messages, parameters and values in a call, in both directions. */
class CompatibilityTest extends CallFlow {
  private static final RawParameter UNKNOWN = raw(0xE0, 1);
  private static final String CFN = "01 00 2f 02 00 03 83 ";
  private static final String REL = "01 00 0c 02 00 03 83 ";

  @BeforeEach
  void inVersion2() {
    inService(profile("etsi-v2"));
  }

  private static RawParameter raw(int code, int... octets) {
    return new RawParameter(code, Octets.of(octets));
  }

  private static IsupMessage instructed(IsupMessage message, String instruction) {
    return message.adding(UNKNOWN).adding(raw(0x39, 0xE0, Integer.parseInt(instruction, 16)));
  }

  /** The cause octet and the diagnostic of a CFN or REL; nothing is expected for null. */
  private void isTold(String message, String cause) {
    if (cause != null) {
      exchange.expectsOctets(message + cause);
    }
  }

  @ParameterizedTest(name = "q784_{0}")
  @CsvSource({
    "1_6_1_and_1_7_1_7, 00, e1 77",
    "1_7_1_2, 01 38 01 88 00,",
    "1_7_1_2, 01 38 01 8c 00, e1 77",
    "1_7_1_5, 01 38 01 90 00,",
    "1_7_1_5, 01 38 01 94 00, e1 77"
  })
  void unknownMessageIsDiscardedAndTheCallIsAnswered(String purpose, String rest, String cause) {
    Party caller = dials();
    exchange.sends(1, acm()).sendsOctets("01 00 77 " + rest);
    isTold(CFN, cause);
    exchange.sends(1, anm()).sends(1, rel(16)).expects(1, RLC);
    caller.heard("ACM", "ANM", "far end released 16");

    Party callee = exchange.calls(1, iam());
    exchange.sendsOctets("01 00 77 " + rest);
    isTold(CFN, cause);
    callee.heard().sends(acm());
    exchange.expects(1, ACM);
  }

  @ParameterizedTest(name = "q784_{0}")
  @CsvSource({"1_7_1_1, 82", "1_7_1_4, 80"})
  void unknownMessageReleases(String purpose, String instruction) {
    Party callee = answeredIncomingCall(1);
    exchange.sendsOctets("01 00 77 01 38 01 " + instruction + " 00");
    exchange.expectsOctets(REL + "e1 77").sends(1, RLC);
    callee.heard("we released 97");
    allIsQuiet();
  }

  @Test
  void q784_1_6_2_and_1_7_2_9_parameterWithoutAnInstructionIsDroppedAndNamed() {
    Party caller = dials();
    exchange.sends(1, acm().adding(UNKNOWN)).expectsOctets(CFN + "e3 e0");
    assertThat(caller.last).isEqualTo(acm());
    exchange.sends(1, rel(16)).expects(1, RLC);

    Party callee = exchange.calls(1, iam().adding(UNKNOWN));
    exchange.expectsOctets(CFN + "e3 e0");
    assertThat(callee.call.iam()).isEqualTo(iam());
  }

  @Test
  void q784_1_7_2_10_parameterInRelIsNamedInTheRlc() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, rel(16).adding(UNKNOWN)).expectsOctets("01 00 10 01 12 03 83 e3 e0 00");
    caller.heard("far end released 16");
    allIsQuiet();
  }

  @Test
  void q784_1_7_2_1_parameterReleases() {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), "82")).expectsOctets(REL + "e3 e0").sends(1, RLC);
    caller.heard("we released 99");
    allIsQuiet();
  }

  @ParameterizedTest
  @CsvSource({"88,", "8c, ee e0"})
  void q784_1_7_2_2_parameterDiscardsItsMessage(String instruction, String cause) {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), instruction));
    isTold(CFN, cause);
    caller.heard();
    exchange.sends(1, acm());
    caller.heard("ACM");
  }

  @ParameterizedTest
  @CsvSource({"90,", "94, e3 e0"})
  void q784_1_7_2_3_parameterIsDiscarded(String instruction, String cause) {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), instruction));
    isTold(CFN, cause);
    assertThat(caller.last).isEqualTo(acm());
  }

  @Test
  void q784_1_7_2_4_parameterIsPassedOnWithItsInstruction() {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), "80"));
    assertThat(caller.last).isEqualTo(instructed(acm(), "80"));
    assertThat(caller.call.passOn(caller.last, parameter -> true)).isPresent();
  }

  @Test
  void q784_1_7_2_5_parameterThatCannotBePassedOnReleases() {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), "80"));
    assertThat(caller.call.passOn(caller.last, parameter -> false)).isEmpty();
    exchange.expectsOctets(REL + "e3 e0").sends(1, RLC);
    caller.heard("ACM", "we released 99");
    allIsQuiet();
  }

  @ParameterizedTest(name = "q784_{0}")
  @CsvSource({
    "1_7_2_6, a0, false,",
    "1_7_2_6, a4, false, ee e0",
    "1_7_2_7, c0, true,",
    "1_7_2_7, c4, true, e3 e0"
  })
  void parameterThatCannotBePassedOnLeavesTheCallUp(
      String purpose, String instruction, boolean messageGoesOn, String cause) {
    Party caller = dials();
    exchange.sends(1, instructed(acm(), instruction));
    assertThat(caller.call.passOn(caller.last, parameter -> false).isPresent())
        .isEqualTo(messageGoesOn);
    isTold(CFN, cause);
    circuitsAre("busy idle idle idle");
  }

  @ParameterizedTest
  @CsvSource({"q767, 87", "etsi-v2, 83", "de-t-isup, 83", "hu-n3, 83"})
  void q784_1_6_3_1_and_1_7_3_1_unknownMediumReleases(String name, String location) {
    inService(profile(name));
    assertThat(exchange.calls(1, iam().with(raw(0x02, 0x55)))).isNull();
    assertThat(exchange.inbox.remove().message().parameters())
        .contains(new RawParameter(0x12, Octets.parse(location + "c1")));
    exchange.sends(1, RLC);
    allIsQuiet();
  }

  @ParameterizedTest
  @CsvSource({"q767", "de-t-isup", "hu-n3"})
  void q784_1_6_3_1_and_1_7_3_1_unknownCategoryIsOrdinary(String name) {
    inService(profile(name));
    Party callee = exchange.calls(1, iam().with(raw(0x09, 0x55)));
    assertThat(callee.call.iam().get(CALLING_CATEGORY)).contains(Category.ORDINARY);
  }

  @ParameterizedTest
  @CsvSource({"q767", "etsi-v2", "de-t-isup", "hu-n3"})
  void q784_1_6_3_2_and_1_7_3_2_unknownChargeIndicatorMeansCharge(String name) {
    inService(profile(name));
    Party caller = seizes().sends(iam());
    exchange.inbox.clear();
    exchange.sends(1, acm().with(raw(0x11, 0x03, 0x00)));
    assertThat(caller.last).isEqualTo(acm().with(raw(0x11, 0x02, 0x00)));
  }
}
