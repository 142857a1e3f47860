package org.isupgw.mapping;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RawParameter;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;

/** An ISUP message as a body part, from its type octet on (RFC 3204 3.1). */
final class Enclosure {
  private static final IsupCodec ITU = new IsupCodec(Dialect.ITU);
  private static final IsupCodec GERMAN = new IsupCodec(Dialect.GERMAN);
  private static final SipHeaders HEADERS =
      SipHeaders.of("Content-Type", "application/ISUP;version=itu-t92+;base=itu-t92+")
          .with("Content-Disposition", "signal;handling=required");

  /** The most that any MTP carries. Thousands of parameters would hold up the call loop. */
  private static final int MAX_OCTETS = 4096;

  private Enclosure() {}

  static SipContent part(IsupMessage message) {
    IsupCodec codec = message.type().isIn(Dialect.ITU) ? ITU : GERMAN;
    try {
      return new SipContent(HEADERS, codec.encodeBody(message));
    } catch (IllegalArgumentException overflow) {
      // No pointer reaches an optional part behind a mandatory parameter of some 255 octets.
      List<RawParameter> mandatory =
          message.parameters().stream().limit(message.type().mandatory().size()).toList();
      return new SipContent(HEADERS, codec.encodeBody(message.withParameters(mandatory)));
    }
  }

  static boolean isIsup(SipContent part) {
    return Multipart.mediaType(part).equals("application/isup");
  }

  /** Empty for a variant whose formats are not the ITU's, a format error, or too many octets. */
  static Optional<IsupMessage> read(SipContent part) {
    HeaderValue type = Multipart.contentType(part);
    String variant =
        type.parameter("base")
            .or(() -> type.parameter("version"))
            .orElse("")
            .toLowerCase(Locale.ROOT);
    if (part.body().length > MAX_OCTETS
        || Stream.of("ansi", "gr", "ttc").anyMatch(variant::startsWith)) {
      return Optional.empty();
    }
    return decode(ITU, part)
        .filter(message -> message.type() != MessageType.UNKNOWN)
        .or(() -> decode(GERMAN, part));
  }

  private static Optional<IsupMessage> decode(IsupCodec codec, SipContent part) {
    return codec.decodeBody(part.body()) instanceof Decoded.Ok<IsupMessage> ok
        ? Optional.of(ok.value())
        : Optional.empty();
  }
}
