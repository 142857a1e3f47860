package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.db.Withheld;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScreeningFlowTest extends InFlowTest {
  private static final String NUISANCE = "40666123";
  private static final String HARMLESS = "40555100";

  @Override
  String withoutIn() {
    return CONFIG
            .replace(
                "trusted: true",
                "trusted: true, mode: sip-i, overlap: true,"
                    + " rewrite: {in: {called: {prefix: '1033', with: '+49'}}}")
            .replace("profile: etsi-v2", "profile: etsi-v2\n    overlap: {minDigits: 2}")
        + """
          - {from: exchange, prefix: [112, "+4990"], to: core, priority: true}
          - {from: core, prefix: 112, to: exchange}
        screening:
          - {calling: "+4940666"}
          - {name: premium, prefix: "+49900", bar: 21}
          - {prefix: "+499001", allow: true}
          - {from: core, prefix: "+49137"}
          - {from: exchange, prefix: "+4930777", match: whole}
          - {calling: anonymous, prefix: "+4930888", bar: 24}
          - {from: backup, bar: 57}
          - {from: backup, calling: "+4940555", prefix: "+4930", allow: true}
        """;
  }

  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1}
        - {prefix: "+49801", table: free}
      tables:
        free: [{number: "+498011", to: "+499005"}]
    """;
  }

  @ParameterizedTest
  @CsvSource({
    "3, 40666123",
    "4, 4940666123",
    "2, 040666123",
    "2, 004940666123",
    "2, 4940666123",
    "2, 406661234",
    "3, 040666123",
    "4, 004940666123",
    "1, 040666123"
  })
  void aCallerIsCaughtInEveryFormAndBeforeARouteWithPriority(int nature, String digits) {
    PartyNumber caller = PartyNumber.of(new NatureOfAddress(nature), digits);
    exchange.sends(iam("901234", "1").with(CALLING_NUMBER, caller)).expectsRelease(CALL_REJECTED);
    assertThat(record().reason())
        .matches("screening\\[0] \\(line \\d+\\) bars calls from \\+4940666");
    assertThat(record().details())
        .containsEntry("screeningList", "screening[0]")
        .doesNotContainKeys("route", "priority");
    assertThat(counters.named("screening.barred")).hasValue(1);
  }

  @Test
  void aWithheldCallerIsCaughtAndNotGivenAway() {
    PartyNumber caller = national(NUISANCE).withPresentation(Presentation.RESTRICTED);
    exchange.sends(iam("30123", "1").with(CALLING_NUMBER, caller)).expectsRelease(CALL_REJECTED);
    assertThat(Withheld.mask(record()).toString()).contains("screening[0]").doesNotContain("40666");
  }

  @Test
  void theAdditionalNumberCountsToo() {
    exchange.sends(iam("30123", HARMLESS).with(GENERIC_NUMBER, national(NUISANCE)));
    exchange.expectsRelease(CALL_REJECTED);
  }

  @ParameterizedTest
  @CsvSource({"+4940666123, +4940555100", "+4940555100, +4940666123", "anonymous, 040666123"})
  void eitherHeaderCounts(String from, String asserted) {
    refused(
        phone,
        inviteFrom(phone, from, "+4930123")
            .with("P-Asserted-Identity", "<sip:" + asserted + "@x>"));
  }

  @Test
  void anEnclosedIamCounts() {
    byte[] enclosed =
        HexFormat.of().parseHex("010020010a03020705831003990" + "90a0603170466163200");
    phone.invites(
        inviteFrom(phone, "anonymous", "+4930999")
            .withBody("application/ISUP; version=itu-t92+", enclosed));
    SipMessage refusal = phone.expectsFailure(403);
    assertThat(new String(refusal.body(), StandardCharsets.ISO_8859_1)).startsWith("\u000c");
    assertThat(record().details()).containsEntry("screeningList", "screening[0]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+499005123",
        "09005123",
        "00499005123",
        "499005123",
        "+4909005123",
        "+49D1239005123",
        "10339005123",
        "9005123456"
      })
  void aCalledNumberIsCaughtInEveryForm(String called) {
    refused(phone, phone.newInvite(called));
    assertThat(record().details()).containsEntry("screeningList", "premium");
    assertThat(record().details().get("screeningRow")).startsWith("screening[1] (line ");
  }

  @Test
  void anExceptionLiftsItsOwnBarAndNoOther() {
    reachesPhone(iam("9001234", HARMLESS));
    exchange.sends(iam("9001234", NUISANCE)).expectsRelease(CALL_REJECTED);
  }

  @Test
  void aListHoldsOnlyForItsSourcesAndAWholeNumberOnlyForItself() {
    reachesPhone(iam("1371234", HARMLESS));
    reachesPhone(iam("307771", HARMLESS));
    exchange.sends(iam("30777", HARMLESS)).expectsRelease(CALL_REJECTED);
  }

  @Test
  void anonymousCallersAreThoseWithoutANumberAndThoseWhoWithholdIt() {
    IsupMessage open = iam("30888", HARMLESS);
    PartyNumber withheld = national(HARMLESS).withPresentation(Presentation.RESTRICTED);
    exchange.sends(open.without(CALLING_NUMBER)).expectsRelease(new CauseValue(24));
    exchange.sends(open.with(CALLING_NUMBER, withheld)).expectsRelease(new CauseValue(24));
    reachesPhone(open);
  }

  @Test
  void aWhiteListLetsOnlyItsCallsAndEmergencyCallsPass() {
    reachesExchange(backup, backup.newInvite("+4930123"));
    reachesExchange(
        backup,
        inviteFrom(backup, "+4989111", "nobody").withStartLine("INVITE urn:service:sos SIP/2.0"));
    refused(backup, backup.newInvite("+4989123"));
    refused(backup, inviteFrom(backup, "+4989111", "+4930123"));
    assertThat(record().cause()).isEqualTo(57);
  }

  @ParameterizedTest
  @ValueSource(strings = {"112", "+49112", "0112", "0049112", "110", "112;phone-context=+4930"})
  void anEmergencyCallIsNeverScreened(String called) {
    reachesExchange(backup, inviteFrom(backup, "+49" + NUISANCE, called));
    assertThat(record().details()).containsKey("emergency").doesNotContainKey("screeningList");
  }

  @Test
  void anEmergencyCallIsNotScreenedWhenItIsRedirected() {
    exchange.sends(iam("112", NUISANCE));
    phone.expects("INVITE");
    redirectsTo("<sip:+49137555@127.0.0.3:5080>");
    exchange.expects(ACM);
    exchange.expects(MessageType.CPG);
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void digitsThatMayBecomeABarredNumberDoNotGoOnInParts() {
    exchange.sends(iam("1", HARMLESS).with(CALLED_NUMBER, national("90")));
    dial("0");
    dial("5");
    dial("123F");
    exchange.expectsRelease(CALL_REJECTED);
  }

  @Test
  void aBarredCallerIsRefusedOnlyOnceTheNumberIsKnown() {
    exchange.sends(iam("1", NUISANCE).with(CALLED_NUMBER, national("3011")));
    exchange.expectsNothing();
    dial("1F");
    exchange.expectsRelease(CALL_REJECTED);
  }

  @Test
  void digitsGoOnOnceNoRowCanMatchThem() {
    exchange.sends(iam("1", HARMLESS).with(CALLED_NUMBER, national("90")));
    phone.expectsNothing();
    dial("7");
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+49907@");
    phone.refuses(486);
    dial("F");
    exchange.expectsRelease(USER_BUSY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<sip:+499005@127.0.0.3:5080>",
        "<tel:+49137555>",
        "<sip:10339005@x>",
        "<tel:+4930777>"
      })
  void aRedirectionToABarredNumberIsNotFollowed(String contact) {
    exchange.sends(iam("30123", HARMLESS));
    phone.expects("INVITE");
    redirectsTo(contact);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().reason()).contains("not followed", "bars calls to +49");
    assertThat(record().details()).containsKey("screeningRow");
  }

  @Test
  void noScpIsAskedAboutABarredCall() {
    exchange.sends(iam("8001234", NUISANCE)).expectsRelease(CALL_REJECTED);
    assertThat(counters.named("in.calls")).hasValue(0);
  }

  @Test
  void theNumberOfAConnectIsScreened() {
    exchange.sends(iam("8001234", HARMLESS));
    scp.expects(InitialDP.class);
    scp.ends(connect("9005123"));
    exchange.expects(ACM);
    exchange.expectsRelease(CALL_REJECTED);
    assertThat(record().details()).containsEntry("screeningList", "premium");
  }

  @Test
  void theNumberOfATableIsScreened() {
    exchange.sends(iam("8011", HARMLESS)).expects(ACM);
    exchange.expectsRelease(CALL_REJECTED);
  }

  @Test
  void aReloadBarsNewCallsAndLeavesThoseThatAreUp() throws ConfigException {
    answeredBy(phone, iam("30123", HARMLESS));
    reconfigure(ConfigLoader.load(config().replace("+4940666", "+4940555"), Path.of(".")));
    exchange.on(2).sends(iam("30123", HARMLESS)).expectsRelease(CALL_REJECTED);
    exchange.on(1).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().answerTime()).isNotNull();
    reachesPhone(iam("30123", NUISANCE));
  }

  private static IsupMessage iam(String called, String calling) {
    return Messages.iam(called, calling).with(CALLED_NUMBER, national(called).withSt());
  }

  static SipMessage inviteFrom(FakePhone caller, String user, String called) {
    return caller.newInvite(called).with("From", "<sip:" + user + "@example.org>;tag=phone");
  }

  private void refused(FakePhone caller, SipMessage invite) {
    caller.invites(invite.withSdp(FakePhone.AUDIO));
    caller.expectsFailure(403);
  }

  private void reachesExchange(FakePhone caller, SipMessage invite) {
    caller.invites(invite.withSdp(FakePhone.AUDIO));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    caller.expectsFailure(486);
  }

  private void reachesPhone(IsupMessage iam) {
    exchange.sends(iam);
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  private void redirectsTo(String contact) {
    phone.sends(phone.response(phone.invite, 302).with("Contact", contact)).expects("ACK");
  }

  private void dial(String signals) {
    exchange.sends(
        IsupMessage.of(MessageType.SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(signals)));
  }
}
