package org.isupgw.call.isup;

import org.isupgw.call.SavedCall;
import org.isupgw.isup.service.SavedIsupCall;
import org.isupgw.media.BChannel;

/**
 * The circuit and the bearer of an answered call.
 *
 * @param marksEchoControl whether backward messages say that we have a canceller
 */
public record SavedIsupLeg(
    SavedIsupCall call,
    boolean marksEchoControl,
    String mediaGateway,
    BChannel channel,
    SavedBearer bearer)
    implements SavedCall.Leg {}
