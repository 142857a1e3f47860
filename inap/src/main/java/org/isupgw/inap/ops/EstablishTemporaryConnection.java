package org.isupgw.inap.ops;

import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/**
 * Connect the caller, for a while, to a resource at another exchange.
 *
 * @param address assistingSSPIPRoutingAddress, a generic number
 * @param correlationId coded as generic digits; see {@link GenericDigits}
 */
public record EstablishTemporaryConnection(
    PartyNumber address,
    @Nullable Octets correlationId,
    @Nullable Octets scfId,
    @Nullable Octets serviceInteractions)
    implements Operation {}
