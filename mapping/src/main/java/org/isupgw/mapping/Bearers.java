package org.isupgw.mapping;

import java.util.List;
import org.isupgw.isup.Medium;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** Which RTP formats can carry which transmission medium. Data is never carried as speech. */
public final class Bearers {
  private Bearers() {}

  /** Those of a media gateway's formats that suit the medium; none if it cannot be carried. */
  public static List<Codec> codecsFor(Medium medium, List<Codec> available) {
    if (medium.equals(Medium.UNRESTRICTED_64K)) {
      return available.stream().filter(Codec.CLEARMODE::sameAs).toList();
    }
    boolean audio = medium.equals(Medium.SPEECH) || medium.equals(Medium.AUDIO_3_1_KHZ);
    return available.stream().filter(codec -> audio && !Codec.CLEARMODE.sameAs(codec)).toList();
  }

  /** 3.1 kHz audio, since a call from SIP may be a fax or a modem, unless CLEARMODE comes first. */
  static Medium mediumFor(@Nullable Media offer) {
    boolean data = offer != null && offer.firstCodec().filter(Codec.CLEARMODE::sameAs).isPresent();
    return data ? Medium.UNRESTRICTED_64K : Medium.AUDIO_3_1_KHZ;
  }
}
