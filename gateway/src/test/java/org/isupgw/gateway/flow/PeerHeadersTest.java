package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.lab.exchange.Messages.anm;

import java.util.HexFormat;
import java.util.List;
import org.isupgw.db.Withheld;
import org.isupgw.isup.AccessTransport;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.Q931Element;
import org.isupgw.isup.Subaddress;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer's domains, the headers that it is sent, and those of its own that are recorded. */
class PeerHeadersTest extends InterconnectFlowTest {
  private static final String DOMAINS =
      "domain: {from: gw.example, to: to.example, requestUri: ims.example}";
  private static final String RECORDED = "recordHeaders: [X-Account, s, P-Asserted-Identity]";
  private static final PartyNumber DIVERTING = PartyNumber.of(NatureOfAddress.NATIONAL, "40777");

  @Test
  void theDomainsNameThePartiesAndLeaveTheAddresses() {
    peersHave(DOMAINS + ", diversion: both", "");
    SipMessage invite = inviteFor(TO_CORE.with(REDIRECTING_NUMBER, DIVERTING), phone);
    assertThat(invite.requestUri()).isEqualTo("sip:+4930123456@ims.example;user=phone");
    assertThat(invite.header("To")).isEqualTo("<sip:+4930123456@to.example;user=phone>");
    for (String name : List.of("From", "P-Asserted-Identity", "History-Info", "Diversion")) {
      assertThat(invite.header(name)).contains("@gw.example;").doesNotContain("127.0.0");
    }
    assertThat(invite.header("Via")).contains(" 127.0.0.1:5060;");
    assertThat(invite.header("Contact")).isEqualTo("<sip:127.0.0.1:5060>");
  }

  /** RFC 3323 4.1.1.3. */
  @Test
  void anAnonymousFromHasNoDomain() {
    peersHave("domain: ims.example", "");
    assertThat(inviteFor(withheld(TO_CORE), phone).header("From"))
        .startsWith("\"Anonymous\" <sip:anonymous@anonymous.invalid>");
  }

