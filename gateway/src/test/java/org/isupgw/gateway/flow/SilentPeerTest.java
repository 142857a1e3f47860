package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.call.trace.Entry;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sip.trunk.Health;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call leaves a target that does not respond (RFC 3263 4.3), and its INVITE rings nobody. */
class SilentPeerTest extends FailoverFlow {
  @Test
  void theCallMovesAfterFourSecondsAndSaysWhy() {
    call(CORE_THEN_BACKUP);
    clock.advance(Duration.ofMillis(3999));
    backup.expectsNothing();
    assertThat(phone.drain()).hasSize(4).containsOnly("INVITE");
    clock.advance(Duration.ofMillis(1));
    assertThat(core.sip().sessions().callsTo("core")).isZero();
    isBusyAt(backup);
    assertThat(record().details())
        .containsEntry(
            "attempt1", "core, cause 102: core: no response from udp:127.0.0.2:5080 within 4 s");
    assertThat(core.calls().tracer().find(record().id()).orElseThrow().entries())
        .filteredOn(Entry.Note.class::isInstance)
        .map(entry -> ((Entry.Note) entry).text())
        .containsExactly("core: no response from udp:127.0.0.2:5080 within 4 s");
    advance(70);
    phone.expectsNothing();
  }

  @Test
  void aPeerOnTcpIsLeftToo() {
    call(BACKUP_THEN_CORE);
    backup.expects("INVITE");
    advance(4);
    isBusyAt(phone);
  }

  /** RFC 3578: the next target gets all digits at once, and each INVITE is left. */
  @Test
  void aCallThatIsStillDialledMovesWithAllItsDigits() {
    reload(
        config()
            .replace("5080\"", "5080\", overlap: true")
            .replace("profile: etsi-v2", "profile: etsi-v2\n    overlap: {minDigits: 4}"));
    exchange.sends(iam("1012", "40555100"));
    SipMessage shorter = phone.expects("INVITE");
    advance(2);
    phone.drain();
    exchange.sends(
        IsupMessage.of(MessageType.SAM)
            .with(Parameters.SUBSEQUENT_NUMBER, PartyNumber.subsequent("34")));
    SipMessage longer = phone.expects("INVITE");
    advance(2);
    phone.drain();
    assertThat(backup.inbox.element().requestUri()).startsWith("sip:+49101234@");
    isBusyAt(backup);
    for (SipMessage invite : List.of(shorter, longer)) {
      phone.sends(phone.response(invite, 100));
      assertThat(phone.accepts("CANCEL").header("Via")).isEqualTo(invite.header("Via"));
    }
  }

  @Test
  void anEmergencyCallToASipIPeerMovesToo() {
    coreHas("mode: sip-i");
    exchange.sends(iam("112", "40555100"));
    assertThat(phone.expects("INVITE").header("Content-Type")).startsWith("multipart/");
    advance(4);
    phone.drain();
    isBusyAt(backup);
  }

