package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A number that was translated before the call came to us (ETR 164 9.1.5, RFC 8119). */
class ServiceNumberFlowTest extends FlowTest {
  private static final PartyNumber FREEPHONE = PartyNumber.of(NatureOfAddress.NATIONAL, "8001234");
  private static final IsupMessage CALL = iam("30111", "40555100");
  private static final String DIALLED = "<sip:+498001234@127.0.0.1:5060;user=phone>";

  @Override
  String config() {
    return CONFIG
        .replace("etsi-v2", "de-t-isup")
        .replace(", t9: 90s", "")
        .replace("trusted: true", "trusted: true, diversion: both");
  }

  @Test
  void bothHeadersNameIt() {
    SipMessage invite = inviteFor(CALL.with(CALLED_IN_NUMBER, FREEPHONE));
    assertThat(invite.header("History-Info"))
        .startsWith(DIALLED + ";index=1, ")
        .contains(";cause=380>");
    assertThat(invite.header("Diversion"))
        .isEqualTo(DIALLED + ";reason=unknown;counter=1;privacy=off");
  }

  @Test
  void aRestrictedOneIsToldNotEvenToATrustedPeer() {
    PartyNumber restricted = FREEPHONE.withPresentation(PartyNumber.Presentation.RESTRICTED);
    assertThat(inviteFor(CALL.with(CALLED_IN_NUMBER, restricted)).lines())
        .noneMatch(line -> line.contains("8001234") || line.startsWith("History-Info"));
  }

  @Test
  void oneThatWasNotTranslatedNeedsNoHeader() {
    PartyNumber called = PartyNumber.of(NatureOfAddress.NATIONAL, "30111");
    assertThat(inviteFor(CALL.with(CALLED_IN_NUMBER, called)).headers("History-Info")).isEmpty();
  }

  @Test
  void itComesBeforeTheDiversions() {
    IsupMessage diverted =
        CALL.with(CALLED_IN_NUMBER, FREEPHONE)
            .with(REDIRECTING_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "30222"))
            .with(InTransitFlowTest.raw(REDIRECTION_INFORMATION, "0311"));
    assertThat(inviteFor(diverted).header("History-Info"))
        .containsSubsequence(DIALLED, "+4930222@", "cause=380", "+4930111@", "cause=486");
  }

  @ParameterizedTest
  @CsvSource({"'', ALLOWED", "?Privacy=history, RESTRICTED"})
  void fromSipItIsTheCalledInNumberAndNoDiversion(
      String privacy, PartyNumber.Presentation presentation) {
    String history =
        "<sip:+498001234@a.example%s>;index=1, <sip:+4930111@a.example;cause=380>;index=1.1;mp=1"
            .formatted(privacy);
    phone.invites(phone.newInvite("+4930111").with("History-Info", history));
    IsupMessage iam = exchange.expects(IAM);
    PartyNumber dialled = iam.get(CALLED_IN_NUMBER).orElseThrow();
    assertThat(dialled.digits()).isEqualTo("8001234");
    assertThat(dialled.presentation()).isEqualTo(presentation);
    assertThat(iam.has(REDIRECTION_INFORMATION)).isFalse();
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  private SipMessage inviteFor(IsupMessage iam) {
    exchange.sends(iam);
    SipMessage invite = phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    return invite;
  }
}
