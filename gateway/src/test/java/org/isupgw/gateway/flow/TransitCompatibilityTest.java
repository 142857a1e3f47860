package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.PARAMETER_NOT_IMPLEMENTED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an exchange of type B does with what it does not know. The octets are written by hand. */
class TransitCompatibilityTest extends IntermediateFlowTest {
  /** To 30999, which goes to the next exchange. The optional part follows. */
  private static final String IAM_HEAD = "01 00 2001 0a 00 02 07 05 8310039909";

  private static final String CALLER = "0a06 031304555501";

  /** Q.784 1.7.1.3 is "pass on", and 1.7.1.6 is transit interpretation with "release call". */
  @ParameterizedTest
  @CsvSource({"etsi-v2, 81", "etsi-v2, 86", "de-t-isup, 8c", "hu-n3, 86", "itu, 86"})
  void anUnknownMessagePassesBothWays(String profile, String instruction) {
    between(profile, profile);
    rings();
    String unknown = "7e013801" + instruction + "7d02123400";
    next.sends(octets(unknown));
    assertThat(hex(exchange.expects(UNKNOWN))).isEqualTo(unknown);
    exchange.sends(octets(unknown));
    assertThat(hex(next.expects(UNKNOWN))).isEqualTo(unknown);
    callerClears();
  }

  @Test
  void soDoesOneThatOnlyALaterVersionHas() {
    between("etsi-v2", "etsi-v2");
    isAnswered();
    String apm = "410178048180c00138019000";
    next.sends(octets(apm));
    assertThat(hex(exchange.expects(APM))).isEqualTo(apm);
    callerClears();
  }

  /** 163 TR 75.98 §2.2.4: the exchange that plays an announcement chooses the cause of its REL. */
  @ParameterizedTest
  @CsvSource({"de-t-isup, 1", "etsi-v2, 31"})
  void theRelAfterTheDestinationsAnnouncementPassesUnchanged(String profile, int cause) {
    between(profile, profile);
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    next.sends(octets("06 1214 01 290101 12028281 00"));
    exchange.expects(ACM);
    next.releases(new CauseValue(cause));
    exchange.expectsRelease(new CauseValue(cause));
    assertThat(record().cause()).isEqualTo(1);
  }

  @Test
  void anUnknownMessageCrossesSipI() {
    between("etsi-v2", "etsi-v2");
    answeredBy(phone, TO_SIP_I);
    String unknown = "7e0138018600";
    exchange.sends(octets(unknown));
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(unknown);
    phone.sends(enclosing(phone.request("INFO"), unknown)).expects(200);
    assertThat(hex(exchange.expects(UNKNOWN))).isEqualTo(unknown);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  /**
   * Q.784 1.7.1.1 and 1.7.1.4: end node interpretation; and a next exchange that cannot take it.
   */
  @ParameterizedTest
  @CsvSource({"etsi-v2, 83", "q767, 80", "q767, 82"})
  void anUnknownMessageCanStillReleaseTheCall(String out, String instruction) {
    between("etsi-v2", out);
    isAnswered();
    exchange.sends(octets("7e 01 3801" + instruction + "00"));
    exchange.expectsRelease(CauseValue.MESSAGE_TYPE_NOT_IMPLEMENTED);
    next.expects(REL);
    next.sends(rlc());
  }

  /** 163 TR 75.98 §2.9.5, for type A and type B. */
  @Test
  void withoutAnInstructionItIsDiscardedWithConfusion() {
    between("de-t-isup", "de-t-isup");
    rings();
    next.sends(octets("7e 00")).expects(CFN);
    next.sends(octets("2c 02 01 7d01 00 00")).expects(CFN);
    assertThat(hex(exchange.expects(CPG))).isEqualTo("2c0200");
    callerClears();
  }

  @Test
  void aNationalCodeDoesNotEnterAnotherDialect() {
    between("etsi-v2", "de-t-isup");
    isAnswered();
    exchange.sends(IsupMessage.unknown(0xfd).withParameters(octets("7e0138019000").parameters()));
    callerClears();
  }

  /** Q.784 1.7.2.8: transit interpretation, with release, discard message and discard parameter. */
  @ParameterizedTest
  @ValueSource(strings = {"86", "8c", "94"})
  void anUnknownParameterPassesInEveryMessage(String instruction) {
    between("etsi-v2", "etsi-v2");
    String unknown = "7d02123439027d" + instruction;
    exchange.sends(octets(IAM_HEAD + unknown + "00"));
    assertThat(hex(next.expects(IAM))).contains(unknown);
    next.sends(octets("06 1614 01" + unknown + "00"));
    assertThat(hex(exchange.expects(ACM))).contains(unknown);
    assertThat(hex(next.sends(octets("0c 02 04 02 8491" + unknown + "00")).expects(RLC)))
        .isEqualTo("1000");
    assertThat(hex(exchange.expects(REL))).contains(unknown);
    exchange.sends(rlc());
  }

  @Test
  void endNodeInterpretationIsHeededInTransit() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(octets(IAM_HEAD + "7d021234 39027d95 00")).expects(CFN);
    assertThat(hex(next.expects(IAM))).doesNotContain("7d");
    callerClears();
  }

