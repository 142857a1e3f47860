package org.isupgw.call.isup;

import org.isupgw.call.Call;
import org.isupgw.call.Leg;
import org.isupgw.call.Resource;
import org.isupgw.isup.Medium;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Direction;

/** A media gateway that plays into an RTP stream, for parties that have no B-channel here. */
public record RtpResources(String gatewayName, MediaGateway gateway)
    implements Resource.Source, MediaEnd {
  @Override
  public Resource make(Call call, Leg.Incoming caller, Resource.Listener listener) {
    return new RtpResource(this, call, caller, listener);
  }

  @Override
  public MediaConnection open(MediaSettings settings, MediaConnection.Listener listener) {
    return gateway.openResource(settings, listener);
  }

  @Override
  public boolean hasT38() {
    return false;
  }

  @Override
  public boolean isCircuit() {
    return false;
  }

  /** Not yet opened. */
  Bearer bearer(Call call, Bearer.Owner owner) {
    MediaEnd traced = new RtpResources(gatewayName, call.trace().through(gatewayName, gateway));
    return new Bearer(traced, Medium.SPEECH, false, Direction.SENDRECV, owner);
  }
}
