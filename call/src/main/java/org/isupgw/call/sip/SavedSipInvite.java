package org.isupgw.call.sip;

import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.sip.session.SavedInvite;

/**
 * A SIP leg whose INVITE is open. It cannot be adopted, only ended.
 *
 * @param enclosesIsup whether this call has ISUP in its bodies
 */
public record SavedSipInvite(
    String peer, SavedInvite invite, boolean enclosesIsup, Optional<ChargingVector> chargingVector)
    implements SavedCall.Leg {
  @Override
  public boolean isAnswered() {
    return false;
  }
}
