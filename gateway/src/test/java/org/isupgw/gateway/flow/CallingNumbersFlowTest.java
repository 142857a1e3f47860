package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.gateway.flow.ScreeningFlowTest.inviteFrom;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.PartyNumber.Presentation.ALLOWED;
import static org.isupgw.isup.PartyNumber.Presentation.RESTRICTED;
import static org.isupgw.isup.PartyNumber.Screening.NETWORK_PROVIDED;
import static org.isupgw.isup.PartyNumber.Screening.USER_NOT_VERIFIED;
import static org.isupgw.isup.PartyNumber.Screening.USER_VERIFIED_PASSED;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.HexFormat;
import java.util.List;
import org.assertj.core.groups.Tuple;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Q.767 E.4.1, with the gateway as the originating exchange. */
class CallingNumbersFlowTest extends InFlowTest {
  private static final String CALLED = "+4930123456";
  private static final Tuple DEFAULT = tuple("405550", NETWORK_PROVIDED, ALLOWED);

  @Override
  String withoutIn() {
    return CONFIG
            .replace(
                "trusted: true",
                "trusted: true, mode: sip-i,"
                    + " rewrite: {in: {calling: {prefix: '7', with: '+49405557'}}},"
                    + " callingNumbers: {allow: ['+4940555'], default: '+49405550'}")
            .replace("127.0.0.3:5080\"", "127.0.0.3:5080\", callingNumbers: ['+4940555']")
            .replace(
                "profile: etsi-v2",
                "profile: etsi-v2\n    callingNumbers: {allow: '+4930', default: '+49300'}")
        + """
          - {from: core, prefix: 112, calling: "+4940555", to: exchange}
        screening:
          - {calling: "+4940666"}
        """;
  }

  @ParameterizedTest
  @ValueSource(strings = {"+4940555712", "040555712", "4940555712", "712"})
  void anOwnNumberIsVerified(String number) {
    IsupMessage iam = sent(phone, inviteFrom(phone, number, CALLED));
    assertThat(callers(iam)).containsExactly(tuple("40555712", USER_VERIFIED_PASSED, ALLOWED));
    assertThat(record().details()).containsEntry("callingCheck", "verified");
  }

  @Test
  void anUntrustedPeersOwnNumberIsVerifiedToo() {
    assertThat(callers(sent(backup, backup.newInvite(CALLED))))
        .containsExactly(tuple("40555100", USER_VERIFIED_PASSED, ALLOWED));
  }

  @Test
  void anyOtherGetsTheDefaultAndIsGone() {
    IsupMessage iam = sent(phone, asserting("+4989222", inviteFrom(phone, "+4989111", CALLED)));
    assertThat(callers(iam)).containsExactly(DEFAULT);
    assertThat(record().calling()).isEqualTo("+4989222");
    assertThat(record().details())
        .containsEntry("callingCheck", "default")
        .containsEntry("callingOut", "+49405550");
    assertThat(counters.named("screening.defaults")).hasValue(1);
  }

  @Test
  void fromGoesOnBesideTheAssertedNumberOnlyIfItIsAnOwnNumber() {
    Tuple asserted = tuple("405551", USER_VERIFIED_PASSED, ALLOWED);
    assertThat(callers(sent(phone, asserting("+49405551", inviteFrom(phone, "+4989111", CALLED)))))
        .containsExactly(asserted);
    assertThat(callers(sent(phone, asserting("+49405551", inviteFrom(phone, "+49405552", CALLED)))))
        .containsExactly(asserted, tuple("405552", USER_VERIFIED_PASSED, ALLOWED));
  }

  @Test
  void anEnclosedIamCannotVouchForItsNumbers() {
    // Calling number 891111 and additional number 892222, both "network provided".
    String octets = "010020010a030207058310039909" + "0a050313981111" + "c006060313982222" + "00";
    SipMessage invite =
        inviteFrom(phone, "nobody", "+4930999")
            .withBody("application/ISUP; version=itu-t92+", HexFormat.of().parseHex(octets));
    phone.invites(invite);
    assertThat(callers(refusedAsBusy(phone))).containsExactly(DEFAULT);
    assertThat(record().calling()).isEqualTo("+49891111");
  }

