package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.TariffOctets.ADVICE;
import static org.isupgw.gateway.flow.TariffOctets.CHARGE;
import static org.isupgw.gateway.flow.TariffOctets.CHARGE_AFTER_START;
import static org.isupgw.gateway.flow.TariffOctets.CHARGE_WITH_RESTART;
import static org.isupgw.gateway.flow.TariffOctets.OTHER_SENDER;
import static org.isupgw.gateway.flow.TariffOctets.SENDER;
import static org.isupgw.gateway.flow.TariffOctets.aocrg;
import static org.isupgw.gateway.flow.TariffOctets.apm;
import static org.isupgw.gateway.flow.TariffOctets.app;
import static org.isupgw.gateway.flow.TariffOctets.cents;
import static org.isupgw.gateway.flow.TariffOctets.crgt;
import static org.isupgw.gateway.flow.TariffOctets.cycle;
import static org.isupgw.gateway.flow.TariffOctets.once;
import static org.isupgw.gateway.flow.TariffOctets.perSecond;
import static org.isupgw.gateway.flow.TariffOctets.sequence;
import static org.isupgw.gateway.flow.TariffOctets.stop;
import static org.isupgw.gateway.flow.TariffOctets.tlv;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.PROTOCOL_ERROR;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.util.Map;
import org.isupgw.console.trace.Ladder;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ES 201 296 in APP (HIF-004 23 and 24; 163 TR 75.98 6.12 and Annex X). The clock is at 10:00. */
class TariffInformationTest extends IntermediateFlowTest {
  private static final String CENT_A_SECOND = crgt(CHARGE, sequence(perSecond(1, 0)));

  /** 0.2.49.0.100, from our country code and point code, and a reference. */
  private static final String OURS = "a2..800402310064 81.{4,10}";

  private String tables = "";

  @Override
  String config() {
    return super.config().replace("name: backup,", "name: backup, sessionTimer: off,") + tables;
  }

  private static String appOf(IsupMessage message) {
    return EtsiClausesTest.hex(message, APPLICATION_TRANSPORT);
  }

  private static String crga(boolean accepted, String sender) {
    return ("8380c0 a2.. 800207" + (accepted ? "80" : "00") + OURS + tlv("a3", sender))
        .replace(" ", "");
  }

  private void dials(String profile) {
    between("hu-n3", profile);
    backup.invites("+4930123456");
    next.expects(IAM);
  }

  private void answers() {
    next.sends(acm());
    backup.expects(180);
    next.sends(anm());
    backup.expects(200);
    backup.acks();
  }

  private void talks() {
    dials("hu-n3");
    answers();
  }

  private String isAccepted(String information) {
    String crga = appOf(next.sends(octets(apm(information))).expects(APM));
    assertThat(crga)
        .matches(crga(true, information.contains("02815802810105") ? OTHER_SENDER : SENDER));
    return crga;
  }

  private void isRefused(String information, String sender) {
    assertThat(appOf(next.sends(octets(apm(information))).expects(APM)))
        .matches(crga(false, sender));
  }

