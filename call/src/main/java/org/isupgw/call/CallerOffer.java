package org.isupgw.call;

import java.util.List;
import org.isupgw.isup.Medium;
import org.isupgw.mapping.Bearers;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The incoming leg's offer. It serves every target that has the codecs that it was made for. */
final class CallerOffer {
  private final boolean soundOnly;
  private @Nullable CodecList madeFor;
  private @Nullable Media stream;

  /**
   * @param soundOnly the call has fallen back, so that no clear channel is to be offered
   */
  CallerOffer(boolean soundOnly) {
    this.soundOnly = soundOnly;
  }

  void take(@Nullable Media offer, CodecList codecs) {
    madeFor = codecs;
    stream = offer != null && soundOnly ? sound(offer) : offer;
  }

  boolean isFor(CodecList codecs) {
    return codecs.equals(madeFor);
  }

  /** Null if that side has no offer. */
  @Nullable Media stream() {
    return stream;
  }

  private static Media sound(Media offer) {
    List<Codec> codecs = Bearers.codecsFor(Medium.SPEECH, offer.codecs());
    return codecs.isEmpty() ? offer : offer.withCodecs(codecs);
  }
}
