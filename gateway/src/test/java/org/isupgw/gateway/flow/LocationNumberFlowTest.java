package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;

import java.util.List;
import org.isupgw.db.Withheld;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The location number in P-Access-Network-Info (RFC 7315 4.4 and 5.4, RFC 7913). */
class LocationNumberFlowTest extends ImsFlowTest {
  private static final String NAME = "P-Access-Network-Info";
  private static final String BERLIN = "031303214365";
  private static final String RESTRICTED = "031703214365";
  private static final String HEADER = "GSTN;gstn-location=\"" + BERLIN + "\";network-provided";

  @Test
  void itGoesIntoTheInviteAndTheRecord() {
    assertThat(sentTo(phone, located(SPEECH, BERLIN)))
        .containsExactly(
            "GSTN;gstn-location=\"031303214365\";operator-specific-GI=\"30123456\";network-provided");
    assertThat(Withheld.mask(record()).details()).containsEntry("locationNumber", "+4930123456");
  }

  @Test
  void aRestrictedOneGoesOnlyWithItsIndicatorAndIsHiddenFromViewers() {
    assertThat(sentTo(phone, located(SPEECH, RESTRICTED)))
        .containsExactly("GSTN;gstn-location=\"031703214365\";network-provided");
    assertThat(record().details()).containsEntry("locationNumber", "+4930123456");
    assertThat(Withheld.mask(record()).details()).containsEntry("locationNumber", "withheld");
  }

  @Test
  void onlyATrustedImsGetsOrGivesIt() {
    assertThat(sentTo(phone, SPEECH)).isEmpty();
    assertThat(sentTo(phone, located(SPEECH, "000b"))).isEmpty();
    assertThat(sentTo(backup, located(TO_BACKUP, BERLIN))).isEmpty();
    assertThat(takenFrom(backup, invite(backup, HEADER))).isEmpty();
    configure(IMS, "profile: rfc3398");
    assertThat(sentTo(phone, located(SPEECH, BERLIN))).isEmpty();
    assertThat(takenFrom(phone, invite(phone, HEADER))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GSTN;gstn-location="031303214365";network-provided              | 031303214365
          gstn ; GSTN-Location = 839703214305                             | 839703214305
          GSTN;gstn-location="3F06031303214365"                           | 031303214365
          GSTN;gstn-location="+4930123456";network-provided               | 031303214365
          GSTN;gstn-location="030123456"                                  | 031103214365
          GSTN;gstn-location="+3612345";network-provided                  | 841363214305
          GSTN;operator-specific-GI="619212345";network-provided          | 83131629214305
          3GPP-GERAN;cgi-3gpp=26201;gstn-location="+4930123456"           | 031103214365
          GSTN;gstn-location=04131111, GSTN;network-provided;gstn-location=04132222 | 04132222
          ADSL;network-provided, GSTN;gstn-location=04131111              | 04131111
          ADSL;operator-specific-GI="30123456";network-provided           | ''
          GSTN;gstn-location="Berlin"                                     | ''
          GSTN;gstn-location="0313abcdef"                                 | ''
          GSTN;gstn-location="12345678901234567890123456789012"           | ''
          GSTN;gstn-location="                                            | ''
          ;;,"<                                                           | ''
          """)
  void eachFormThatCanBeUnderstoodGoesIntoTheIam(String header, String octets) {
    assertThat(takenFrom(phone, invite(phone, header))).isEqualTo(octets);
  }

  @Test
  void theDigitsOfACallerWhoAsksForPrivacyAreRestricted() {
    SipMessage invite = invite(phone, "GSTN;gstn-location=\"+4930123456\";network-provided");
    assertThat(takenFrom(phone, invite.with("Privacy", "id"))).isEqualTo(RESTRICTED);
  }

  @Test
  void anEmergencyCallHasItToo() {
    SipMessage invite = invite(phone, HEADER).withStartLine("INVITE urn:service:sos SIP/2.0");
    configure("from: core, prefix: \"+49\"", "from: core");
    assertThat(takenFrom(phone, invite)).isEqualTo(BERLIN);
    assertThat(record().details()).containsEntry("locationNumber", "+4930123456");
  }

  @ParameterizedTest
  @CsvSource({"itu, " + BERLIN, "de-t-isup, " + BERLIN, "hu-n3, " + BERLIN, "q767, ''"})
  void aTrunkGroupGetsItIfItsProfileHasTheParameter(String profile, String octets) {
    kill();
    restart(config().replace("etsi-v2", profile));
    assertThat(takenFrom(phone, invite(phone, HEADER))).isEqualTo(octets);
    assertThat(record().details()).containsEntry("locationNumber", "+4930123456");
    assertThat(takenFrom(phone, invite(phone, "GSTN;operator-specific-GI=30123456")))
        .isEqualTo(octets.replace("0313", "0311"));
  }

  @ParameterizedTest
  @CsvSource({"+4930123456, 039703214365", "+4940123456, 031704214365", "none, 039703214365"})
  void anEnclosedOneGivesWayOnlyToAnotherNumberAndKeepsItsRestriction(String told, String octets) {
    configure("trusted: true", "trusted: true, mode: sip-i");
    SipContent body = Body.of(SipHeaders.NONE, null, located(SPEECH, "039703214365"));
    SipMessage invite =
        invite(phone, "GSTN;network-provided;gstn-location=" + told)
            .withBody(body.headers().first("Content-Type").orElseThrow(), body.body());
    assertThat(takenFrom(phone, invite)).isEqualTo(octets);
  }

  private static IsupMessage located(IsupMessage iam, String octets) {
    return iam.with(new RawParameter(LOCATION_NUMBER.code(), Octets.parse(octets)));
  }

  private static SipMessage invite(FakePhone caller, String header) {
    return caller.newInvite(NUMBER).withSdp(AUDIO).with(NAME, header);
  }

  private List<String> sentTo(FakePhone callee, IsupMessage iam) {
    exchange.sends(iam);
    SipMessage invite = callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    return invite.headers(NAME);
  }

  /** The octets of the parameter in the IAM, or nothing. */
  private String takenFrom(FakePhone caller, SipMessage invite) {
    caller.invites(invite);
    IsupMessage iam = exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    caller.expectsFailure(486);
    return iam.parameters().stream()
        .filter(parameter -> parameter.code() == LOCATION_NUMBER.code())
        .map(parameter -> parameter.octets().toString())
        .findFirst()
        .orElse("");
  }
}
