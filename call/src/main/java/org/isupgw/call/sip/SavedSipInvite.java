package org.isupgw.call.sip;

import org.isupgw.call.SavedCall;
import org.isupgw.sip.session.SavedInvite;

/**
 * A SIP leg whose INVITE is open. It cannot be adopted, only ended.
 *
 * @param enclosesIsup whether this call has ISUP in its bodies
 */
public record SavedSipInvite(String peer, SavedInvite invite, boolean enclosesIsup)
    implements SavedCall.Leg {
  @Override
  public boolean isAnswered() {
    return false;
  }
}
