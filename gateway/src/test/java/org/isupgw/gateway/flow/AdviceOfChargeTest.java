package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.TariffOctets.CHARGE;
import static org.isupgw.gateway.flow.TariffOctets.aocrg;
import static org.isupgw.gateway.flow.TariffOctets.apm;
import static org.isupgw.gateway.flow.TariffOctets.cents;
import static org.isupgw.gateway.flow.TariffOctets.crgt;
import static org.isupgw.gateway.flow.TariffOctets.perSecond;
import static org.isupgw.gateway.flow.TariffOctets.sequence;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.time.Duration;
import java.util.List;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a SIP caller is told of its charges, in the manner of 3GPP TS 24.647. */
class AdviceOfChargeTest extends BandedFlowTest {
  private static final String TYPE = "application/vnd.etsi.aoc+xml";
  private static final String BAND_12 = "fd01ff010c00";
  private static final String RATE_33 =
      "<aoc-s><charged-items><basic><price-time><currency-id>EUR</currency-id>"
          + "<currency-amount>1.86</currency-amount><length-time-unit><time-unit>1</time-unit>"
          + "<scale>one-minute</scale></length-time-unit>"
          + "<charging-type>step-function</charging-type></price-time></basic>"
          + "<communication-setup><flat-rate><currency-id>EUR</currency-id>"
          + "<currency-amount>0.1</currency-amount></flat-rate></communication-setup>"
          + "</charged-items></aoc-s>";

  @Test
  void theCallerIsAdvisedAtSetUpDuringTheCallAndInTheAnswerToItsBye() {
    calls("true", CHG_33);
    SipMessage ringing = rung();
    assertThat(ringing.header("Content-Type")).isEqualTo(TYPE);
    assertThat(ringing.header("Content-Disposition")).isEqualTo("render;handling=optional");
    assertThat(text(ringing))
        .contains("<aoc xmlns=\"http://uri.etsi.org/ngn/params/xml/simservs/aoc\">" + RATE_33);
    SipMessage ok = answered();
    assertThat(ok.headers("Content-Type")).singleElement().asString().startsWith("multipart/mixed");
    assertThat(text(ok)).containsSubsequence("application/sdp", "m=audio", TYPE, RATE_33);

    advance(1);
    assertThat(info()).contains(soFar("1.96"));
    advance(59);
    backup.expectsNothing();
    advance(1);
    assertThat(info()).contains(soFar("3.82"));
    assertEndsWithTheRecordsCharge("3.82");
  }

  @Test
  void aChangeOfBandGivesTheNewRateAndOurByeHasTheCharge() {
    calls("{during: off}", BAND_12);
    rung();
    answered();
    advance(10);
    next.sends(octets(chge(0, 33))).expects(CHGEA);
    assertThat(info()).contains("<aoc-s>", ">1.86<").doesNotContain("communication-setup");
    advance(30);
    next.releases(NORMAL_CLEARING);
    assertThat(text(backup.accepts("BYE"))).contains(atEnd("1.96"));
  }

  @Test
  void aByeThatComesInPlaceOfTheAckIsToldTheChargeOfOurOwnThatWaited() {
    calls("{during: off}", CHG_33);
    rung();
    next.sends(anm());
    backup.expects(200);
    clock.advance(Duration.ofMillis(100));
    next.releases(NORMAL_CLEARING);
    backup.expectsNothing();
    assertThat(text(backup.sends(backup.request("BYE")).expects(200))).contains(atEnd("1.96"));
  }

  @Test
  void aLaterBandDoesNotChargeItsFirstUnit() {
    calls("{setUp: off, during: off}", BAND_12);
    rung();
    answered();
    advance(59);
    next.sends(octets(chge(0, 34))).expects(CHGEA);
    advance(3);
    assertEndsWithTheRecordsCharge("0.62");
  }

