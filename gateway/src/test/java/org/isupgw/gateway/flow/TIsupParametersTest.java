package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.call.core.IsupSide;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** The national parameters and messages of 163 TR 75.98, through the whole gateway. */
class TIsupParametersTest extends TIsupFlowTest {
  private static final int NP_FF = 0xff;
  private static final int CATEGORY = 0x09;
  private static final IsupMessage FROM_PARIS = iam("+49221123456", "+33140000000");

  /** 2.201, 3.101 and Annex C, which also gives the forward call indicators. */
  @ParameterizedTest
  @CsvSource({"ordinary, 0a, 00000000", "payphone, 0f, 07000000", "test, 0d, 00000000"})
  void ourIamHasNpFf(String cpc, String category, String national) {
    phone.invites(
        phone
            .newInvite("+4930123456")
            .with("P-Asserted-Identity", "<tel:+4940555100;cpc=" + cpc + ">")
            .withSdp(FakePhone.AUDIO));
    IsupMessage sent = exchange.expects(IAM);
    assertThat(Stream.of(CATEGORY, NP_FF, 0x07).map(code -> octets(sent, code)))
        .containsExactly(category, national, "4800");
    exchange.releases(CauseValue.USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void aCallFromAnotherProfileGetsNpFf() {
    assertThat(octets(reachesCologne(paris, FROM_PARIS), NP_FF)).isEqualTo("00000000");
  }

  @Test
  void withinTIsupNpFfPassesAsItCame() {
    assertThat(octets(reachesCologne(exchange, TO_COLOGNE), NP_FF)).isEmpty();
    assertThat(octets(reachesCologne(exchange, with(TO_COLOGNE, "ff:0a080101")), NP_FF))
        .isEqualTo("0a080101");
  }

  /** Annex E 3. */
  @Test
  void aNationalOperatorFromAbroadIsAnOrdinarySubscriber() {
    assertThat(octets(reachesCologne(paris, with(FROM_PARIS, "09:09")), CATEGORY)).isEqualTo("0a");
    assertThat(octets(reachesCologne(exchange, with(TO_COLOGNE, "09:09 07:2101")), CATEGORY))
        .isEqualTo("0a");
    assertThat(octets(reachesCologne(exchange, with(TO_COLOGNE, "09:09")), CATEGORY))
        .isEqualTo("09");
  }

  @Test
  void norDoesSipSeeAnOperatorInIt() {
    paris.sends(with(iam("+4930123456", "+33140000000"), "09:09"));
    assertThat(phone.expects("INVITE").header("P-Asserted-Identity"))
        .contains("+3314")
        .doesNotContain("cpc");
    phoneIsBusy(paris);
  }

  /** 3.112, bit D. */
  @Test
  void npSspCanForbidInternationalTransit() {
    IsupMessage toParis = iam("+33140000000", "40555100");
    exchange
        .sends(with(toParis, "07:2101 fc:8880"))
        .expectsRelease(CauseValue.SERVICE_NOT_AVAILABLE);
    assertThat(octets(reachesCologne(exchange, with(TO_COLOGNE, "07:2101 fc:8880")), 0xfc))
        .isEqualTo("8880");
    exchange.sends(with(toParis, "fc:8880"));
    assertThat(octets(paris.expects(IAM), 0xfc)).isEmpty();
    paris.releases(CauseValue.USER_BUSY);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  /** 6.1, 6.4, 6.6 and 6.9. */
  @ParameterizedTest
  @ValueSource(strings = {"fc:8385", "f2:0102", "f5:818285", "c6:00000007000000", "4b:01", "fe:01"})
  void nationalParametersPassWithinTIsup(String parameter) {
    assertPasses(parameter);
  }

  /** Annex E 1. */
  @Test
  void accessDeliveryIsTheDestinationsToSay() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(with(acm(), "2e:00"));
    assertThat(octets(exchange.expects(ACM), 0x2e)).isEqualTo("00");
    cologneIsBusy(exchange);
    exchange.sends(TO_SIP);
    phone.expects("INVITE");
    phone.replies(180);
    assertThat(octets(exchange.expects(ACM), 0x2e)).isEmpty();
    phoneIsBusy(exchange);
  }

  /** Annex E 9. */
  @Test
  void aRelNamesTheExchangeThatBeganItOrElseTheGateway() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(with(message("0c020002 8291"), "1e:e703")).expects(MessageType.RLC);
    assertThat(octets(exchange.expects(REL), 0x1e)).isEqualTo("e703");
    exchange.sends(message("1000")).sends(iam("+33140000000", "40555100"));
    paris.expects(IAM);
    paris.releases(CauseValue.USER_BUSY);
    assertThat(octets(exchange.expects(REL), 0x1e)).isEqualTo("6400");
    exchange.sends(message("1000"));
  }

  /** The tables of 2.8, in the row of note 6: essential, and then not essential. */
  @ParameterizedTest
  @CsvSource({"06, 04, 03", "18, 10, 09", "60, 40, 21"})
  void plainSipRefusesAnExplicitUserToUserService(String essential, String other, String response) {
    exchange.sends(with(TO_SIP, "2a:" + essential));
    assertThat(exchange.expectsRelease(CauseValue.FACILITY_REJECTED).diagnostics())
        .isEqualTo(Octets.of(0x2a));
    exchange.sends(with(TO_SIP, "2a:" + other));
    phone.expects("INVITE");
    phone.replies(180);
    assertThat(octets(exchange.expects(ACM), 0x2a)).isEqualTo(response);
    phoneIsBusy(exchange);
  }

  /** §2.9.5. */
  @Test
  void anIamThatIsToBeDiscardedIsReleasedWith111() {
    exchange.sends(with(TO_SIP, "e0:01 39:e089")).expectsRelease(CauseValue.PROTOCOL_ERROR);
  }

  /** §2.9.5: it is mandatory, though in the optional part. */
  @Test
  void anUnknownValueInNpFfOfAFinReleasesWith95() {
    answeredBy(phone, TO_SIP);
    exchange.sends(message("23000001 ff02000b 00")).expectsRelease(new CauseValue(95));
    phone.accepts("BYE");
  }

  /** §2.10 and §2.11. */
  @Test
  void aCallThatIsCutGets47ForTheSignallingNetworkAnd42ForTheFarExchange() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(with(message("0c020002 8291"), "27:02")).expects(MessageType.RLC);
    assertThat(octets(exchange.expects(REL), 0x27)).isEmpty();
    exchange.sends(message("1000"));
    assertThat(causesOfFourCalls()).contains("aa").isSubsetOf("91", "aa");
    advance(10);
    assertThat(causesOfFourCalls()).containsOnly("91");
    for (int step = 0; step < 4; step++) {
      core.isup().at(HOME).congested(new Spc(300));
      advance(1);
    }
    assertThat(causesOfFourCalls()).containsOnly("af");
  }

