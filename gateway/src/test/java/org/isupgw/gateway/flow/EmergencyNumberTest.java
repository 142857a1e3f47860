package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.call.routing.Trial;
import org.isupgw.config.ConfigException;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which calls are emergency calls, and which route they take. */
class EmergencyNumberTest extends EmergencyFlowTest {
  private static final String LOCATION = "Content-Type: application/pidf+xml\r\n\r\n<presence/>";
  private static final String PROVIDER =
      "Content-Type: application/EmergencyCallData.ProviderInfo+xml\r\n\r\n<info/>";

  @ParameterizedTest
  @CsvSource({
    "sip:112@gw, 112, 112",
    "sip:110@gw, 110, 110",
    "sip:+49112@gw;user=phone, +49112, +49112",
    "tel:+49-1-1-2, +49112, +49-1-1-2",
    "sip:0112@gw, +49112, 0112",
    "sip:0049112@gw, +49112, 0049112",
    "sip:112;phone-context=+49@gw, +49112, 112",
    "tel:112;phone-context=+49, +49112, 112",
    "tel:1.1.2;phone-context=+49-30, +4930112, 1.1.2",
    "tel:112;phone-context=+33, +33112, 112",
    "tel:112;phone-context=example.com, 112, 112",
    "urn:service:sos, 112, urn:service:sos",
    "urn:service:sos.fire, 112, urn:service:sos.fire",
    "URN:Service:SOS.ecall.manual, 112, URN:Service:SOS.ecall.manual"
  })
  void everyFormInSipTakesTheRouteAndKeepsItsMark(String uri, String recorded, String received) {
    backup.invites(invite(backup, uri));
    IsupMessage iam = reachesExchange(backup);
    assertThat(called(iam)).isEqualTo("69CC01");
    assertThat(iam.get(PRIORITY_CLASS)).contains(true);
    assertThat(iam.get(CALLING_CATEGORY)).contains(Category.ORDINARY);
    assertThat(record().called()).isEqualTo(recorded);
    assertThat(record().received().called()).isEqualToIgnoringCase(received);
    assertEmergency(true);
  }

  @ParameterizedTest
  @CsvSource({"1, 112", "2, 112", "2, 0112", "3, 112", "4, 49112", "4, 112"})
  void everyNatureTakesTheRoute(int nature, String digits) {
    for (String end : List.of("", "F")) {
      exchange.sends(calling(new NatureOfAddress(nature), digits + end));
      assertThat(reaches(backup).requestUri()).startsWith("sip:112@");
      assertThat(record().called()).endsWith("112");
      assertEmergency(true);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"sip:112@gw", "tel:+49112", "tel:112;phone-context=+4930", "urn:service:sos"})
  void aRouteInGlobalFormTakesEveryFormToo(String uri) throws ConfigException {
    use(german(ROUTES.replace("[110, 112]", "\"+49112\"")));
    phone.invites(invite(phone, uri));
    assertThat(called(reachesExchange(phone))).isEqualTo("69CC01");
  }

  @ParameterizedTest
  @CsvSource({"11, 3, 112", "+49, 1, +49112", "+, 1, 112", "+, 3, +49112"})
  void theNumberGoesOnInTheFormOfItsRoute(String prefix, int nature, String sent)
      throws ConfigException {
    use(german("- {from: exchange, prefix: \"" + prefix + "\", to: core}"));
    exchange.sends(calling(new NatureOfAddress(nature), "112"));
    assertThat(reaches(phone).requestUri()).startsWith("sip:" + sent + "@");
  }

  @Test
  void anOrdinaryNumberIsStillRefusedForItsNature() {
    exchange.sends(calling(NatureOfAddress.UNKNOWN, "030123456"));
    exchange.expectsRelease(CauseValue.INVALID_NUMBER_FORMAT);
  }

  @Test
  void aRuleForWhatComesInTakesEveryForm() throws ConfigException {
    String rule = "trusted: true, rewrite: {in: {called: [{prefix: 112, set: \"+4940CC02\"}]}}";
    use(german("- {from: core, to: exchange}").replace("trusted: true", rule));
    phone.invites("+49112");
    IsupMessage iam = reachesExchange(phone);
    assertThat(called(iam)).isEqualTo("40CC02");
    assertThat(iam.get(PRIORITY_CLASS)).contains(true);
  }

  @ParameterizedTest
  @CsvSource({"+499112345, 9112345", "+11125550100, 11125550100", "+33112, 33112"})
  void aLongerOrForeignNumberIsOrdinary(String dialled, String sent) throws ConfigException {
    use(german(ROUTES.replace("110, 112", "112, 911")));
    phone.invites(dialled);
    IsupMessage iam = reachesExchange(phone);
    assertThat(called(iam)).isEqualTo(sent);
    assertThat(iam.has(PRIORITY_CLASS)).isFalse();
    assertEmergency(false);
  }

  @Test
  void aNationalNumberThatBeginsWith112KeepsItsRoute() {
    exchange.sends(iam("1123456", CALLER));
    assertThat(reaches(phone).requestUri()).startsWith("sip:+491123456@");
  }

