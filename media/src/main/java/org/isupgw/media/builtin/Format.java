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

  /** Converts the start of the array in place. */
  void toTimeslot(byte[] octets, int count) {
    convert(toTimeslot, octets, count);
  }

  /** Converts the start of the array in place. */
  void fromTimeslot(byte[] octets, int count) {
    convert(fromTimeslot, octets, count);
  }

  private static void convert(byte[] table, byte[] octets, int count) {
    for (int i = 0; i < count; i++) {
      octets[i] = table[octets[i] & 0xFF];
    }
  }
}
