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
 */
public record Release(IsupMessage rel, boolean byFarExchange, String why) {
  public Cause cause() {
    return rel.get(CAUSE).orElseThrow();
  }
}