  /** The octet of the cause value, where Cologne is busy for the calls that reach it. */
  private List<String> causesOfFourCalls() {
    List<String> causes = new ArrayList<>();
    for (int call = 0; call < 4; call++) {
      exchange.sends(TO_COLOGNE);
      if (cologne.hasMessage()) {
        cologne.expects(IAM);
        cologne.releases(CauseValue.USER_BUSY);
      }
      causes.add(octets(exchange.expects(REL), 0x12).substring(2));
      exchange.sends(message("1000"));
    }
    return causes;
  }

  /** 5.2.2 c and 3.108; the cause is that of §2.9.5. */
  @ParameterizedTest
  @CsvSource({"0301010000, 03", "0401010000, 04", "05, 05", "0a, 0a"})
  void aServiceChangeIsRejectedAndTheCallGoesOn(String request, String code) {
    answeredBy(phone, TO_SIP);
    exchange.sends(with(message("1f0000"), "ff:" + request));
    assertThat(exchange.expects(FRJ)).isEqualTo(message("21000204 02839d ff01" + code + "00"));
    exchange.releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void aServiceChangePassesWithinTIsupAndIsRejectedTowardAnotherNetwork() {
    IsupMessage far = with(message("1f0000"), "ff:0401010000");
    answeredInTransit(TO_COLOGNE, cologne);
    exchange.sends(far);
    assertThat(cologne.expects(FAR)).isEqualTo(far);
    cologneIsBusy(exchange);

    answeredInTransit(iam("+33140000000", "40555100"), paris);
    exchange.sends(far).expects(FRJ);
    paris.releases(CauseValue.NORMAL_CLEARING);
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
  }

  /** 5.4 and 3.3: these are for the destination to judge. */
  @ParameterizedTest
  @ValueSource(strings = {"fa:04", "32:91a106020101020101"})
  void aSemiPermanentConnectionAndReverseChargingPassInTransit(String parameter) {
    assertPasses(parameter);
  }

  private void assertPasses(String parameter) {
    IsupMessage sent = reachesCologne(exchange, with(TO_COLOGNE, parameter));
    assertThat(octets(sent, Integer.parseInt(parameter.substring(0, 2), 16)))
        .isEqualTo(parameter.substring(3));
  }

  /** 3.75 and 3.115. */
  @Test
  void aChargedPartyHasAtMost16Octets() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(acm()).sends(with(message("3600"), "3b:01"));
    exchange.expects(ACM);
    exchange.expects(IDR);
    exchange.sends(
        with(message("3700"), "3c:00 71:" + "31".repeat(24) + " f9:c800" + "41".repeat(12)));
    IsupMessage irs = cologne.expects(IRS);
    assertThat(octets(irs, 0x71)).isEqualTo("31".repeat(16));
    assertThat(octets(irs, 0xf9)).isEqualTo("c800" + "41".repeat(11));
    cologneIsBusy(exchange);
  }

