package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.INFORMATION_REQUEST;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.cpg;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.maintenance;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.ringing;
import static org.isupgw.isup.profile.IsupTimer.T7;

import java.util.List;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.InformationRequest;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Formatting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls that differ from the plainest in their number, hop counter, medium or release. */
class CallVariantsTest extends CallFlow {
  @Test
  void q784_2_2_1_and_2_3_1_enBlocCallWithAcmAndAnm() {
    Party caller = dials();
    exchange.expectsNothing().sends(1, ringing()).sends(1, anm());
    caller.heard("ACM", "ANM");
  }

  @ParameterizedTest
  @CsvSource({"q767, 16", "de-t-isup, 22"})
  void q784_2_2_2_whatAnIamCannotHoldFollowsInSams(String name, int most) {
    inService(profile(name).derive(name).set(Formatting.MAX_DIGITS, 40).build());
    String signals = "1234567890".repeat(4);
    seizes().sends(iam().with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, signals)));
    assertThat(exchange.takes(1, IAM).get(CALLED_NUMBER).orElseThrow().signals())
        .isEqualTo(signals.substring(0, most));
    assertThat(List.of(exchange.takes(1, SAM), exchange.takes(1, SAM)))
        .map(sam -> sam.get(SUBSEQUENT_NUMBER).orElseThrow().signals())
        .containsExactly(signals.substring(most, most + 16), signals.substring(most + 16));
    expires(T7);
    exchange.expects(1, REL);
  }

  @Test
  void q784_3_2_callerClearsBeforeAnswer() {
    Party caller = dials();
    exchange.sends(1, acm());
    caller.sends(rel(16));
    exchange.expects(1, rel(16)).sends(1, RLC);
    Party callee = exchange.calls(2, iam()).sends(acm());
    exchange.expects(2, ACM).sends(2, rel(16)).expects(2, RLC);
    callee.heard("far end released 16");
    allIsQuiet();
  }

  @Test
  void q784_3_3_callerClearsAfterAnswer() {
    answeredOutgoingCall().sends(rel(16));
    exchange.expects(1, rel(16)).sends(1, RLC);
    Party callee = answeredIncomingCall(2);
    exchange.sends(2, rel(16)).expects(2, RLC);
    callee.heard("far end released 16");
    allIsQuiet();
  }

  @Test
  void q784_3_4_calleeClearsAfterAnswer() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, rel(16)).expects(1, RLC);
    caller.heard("far end released 16");
    answeredIncomingCall(2).sends(rel(16));
    exchange.expects(2, rel(16)).sends(2, RLC);
    allIsQuiet();
  }

  @Test
  void q784_6_4_1_to_4_fotIsSentAndAccepted() {
    answeredOutgoingCall().sends(IsupMessage.of(FOT));
    exchange.expects(1, FOT);
    Party callee = answeredIncomingCall(2);
    exchange.sends(2, FOT);
    callee.heard("FOT");
  }

  @Test
  void q784_7_1_3_aDataCallThatLosesADualSeizureIsRepeated() {
    IsupMessage data = iam().with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K);
    dials();
    Party caller = seizes().sends(data);
    exchange.expects(2, data).calls(2, data).sends(con());
    exchange.expects(2, CON);
    caller.heard("repeat attempt");
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8, 9, 10})
  void q784_7_3_6_multirateIsRefused(int medium) {
    assertThat(exchange.calls(1, iam().with(TRANSMISSION_MEDIUM, new Medium(medium)))).isNull();
    exchange.expects(1, rel(65)).sends(1, RLC);
    assertThat(exchange.refusals).hasSize(1);
    allIsQuiet();
  }

  @Test
  void ourHopIsCounted() {
    assertThat(exchange.calls(1, iam().with(HOP_COUNTER, 2)).call.iam().get(HOP_COUNTER))
        .contains(1);
  }

  @ParameterizedTest
  @CsvSource({"de-t-isup, 1, 25", "de-t-isup, 0, 111", "itu, 0, 25", "hu-n3, 1, 25"})
  void aCallWithNoHopLeftIsRefusedAndReported(String name, int hops, int cause) {
    inService(profile(name));
    assertThat(exchange.calls(1, iam().with(HOP_COUNTER, hops))).isNull();
    assertThat(exchange.takes(1, REL).get(CAUSE).orElseThrow().value().value()).isEqualTo(cause);
    assertThat(exchange.notices.get(0).text()).endsWith("30123456");
    noticed("ROUTING_LOOP EVENT 1");
  }

  @ParameterizedTest
  @CsvSource({"itu, , 7", "de-t-isup, 31, 7", "hu-n3, 31, 7", "etsi-v2, ,", "q767, ,"})
  void theProfileSaysWhichHopCounterGoesOut(String name, Integer begun, Integer passedOn) {
    inService(profile(name));
    seizes().sends(iam());
    assertThat(exchange.takes(1, IAM).get(HOP_COUNTER).orElse(null)).isEqualTo(begun);
    seizes().sends(iam().with(HOP_COUNTER, 7));
    assertThat(exchange.takes(2, IAM).get(HOP_COUNTER).orElse(null)).isEqualTo(passedOn);
  }

  @Test
  void aRoutingErrorFurtherOnIsReported() {
    dials();
    exchange.sends(1, rel(25)).expects(1, RLC);
    noticed("ROUTING_LOOP EVENT 1");
  }

  @Test
  void cause44IsARepeatAttemptOnlyBeforeAcmAndWithAnotherCircuitIdle() {
    Party first = dials();
    exchange.sends(1, rel(44)).expects(1, RLC);
    first.heard("repeat attempt");
    Party second = dials();
    exchange.sends(1, acm()).sends(1, rel(44)).expects(1, RLC);
    second.heard("ACM", "far end released 44");
    List.of(2, 3, 4).forEach(this::answeredIncomingCall);
    Party third = dials();
    exchange.sends(1, rel(44)).expects(1, RLC);
    third.heard("far end released 44");
  }

  @Test
  void aForwardCpgWaitsForTheAcm() {
    Party caller = dials().sends(cpg(Event.PROGRESS));
    exchange.expectsNothing().sends(1, acm());
    caller.sends(cpg(Event.PROGRESS));
    exchange.expects(1, CPG);
  }

  @ParameterizedTest
  @ValueSource(strings = {"q767", "de-t-isup"})
  void theCallingNumberCannotBeAskedForLater(String name) {
    inService(profile(name));
    exchange
        .calls(1, iam())
        .sends(IsupMessage.of(INR).with(INFORMATION_REQUEST, InformationRequest.EMPTY));
    counted(Counter.WITHHELD, 1);
  }

  @Test
  void aTrunkGroupCanTurnTheHopCounterOff() {
    inService(profile("de-t-isup").derive("off").set(CallOptions.HOP_COUNTER, false).build());
    seizes().sends(iam().with(HOP_COUNTER, 7));
    assertThat(exchange.takes(1, IAM).has(HOP_COUNTER)).isFalse();
  }

  @Test
  void aPcmSystemMayStartAtAnyCic() {
    configured(profile("de-t-isup"), cicRange(29, 34));
    trunks.setSpans(cic -> (cic.value() - 1) / 30);
    relation.resume();
    exchange.expects(29, grs(1)).expects(31, grs(3));
  }

  @Test
  void tIsupGroupMessagesStayWithinOnePcmSystem() {
    configured(profile("de-t-isup"), cicRange(30, 34));
    relation.resume();
    exchange.expects(30, grs(1)).expects(32, grs(2));
    trunks.block(cicRange(30, 34));
    exchange.expects(30, maintenance(CGB, 1, 0, 1)).expects(32, maintenance(CGB, 2, 0, 1, 2));
  }
}
