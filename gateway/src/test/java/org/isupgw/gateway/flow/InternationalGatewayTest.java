package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.FACILITY_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import org.isupgw.config.ConfigException;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Q.767 asks of the exchange between a national network and the international one. */
class InternationalGatewayTest extends AbroadFlowTest {
  private static final String USER_DATA = "20020441";
  private static final String DISCARDED = "2a0181";

  /** C.3.20, bit A. */
  @Test
  void aCallFromAbroadIsMarkedInternationalAtHomeAndUnchangedInTransit() {
    paris.sends(iam(TO_HOME, ""));
    assertThat(hex(exchange.expects(IAM)).substring(4, 8)).isEqualTo("2100");
    clear(paris, exchange);
    madrid.sends(iam(TO_PARIS, ""));
    assertThat(hex(paris.expects(IAM)).substring(4, 8)).isEqualTo("2000");
    clear(madrid, paris);
  }

  /** E.8.1.1.1 and Table 12. The second answer has a subscriber number, which cannot go abroad. */
  @ParameterizedTest
  @CsvSource({
    "07 1614 00, 2102000b",
    "07 1614 01 210401132143 00, 2102000b",
    "07 1614 01 21050313032143 00, 2106041394032143"
  })
  void aRequestForTheConnectedNumberIsAlwaysAnswered(String answer, String connected) {
    paris.sends(iam(TO_HOME, "080180"));
    exchange.expects(IAM);
    exchange.sends(isup(answer));
    assertThat(optionalOf(paris.expects(CON))).containsExactly(connected);
    clear(paris, exchange);
  }

  /** C.3.14: its nature and its plan are 0. */
  @Test
  void aConnectedNumberThatIsNotAvailableComesHome() {
    exchange.sends(iam(TO_PARIS, "080180"));
    paris.expects(IAM);
    paris.sends(isup("07 1614 01 2102000b 00"));
    assertThat(optionalOf(exchange.expects(CON))).containsExactly("2102000b");
    clear(paris, exchange);
  }

  /** E.2.1.4 and Table 12. */
  @Test
  void aNationalNetworkWithoutUserToUserSaysThatItWasDiscarded() throws ConfigException {
    reload(
        GATEWAY.replace("profile: etsi-v2", "profile: plain")
            + "profiles: [{name: plain, base: etsi-v2, parameters: {userToUser: off}}]\n");
    paris.sends(iam(TO_HOME, USER_DATA));
    assertThat(optionalOf(exchange.expects(IAM))).isEmpty();
    exchange.sends(isup(ACM));
    assertThat(optionalOf(paris.expects(MessageType.ACM))).containsExactly(DISCARDED);
    clear(paris, exchange);
  }

  /** E.2.2.1.1 and 4.3.2: it is too long itself, or the IAM is, and it is never cut. */
  @ParameterizedTest
  @CsvSource({"129, 20, true", "130, 20, false", "129, 130, false"})
  void userDataThatDoesNotFitIsDiscardedWithNotice(int length, int transport, boolean fits) {
    Octets elements = Octets.parse("7c%02x".formatted(transport - 2) + "00".repeat(transport - 2));
    exchange.sends(
        iam(TO_PARIS, "")
            .with(USER_TO_USER, Octets.copyOf(new byte[length]))
            .with(new RawParameter(0x03, elements)));
    assertThat(optionalOf(paris.expects(IAM))).hasSize(fits ? 2 : 1);
    paris.sends(isup(ACM));
    assertThat(optionalOf(exchange.expects(MessageType.ACM)).contains(DISCARDED)).isEqualTo(!fits);
    clear(exchange, paris);
  }

