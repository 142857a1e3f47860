package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FIN;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.UIN;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.BUSINESS_GROUP;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_REFERENCE;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.COLLECT_CALL_REQUEST;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.FACILITY_INFORMATION;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY_PROGRESS;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINATING_CUSTOMER;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.SPV_USER_INFORMATION;
import static org.isupgw.isup.Parameters.SSP;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.Category;
import org.isupgw.isup.German;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.ServiceOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The services that end at a gateway, or only leave a fact in the record. */
class ServicesTest extends ServiceFlow {
  private static String diagnostics(IsupMessage rel) {
    return HexFormat.of().formatHex(rel.get(CAUSE).orElseThrow().diagnostics().toByteArray());
  }

  private Party answeredCall(String profile) {
    inService(profile);
    Party caller = dials("30123456");
    sends(acm(), anm());
    caller.heard.clear();
    return caller;
  }

  @ParameterizedTest
  @ValueSource(strings = {"etsi-v2", "de-t-isup", "hu-n3"})
  void loopTestGetsInsufficientInformation(String profile) {
    Party caller = answeredCall(profile);
    IsupMessage lop = IsupMessage.of(LOP).with(CALL_TRANSFER_REFERENCE, 77);
    sends(lop.with(raw(LOOP_PREVENTION, "00")), lop.with(raw(LOOP_PREVENTION, "03")));
    IsupMessage response = expects(LOP);
    assertThat(hex(response, LOOP_PREVENTION)).isEqualTo("01");
    assertThat(response.get(CALL_TRANSFER_REFERENCE)).contains(77);
    assertThat(caller.heard).isEmpty();
  }

  @Test
  void farForUserToUserIsRejected() {
    answeredCall("de-t-isup");
    sends(IsupMessage.of(FAR).with(FACILITY, 2).with(raw(USER_TO_USER_INDICATORS, "40")));
    IsupMessage frj = expects(FRJ);
    assertThat(frj.get(CAUSE).orElseThrow().value().value()).isEqualTo(29);
    assertThat(hex(frj, USER_TO_USER_INDICATORS)).isEqualTo("21");
  }

