package org.isupgw.gateway.call;

import static org.isupgw.isup.Parameters.CAUSE;

import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;

/**
 * Why a leg ends.
 *
 * @param rel what to tell the other leg
 * @param byFarEnd false if the gateway itself ended it
 * @param reason a plain sentence, for the call record
 */
public record Ending(IsupMessage rel, boolean byFarEnd, String reason) {
  public static Ending of(Cause cause, boolean byFarEnd, String reason) {
    return new Ending(IsupMessage.of(MessageType.REL).with(CAUSE, cause), byFarEnd, reason);
  }

  /** The gateway's own decision. To the networks on both sides it is a transit node. */
  public static Ending ours(CauseValue value, String reason) {
    return of(Cause.of(value, Location.TRANSIT), false, reason);
  }

  public Cause cause() {
    return rel.get(CAUSE)
        .orElseGet(() -> Cause.of(CauseValue.NORMAL_UNSPECIFIED, Location.TRANSIT));
  }
}
