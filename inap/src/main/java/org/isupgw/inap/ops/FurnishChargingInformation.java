package org.isupgw.inap.ops;

import org.isupgw.isup.Octets;

/** Octets for the call record, in a format of the operator's own. */
public record FurnishChargingInformation(Octets characteristics) implements Operation {}
