package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** OPTIONS gets 503 while an INVITE would (RFC 3261 11.2). */
class OptionsFlowTest extends FailoverFlow {
  /** It is core too, and leaves the phone its call. */
  private final FakePhone asker = network.phone("udp", "127.0.0.2", 5081);

  @Test
  void atAPeersLimitButNotInItsCall() {
    coreHas("limits: {callsIn: 1}");
    answeredByTheExchange("+4930123456");
    assertThat(options(503).header("Retry-After")).isEqualTo("1");
    assertThat(counters.named("sip.limited")).hasValue(0);
    isRefusedAlike(34);
    phone.sends(phone.request("OPTIONS")).expects(200);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    options(200);
  }

  @Test
  void askingUsesUpNoRate() {
    coreHas("limits: {rateIn: 1}");
    options(200);
    options(200);
    phone.invites("+4930123456");
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    isRefusedAlike(42);
    advance(1);
    options(200);
  }

  @Test
  void whileAllCircuitsAreBusy() {
    answeredBy(phone, iam("20123456", "40555100"));
    options(200);
    exchange.on(2);
    answeredBy(backup, iam("50123456", "40555100"));
    isRefusedAlike(34);
    exchange.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
    options(200);
    exchange.on(1).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void withoutALinkOnceTheStartIsOver() {
    kill();
    standBy(config());
    open(false);
    core.calls().startup().begin();
    options(200);
    advance(2);
    isRefusedAlike(34);
    linkAndMediaComeUp();
    options(200);
  }

  @Test
  void whileTheJournalFailsOrIsBehind() {
    storeAccepts = false;
    isRefusedAlike(41);
    storeAccepts = true;
    storeIsBehind = true;
    options(503);
    assertThat(core.overload().present()).isEmpty();
    isRefusedAlike(42);
    storeIsBehind = false;
    options(200);
  }

  @Test
  void aSuspectPeerStillHearsThatWeAreThere() {
    loseACall();
    options(200);
  }

  private void isRefusedAlike(int cause) {
    int before = records.size();
    String reason = options(503).header("Reason");
    assertThat(reason).startsWith("Q.850;cause=" + cause + ";");
    assertThat(records).hasSize(before);
    asker.sends(asker.newInvite("+4930123456").withSdp(FakePhone.AUDIO));
    asker.inbox.removeIf(response -> response.status() == 100);
    assertThat(asker.expectsFailure(503).header("Reason")).isEqualTo(reason);
  }

  private SipMessage options(int status) {
    asker.newInvite("+4930123456");
    return asker.sends(asker.request("OPTIONS")).expects(status);
  }
}