  @Test
  void eachStageOfATariffIsAdvisedAsItBegins() {
    calls("{during: off}", "fd01ff012200");
    assertThat(text(rung())).contains("step-function");
    answered();
    advance(60);
    assertThat(info())
        .contains("continuous", "<granularity><time-unit>1</time-unit><scale>one-second</scale>");
    advance(5);
    assertEndsWithTheRecordsCharge("0.65");
  }

  @Test
  void aBandAfterTheRingingGoesInAnEarlyInfo() {
    calls("{during: off}");
    assertThat(rung().body()).isEmpty();
    next.sends(octets(CHG_33));
    assertThat(info()).contains(RATE_33);
    backup.cancels();
    next.expectsRelease(NORMAL_CLEARING);
  }

  @ParameterizedTest
  @CsvSource({"info, */*", "response, application/sdp"})
  void withoutMultipartTheRateGoesInInfo(String setUp, String accept) {
    withKey("{during: off, setUp: " + setUp + "}");
    backup.invites(backup.newInvite("+499001234").withSdp(FakePhone.AUDIO).with("Accept", accept));
    next.expects(IAM);
    next.sends(octets(CHG_33));
    assertThat(rung().body()).isEmpty();
    assertThat(info()).contains(RATE_33);
    assertThat(answered().header("Content-Type")).isEqualTo("application/sdp");
    assertThat(info()).contains(RATE_33);
    advance(1);
    assertEndsWithTheRecordsCharge("1.96");
  }

  @Test
  void adviceDoesNotQueueUpForASilentPeerAndARefusalEndsNoCall() {
    calls("{during: 1s}", BAND_12);
    rung();
    answered();
    advance(20);
    SipMessage first = backup.expects("INFO");
    backup.expectsNothing();
    backup.sends(backup.response(first, 415));
    for (int status : List.of(481, 408, 405, 501)) {
      advance(1);
      backup.sends(backup.response(backup.expects("INFO"), status));
    }
    advance(1);
    assertThat(info()).contains(soFar("0.25"));
    assertEndsWithTheRecordsCharge("0.25");
  }

  @Test
  void aByeWhoseBodyIsRefusedIsSentWithoutIt() {
    calls("{during: off}", BAND_12);
    rung();
    answered();
    next.releases(NORMAL_CLEARING);
    backup.sends(backup.response(backup.expects("BYE"), 415));
    SipMessage again = backup.accepts("BYE");
    assertThat(again.body()).isEmpty();
    assertThat(again.headers("Content-Type")).isEmpty();
  }

  @Test
  void anAttemptChargeIsInTheFailureResponse() {
    String tariff = apm(crgt(CHARGE, sequence(perSecond(2, 0)) + cents("a2", 5)));
    calls("true", tariff);
    next.expects(APM);
    assertThat(text(rung())).contains("<communication-attempt><flat-rate>");
    next.releases(USER_BUSY);
    assertThat(text(backup.expectsFailure(486))).contains(atEnd("0.05"));

    backup.invites("+499001234");
    next.expects(IAM);
    next.sends(octets(tariff)).expects(APM);
    backup.sends(backup.sameTransaction("CANCEL")).expects(200);
    assertThat(text(backup.expectsFailure(487))).contains(atEnd("0.05"));
    next.expectsRelease(NORMAL_CLEARING);
    assertThat(record().details()).containsEntry("charge", "0.05");
  }

  /** ES 201 296. */
  @Test
  void anAddOnChargeIsAdvisedAtOnce() {
    calls("{setUp: off, during: 1h}", apm(crgt(CHARGE, sequence(perSecond(2, 0)))));
    next.expects(APM);
    rung();
    answered();
    advance(1);
    assertThat(info()).contains(soFar("0.02"));
    advance(4);
    next.sends(octets(apm(aocrg(50)))).expects(APM);
    assertThat(info()).contains(soFar("0.6"));
    assertEndsWithTheRecordsCharge("0.6");
  }

  @Test
  void withoutAocEtheLastAocDIsTheTotal() {
    calls("{setUp: off, end: false}", BAND_12);
    assertThat(rung().body()).isEmpty();
    answered();
    clock.advance(Duration.ofMillis(500));
    assertThat(hungUp()).contains("<aoc-d><charging-info>total</charging-info>", ">0.01<");
  }

