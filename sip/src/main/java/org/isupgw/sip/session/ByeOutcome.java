package org.isupgw.sip.session;

import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.session.SessionState.Closing;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;

/** Ends a session when the transaction of our BYE is over. */
record ByeOutcome(Session session, SipContent bye) implements ClientTransaction.Listener {
  /** A peer that refuses the body still has its call (RFC 3261 8.1.3.5). */
  @Override
  public void response(SipMessage response) {
    if (response.status().equals(SipStatus.UNSUPPORTED_MEDIA_TYPE)
        && bye.body().length > 0
        && session.state() instanceof Closing) {
      SipContent bare = Body.without(bye);
      session.send(session.dialog(), "BYE", bare, new ByeOutcome(session, bare));
    } else if (!response.status().isProvisional()) {
      session.forget();
    }
  }

  @Override
  public void failed(SipStatus as, String reason) {
    session.forget();
  }
}
