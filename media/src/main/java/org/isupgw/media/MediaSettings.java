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
 * @param signal played toward the exchange whatever the direction; a gateway that cannot play it
 *     keeps the connection all the same
 * @param t38 whether the stream is T.38 fax. Then {@code codecs} does not count, {@code remote} is
 *     an image stream if it is known, and so is the local stream that is reported
 * @param digits whether the keys pressed on the B-channel are to be reported, whatever the
 *     direction. A gateway that cannot hear them keeps the connection all the same
 * @param relaysKeys whether those keys go to the far end by signalling. Then {@code remote} lacks
 *     telephone-event, a gateway that can takes them out of the audio, and fax is still listened
 *     for
 */
public record MediaSettings(
    Direction direction,
    List<Codec> codecs,
    @Nullable Media remote,
    boolean echoCancel,
    @Nullable Signal signal,
    boolean t38,
    boolean digits,
    boolean relaysKeys) {
  public MediaSettings {
    codecs = List.copyOf(codecs);
  }

  public MediaSettings(
      Direction direction,
      List<Codec> codecs,
      @Nullable Media remote,
      boolean echoCancel,
      @Nullable Signal signal,
      boolean t38) {
    this(direction, codecs, remote, echoCancel, signal, t38, false, false);
  }

  public MediaSettings(
      Direction direction, List<Codec> codecs, @Nullable Media remote, boolean echoCancel) {
    this(direction, codecs, remote, echoCancel, null, false);
  }

  /** With echo cancelling, as for speech. */
  public MediaSettings(Direction direction, List<Codec> codecs, @Nullable Media remote) {
    this(direction, codecs, remote, true);
  }

  public MediaSettings withSignal(@Nullable Signal played) {
    return new MediaSettings(
        direction, codecs, remote, echoCancel, played, t38, digits, relaysKeys);
  }

  /** The same without telephone-event. */
  public MediaSettings withoutEvents() {
    Media far =
        remote == null || t38 ? remote : remote.withCodecs(Codec.withoutEvents(remote.codecs()));
    return new MediaSettings(
        direction, Codec.withoutEvents(codecs), far, echoCancel, signal, t38, digits, relaysKeys);
  }

  public MediaSettings withDigits(boolean wanted) {
    return new MediaSettings(
        direction, codecs, remote, echoCancel, signal, t38, wanted, relaysKeys);
  }
}
