package org.isupgw.sip.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.junit.jupiter.api.Test;

/** An INVITE that a process left open is ended by the next. */
class AbandonedInvitesTest extends RestartRig {
  private static final SipContent BYE = SipContent.EMPTY.with("Reason", "Q.850;cause=41");

  @Test
  void thePeersInviteIsRefusedUnderItsTagUntilTheAck() {
    SipMessage ringing = ringsAndIsRefused();
    assertThat(expects(503).header("To")).isEqualTo(ringing.header("To"));
    sends(invite);
    expects(503);
    sends(sameTransaction("CANCEL"));
    expects(200);
    advance(1);
    expects(503);
    sends(sameTransaction("ACK").with("To", ringing.header("To")));
    assertThat(session).isNull();
  }

  @Test
  void overTcpTheRefusalIsRepeatedUntilAConnectionIsMade() {
    transport = Transport.TCP;
    SipMessage ringing = ringsAndIsRefused();
    inbox.clear();
    reachable.clear();
    advance(2);
    reachable.add(PEER);
    advance(2);
    expects(503);
    sends(sameTransaction("ACK").with("To", ringing.header("To")));
  }

  @Test
  void eachOfOurInvitesIsCancelledAndItsFinalResponseTaken() {
    SipMessage first = dial("1");
    SipMessage second = dial("12");
    SavedInvite saved = session.savedInvite().orElseThrow();
    sends(response(second, 180));
    assertThat(((SavedInvite.Sent) session.savedInvite().orElseThrow()).attempts())
        .extracting(attempt -> attempt.dialogs().size())
        .containsExactly(0, 1);
    start(1);
    sessions.abandoned().cancel((SavedInvite.Sent) saved, peer, BYE.headers(), BYE);
    for (SipMessage each : List.of(first, second)) {
      SipMessage cancel = replies("CANCEL", 200);
      assertThat(cancel.requestUri()).isEqualTo(each.requestUri());
      assertThat(cancel.header("Via")).isEqualTo(each.header("Via"));
      assertThat(sequenceOf(cancel)).isEqualTo(sequenceOf(each));
    }
    sends(response(first, 487));
    assertThat(expects("ACK").header("Via")).isEqualTo(first.header("Via"));
    sends(response(second, 200).withSdp(THEIRS));
    expects("ACK");
    assertThat(replies("BYE", 200).header("Reason")).isEqualTo("Q.850;cause=41");
  }

  @Test
  void aFinalResponseToAnInviteThatNobodyKnowsIsTakenIfTheViaIsOurs() {
    SipMessage sent = dial("1");
    start(1);
    sends(response(sent, 487).with("Via", "SIP/2.0/UDP 127.0.0.9:5060;branch=z9hG4bKx"));
    expectsNothing();
    sends(response(sent, 487));
    SipMessage ack = expects("ACK");
    assertThat(ack.header("Via")).isEqualTo(sent.header("Via"));
    assertThat(ack.header("To")).endsWith("tag=phone");
    sends(response(sent, 200).withSdp(THEIRS));
    expects("ACK");
    replies("BYE", 200);
  }

  private SipMessage ringsAndIsRefused() {
    sends(newInvite());
    expects(100);
    SavedInvite saved = session.savedInvite().orElseThrow();
    ((IncomingSession) session)
        .progress(SipStatus.RINGING, null, false, sdp -> SipContent.of(SipHeaders.NONE));
    SipMessage ringing = expects(180);
    assertThat(session.savedInvite()).contains(saved);
    start(1);
    sessions
        .abandoned()
        .refuse((SavedInvite.Received) saved, peer, SipStatus.SERVICE_UNAVAILABLE, BYE);
    return ringing;
  }

  private SipMessage sameTransaction(String method) {
    return new SipMessage(
            method + " " + invite.requestUri() + " SIP/2.0", invite.lines(), new byte[0])
        .without("Content-Type")
        .with("CSeq", "1 " + method);
  }
}
