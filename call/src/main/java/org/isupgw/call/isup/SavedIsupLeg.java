package org.isupgw.call.isup;

import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.isup.service.SavedIsupCall;
import org.isupgw.media.BChannel;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.SignallingPoint;

/**
 * The circuit and the bearer of an answered call.
 *
 * @param own who we are to the far exchange; empty from a release that had only one network
 * @param marksEchoControl whether backward messages say that we have a canceller
 */
public record SavedIsupLeg(
    SavedIsupCall call,
    Optional<SignallingPoint> own,
    boolean marksEchoControl,
    String mediaGateway,
    BChannel channel,
    SavedBearer bearer)
    implements SavedCall.Leg {

  /** Its exchange, given our signalling point in the default network. */
  public Destination exchange(SignallingPoint home) {
    return new Destination(own.orElse(home), Points.spc(call.circuit().farPointCode()));
  }
}