  /** Table 32 of §4. */
  @ParameterizedTest
  @CsvSource({"f2, '', 20", "6f, 0310, 8", "c0, 060310, 8"})
  void anOverlongParameterIsLeftOut(String code, String head, int most) {
    for (int more = 0; more < 2; more++) {
      String content = head + "11".repeat(most + more);
      IsupMessage sent = reachesCologne(exchange, with(TO_COLOGNE, code + ":" + content));
      assertThat(octets(sent, Integer.parseInt(code, 16))).isEqualTo(more == 0 ? content : "");
    }
  }

  /** §3.45. */
  @Test
  void redirectionInformationOfOneOctetIsTakenAndSentWithTwo() {
    assertThat(octets(reachesCologne(exchange, with(TO_COLOGNE, "13:03")), 0x13))
        .matches("030[01]");
  }

  /** 6.10.1 and 6.10.2 a. */
  @Test
  void theReportOfAHopCounterNamesBothPartiesAndTheCircuit() {
    Logger log = (Logger) LoggerFactory.getLogger(IsupSide.class);
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    log.addAppender(lines);
    log.setLevel(Level.WARN);
    try {
      exchange.sends(with(TO_COLOGNE, "3d:01")).expectsRelease(CauseValue.EXCHANGE_ROUTING_ERROR);
      exchange.sends(with(TO_COLOGNE, "0b:03140321 13:0331"));
      cologne.expects(IAM);
      cologne.releases(CauseValue.EXCHANGE_ROUTING_ERROR);
      exchange.expectsRelease(CauseValue.EXCHANGE_ROUTING_ERROR);
    } finally {
      log.detachAppender(lines);
      log.setLevel(null);
    }
    assertThat(lines.list)
        .map(ILoggingEvent::getFormattedMessage)
        .satisfiesExactly(
            line ->
                assertThat(line).contains("Point code 200, CIC 1", "to 221123456 from 40555100"),
            line ->
                assertThat(line)
                    .contains("Point code 300", "from 40555100, diverted by 3012 (restricted)"));
  }

  private void answeredInTransit(IsupMessage iam, FakeExchange callee) {
    exchange.sends(iam);
    callee.expects(IAM);
    callee.sends(acm()).sends(anm());
    exchange.expects(ACM);
    exchange.expects(ANM);
  }
}