  @Test
  void aRewriteMakesNoEmergencyCall() throws ConfigException {
    use(german("- {from: exchange, to: core, rewrite: {called: [{set: 112}]}}"));
    exchange.sends(iam("30123456", CALLER));
    assertThat(reaches(phone).headers("Resource-Priority")).isEmpty();
    assertEmergency(false);
  }

  @Test
  void theUrnInToRanksANumberOnlyForATrustedPeer() {
    for (FakePhone peer : List.of(phone, backup)) {
      peer.invites(invite(peer, "tel:" + ORDINARY).with("To", "<urn:service:sos.police>"));
      IsupMessage iam = reachesExchange(peer);
      assertThat(called(iam)).isEqualTo("30123456");
      assertThat(iam.has(PRIORITY_CLASS)).isEqualTo(peer == phone);
      assertEmergency(peer == phone);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"Help\" <urn:service:SOS>", "urn:service:sos.ambulance"})
  void theUrnInToStandsInForAMissingNumber(String to) {
    backup.invites(invite(backup, "sip:psap@gw").with("To", to));
    assertThat(called(reachesExchange(backup))).isEqualTo("69CC01");
  }

  @ParameterizedTest
  @ValueSource(strings = {"urn:service:counseling", "urn:service:sosa", "urn:service:test.sos"})
  void anotherServiceIsRefused(String urn) {
    phone.invites(invite(phone, urn));
    phone.expectsFailure(416);
    assertEmergency(false);
  }

  @Test
  void aCallToTheUrnIsAnsweredAndEndedByUs() {
    phone.invites(invite(phone, "urn:service:sos"));
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    assertThat(phone.expects(200).header("To")).startsWith("<urn:service:sos>;tag=");
    phone.acks();
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").header("From")).startsWith("<urn:service:sos>;tag=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"geolocation", "geolocation-sip", "geolocation-http"})
  void anyCallMayCarryALocation(String tag) {
    String nested = "Content-Type: multipart/related;boundary=b\r\n\r\n" + multipart("b", LOCATION);
    phone.invites(withParts(ORDINARY, LOCATION, nested).with("Require", tag));
    assertThat(called(reachesExchange(phone))).isEqualTo("30123456");
  }

  @Test
  void onlyAnEmergencyCallMayCarryWhatWeDoNotKnow() {
    phone.invites(withParts(ORDINARY, PROVIDER));
    phone.expectsFailure(415);
    phone.invites(withParts("112", "\r\nno type", LOCATION, PROVIDER));
    exchange.expects(IAM);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    exchangeIsBusy();
  }

  @Test
  void overlapWaitsForNoMoreDigitsAfter112() throws ConfigException {
    use(overlapping("de-t-isup", 6, ROUTES));
    exchange.sends(iam("1", CALLER));
    dials("1");
    dials("2");
    assertThat(reaches(backup).requestUri()).startsWith("sip:112@");
    assertEmergency(true);
  }

  @Test
  void overlapSendsNoPartOfAnEmergencyNumber() throws ConfigException {
    use(overlapping("de-t-isup", 1, ROUTES));
    exchange.sends(iam("11", CALLER));
    phone.expectsNothing();
    dials("0");
    assertThat(reaches(backup).requestUri()).startsWith("sip:110@");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6})
  void overlapDoesNotTakeAnAreaCodeForAnEmergencyNumber(int least) throws ConfigException {
    use(overlapping("de-t-isup", least, ROUTES));
    exchange.sends(iam("911", CALLER));
    advance(least > 3 ? 10 : 1);
    phone.expectsNothing();
    dials("2345F");
    assertThat(reaches(phone).requestUri()).startsWith("sip:+499112345@");
    assertEmergency(false);
  }

  @Test
  void theRouteTesterKnowsEveryForm() throws Trial.Misuse {
    for (String called : List.of("0112", "tel:112;phone-context=+4930", "urn:service:sos.fire")) {
      Trial.Verdict verdict =
          new Trial("exchange", called, null, null, null).run(core.calls().router(), null);
      assertThat(verdict.targets()).containsExactly("backup");
      assertThat(verdict.lines()).contains("  112 is an emergency number");
    }
  }

  private static String overlapping(String profile, int least, String routes) {
    return routed(withKeys(profile, "overlap: {minDigits: " + least + "}"), routes)
        .replace("trusted: true", "trusted: true, overlap: true");
  }

  private SipMessage withParts(String number, String... others) {
    SipMessage invite = phone.newInvite(number).withSdp(AUDIO);
    List<String> parts = new ArrayList<>(List.of(others));
    parts.add("Content-Type: application/sdp\r\n\r\n" + new String(invite.body(), UTF_8));
    return invite.withBody(
        "multipart/mixed;boundary=a", multipart("a", parts.toArray(String[]::new)).getBytes(UTF_8));
  }

  private static String multipart(String boundary, String... parts) {
    String line = "--" + boundary;
    return line + "\r\n" + String.join("\r\n" + line + "\r\n", parts) + "\r\n" + line + "--\r\n";
  }
}
