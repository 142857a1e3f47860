package org.isupgw.media.builtin;

import java.util.Arrays;
import java.util.Optional;
import org.isupgw.media.G711;
import org.isupgw.sdp.Codec;

/** The RTP payload formats, each with its mapping to and from the octets of an E1 timeslot. */
@SuppressWarnings("ImmutableEnumChecker") // the tables are private and never written
enum Format {
  PCMA(Codec.PCMA, G711.A_LAW),
  PCMU(Codec.PCMU, G711.MU_LAW),
  /** RFC 4040: in the timeslot's own law, so every octet maps to itself. */
  CLEARMODE(Codec.CLEARMODE, G711.A_LAW);

  final Codec codec;
  private final byte[] toTimeslot;
  private final byte[] fromTimeslot;

  Format(Codec codec, G711 law) {
    this.codec = codec;
    toTimeslot = law.tableTo(G711.A_LAW);
    fromTimeslot = G711.A_LAW.tableTo(law);
  }

  static Optional<Format> of(Codec codec) {
    return Arrays.stream(values()).filter(format -> format.codec.sameAs(codec)).findFirst();
  }

  byte toTimeslot(byte octet) {
    return toTimeslot[octet & 0xFF];
  }

  byte fromTimeslot(byte octet) {
    return fromTimeslot[octet & 0xFF];
  }
}