  @ParameterizedTest
  @CsvSource({"fd01ff010000, <free-charge/>", "'', <not-available/>"})
  void aFreeCallAndOneWithoutATariffSaySo(String chg, String said) {
    calls("{during: off}", chg.isEmpty() ? new String[0] : new String[] {chg});
    rung();
    answered();
    advance(30);
    assertThat(hungUp()).contains("<aoc-e><recorded-charges>" + said);
  }

  @Test
  void aPeerWithoutTheKeySeesNothing() {
    calls("false", CHG_33);
    assertThat(rung().body()).isEmpty();
    assertThat(answered().header("Content-Type")).isEqualTo("application/sdp");
    advance(100);
    assertThat(hungUp()).isEmpty();
  }

  @Test
  void itGoesOnAfterARestart() {
    calls("{during: 20s}", BAND_12);
    rung();
    answered();
    advance(1);
    info();
    advance(4);
    kill();
    advance(5);
    restart();
    backup.accepts("OPTIONS");
    advance(10);
    assertThat(info()).contains("<aoc-s>", "<aoc-d>");
    advance(20);
    assertThat(info()).contains("<aoc-d>").doesNotContain("<aoc-s>");
    assertEndsWithTheRecordsCharge("0.4");
  }

  @Test
  void aSipICallerGetsItBesideTheIsup() {
    edit = yaml -> yaml.replace("mode: sip-i", "mode: sip-i, adviceOfCharge: {during: off}");
    between(GERMAN, GERMAN);
    phone.invites(enclosing(phone.newInvite("+4930999"), "01 00 2001 0a 03 02 00 05 8310039909"));
    next.expects(IAM);
    next.sends(acm()).sends(octets(CHG_33));
    phone.expects(180);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(CHG_33);
    next.sends(anm());
    assertThat(text(phone.expects(200))).contains("m=audio", "application/ISUP", RATE_33);
    phone.sends(phone.request("ACK").withSdp(FakePhone.AUDIO));
    advance(5);
    next.releases(NORMAL_CLEARING);
    assertThat(text(phone.accepts("BYE"))).contains("application/ISUP", atEnd("1.96"));
  }

  private void withKey(String value) {
    edit = yaml -> yaml.replace("{name: backup,", "{name: backup, adviceOfCharge: " + value + ",");
    between(GERMAN, GERMAN);
  }

  private void calls(String key, String... backward) {
    withKey(key);
    backup.invites("+499001234");
    next.expects(IAM);
    for (String message : backward) {
      next.sends(octets(message));
    }
  }

  private SipMessage rung() {
    next.sends(acm());
    return backup.expects(180);
  }

  private SipMessage answered() {
    next.sends(anm());
    SipMessage ok = backup.expects(200);
    backup.acks();
    return ok;
  }

  private String info() {
    SipMessage info = backup.accepts("INFO");
    assertThat(info.header("Content-Type")).isEqualTo(TYPE);
    return text(info);
  }

  private String hungUp() {
    SipMessage ok = backup.sends(backup.request("BYE")).expects(200);
    next.expectsRelease(NORMAL_CLEARING);
    return text(ok);
  }

  private void assertEndsWithTheRecordsCharge(String amount) {
    assertThat(hungUp()).contains(atEnd(amount));
    assertThat(record().details()).containsEntry("charge", amount);
  }

  private static String soFar(String amount) {
    return "<aoc-d><charging-info>subtotal</charging-info>" + recorded(amount) + "</aoc-d>";
  }

  private static String atEnd(String amount) {
    return "<aoc-e>" + recorded(amount) + "</aoc-e>";
  }

  private static String recorded(String amount) {
    return "<recorded-charges><recorded-currency-units><currency-id>EUR</currency-id>"
        + ("<currency-amount>" + amount + "</currency-amount>")
        + "</recorded-currency-units></recorded-charges>";
  }

  private static String text(SipMessage message) {
    return new String(message.body(), ISO_8859_1);
  }
}