  @Test
  void anInternationalGatewayIsOfTypeA() {
    between("etsi-v2", "q767");
    exchange.sends(octets(IAM_HEAD + "7d021234 39027d82 00"));
    exchange.expectsRelease(PARAMETER_NOT_IMPLEMENTED);
    next.expectsNothing();
  }

  @Test
  void theInstructionIsReadAgainWhenTheCallMovesToPlainSip() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(octets(IAM_HEAD.replace("039909", "069909") + "7d021234 39027d82 00"));
    assertThat(hex(next.expects(IAM))).contains("7d021234");
    next.releases(NO_CIRCUIT_AVAILABLE);
    exchange.expectsRelease(PARAMETER_NOT_IMPLEMENTED);
  }

  /** Essential user-to-user service 2; a semi-permanent connection; an APP with "release call". */
  @ParameterizedTest
  @CsvSource({"2a0118, 29", "fa0100, 63", "78048181c001, 79"})
  void whatOnlyAnEndExchangeRefusesReachesTheTrunkGroupOfAMixedRoute(String request, int cause) {
    between("de-t-isup", "de-t-isup");
    exchange.sends(octets(IAM_HEAD.replace("039909", "069909") + request + "00"));
    assertThat(hex(next.expects(IAM))).contains(request);
    next.releases(NO_CIRCUIT_AVAILABLE);
    exchange.expectsRelease(new CauseValue(cause));
  }

  @Test
  void anAppIsAnUnknownParameterToVersion2() {
    between("etsi-v2", "etsi-v2");
    rings();
    String anm = "090178048181c0013902788200";
    next.sends(octets(anm));
    assertThat(hex(exchange.expects(ANM))).isEqualTo(anm);
    callerClears();
  }

  @ParameterizedTest
  @ValueSource(strings = {"itu", "etsi-v2", "hu-n3"})
  void aParameterThatTheOperatorHasTurnedOffDoesNotPass(String profile) {
    between(profile, profile + ", inParameters: false");
    exchange.sends(octets(IAM_HEAD + CALLER + "6502abcd 390265c0 00"));
    assertThat(hex(next.expects(IAM))).doesNotContain("abcd");
    callerClears();
  }

  /** ETR 164 9.1.6.1. */
  @Test
  void anSspIsOfTypeAAlsoAfterARestart() {
    between(
        "etsi-v2",
        "etsi-v2",
        """
        in:
          triggers: [{prefix: "+49800", table: freephone}]
          tables:
            freephone: [{number: "+498001234", to: "+4930111"}]
        """);
    exchange.sends(iam("+498001234", "+4940555100"));
    next.expects(IAM);
    next.sends(octets("07 1614 00"));
    exchange.drain();
    advance(2);
    detach();
    restart();
    exchange.sends(octets("7e 01 3801 82 00"));
    exchange.expectsRelease(CauseValue.MESSAGE_TYPE_NOT_IMPLEMENTED);
    next.expects(REL);
    next.sends(rlc());
  }

  @Test
  void aConfusionPassesIfItIsAboutWhatWeDoNotKnowEither() {
    between("etsi-v2", "etsi-v2");
    rings();
    for (String cfn : new String[] {"2f020003 84e17e", "2f020003 84e37d"}) {
      next.sends(octets(cfn));
      assertThat(hex(exchange.expects(CFN))).isEqualTo(cfn.replace(" ", ""));
    }
    next.sends(octets("2f020003 84e30a")).sends(octets("2f020003 84e12c"));
    callerClears();
  }

  @Test
  void betweenInternationalCircuitsTable8Applies() {
    between("q767", "q767");
    // Category E0, SCCP method 1, and a national calling number with screening 0.
    String iam = "01 01 2103 e0 00 02 07 05 8310039909 0a06 031004555501 00";
    exchange.sends(octets(iam));
    assertThat(hex(next.expects(IAM))).startsWith("01112103e000").contains("0a06031004555501");
    next.sends(octets("06 ff14 00"));
    assertThat(hex(exchange.expects(ACM))).isEqualTo("06ff1400");
    next.sends(octets("2c 05 01 7d0100 00"));
    assertThat(hex(exchange.expects(CPG))).isEqualTo("2c0500");
    next.sends(octets("7e0138018000"));
    next.sends(octets("0c 02 00 02 8283")).expects(RLC);
    assertThat(hex(exchange.expects(REL))).isEqualTo("0c0200028283");
    exchange.sends(rlc());
  }

  @Test
  void aNumberOfOurOwnCountryStaysInternationalInInternationalTransit() {
    between("q767", "q767");
    exchange.sends(octets(IAM_HEAD + "0a07 04139404555501 00"));
    assertThat(hex(next.expects(IAM))).contains("0a0704139404555501");
    callerClears();
  }

  @Test
  void table8ReleasesWhatCannotBeRouted() {
    between("q767", "q767");
    exchange.sends(octets("01 00 e001 0a 00 02 00 05 8310039909"));
    exchange.expectsRelease(CauseValue.PROTOCOL_ERROR);
  }

  @Test
  void atTheIncomingGatewayTable9Applies() {
    between("q767", "itu");
    exchange.sends(octets("01 00 2103 e0 00 02 07 05 8310039909 0a06 031004555501 00"));
    assertThat(hex(next.expects(IAM))).startsWith("011021010a00").doesNotContain("04555501");
    next.sends(octets("0c 02 00 02 8291")).expects(RLC);
    assertThat(hex(exchange.expects(REL))).isEqualTo("0c0200028491");
    exchange.sends(rlc());
  }

  /** 163 TR 75.98: "ignore" in Table A.3/Q.763 is "passed unchanged". Q.767 D.2.8.3.2. */
  @ParameterizedTest
  @ValueSource(strings = {"de-t-isup", "etsi-v2"})
  void theBackwardIndicatorsAreLeftAlone(String profile) {
    between(profile, profile);
    exchange.sends(octets(IAM_HEAD + CALLER + "00"));
    next.expects(IAM);
    next.sends(octets("06 161c 01 2901 f0 00"));
    assertThat(hex(exchange.expects(ACM))).isEqualTo("06161c012901f000");
    next.releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void anInformationRequestPassesIfWeCannotAnswerIt() {
    between("itu", "itu");
    exchange.sends(octets(IAM_HEAD + "00"));
    next.expects(IAM);
    next.sends(octets("03 0100 00"));
    exchange.expects(INR);
    exchange.sends(octets("04 0300 01" + CALLER + "00"));
    assertThat(hex(next.expects(INF))).contains("04555501");
    callerClears();
  }

  /** HIF-004 11, on 7.5.2.4.1. */
  @Test
  void theIncomingInternationalExchangeAnswersItItself() {
    between("q767", "hu-n3");
    exchange.sends(octets(IAM_HEAD + "00"));
    next.expects(IAM);
    next.sends(octets("03 8100 00")).expects(INF);
    callerClears();
  }
}