  /** RFC 3261 9.1 and 22.4. */
  @Test
  void theDigestAndTheCancelHaveTheRequestUri() {
    peersHave(DOMAINS + ", auth: {user: gw, password: x}, addHeaders: {X-A: b}", "");
    exchange.sends(TO_CORE);
    String uri = phone.expects("INVITE").requestUri();
    phone.sends(
        phone.response(phone.invite, 401).plus("WWW-Authenticate", "Digest realm=r, nonce=n"));
    assertThat(phone.expects("ACK").requestUri()).isEqualTo(uri);
    SipMessage again = phone.expects("INVITE");
    assertThat(again.header("Authorization")).contains("uri=\"" + uri + "\"");
    assertThat(again.headers("X-A")).containsExactly("b");
    phone.replies(100);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("CANCEL").requestUri()).isEqualTo(uri);
    phone.refuses(487);
  }

  @Test
  void aRedirectionToThePeersDomainGoesToThePeer() {
    peersHave(DOMAINS, "");
    exchange.sends(TO_CORE);
    phone.expects("INVITE");
    String contact = "sip:+4930123456@IMS.example;x=1";
    phone.sends(phone.response(phone.invite, 302).with("Contact", "<" + contact + ">"));
    phone.expects("ACK");
    assertThat(phone.expects("INVITE").requestUri()).isEqualTo(contact);
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void addedHeadersHaveTheValuesOfTheCall() {
    peersHave(
        "addHeaders: {X-Fixed: ['a;b', '{{cic}} {\"x\": 1}'], X-Id: '{id} {callId} {peer}',"
            + " X-Call: '<tel:{calling}>;to={called};on={trunkGroup}/{cic}', X-By: '{redirecting}'}",
        "");
    SipMessage invite = inviteFor(TO_CORE, phone);
    assertThat(invite.lines()).contains("X-Fixed: a;b", "X-Fixed: {cic} {\"x\": 1}");
    assertThat(invite.header("X-Call")).isEqualTo("<tel:+4940555100>;to=+4930123456;on=exchange/1");
    assertThat(invite.header("X-Id")).isEqualTo(record().id() + " " + invite.callId() + " core");
    assertThat(invite.headers("X-By")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\r\nX-B: c", "\0", "\">, <sip:a@b>;x", "{cic};tgrp=a@b"})
  void whatTheCallerSendsBeginsNoHeaderAndNoParameter(String text) {
    peersHave("tgrp: true, addHeaders: {X-A: '{calling}'}", "");
    SipMessage usual = inviteFor(carrying("plain"), phone);
    SipMessage odd = inviteFor(carrying(text), phone);
    assertThat(marks(odd)).isEqualTo(marks(usual));
  }

  private static IsupMessage carrying(String text) {
    Subaddress subaddress = new Subaddress(Subaddress.Type.NSAP, false, octets("P" + text));
    return TO_CORE
        .with(
            ACCESS_TRANSPORT,
            AccessTransport.EMPTY
                .adding(Q931Element.CALLING_SUBADDRESS, subaddress)
                .adding(Q931Element.CALLED_SUBADDRESS, subaddress))
        .with(USER_TO_USER, octets(text + "x"));
  }

  private static Octets octets(String text) {
    return Octets.parse(HexFormat.of().formatHex(text.getBytes(UTF_8)));
  }

  /** All that gives its head a structure. Octets that are no text have a parameter of ours. */
  private static String marks(SipMessage invite) {
    String head = invite.startLine() + "\n" + String.join("\n", invite.lines());
    return head.replace(";isub-encoding=nsap", "").replaceAll("[\\w%]", "");
  }

  /** RFC 3325 7. */
  @Test
  void onlyATrustedPeerLearnsAWithheldNumber() {
    String keys = "addHeaders: {X-From: '{calling}', X-By: '{redirecting}', Privacy: none}";
    peersHave(keys, keys);
    PartyNumber hidden = DIVERTING.withPresentation(Presentation.RESTRICTED);
    SipMessage told = inviteFor(withheld(TO_CORE).with(REDIRECTING_NUMBER, hidden), phone);
    assertThat(told.lines()).contains("X-From: +4940555100", "X-By: +4940777");
    assertThat(told.headers("Privacy")).doesNotContain("none");
    SipMessage untold = inviteFor(withheld(TO_BACKUP).with(REDIRECTING_NUMBER, hidden), backup);
    assertThat(untold.toString()).doesNotContain("40555100", "40777", "X-From", "X-By");
  }

  @Test
  void headersOfTheInviteAndTheByeAreRecordedAcrossARestart() {
    peersHave(RECORDED, "");
    phone.invites(
        phone
            .newInvite(NUMBER)
            .withSdp(FakePhone.AUDIO)
            .plus("x-account", "1")
            .plus("X-ACCOUNT", "\"2\"; =a")
            .plus("X-Other", "3"));
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    crash();
    phone.sends(phone.request("BYE").plus("X-Account", "4").plus("s", "x".repeat(600)));
    phone.expects(200);
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().details())
        .containsEntry("header.X-Account", "1, \"2\"; =a")
        .containsEntry("header.Subject", "x".repeat(512))
        .doesNotContainKey("header.X-Other");
  }

  @Test
  void theLatestResponseCountsAndAWithheldCalleeStaysSo() {
    peersHave(RECORDED, "");
    exchange.sends(TO_CORE);
    SipMessage invite = phone.expects("INVITE");
    phone.sends(phone.response(invite, 180).plus("X-Account", "1").plus("Subject", "early"));
    exchange.expects(ACM);
    phone.sends(
        phone
            .response(invite, 200)
            .withSdp(FakePhone.AUDIO)
            .plus("X-Account", "2")
            .plus("P-Asserted-Identity", "<tel:+4930999999>")
            .plus("Privacy", "id"));
    phone.expects("ACK");
    exchange.expects(ANM);
    crash();
    hangUp(phone);
    assertThat(record().details())
        .containsEntry("header.X-Account", "2")
        .containsEntry("header.Subject", "early")
        .containsEntry("header.P-Asserted-Identity", "withheld");
  }

  @ParameterizedTest
  @CsvSource({"+331234, 1, 404", "+4930123456, 0, 503"})
  void aRefusedCallHasThemTooAndAViewerSeesNoWithheldCaller(String number, int limit, int status) {
    peersHave(RECORDED + ", limits: {callsIn: " + limit + "}", "");
    phone.sends(
        phone
            .newInvite(number)
            .plus("X-Account", "7")
            .plus("Subject", "040 555-100")
            .plus("P-Asserted-Identity", "\"Ann\" <tel:+4940555100>")
            .plus("Privacy", "id"));
    phone.settle.run();
    phone.inbox.removeIf(response -> response.status() == 100);
    phone.expectsFailure(status);
    assertThat(record().details()).containsEntry("header.Subject", "040 555-100");
    assertThat(Withheld.mask(record()).details())
        .containsEntry("header.X-Account", "7")
        .containsEntry("header.Subject", "withheld")
        .containsEntry("header.P-Asserted-Identity", "withheld");
  }

  @Test
  void aFailureResponseIsRecorded() {
    peersHave(RECORDED, "");
    exchange.sends(TO_CORE);
    phone.sends(phone.response(phone.expects("INVITE"), 486).plus("X-Account", "9"));
    phone.expects("ACK");
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).containsEntry("header.X-Account", "9");
  }
}
