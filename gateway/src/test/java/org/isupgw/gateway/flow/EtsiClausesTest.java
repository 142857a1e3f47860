package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single clauses of ETS 300 356-1 and of HIF-004, with the octets that an exchange sends. */
class EtsiClausesTest extends FlowTest {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);
  private static final IsupMessage CALL = iam("30123456", "40555100");

  /** Calls to +4940 go on in transit, and the peer "backup" speaks SIP-I. */
  private void runs(String profile) {
    kill();
    restart(
        CONFIG
                .replace("profile: etsi-v2", "profile: " + profile)
                .replace(
                    "\"tcp:127.0.0.3:5080\"", "\"tcp:127.0.0.3:5080\", mode: sip-i, trusted: true")
            + "  - {from: exchange, prefix: \"+4940\", to: exchange, rewrite: {called: [{prefix: \"+4940\", with: \"+4950\"}]}}\n");
    exchange.connect(core.isup(), profile.startsWith("de") ? Dialect.GERMAN : Dialect.ITU);
  }

  /** It goes on the wire as it is written here. */
  static IsupMessage octets(String hex) {
    return CODEC.decodeBody(Octets.parse(hex).toByteArray()).orElseThrow();
  }

  static String hex(IsupMessage message, Parameter<?> key) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == key.code())
        .map(RawParameter::octets)
        .map(Octets::toString)
        .reduce("", String::concat);
  }

  private void calleeIsBusy(FakePhone callee) {
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  /** ETS 300 356-1 on Q.763 3.21. Only "itu" has the events that are for national use. */
  @ParameterizedTest
  @CsvSource({
    "etsi-v2, 02, 0b",
    "hu-n3, 02, 0b",
    "de-t-isup, 02, 0b",
    "q767, 02, ''",
    "itu, 04, 0b"
  })
  void a181GivesNoNationalEvent(String profile, String event, String diversion) {
    runs(profile);
    exchange.sends(iam("+4930123456", "+4940555100"));
    phone.expects("INVITE");
    phone.sends(
        phone
            .response(phone.invite, 181)
            .with("Diversion", "<sip:+4930123456@core>;reason=user-busy;counter=1"));
    exchange.expects(ACM);
    IsupMessage cpg = exchange.expects(CPG);
    assertThat(hex(cpg, EVENT_INFORMATION)).isEqualTo(event);
    assertThat(hex(cpg, CALL_DIVERSION)).isEqualTo(diversion);
    assertThat(hex(cpg, GENERIC_NOTIFICATION)).isEqualTo(diversion.isEmpty() ? "" : "fb");
    calleeIsBusy(phone);
  }

  /** The same clause. Bit H keeps the diversion from the caller. */
  @ParameterizedTest
  @CsvSource({"04, 0b", "05, 13", "06, 1b", "86, 19"})
  void aNationalEventInTransitIsToldByParameters(String event, String diversion) {
    runs("etsi-v2");
    exchange.on(1).sends(iam("40777", "30555100")).expects(IAM);
    exchange.sends(acm()).expects(ACM);
    IsupMessage cpg = exchange.on(2).sends(octets("2c" + event + "00")).expects(CPG);
    assertThat(hex(cpg, EVENT_INFORMATION)).isEqualTo("02");
    assertThat(hex(cpg, CALL_DIVERSION)).isEqualTo(diversion);
    assertThat(hex(cpg, GENERIC_NOTIFICATION)).isEqualTo("fb");
    exchange.on(2).releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
  }

  /** ETS 300 356-1 on Q.763 3.37. */
  @Test
  void theMlppUserIndicatorIsNotSent() {
    runs("etsi-v2");
    exchange.on(1).sends(iam("40777", "30555100")).expects(IAM);
    IsupMessage acm = exchange.sends(octets("06 1614 01 290109 00")).expects(ACM);
    assertThat(hex(acm, OPTIONAL_BACKWARD_CALL)).isEqualTo("01");
    exchange.on(2).releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
  }

  /** ETS 300 356-1 Annex ZB. */
  @Test
  void theCcbsDiagnosticIsAWholeOctet() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.refuses(486);
    assertThat(exchange.expectsRelease(USER_BUSY).diagnostics()).hasToString("02");
  }

  /** HIF-004 18, on 3.6.10.2.2 c. */
  @Test
  void aForwardedCcbsCallIsAnOrdinaryOne() {
    runs("hu-n3");
    exchange.on(1).sends(CALL.with(CCSS, true));
    phone.expects("INVITE");
    phone.sends(phone.response(phone.invite, 302).with("Contact", "<tel:+4930999>")).expects("ACK");
    exchange.expects(ACM);
    exchange.expects(CPG);
    assertThat(exchange.expects(IAM).has(CCSS)).isFalse();
    exchange.releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
  }

  /** HIF-004 Table 31 has no pointer, and Q.763 has one. */
  @ParameterizedTest
  @ValueSource(strings = {"038100", "03810000"})
  void bothLayoutsOfInrAreAnswered(String inr) {
    runs("hu-n3");
    phone.invites("+4930123456");
    IsupMessage iam = exchange.expects(IAM);
    IsupMessage inf = exchange.sends(octets(inr)).expects(INF);
    assertThat(hex(inf, INFORMATION)).isEqualTo("0300");
    assertThat(inf.get(CALLING_NUMBER)).isEqualTo(iam.get(CALLING_NUMBER));
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  /** HIF-004 Tables 30 and 31. */
  @ParameterizedTest
  @ValueSource(strings = {"040100", "04010000"})
  void ourInrHasThePointerAndAnEmptyInfNeedsNone(String inf) {
    runs("hu-n3");
    IsupMessage inr = exchange.sends(CALL.without(CALLING_NUMBER)).expects(INR);
    assertThat(Octets.copyOf(CODEC.encodeBody(inr))).hasToString("03810000");
    exchange.sends(octets(inf));
    phone.expects("INVITE");
    calleeIsBusy(phone);
  }

  /** HIF-004 Table 31, in SIP-I. */
  @Test
  void anEnclosedInrWithoutThePointerIsUnderstood() {
    runs("hu-n3");
    exchange.sends(iam("+3612345678", "40555100"));
    backup.expects("INVITE");
    backup.answers();
    exchange.drain();
    byte[] inr = Octets.parse("038100").toByteArray();
    backup.sends(backup.request("INFO").withBody("application/ISUP; version=itu-t92+", inr));
    backup.expects(200);
    assertThat(Octets.copyOf(CODEC.encodeBody(exchange.expects(INR)))).hasToString("03810000");
    exchange.sends(octets("040100"));
    assertThat(new String(backup.accepts("INFO").body(), ISO_8859_1)).startsWith("\4\1\0");
    exchange.releases(USER_BUSY);
    backup.accepts("BYE");
  }
}