  @Test
  void messagesOf1Tr6AndOperatorsAreAbsorbed() {
    Party caller = answeredCall("de-t-isup");
    sends(
        IsupMessage.of(FAR).with(FACILITY, 0).with(raw(NATIONAL_FACILITY, "0a")),
        IsupMessage.of(FIN)
            .with(FACILITY, 0)
            .with(FACILITY_INFORMATION, false)
            .with(raw(NATIONAL_FACILITY_PROGRESS, "0009")),
        IsupMessage.of(UIN).with(SPV_USER_INFORMATION, Octets.of(1, 2)),
        IsupMessage.of(FAC).with(SERVICE_ACTIVATION, List.of(1)),
        nana("1e"),
        IsupMessage.of(FOT),
        nana("2e05"),
        nana("2f"),
        nana("8f"),
        nana("9f"));
    assertThat(hex(expects(FRJ), NATIONAL_FACILITY)).isEqualTo("0a");
    assertThat(caller.heard).isEmpty();
    assertThat(caller.release).isNull();
    assertThat(caller.facts()).containsEntry("operatorSignal", "operator intrusion");
    assertThat(log).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"2f, 17", "bf, 34"})
  void busyAndCongestionSignalsClearAnUnansweredCall(String signal, int cause) {
    inService("de-t-isup");
    Party caller = dials("30123456");
    sends(acm(), nana(signal));
    expectsRelease(cause);
    assertThat(caller.cause()).isEqualTo(cause);
  }

  @Test
  void spvIsRefused() {
    inService("de-t-isup");
    Party callee = isCalled(iam().with(SPV, German.Spv.EMPTY));
    expectsRelease(63);
    assertThat(callee.heard).isEmpty();
  }

  @Test
  void reverseChargingIsRefused() {
    inService("de-t-isup");
    isCalled(iam().with(raw(REMOTE_OPERATIONS, "91 a106020101020101")));
    assertThat(diagnostics(expectsRelease(29))).isEqualTo("32");
  }

  @ParameterizedTest
  @CsvSource({"07, 10, 15", "0c, 15, 10", "00, 15, 15"})
  void nationalCategoryOverridesTheStandardOne(String national, int given, int taken) {
    inService("de-t-isup");
    IsupMessage iam =
        iam()
            .with(CALLING_CATEGORY, new Category(given))
            .with(raw(NATIONAL_CALL, national + "000000"));
    Party callee = isCalled(iam);
    assertThat(callee.heard.get(0).get(CALLING_CATEGORY)).contains(new Category(taken));
    assertThat(callee.facts().getOrDefault("nationalCategory", "0"))
        .isEqualTo(Integer.valueOf(national, 16).toString());
    starts(iam);
    assertThat(expects(IAM).get(CALLING_CATEGORY)).contains(new Category(taken));
  }

  @Test
  void factsOfAnIam() {
    inService("de-t-isup");
    IsupMessage iam =
        iam()
            .with(raw(TRANSIT_NETWORK, "210133"))
            .with(raw(SSP, "8085"))
            .with(raw(ORIGINATING_CUSTOMER, "80aa80"))
            .with(CALLED_IN_NUMBER, national("1801234"));
    assertThat(isCalled(iam).facts())
        .isEqualTo(
            Map.of(
                "carrier", "1033",
                "serviceType", "5",
                "customer", "42",
                "calledInNumber", "+491801234"));
  }

  @Test
  void ccbsAndFreephoneCallsAreOrdinaryOnes() {
    inService("etsi-v2");
    PartyNumber dialled = national("8001234").withQualifier(PartyNumber.Qualifier.CALLED_FREEPHONE);
    Party callee =
        isCalled(iam().with(CCSS, true).with(FREEPHONE, true).with(GENERIC_NUMBER, dialled));
    assertThat(callee.types()).containsExactly(IAM);
    assertThat(callee.facts())
        .isEqualTo(
            Map.of("callCompletion", "true", "freephone", "true", "freephoneNumber", "+498001234"));
  }

  @Test
  void callCompletionIsNeverSaidToBePossible() {
    inService("de-t-isup");
    Party callee = isCalled(iam());
    callee.chain.send(acm().with(CCNR_POSSIBLE, true).with(NATIONAL_CCNR_POSSIBLE, true));
    assertThat(expects(ACM)).matches(m -> !m.has(CCNR_POSSIBLE) && !m.has(NATIONAL_CCNR_POSSIBLE));
    callee.chain.release(IsupMessage.of(REL).with(raw(CAUSE, "839101")), true);
    assertThat(diagnostics(expectsRelease(17))).isEqualTo("02");
  }

  @ParameterizedTest
  @CsvSource({"de-t-isup, 1033, 210133", "de-t-isup, 10090, a1019000", "hu-n3, 1515, 205151"})
  void configuredCarrierIsSent(String profile, String carrier, String octets) {
    inService(profile, p -> p.set(ServiceOptions.CARRIER, carrier));
    starts(iam());
    assertThat(hex(expects(IAM), TRANSIT_NETWORK)).isEqualTo(octets);
  }

  @Test
  void emergencyCallHasNoCarrier() {
    inService("de-t-isup", p -> p.set(ServiceOptions.CARRIER, "1033"));
    starts(iam("112"));
    assertThat(expects(IAM).has(TRANSIT_NETWORK)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void collectCallIsRecordedAndTakenOrRefused(boolean taken) {
    inService("hu-n3", p -> p.set(ServiceOptions.COLLECT_CALLS, taken));
    Party callee = isCalled(iam().with(COLLECT_CALL_REQUEST, true));
    assertThat(callee.facts()).containsEntry("collectCall", "true");
    assertThat(callee.heard).hasSize(taken ? 1 : 0);
    if (!taken) {
      expectsRelease(29);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"06", "18", "60"})
  void essentialUserToUserServiceIsRefused(String request) {
    inService("de-t-isup");
    isCalled(iam().with(raw(USER_TO_USER_INDICATORS, request)));
    assertThat(diagnostics(expectsRelease(29))).isEqualTo("2a");
  }

  @Test
  void otherUserToUserServicesAreNotProvided() {
    inService("de-t-isup");
    Party callee = isCalled(iam().with(raw(USER_TO_USER_INDICATORS, "44")));
    callee.chain.send(acm());
    assertThat(hex(expects(ACM), USER_TO_USER_INDICATORS)).isEqualTo("23");
    callee.chain.send(anm());
    assertThat(expects(ANM).has(USER_TO_USER_INDICATORS)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void backwardUserDataPassesOnlyIfAskedFor(boolean asked) {
    inService("de-t-isup");
    Party caller = starts(asked ? iam().with(USER_TO_USER, Octets.of(4, 65)) : iam());
    expects(IAM);
    sends(acm().with(USER_TO_USER, Octets.of(4, 66)));
    releases(rel(16).with(USER_TO_USER, Octets.of(4, 67)));
    assertThat(List.of(caller.heard.get(0), caller.release.rel()))
        .allMatch(message -> message.has(USER_TO_USER) == asked);
  }

  @Test
  void towardSipITheFarEndDecides() {
    sipI = true;
    inService("de-t-isup");
    Party callee =
        isCalled(
            iam()
                .with(raw(OPTIONAL_FORWARD_CALL, "03"))
                .with(raw(CUG_INTERLOCK, "04900001"))
                .with(raw(USER_TO_USER_INDICATORS, "06")));
    assertThat(callee.types()).containsExactly(IAM);
  }

  @Test
  void withSipIRequestsAndAnswersDuringACallAreRelayed() {
    sipI = true;
    inService("de-t-isup");
    Party callee = isCalled(iam());
    callee.chain.send(acm().with(NATIONAL_CCNR_POSSIBLE, true));
    assertThat(expects(ACM).has(NATIONAL_CCNR_POSSIBLE)).isTrue();
    sends(
        IsupMessage.of(LOP).with(raw(LOOP_PREVENTION, "00")),
        IsupMessage.of(FAR).with(FACILITY, 2),
        IsupMessage.of(APM).with(raw(APPLICATION_TRANSPORT, "8383c0aa")),
        IsupMessage.of(IRS).with(raw(MCID_RESPONSE, "00")));
    assertThat(callee.types()).containsExactly(IAM, LOP, FAR, APM, IRS);
  }

  @Test
  void centrexShortNumberDoesNotLeaveItsGroup() {
    inService("de-t-isup");
    Party callee =
        isCalled(
            iam()
                .with(BUSINESS_GROUP, German.BusinessGroup.EMPTY)
                .adding(GENERIC_NUMBER, PartyNumber.of(NatureOfAddress.SUBSCRIBER, "12"))
                .adding(GENERIC_NUMBER, national("405550")));
    assertThat(callee.heard.get(0).all(GENERIC_NUMBER)).containsExactly(national("405550"));
    assertThat(callee.heard.get(0).has(BUSINESS_GROUP)).isFalse();
  }
}
