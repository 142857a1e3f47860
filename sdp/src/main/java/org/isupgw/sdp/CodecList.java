package org.isupgw.sdp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/**
 * The voice codecs that a party takes, most preferred first. It says nothing of a clear channel, or
 * of the formats that accompany a codec.
 *
 * @param names SDP encoding names; if there are none, it takes any codec in any order
 */
public record CodecList(List<String> names) {
  public static final CodecList ANY = new CodecList(List.of());

  public CodecList {
    names = List.copyOf(names);
  }

  /** The formats with only these voice codecs, in this order. The others keep their places. */
  public List<Codec> applyTo(List<Codec> formats) {
    if (names.isEmpty()) {
      return formats;
    }
    Iterator<Codec> voices =
        formats.stream()
            .filter(codec -> isVoice(codec) && rank(codec) >= 0)
            .sorted(Comparator.comparingInt(this::rank))
            .iterator();
    List<Codec> kept = new ArrayList<>();
    for (Codec codec : formats) {
      if (!isVoice(codec)) {
        kept.add(codec);
      } else if (rank(codec) >= 0) {
        kept.add(voices.next());
      }
    }
    return kept;
  }

  /** The same for a stream, which may be left with no codec. */
  public Media applyTo(Media stream) {
    return names.isEmpty() || stream.isT38() ? stream : stream.withCodecs(applyTo(stream.codecs()));
  }

  private int rank(Codec codec) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equalsIgnoreCase(codec.name())) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isVoice(Codec codec) {
    return codec.carriesAudio() && !codec.sameAs(Codec.CLEARMODE);
  }
}