  private Map<String, String> endsAfter(int seconds) {
    advance(seconds);
    next.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
    next.expectsNothing();
    return record().details();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hu-n3", "de-t-isup", "itu"})
  void aTariffIsAcknowledgedAndChargedBySecondsFromTheAnswer(String profile) {
    dials(profile);
    isAccepted(crgt(CHARGE, sequence(perSecond(2, 0)) + cents("a2", 5) + cents("a3", 30)));
    advance(4);
    answers();
    assertThat(endsAfter(10))
        .containsEntry("charge", "0.5")
        .containsEntry("currency", "EUR")
        .containsEntry("tariffMessages", "1");
  }

  @ParameterizedTest
  @CsvSource({"06 1614 01, 180", "07 1614 01, 200"})
  void itIsReadInAnyBackwardMessage(String head, int status) {
    dials("hu-n3");
    next.sends(octets(head + app(CENT_A_SECOND) + "00"));
    assertThat(appOf(next.expects(APM))).matches(crga(true, SENDER));
    backup.expects(status);
    if (status == 180) {
      next.sends(anm());
      backup.expects(200);
    }
    backup.acks();
    assertThat(endsAfter(7)).containsEntry("charge", "0.07");
  }

  @Test
  void anAnsweredCallTakesATariffAndAnAddOnAndGoesOn() {
    talks();
    advance(5);
    isAccepted(CENT_A_SECOND);
    advance(5);
    isAccepted(aocrg(99));
    assertThat(endsAfter(5)).containsEntry("charge", "1.09");
  }

  @Test
  void aFailedCallPaysForTheAttemptUnlessAStopWaivesIt() {
    String tariff = crgt(CHARGE, sequence(perSecond(2, 0)) + cents("a2", 5));
    dials("hu-n3");
    isAccepted(tariff);
    next.releases(USER_BUSY);
    backup.expectsFailure(486);
    assertThat(record().details()).containsEntry("charge", "0.05");

    backup.invites("+4930123456");
    next.expects(IAM);
    isAccepted(tariff);
    isAccepted(stop(false, ""));
    next.releases(USER_BUSY);
    backup.expectsFailure(486);
    assertThat(record().details()).containsEntry("charge", "0");
  }

  @Test
  void subTariffsFollowEachOtherAndRepeatOnlyInACycle() {
    talks();
    isAccepted(crgt(CHARGE, cycle(once(50, 10), perSecond(1, 5))));
    advance(31);
    isAccepted(crgt(CHARGE_WITH_RESTART, sequence(perSecond(10, 2))));
    assertThat(endsAfter(20)).containsEntry("charge", "1.8");
  }

  /** The interval 0x0129, low octet first, is 15 s. */
  @Test
  void pulsesAreCounted() {
    dials("hu-n3");
    String format = sequence(tlv("30", "800102 81022901 820100")) + "830103";
    isAccepted(crgt(CHARGE, SENDER, tlv("a1", tlv("a0", format))));
    answers();
    isAccepted(tlv("a1", "80020580 a103810104", tlv("a3", SENDER), "850100"));
    assertThat(endsAfter(31)).containsEntry("pulses", "13");
  }

  /** At 10:10, quarter 41 is five minutes ahead, 40 has just passed, and 39 is tomorrow. */
  @ParameterizedTest
  @CsvSource({"29, 5", "28, 8", "27, 4"})
  void theNextTariffBeginsAtItsTimeInUtc(String quarters, String charge) {
    advance(600);
    talks();
    String later = tlv("a1", tlv("a0", sequence(perSecond(2, 0))), "8101" + quarters);
    isAccepted(crgt(CHARGE, SENDER, tlv("a0", tlv("a0", sequence(perSecond(1, 0))), later)));
    assertThat(endsAfter(400)).containsEntry("charge", charge);
  }

  @Test
  void aDelayedTariffRunsFromStartToStop() {
    dials("hu-n3");
    isAccepted(crgt(CHARGE_AFTER_START, sequence(perSecond(1, 0))));
    answers();
    advance(20);
    isAccepted(TariffOctets.start(""));
    advance(8);
    isAccepted(stop(false, ""));
    assertThat(endsAfter(20)).containsEntry("charge", "0.08");
  }

  @Test
  void adviceIsNotCharged() {
    talks();
    isAccepted(CENT_A_SECOND);
    isAccepted(crgt(ADVICE, sequence(perSecond(9, 0))));
    assertThat(endsAfter(10)).containsEntry("charge", "0.1");
  }

  @Test
  void theTariffsOfSeveralOperatorsAddUpAndStopOneByOne() {
    talks();
    isAccepted(CENT_A_SECOND);
    isAccepted(crgt(CHARGE, OTHER_SENDER, tlv("a0", tlv("a0", sequence(perSecond(10, 0))))));
    advance(5);
    isAccepted(stop(false, "0604 02815802"));
    isRefused(stop(false, "0604 02815803"), SENDER);
    assertThat(endsAfter(5)).containsEntry("charge", "0.6");
  }

  @Test
  void aSeventhOperatorIsRefused() {
    talks();
    for (int network = 1; network <= 7; network++) {
      String sender = "8004 0281580" + network + " 8101 09";
      String tariff = crgt(CHARGE, sender, tlv("a0", tlv("a0", sequence(perSecond(1, 0)))));
      assertThat(appOf(next.sends(octets(apm(tariff))).expects(APM)))
          .matches(crga(network < 7, sender));
    }
    assertThat(endsAfter(1)).containsEntry("charge", "0.06");
  }

  @Test
  void whatCannotBeUsedIsRefusedAndTheCallGoesOn() {
    talks();
    isRefused("aabb", "8004 02310064 8101 00");
    isRefused(crgt(CHARGE, SENDER, "a000"), SENDER);
    isRefused(CENT_A_SECOND.replace("8101fe", "810109"), SENDER);
    isAccepted(CENT_A_SECOND);
    advance(1);
    isRefused(aocrg(5).replace("850108", "85010d"), SENDER);
    isRefused(CENT_A_SECOND.substring(0, 20), SENDER);
    assertThat(endsAfter(2))
        .containsEntry("charge", "0.03")
        .containsEntry("tariffMessagesRefused", "5")
        .containsKey("tariffRefusal");
  }

  @Test
  void aCrgaIsNeverAnsweredAndACallerSetsNoTariff() {
    between("hu-n3", "hu-n3");
    answeredBy(backup, TO_PLAIN_SIP);
    exchange.sends(octets(apm("a203800107"))).expectsNothing();
    assertThat(appOf(exchange.sends(octets(apm(CENT_A_SECOND))).expects(APM)))
        .matches(crga(false, SENDER));
    exchange.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
    assertThat(record().details()).doesNotContainKey("charge");
  }

  @ParameterizedTest
  @CsvSource({"0000, 0000", "03 031021 00, 00 03031021"})
  void addressFieldsAreSkippedAndAnsweredInKind(String given, String back) {
    talks();
    String crga = appOf(next.sends(octets(apm(given + CENT_A_SECOND))).expects(APM));
    assertThat(crga)
        .matches(crga(true, SENDER).replace("8380c0", "8380c0" + back.replace(" ", "")));
    assertThat(endsAfter(3)).containsEntry("charge", "0.03");
  }

  private static String segment(String indicator, String addresses, int from, int to) {
    return tlv("78", "8383" + indicator + "85", addresses, CENT_A_SECOND.substring(from, to))
        + "00";
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0000"})
  void segmentsAreJoinedAlsoAcrossTheAnswerWhichCountsAsCharged(String addresses) {
    dials("de-t-isup, services: {charging: {requireBand: true}}");
    next.sends(octets("07 1614 01" + segment("42", addresses, 0, 20)));
    backup.expects(200);
    backup.acks();
    next.sends(octets("4101" + segment("01", addresses, 20, 40))).expectsNothing();
    next.sends(octets("4101" + segment("00", addresses, 40, CENT_A_SECOND.length())));
    assertThat(appOf(next.expects(APM))).contains("80020780");
    assertThat(endsAfter(30)).containsEntry("charge", "0.3");
  }

  @Test
  void aLostSegmentIsReportedAndEndsNoAnsweredCall() {
    talks();
    next.sends(octets("4101" + segment("41", "", 0, 20)));
    advance(14);
    next.expectsNothing();
    advance(1);
    assertThat(appOf(next.expects(APM))).isEqualTo("8080c08382");
    next.sends(octets("4101" + segment("42", "", 0, 20)));
    next.sends(octets("4101" + segment("00", "", 20, 40)));
    assertThat(appOf(next.expects(APM))).isEqualTo("8080c08382");
    assertThat(appOf(next.sends(octets("4101" + segment("4a", "", 0, 20))).expects(APM)))
        .isEqualTo("8080c08382");
    assertThat(endsAfter(60)).containsEntry("tariffRefusal", "no last segment within T-reass");
  }

  @Test
  void beforeTheAnswerALostSegmentReleasesIfItsSenderAsksSo() {
    dials("hu-n3");
    next.sends(octets("4101" + segment("00", "", 20, 40)));
    assertThat(appOf(next.expects(PRI))).isEqualTo("8080c08382");
    next.expectsRelease(PROTOCOL_ERROR);
    backup.expectsFailure(500);
  }

  @Test
  void requireBandTakesATariffInTheAnswerButNotARefusedOne() {
    dials("de-t-isup, services: {charging: {requireBand: true}}");
    next.sends(octets("07 1614 01" + app(CENT_A_SECOND) + "00")).expects(APM);
    backup.expects(200);
    backup.acks();
    endsAfter(1);

    backup.invites("+4930123456");
    next.expects(IAM);
    next.sends(octets("07 1614 01" + app("aabb") + "00")).expects(APM);
    next.expectsRelease(NORMAL_UNSPECIFIED);
    backup.expectsFailure(480);
  }

  @Test
  void aLastAddOnInPriOrRelIsChargedAndNotAcknowledged() {
    dials("de-t-isup");
    answers();
    next.sends(octets("4201" + app(aocrg(20)) + "00"));
    next.sends(octets("0c 02 04 028490" + app(aocrg(3)) + "00")).expects(RLC);
    backup.accepts("BYE");
    assertThat(record().details()).containsEntry("charge", "0.23");
  }

  @Test
  void theTariffAndOurReferenceSurviveARestart() {
    talks();
    String crga = isAccepted(CENT_A_SECOND);
    isAccepted(crgt(CHARGE, OTHER_SENDER, tlv("a0", tlv("a0", sequence(perSecond(2, 0))))));
    advance(10);
    kill();
    advance(5);
    restart();
    next.drain();
    assertThat(isAccepted(stop(false, "0604 02815801"))).isEqualTo(crga);
    backup.drain();
    advance(5);
    backup.hangsUp();
    next.expectsRelease(NORMAL_CLEARING);
    assertThat(record().details())
        .containsEntry("charge", "0.55")
        .containsEntry("tariffMessages", "3");
  }

  @Test
  void theLadderShowsItInWords() {
    talks();
    isAccepted(crgt(CHARGE, cycle(once(50, 10), perSecond(1, 5)) + cents("a3", 30)));
    endsAfter(1);
    var trace = core.calls().tracer().find(record().id());
    assertThat(Ladder.of(trace.orElseThrow(), true).toString())
        .contains("APM crgt", "APM crga", "0.2.216.1.7, reference 4660")
        .contains("0.50 EUR once for 10 s, then 0.01 EUR per 1 s for 5 s; cyclic; set-up 0.30 EUR");
  }

  @Test
  void ourNetworkCanBeSet() {
    dials("hu-n3, services: {tariffInformation: {network: 0.2.216.9}}");
    assertThat(appOf(next.sends(octets(apm(CENT_A_SECOND))).expects(APM))).contains("800402815809");
    next.releases(USER_BUSY);
    backup.expectsFailure(486);
  }

  @Test
  void inTransitItPassesUnchangedBothWays() {
    between("hu-n3", "de-t-isup");
    isAnswered();
    next.sends(octets(apm(CENT_A_SECOND))).expectsNothing();
    assertThat(appOf(exchange.expects(APM))).isEqualTo("8383c0" + CENT_A_SECOND);
    exchange.sends(octets(apm("a203800107")));
    assertThat(appOf(next.expects(APM))).isEqualTo("8383c0a203800107");
    next.sends(octets("3301" + app(aocrg(1)) + "00"));
    exchange.expects(FAC);
    assertThat(appOf(exchange.expects(APM))).isEqualTo("8383c0" + aocrg(1));
    callerClears();
    assertThat(record().details()).doesNotContainKey("charge");
  }

  @Test
  void aCallerOnSipIGetsItAndAcknowledgesItItself() {
    between("hu-n3", "hu-n3");
    phone.invites(
        enclosing(phone.newInvite("+4930123456"), "01 00 2001 0a 03 02 00 05 8310039909"));
    next.expects(IAM);
    next.sends(acm());
    phone.expects(180);
    next.sends(octets(apm(CENT_A_SECOND))).expectsNothing();
    assertThat(hex(phone.accepts("INFO"))).contains(app(CENT_A_SECOND));
    next.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void weAreTheEndForACallerWhoseProfileHasNoApm() {
    between("etsi-v2", "hu-n3");
    isAnswered();
    isAccepted(CENT_A_SECOND);
    advance(4);
    callerClears();
    assertThat(record().details()).containsEntry("charge", "0.04");
  }

  private void isTheDestination() {
    tables =
        """
        charging:
          currency: HUF
          bands:
            - {prefix: "+4950", band: 12, time: "00:00-11:00"}
            - {prefix: "+4950", band: 13, time: "11:00-24:00"}
          tariffs:
            - {band: 12, perMinute: 60, increments: 60/1, setup: 5}
            - {band: 13, perMinute: 30, increments: 60/60}
        """;
    between("hu-n3, services: {tariffInformation: {send: true}}", "hu-n3");
    exchange.sends(TO_PLAIN_SIP);
    backup.expects("INVITE");
    backup.replies(180);
    exchange.expects(ACM);
  }

  @Test
  void asTheDestinationWeTellTheTariffAndAnnounceItsChangeAlsoAfterARestart() {
    isTheDestination();
    String first =
        tlv(
                "a0",
                tlv("30", "a006800106810101 81013c 82020780"),
                tlv("30", "a003800101 810100 82020700"))
            + "81020780 a303800105".replace(" ", "");
    assertThat(appOf(exchange.expects(APM)))
        .matches(
            "8382c0a0..80020580"
                + tlv("a1", tlv("a0", tlv("a0", first)))
                + "a3..80040231006481.{4,10}85010d");
    exchange.sends(octets(apm(tlv("a2", "80020780", tlv("a2", SENDER), tlv("a3", OTHER_SENDER)))));
    backup.answers();
    exchange.expects(ANM);
    kill();
    restart();
    exchange.drain();
    backup.drain();
    advance(29 * 60);
    exchange.expectsNothing();
    advance(2 * 60);
    String second = cycle(tlv("30", "a006800103810101 81013c 82020780"));
    assertThat(appOf(exchange.expects(APM)))
        .contains(tlv("a0", first) + tlv("a1", tlv("a0", second), "81012c"), tlv("a4", SENDER));
    advance(40 * 60);
    exchange.releases(NORMAL_CLEARING);
    backup.drain();
    assertThat(record().details())
        .containsEntry("tariffSent", "12, then 13 at 2026-03-01T11:00:00Z");
  }
}
