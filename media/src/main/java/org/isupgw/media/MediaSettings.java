package org.isupgw.media;

import java.util.List;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * The whole state wanted of a connection; a back end works out the commands that lead there.
 *
 * @param direction seen from the RTP side: SENDONLY sends the B-channel's audio to the far end
 * @param codecs the formats to use, most preferred first, with the payload types to receive them on
 * @param remote the far end's stream, once known; its payload types are those to send with
 * @param echoCancel whether a gateway that has an echo canceller is to use it
 */
public record MediaSettings(
    Direction direction, List<Codec> codecs, @Nullable Media remote, boolean echoCancel) {
  public MediaSettings {
    codecs = List.copyOf(codecs);
  }

  /** With echo cancelling, as for speech. */
  public MediaSettings(Direction direction, List<Codec> codecs, @Nullable Media remote) {
    this(direction, codecs, remote, true);
  }
}
