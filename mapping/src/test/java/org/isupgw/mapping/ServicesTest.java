package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.MLPP_PRECEDENCE;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.mapping.Calls.BASIC;
import static org.isupgw.mapping.Calls.SIP_I;
import static org.isupgw.mapping.Calls.TRUSTED;
import static org.isupgw.mapping.Calls.UNTRUSTED;
import static org.isupgw.mapping.Calls.header;
import static org.isupgw.mapping.Calls.headers;
import static org.isupgw.mapping.Calls.hex;
import static org.isupgw.mapping.Calls.iamOf;
import static org.isupgw.mapping.Calls.invite;
import static org.isupgw.mapping.Calls.national;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServicesTest {
  private static final IsupMessage RINGING =
      ProgressMapping.progress(SipStatus.RINGING, false, false).get(0);
  private static final IsupMessage ANSWER = ProgressMapping.answer(true);
  private static final IsupMessage BUSY = Calls.with(IsupMessage.of(REL), CAUSE, "8a91");

  /** The first two are the examples of RFC 7433. */
  @ParameterizedTest
  @CsvSource({
    "342342ef34;encoding=hex, 342342ef34",
    "56a390f3d2b7310023a2;encoding=hex;purpose=foo;content=bar, ''",
    "\"00FF\";purpose=isdn-interwork, 00ff",
    "'00, 01', ''",
    "'00;purpose=foo, 01', 01",
    "123, ''",
    "00;encoding=base64, ''",
    "00;content=bar, ''",
  })
  void userDataFromSip(String value, String data) throws Refusal {
    assertThat(hex(iamOf(UNTRUSTED, "User-to-User: " + value), USER_TO_USER)).isEqualTo(data);
  }

  @Test
  void userDataIsNeverCutShort() throws Refusal {
    assertThat(hex(iamOf(TRUSTED, "User-to-User: " + "ab".repeat(129)), USER_TO_USER)).hasSize(258);
    assertThat(hex(iamOf(TRUSTED, "User-to-User: " + "ab".repeat(130)), USER_TO_USER)).isEmpty();
  }

  @Test
  void userDataThatTheCallerDidNotAskForIsDropped() {
    assertThat(Services.apply(ANSWER, headers("User-to-User: 00"), BASIC, TRUSTED))
        .isEqualTo(ANSWER);
    assertThat(Services.headers(ANSWER.with(USER_TO_USER, Octets.of(0)), BASIC, TRUSTED).fields())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "04, Supported: uui, 05",
    "04, User-to-User: 00, 05",
    "04, Supported: timer, 03",
    "06, Supported: timer, 05",
    "10, Supported: uui, 09",
    "54, Supported: uui, 2d",
  })
  void explicitRequestsAreAnswered(String request, String line, String inAcm) {
    IsupMessage iam = Calls.with(BASIC, USER_TO_USER_INDICATORS, request);
    assertThat(hex(Services.apply(RINGING, headers(line), iam, TRUSTED), USER_TO_USER_INDICATORS))
        .isEqualTo(inAcm);
    assertThat(hex(Services.apply(ANSWER, headers(line), iam, TRUSTED), USER_TO_USER_INDICATORS))
        .isEmpty();
  }

  @Test
  void essentialService1IsRequiredOfThePeer() throws Refusal {
    IsupMessage iam = Calls.with(BASIC, USER_TO_USER_INDICATORS, "06");
    assertThat(header("Require", iam, TRUSTED)).containsExactly("uui");
    assertThat(header("User-to-User", iam, TRUSTED).get(0)).startsWith("00;");
    IsupMessage rel = Calls.with(BUSY, CAUSE, "8aff");
    assertThat(hex(Services.apply(rel, headers("Unsupported: uui"), iam, TRUSTED), CAUSE))
        .isEqualTo("8a9d2a");
  }

  @ParameterizedTest
  @CsvSource({"42, 18, 29, 2a", "42, 60, 29, 2a", "8, 03, 87, ''"})
  void whatPlainSipLacksIsRefusedButCrossesInSipI(
      int code, String content, int cause, String diagnostics) throws Refusal {
    IsupMessage iam = BASIC.with(new RawParameter(code, Octets.parse(content)));
    for (SipTrunk plain : List.of(TRUSTED, UNTRUSTED.withSipI(true))) {
      Refusal refusal = catchThrowableOfType(Refusal.class, () -> SetupMapping.invite(iam, plain));
      assertThat(refusal.causeValue().value()).isEqualTo(cause);
      assertThat(refusal.diagnostics()).hasToString(diagnostics);
    }
    assertThat(SetupMapping.invite(iam, SIP_I).requestUri()).contains("+4930123456");
  }

  @Test
  void priorityIsForTrustedPeers() throws Refusal {
    String line = "Resource-Priority: dsn.flash, wps.3, q735.1";
    IsupMessage iam = iamOf(TRUSTED, line);
    assertThat(hex(iam, CALLING_CATEGORY)).isEqualTo("0b");
    assertThat(hex(iam, PRIORITY_CLASS)).isEqualTo("01");
    assertThat(hex(iam, MLPP_PRECEDENCE)).isEqualTo("010490000000");
    assertThat(header("Resource-Priority", iam, TRUSTED)).containsExactly("ets.0", "q735.1");
    assertThat(header("Resource-Priority", iam, UNTRUSTED)).isEmpty();
    assertThat(iamOf(UNTRUSTED, line)).isEqualTo(iamOf(UNTRUSTED));
  }

  /** The first three are examples A, C and D of RFC 4694 6. */
  @ParameterizedTest
  @CsvSource({
    "1, tel:+1-800-123-4567;cic=+1-6789, 8001234567F, 207698",
    "1, tel:+1-202-533-1234;npdi;rn=+1-202-544-0000, 20254400002025331234F, ''",
    "1, tel:+1-202-533-6789;npdi, 2025336789F, ''",
    "49, tel:+49301;npdi;rn=D123;rn-context=+49, D123301F, ''",
    "49, tel:+49301;npdi;rn=+49D123301, D123301F, ''",
    "49, tel:+49301;rn=+36D123;cic=+1-6789, 301F, ''",
  })
  void carrierAndRoutingNumberFromSip(String country, String uri, String called, String network)
      throws Refusal {
    NumberPlan plan = new NumberPlan(country, "0", "00");
    IsupMessage iam = iamOf(invite(uri), new SipTrunk(plan, true, "gw", "peer"));
    assertThat(iam.get(CALLED_NUMBER)).contains(national(called));
    assertThat(hex(iam, TRANSIT_NETWORK)).isEqualTo(network);
    assertThat(iam.has(ORIGINAL_CALLED_NUMBER)).isFalse();
    SipTrunk untrusted = new SipTrunk(plan, false, "gw", "peer");
    assertThat(iamOf(invite(uri), untrusted))
        .isEqualTo(iamOf(invite(uri.split(";", 2)[0]), untrusted));
  }

  @Test
  void carrierAndRoutingNumberTowardSip() throws Refusal {
    IsupMessage iam =
        Calls.with(BASIC.with(CALLED_NUMBER, national("D123301F")), TRANSIT_NETWORK, "a1100303");
    Invitation invite = SetupMapping.invite(iam, TRUSTED);
    assertThat(invite.requestUri())
        .isEqualTo("sip:+49301;cic=+49-01303;npdi;rn=+49-D123@peer;user=phone");
    assertThat(invite.to()).isEqualTo("<sip:+49301@peer;user=phone>");
  }

  @Test
  void aLoopThroughBothNetworksEnds() throws Refusal {
    IsupMessage iam = iamOf(TRUSTED);
    for (int hops = 31; hops > 1; hops--) {
      assertThat(iam.get(HOP_COUNTER)).contains(hops);
      iam = iamOf(SetupMapping.invite(iam, TRUSTED), TRUSTED);
    }
    Invitation last = SetupMapping.invite(iam, TRUSTED);
    assertThat(catchThrowableOfType(Refusal.class, () -> iamOf(last, TRUSTED)).causeValue())
        .isEqualTo(CauseValue.EXCHANGE_ROUTING_ERROR);
  }

  @Test
  void callWaiting() {
    SipHeaders alert = headers("Alert-Info: <urn:alert:service:call-waiting>");
    IsupMessage acm = Services.apply(RINGING, alert, BASIC, TRUSTED);
    assertThat(hex(acm, GENERIC_NOTIFICATION)).isEqualTo("e0");
    assertThat(Services.headers(acm, BASIC, TRUSTED)).isEqualTo(alert);
  }

  @Test
  void callCompletionIsNeverPossibleWithPlainSip() {
    SipHeaders offered = headers("Call-Info: <sip:456@z.b.com>;purpose=call-completion;m=BS");
    assertThat(hex(Services.apply(BUSY, offered, BASIC, TRUSTED), CAUSE)).isEqualTo("8a9102");
    IsupMessage possible = Calls.with(BUSY, CAUSE, "8a9101");
    assertThat(Services.apply(possible, SipHeaders.NONE, BASIC, SIP_I)).isEqualTo(possible);
    assertThat(Services.headers(possible, BASIC, TRUSTED).fields()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"02, c2, true", "02, ea, true", "01, e9, false", "02, f9, false", "03, c2, false"})
  void notificationsThatPlainSipHasNoWordFor(String event, String notification, boolean only) {
    IsupMessage cpg = Calls.with(IsupMessage.of(CPG), EVENT_INFORMATION, event);
    assertThat(
            ProgressMapping.isOnlyNotification(Calls.with(cpg, GENERIC_NOTIFICATION, notification)))
        .isEqualTo(only);
  }

  @ParameterizedTest
  @CsvSource({"1e028288, true", "1e028281, true", "1e028284, false", "1e0282841e028288, true"})
  void aProgressIndicatorTellsOfEarlyMedia(String transport, boolean audible) {
    assertThat(CallProgress.hasInBandInformation(Calls.with(RINGING, ACCESS_TRANSPORT, transport)))
        .isEqualTo(audible);
  }

  /** Q.767 4.3.3. */
  @Test
  void userServiceInformationMatchesTheBearer() throws Refusal {
    Media data = Media.audio("192.0.2.1", 4000, List.of(Codec.CLEARMODE));
    assertThat(
            hex(
                SetupMapping.iam(invite("tel:+49301"), data, null, TRUSTED),
                USER_SERVICE_INFORMATION))
        .isEqualTo("8890");
    assertThat(hex(iamOf(TRUSTED), USER_SERVICE_INFORMATION)).isEqualTo("9090a3");
  }
}
