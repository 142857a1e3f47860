package org.isupgw.call.isup;

import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;

/** What a bearer joins to RTP: a B-channel, or a media gateway's resources. */
interface MediaEnd {
  String gatewayName();

  MediaGateway gateway();

  default boolean hasT38() {
    return gateway().hasT38();
  }

  default boolean isCircuit() {
    return true;
  }

  MediaConnection open(MediaSettings settings, MediaConnection.Listener listener);
}