  @Test
  void tryingStopsTheWait() {
    call(CORE_THEN_BACKUP);
    phone.expects("INVITE");
    phone.replies(100);
    advance(10);
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @ParameterizedTest
  @ValueSource(ints = {CORE_ALONE, NEVER_REROUTED})
  void theLastTargetKeepsItsTime(int route) {
    call(route);
    answersLate();
  }

  @Test
  void aTargetThatCouldNotTakeTheCallIsNoReasonToLeave() {
    reload(config().replace("127.0.0.3:5080\"", "127.0.0.3:5080\", limits: {calls: 0}"));
    call(CORE_THEN_BACKUP);
    answersLate();
  }

  @Test
  void theTimeoutIsThePeersOwn() {
    coreHas("responseTimeout: off");
    call(CORE_THEN_BACKUP);
    answersLate();

    coreHas("responseTimeout: 400ms, causes: {toIsup: {408: 17}}");
    call(CORE_THEN_BACKUP);
    phone.expects("INVITE");
    clock.advance(Duration.ofMillis(400));
    isBusyAt(backup);
  }

  /** RFC 3261 9.1. */
  @ParameterizedTest
  @ValueSource(ints = {0, 40, 300})
  void aLateProvisionalResponseGetsCancel(int secondsLater) {
    SipMessage invite = loseACall();
    advance(secondsLater);
    phone.replies(100).replies(180);
    SipMessage cancel = phone.accepts("CANCEL");
    assertThat(cancel.requestUri()).isEqualTo(invite.requestUri());
    for (String name : List.of("Via", "From", "To", "Call-ID")) {
      assertThat(cancel.header(name)).isEqualTo(invite.header(name));
    }
    phone.refuses(487);
  }

  /** RFC 3261 13.2.2.4. */
  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void aLateAnswerGetsAckAndBye(int secondsLater) {
    loseACall();
    advance(secondsLater);
    phone.answers();
    phone.accepts("BYE");
  }

  @Test
  void theNextProcessCancelsTheInviteThatWasLeft() {
    SipMessage invite = loseACall();
    kill();
    restart();
    assertThat(phone.accepts("CANCEL").header("Via")).isEqualTo(invite.header("Via"));
    phone.answers();
    phone.accepts("BYE");
  }

  @Test
  void thePeersNextAddressGetsTheCallAndTheFirstCannotAnswerIt() {
    startPeers();
    call(TWO_ADDRESSES);
    first.expects("INVITE");
    advance(4);
    first.drain();
    second.expects("INVITE");
    first.answers();
    first.accepts("BYE");
    exchange.expectsNothing();
    second.answers();
    exchange.expects(CON);
    exchange.releases(NORMAL_CLEARING);
    second.accepts("BYE");
    assertThat(record().details().get("failover1"))
        .isEqualTo(
            "next address: named: no response from udp:127.1.0.1:5060 within 4 s; the call goes to udp:127.1.0.2:5060");
  }

  @Test
  void anAddressThatWakesLongAfterTheAnswerRingsNobody() {
    startPeers();
    call(TWO_ADDRESSES);
    first.expects("INVITE");
    advance(4);
    second.expects("INVITE");
    second.answers();
    exchange.expects(CON);
    advance(100);
    first.drain();
    first.replies(180).accepts("CANCEL");
    first.refuses(487);
    exchange.releases(NORMAL_CLEARING);
    second.accepts("BYE");
  }

  /** RFC 3261 8.1.3.4. */
  @Test
  void theNextContactOfARedirectionGetsTheCall() {
    call(CORE_ALONE);
    String contacts = "<sip:+4920123456@127.0.0.3:5080>, <sip:+4920123456@127.0.0.2:5080>;q=0.5";
    phone
        .sends(phone.response(phone.expects("INVITE"), 302).with("Contact", contacts))
        .expects("ACK");
    backup.expects("INVITE");
    advance(4);
    isBusyAt(phone);
  }

  @Test
  void aCallMovesAtOnceWhenTheProbeFindsItsPeerDown() {
    coreHas("probe: 10s");
    startPeers();
    advance(4);
    call(CORE_THEN_BACKUP);
    advance(1);
    isBusyAt(backup);
    assertThat(record().details().get("attempt1"))
        .endsWith("for 1 s, and its probe has found it down");
    phone.drain();
  }

  @Test
  void aSuspectPeerComesLastAndRecoversByOptions() {
    startPeers();
    loseACall();
    assertThat(healthOf("core")).isEqualTo(Health.SUSPECT);
    call(CORE_THEN_BACKUP);
    isBusyAt(backup);
    assertThat(record().details().get("failover1"))
        .startsWith("passed over: core is suspect: no response");

    advance(19);
    assertThat(phone.drain()).containsOnly("OPTIONS");
    assertThat(healthOf("core")).isEqualTo(Health.SUSPECT);
    advance(1);
    phone.accepts("OPTIONS");
    call(CORE_THEN_BACKUP);
    isBusyAt(phone);
    advance(60);
  }

  @Test
  void aSuspectPeerIsStillTriedAsTheLastWay() {
    loseACall();
    call(CORE_THEN_BACKUP);
    backup.expects("INVITE");
    backup.refuses(503);
    isBusyAt(phone);
    assertThat(healthOf("core")).isEqualTo(Health.SOUND);
  }

  @Test
  void aSuspectPeerGetsATrialCallThatIsNoEmergencyCall() {
    loseACall();
    advance(30);
    exchange.sends(iam("112", "40555100"));
    isBusyAt(backup);
    loseACall();
    call(CORE_THEN_BACKUP);
    isBusyAt(backup);
    advance(30);
    call(CORE_THEN_BACKUP);
    isBusyAt(phone);
    assertThat(healthOf("core")).isEqualTo(Health.SOUND);
  }

  @Test
  void oneLostCallLeavesASoundPeerInItsPlace() {
    for (int i = 0; i < 2; i++) {
      call(CORE_THEN_BACKUP);
      isBusyAt(phone);
      loseACall();
    }
    assertThat(healthOf("core")).isEqualTo(Health.MISSED);
    loseACall();
    coreHas("limits: {calls: 5}");
    assertThat(healthOf("core")).isEqualTo(Health.SUSPECT);
  }

  /** The call in hand stays with core, which is slow to respond. */
  private void answersLate() {
    phone.expects("INVITE");
    advance(12);
    assertThat(phone.drain()).containsOnly("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }
}
