package org.isupgw.sdp;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One RTP payload format of a media line.
 *
 * @param parameters the text of its {@code a=fmtp} line after the payload type
 */
public record Codec(int payloadType, String name, int clockRate, @Nullable String parameters) {
  public static final Codec PCMU = new Codec(0, "PCMU", 8000, null);
  public static final Codec PCMA = new Codec(8, "PCMA", 8000, null);
  public static final Codec CLEARMODE = new Codec(97, "CLEARMODE", 8000, null);
  public static final Codec TELEPHONE_EVENT = new Codec(101, "telephone-event", 8000, "0-15");

  /** The static audio types that trunks use without an {@code a=rtpmap} line (RFC 3551 table 4). */
  private static final List<Codec> STATIC =
      List.of(
          PCMU,
          new Codec(3, "GSM", 8000, null),
          new Codec(4, "G723", 8000, null),
          PCMA,
          new Codec(9, "G722", 8000, null),
          new Codec(13, "CN", 8000, null),
          new Codec(18, "G729", 8000, null));

  /** The format of that name, with its static payload type or the one that we offer it on. */
  public static Optional<Codec> named(String name) {
    return Stream.concat(STATIC.stream(), Stream.of(CLEARMODE, TELEPHONE_EVENT))
        .filter(codec -> codec.name.equalsIgnoreCase(name))
        .findFirst();
  }

  public static List<Codec> withoutEvents(List<Codec> formats) {
    return formats.stream().filter(format -> !format.sameAs(TELEPHONE_EVENT)).toList();
  }

  static Optional<Codec> ofStaticType(int payloadType) {
    return STATIC.stream().filter(codec -> codec.payloadType == payloadType).findFirst();
  }

  /** Whether both are the same format, whatever payload types they go by. */
  public boolean sameAs(Codec other) {
    return name.equalsIgnoreCase(other.name) && clockRate == other.clockRate;
  }

  /** False for the formats that only accompany a codec: events and comfort noise. */
  public boolean carriesAudio() {
    return !name.equalsIgnoreCase(TELEPHONE_EVENT.name) && !name.equalsIgnoreCase("CN");
  }
}
