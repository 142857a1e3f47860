package org.isupgw.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The rules of RFC 3264 for a party that has one audio stream. */
public final class OfferAnswer {
  private OfferAnswer() {}

  /**
   * The offered stream, cut down to one codec and those accompanying formats that are supported.
   * The offer's order and payload types count (RFC 3264 6.1).
   *
   * @return empty if no codec is in common
   */
  public static Optional<Media> choose(Media offered, List<Codec> supported) {
    List<Codec> common =
        offered.codecs().stream().filter(c -> supported.stream().anyMatch(c::sameAs)).toList();
    return common.stream()
        .filter(Codec::carriesAudio)
        .findFirst()
        .map(
            codec -> {
              List<Codec> chosen = new ArrayList<>(List.of(codec));
              // A gateway that looked for tones or silence in data would damage it (RFC 4040 1).
              if (!codec.sameAs(Codec.CLEARMODE)) {
                common.stream().filter(c -> !c.carriesAudio()).forEach(chosen::add);
              }
              return offered.withCodecs(chosen);
            });
  }

  /**
   * The streams of an answer: ours in the place of the first offered one of its kind, and every
   * other one refused (RFC 3264 6). A stream of another kind replaces the one that was in use
   * (8.3.3).
   */
  public static List<Media> inPlace(Sdp offer, Media ours) {
    int place =
        (ours.isT38() ? offer.t38().or(offer::audio) : offer.audio().or(offer::t38))
            .map(offer.media()::indexOf)
            .orElse(-1);
    List<Media> streams = new ArrayList<>();
    for (Media offered : offer.media()) {
      streams.add(streams.size() == place ? ours : offered.refused());
    }
    return streams;
  }
}
