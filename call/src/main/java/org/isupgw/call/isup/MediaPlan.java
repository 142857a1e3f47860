package org.isupgw.call.isup;

import static org.isupgw.sdp.Codec.withoutEvents;

import java.util.List;
import org.isupgw.call.isup.BearerState.FaxOffered;
import org.isupgw.call.isup.BearerState.Offered;
import org.isupgw.call.isup.BearerState.PreparingFax;
import org.isupgw.call.isup.BearerState.Reoffered;
import org.isupgw.call.isup.BearerState.Terms;
import org.isupgw.call.isup.BearerState.Widening;
import org.isupgw.isup.Medium;
import org.isupgw.mapping.Bearers;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * The one place that says what a media connection is to be: direction, far end, codecs and tone.
 */
public final class MediaPlan {
  /** What a resource wants played and heard. */
  public record Playing(@Nullable Signal signal, boolean digits) {}

  private MediaPlan() {}

  /** {@code playing} is null unless a resource is on the connection. */
  public static MediaSettings of(Line line, BearerState state, @Nullable Playing playing) {
    Terms terms = state.wanted();
    boolean offersFax = state instanceof PreparingFax || state instanceof FaxOffered;
    Media remote = terms == null || offersFax ? null : terms.remote();
    boolean t38 = offersFax || (remote != null && remote.isT38());
    List<Codec> codecs = codecs(line, state, terms);
    boolean clear = isClearChannel(codecs);
    boolean loops = playing != null && playing.signal() == Signal.Check.LOOP;
    // On a clear channel a gateway need neither play nor hear digits.
    List<Codec> sound =
        playing != null && !loops && remote == null && clear
            ? Bearers.codecsFor(Medium.SPEECH, codecs)
            : List.of();
    boolean relaysKeys =
        line.keysApart()
            && line.through() == Direction.SENDRECV
            && playing == null
            && remote != null
            && !clear
            && !t38;
    return new MediaSettings(
        line.through().and(remote == null ? Direction.RECVONLY : remote.flow().reversed()),
        sound.isEmpty() ? codecs : sound,
        relaysKeys && remote != null ? remote.withCodecs(withoutEvents(remote.codecs())) : remote,
        line.echoControl() && !loops && !clear && !t38,
        playing != null ? playing.signal() : tone(line, state),
        t38,
        relaysKeys || (playing != null && playing.digits()),
        relaysKeys);
  }

  /** By the codec that is sent. */
  static boolean isClearChannel(List<Codec> codecs) {
    return !codecs.isEmpty() && codecs.get(0).sameAs(Codec.CLEARMODE);
  }

  /** Whoever offers a codec must be ready to receive it (RFC 3264 5.1). */
  private static List<Codec> codecs(Line line, BearerState state, @Nullable Terms terms) {
    if (state instanceof Widening widening) {
      return widening.codecs();
    } else if (state instanceof Reoffered reoffered) {
      return reoffered.offer().codecs();
    }
    return terms == null ? line.allowed() : terms.codecs();
  }

  /**
   * Unless the callee's side has something to hear, the tone is ours (Q.767 D.2.1.4.5; RFC 3960
   * 3.2).
   */
  static @Nullable Signal tone(Line line, BearerState state) {
    boolean rings = state instanceof Offered offered && offered.alerted() && !offered.audible();
    return rings && !line.medium().equals(Medium.UNRESTRICTED_64K) ? Signal.Tone.RINGING : null;
  }
}
