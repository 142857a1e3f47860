package org.isupgw.isup.circuit;

import static org.isupgw.isup.Parameters.CAUSE;

import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;

/**
 * How a call ended.
 *
 * @param rel the REL as received or sent, or one made up if the call ended without; it always has a
 *     well-formed cause
 * @param byFarExchange whether the far exchange ended the call, and not we
 * @param why a plain sentence, such as "no ACM within T7"
 * @param foundGone whether an adopted call was found to be over at the far exchange, and not by its
 *     REL. It ended at some time since its last sign of life
 */
public record Release(IsupMessage rel, boolean byFarExchange, String why, boolean foundGone) {
  public Release(IsupMessage rel, boolean byFarExchange, String why) {
    this(rel, byFarExchange, why, false);
  }

  public Release withRel(IsupMessage changed) {
    return new Release(changed, byFarExchange, why, foundGone);
  }

  Release asFoundGone() {
    return new Release(rel, true, why, true);
  }

  public Cause cause() {
    return rel.get(CAUSE).orElseThrow();
  }
}
