package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;

import org.isupgw.isup.CallDiversion;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RedirectionReason;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedirectionFlowTest extends RoutedFlowTest {
  private void calls() {
    exchange.on(1).sends(iam("40555"));
    phone.expects("INVITE");
  }

  private static void redirects(FakePhone peer, int status, String contact) {
    peer.sends(peer.response(peer.invite, status).with("Contact", contact)).expects("ACK");
  }

  private void expectsForwarding() {
    IsupMessage cpg = exchange.expects(CPG);
    assertThat(cpg.get(EVENT_INFORMATION))
        .contains(EventInformation.of(EventInformation.Event.PROGRESS));
    assertThat(cpg.get(CALL_DIVERSION).orElseThrow().get(CallDiversion.REASON))
        .isEqualTo(RedirectionReason.UNCONDITIONAL);
  }

  @Test
  void aContactAtAnotherPeerIsCalledThere() {
    calls();
    redirects(phone, 302, "\"Bob\" <sip:bob@127.0.0.3:5080;transport=tcp?Subject=x>;expires=5");
    exchange.expects(ACM);
    expectsForwarding();
    assertThat(backup.expects("INVITE").requestUri())
        .isEqualTo("sip:bob@127.0.0.3:5080;transport=tcp");
    backup.answers();
    exchange.expects(ANM);
    backup.hangsUp();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().peer()).isEqualTo("backup");
    assertThat(record().sipStatus()).isEqualTo(200);
    assertThat(record().details().get("redirection1"))
        .startsWith("core answered 302 with Contact sip:bob@");
  }

  @Test
  void anUntrustedPeerCannotSendTheCallToAnotherPeer() {
    exchange.sends(Messages.iam("+3612345", "40555100"));
    backup.expects("INVITE");
    redirects(backup, 302, "<sip:bob@127.0.0.2:5080>");
    phone.expectsNothing();
    exchange.expectsRelease(CauseValue.INTERWORKING); // by that peer's own cause table
  }

  @Test
  void aContactThatIsNoUriIsNotFollowed() {
    calls();
    redirects(phone, 302, "<sip:b{o}b@127.0.0.3:5080>");
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
  }

  @Test
  void anyOtherNumberIsRoutedFromThePeerAlsoAfterRinging() {
    calls();
    phone.replies(180);
    exchange.expects(ACM);
    redirects(phone, 302, "<sip:+4930999@elsewhere.invalid>");
    expectsForwarding();
    IsupMessage iam = exchange.expects(IAM);
    assertThat(called(iam)).isEqualTo("30999");
    assertThat(iam.get(REDIRECTING_NUMBER).orElseThrow().digits()).isEqualTo("40555");
    exchange.sends(Messages.acm()).expects(CPG);
    exchange.on(2).sends(Messages.anm()).expects(ANM);
    assertThat(media.open).map(c -> c.settings.remote().port()).containsExactly(20002, 20001);
    exchange.on(2).releases(CauseValue.NORMAL_CLEARING);
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().direction()).isEqualTo("isup-to-isup");
  }

  @Test
  void contactsAreTriedByPreferenceAndTheSameNumberIsNoForwarding() {
    calls();
    redirects(
        phone,
        300,
        "<sip:+4940555@127.0.0.2:5080>;q=0.1, <sip:x@nowhere.invalid>, <sip:040555@127.0.0.3:5080>;q=0.9");
    backup.expects("INVITE");
    backup.refuses(404);
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aRedirectServerMayGiveTheRoutingNumber() {
    calls();
    redirects(phone, 302, "<tel:+4940555;npdi;rn=+49-d155>");
    assertThat(called(exchange.expects(IAM))).isEqualTo("D15540555");
    exchange.releases(CauseValue.USER_BUSY);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void redirectionsAreLimited() {
    calls();
    for (int followed = 0; followed < 2; followed++) {
      redirects(phone, 302, "<sip:+4940555@127.0.0.2:5080>");
      phone.expects("INVITE");
    }
    redirects(phone, 302, "<sip:+4940555@127.0.0.2:5080>");
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().reason()).endsWith("not followed: the limit of redirections is 2");
  }

  @ParameterizedTest
  @CsvSource({
    "302, <tel:+49900555>, bars calls to +49900555",
    "302, <sip:+49900555@127.0.0.3:5080>, bars calls to +49900555",
    "302, <tel:+3612345>, no route from core",
    "302, <tel:+4940555>, would go back to exchange unchanged",
    "302, <sip:bob@127.0.0.3:5081>, is at no peer",
    "302, <sips:bob@127.0.0.3:5080>, is at no peer",
    "305, <sip:127.0.0.3:5080>, core answered 305"
  })
  void someLeadNowhere(int status, String contact, String reason) {
    calls();
    redirects(phone, status, contact);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().reason()).contains(reason);
    assertThat(record().sipStatus()).isEqualTo(status);
  }

  @Test
  void a301WithACauseOrWithoutARouteIsNumberChanged() {
    calls();
    SipMessage moved = phone.response(phone.invite, 301).with("Contact", "<tel:+4930123456>");
    phone.sends(moved.with("Reason", "Q.850;cause=22")).expects("ACK");
    assertThat(exchange.expectsRelease(CauseValue.NUMBER_CHANGED).diagnostics())
        .isEqualTo(Octets.parse("04 06 03 10 03 21 43 65"));

    calls();
    redirects(phone, 301, "<tel:+3612>");
    assertThat(exchange.expectsRelease(CauseValue.NUMBER_CHANGED).diagnostics())
        .isEqualTo(Octets.parse("04 04 04 10 63 21"));
  }
}