  @Test
  void privacyHoldsForTheDefault() {
    Tuple withheld = tuple("405550", NETWORK_PROVIDED, RESTRICTED);
    assertThat(callers(sent(phone, inviteFrom(phone, "+4989111", CALLED).with("Privacy", "id"))))
        .containsExactly(withheld);
    assertThat(callers(sent(phone, inviteFrom(phone, "anonymous", CALLED))))
        .containsExactly(withheld);
    assertThat(record().callingRestricted()).isTrue();
    assertThat(callers(sent(phone, inviteFrom(phone, "nobody", CALLED)))).containsExactly(DEFAULT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"+4989111", "anonymous"})
  void withoutADefaultAnyOtherIsRefused(String user) {
    backup.invites(inviteFrom(backup, user, CALLED).withSdp(FakePhone.AUDIO));
    backup.expectsFailure(403);
    assertThat(record().reason()).contains("sip.peers[1].callingNumbers", "backup m");
    assertThat(record().details()).containsEntry("screeningList", "callingNumbers");
  }

  @Test
  void theDefaultDoesNotHideABarredCaller() {
    phone.invites(inviteFrom(phone, "+4940666123", CALLED).withSdp(FakePhone.AUDIO));
    phone.expectsFailure(403);
  }

  @Test
  void anEmergencyCallIsRoutedByTheDefaultAndKeepsItsOwnNumberBeside() {
    assertThat(callers(sent(phone, inviteFrom(phone, "+4989111", "112"))))
        .containsExactly(DEFAULT, tuple("89111", USER_NOT_VERIFIED, ALLOWED));
  }

  @Test
  void withoutADefaultAnEmergencyCallGoesOnUnverified() {
    assertThat(callers(sent(backup, inviteFrom(backup, "+4989111", "112"))))
        .containsExactly(tuple("89111", USER_NOT_VERIFIED, ALLOWED));
    assertThat(record().details()).containsEntry("callingCheck", "unverified");
    assertThat(callers(sent(backup, inviteFrom(backup, "anonymous", "112")))).isEmpty();
  }

  @Test
  void aTrunkGroupsOtherNumberIsInNoHeaderAndNoBody() {
    exchange.sends(iam("30123", "891111").with(GENERIC_NUMBER, national("892222")));
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.header("P-Asserted-Identity")).contains("+49300@");
    assertThat(invite.header("From")).contains("+49300@");
    assertThat(new String(invite.body(), ISO_8859_1))
        .contains("application/ISUP")
        .doesNotContain("\u0098\u0011\u0011", "\u0098\"\"");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void aLaterMessageNamesNoOtherCallerEither() {
    IsupMessage irs =
        IsupMessage.of(MessageType.IRS)
            .with(CALLING_NUMBER, national("891111"))
            .with(GENERIC_NUMBER, national("892222"));
    answeredBy(phone, iam("30123", "30555"));
    exchange.sends(irs);
    assertThat(new String(phone.accepts("INFO").body(), ISO_8859_1))
        .contains("\n\u0004\u0083\u0013\u0003\u0000")
        .doesNotContain("\u0098\u0011\u0011", "\u0098\"\"");
    exchange.releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void anScpIsToldTheDefault() {
    phone.invites(inviteFrom(phone, "+4989111", FREEPHONE).withSdp(FakePhone.AUDIO));
    assertThat(scp.expects(InitialDP.class).callingNumber().digits()).isEqualTo("405550");
    scp.ends(new ReleaseCall(Cause.of(CauseValue.USER_BUSY, Location.USER)));
    phone.expectsFailure(486);
  }

  private static SipMessage asserting(String number, SipMessage invite) {
    return invite.with("P-Asserted-Identity", "<tel:" + number + ">");
  }

  private IsupMessage sent(FakePhone caller, SipMessage invite) {
    caller.invites(invite.withSdp(FakePhone.AUDIO));
    return refusedAsBusy(caller);
  }

  private IsupMessage refusedAsBusy(FakePhone caller) {
    IsupMessage iam = exchange.expects(MessageType.IAM);
    exchange.releases(USER_BUSY);
    caller.expectsFailure(486);
    return iam;
  }

  /** The calling number, and then the generic ones. */
  private static List<Tuple> callers(IsupMessage message) {
    return List.of(CALLING_NUMBER, GENERIC_NUMBER).stream()
        .flatMap(key -> message.all(key).stream())
        .map((PartyNumber n) -> tuple(n.digits(), n.screening(), n.presentation()))
        .toList();
  }
}