  /** E.2.2.1.2. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void userDataGoesAbroadOnlyIfTheIamHadSome(boolean asked) {
    paris.sends(iam(TO_HOME, asked ? USER_DATA : ""));
    exchange.expects(IAM);
    exchange.sends(isup("06 1614 01" + USER_DATA + "00"));
    assertThat(paris.expects(MessageType.ACM).has(USER_TO_USER)).isEqualTo(asked);
    exchange.sends(isup("0c 02 04 028090" + USER_DATA + "00")).expects(RLC);
    assertThat(paris.expects(REL).has(USER_TO_USER)).isEqualTo(asked);
    paris.sends(isup("10 00"));
  }

  /** E.2.1.1: only the implicit service 1 crosses the border. Here service 3 is asked for. */
  @Test
  void anExplicitUserToUserServiceIsRefusedAtTheBorder() {
    exchange.sends(iam(TO_PARIS, "2a0160")).expectsRelease(FACILITY_REJECTED);
    exchange.sends(iam(TO_PARIS, "2a0140"));
    assertThat(optionalOf(paris.expects(IAM))).isEmpty();
    paris.sends(isup(ACM));
    assertThat(optionalOf(exchange.expects(MessageType.ACM))).containsExactly("2a0121");
    clear(exchange, paris);
  }

  /** Table 10 and 4.1.2.2. */
  @Test
  void aTimeoutOrAResetAtHomeGoesAbroadAsCause31() throws ConfigException {
    reload(with(GATEWAY, "exchange", "timers: {t7: 10s}"));
    paris.sends(iam(TO_HOME, ""));
    exchange.expects(IAM);
    advance(10);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    assertThat(paris.expectsRelease(NORMAL_UNSPECIFIED).location())
        .isEqualTo(Location.INTERNATIONAL);
    connect(paris, iam(TO_HOME, ""), exchange);
    exchange.sends(isup("12")).expects(RLC);
    assertThat(paris.expectsRelease(NORMAL_UNSPECIFIED).location())
        .isEqualTo(Location.INTERNATIONAL);
  }

  /** 4.1.2.2 and D.2.12.1. */
  @Test
  void aNationalReleaseGoesAbroadAsRemoteWithoutDiagnosticsOrCongestionLevel() {
    paris.sends(iam(TO_HOME, ""));
    exchange.expects(IAM);
    exchange.sends(isup("0c 02 05 03829101 270101 00")).expects(RLC);
    assertThat(hex(paris.expects(REL))).isEqualTo("0c0200028491");
    paris.sends(isup("10 00"));
  }

  /** 4.1.10. */
  @Test
  void aCallTowardAPausedExchangeGetsCause34() {
    core.isup().at(HOME).pause(new Spc(200));
    assertThat(paris.sends(iam(TO_HOME, "")).expectsRelease(NO_CIRCUIT_AVAILABLE).location())
        .isEqualTo(Location.INTERNATIONAL);
  }

  /** 4.1.4.2.1: code 11, from an operator who speaks French. */
  @Test
  void anOperatorsCallKeepsItsCodeAndLanguage() {
    madrid.sends(isup("01 00 2100 01 00 02 00 04 041033fb"));
    var sent = paris.expects(IAM);
    assertThat(sent.get(CALLED_NUMBER).orElseThrow().signals()).isEqualTo("33BF");
    assertThat(hex(sent).substring(8, 10)).isEqualTo("01");
    clear(madrid, paris);
  }

  /** E.3.2.2 and Table E-1. */
  @Test
  void aClosedUserGroupPassesInTransitAndDoesNotReachPlainSip() {
    String group = "0801031a0404900007";
    paris.sends(iam(TO_HOME, group));
    assertThat(optionalOf(exchange.expects(IAM))).containsExactly("080103", "1a0404900007");
    clear(paris, exchange);
    assertThat(hex(paris.sends(iam(TO_SIP, group)).expects(REL))).isEqualTo("0c02000287d7");
    paris.sends(isup("10 00"));
  }

  /** E.4.2.2.3 and E.4.2.2.4. */
  @Test
  void aPeerThatIsNotTrustedLearnsNeitherARestrictedNumberNorItsSubaddress()
      throws ConfigException {
    reload(GATEWAY.replace("5080\", trusted: true}", "5080\"}"));
    paris.sends(iam(TO_SIP, "0a050417335555 03076d058050736563"));
    assertThat(phone.expects("INVITE").lines())
        .noneMatch(line -> line.matches(".*(335555|isub).*"));
    phone.refuses(486);
    paris.expectsRelease(USER_BUSY);
  }
}
