package org.isupgw.inap.ops;

import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/**
 * Connect the caller to a resource for announcements and digits.
 *
 * @param address ipRoutingAddress; null for the SSP's own resource
 */
public record ConnectToResource(@Nullable PartyNumber address, @Nullable Octets serviceInteractions)
    implements Operation {
  public static final ConnectToResource LOCAL = new ConnectToResource(null, null);
}
