package org.isupgw.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;
import org.jspecify.annotations.Nullable;

/** The body of a SIP message: a session description, an ISUP message, both or neither. */
public final class Body {
  private static final String SDP = "application/sdp";

  /** The caller's location (RFC 6442), which ISUP has no place for, and is no reason to refuse. */
  private static final String PIDF = "application/pidf+xml";

  private Body() {}

  /** The headers, with a body of those parts that are not null. */
  public static SipContent of(SipHeaders headers, @Nullable Sdp sdp, @Nullable IsupMessage isup) {
    List<SipContent> parts = new ArrayList<>(2);
    if (sdp != null) {
      parts.add(new SipContent(SipHeaders.of("Content-Type", SDP), sdp.text().getBytes(UTF_8)));
    }
    if (isup != null) {
      parts.add(Enclosure.part(isup));
    }
    SipContent body = Multipart.build(parts);
    return new SipContent(headers.with(body.headers()), body.body());
  }

  /** A message that {@link #of} has made, with one more part. */
  public static SipContent with(SipContent message, SipContent part) {
    List<SipContent> parts = new ArrayList<>(ownParts(message));
    parts.add(part);
    SipContent body = Multipart.build(parts);
    return new SipContent(without(message).headers().with(body.headers()), body.body());
  }

  /** The parts of such a message that are for the user to see, as advice of charge is. */
  public static SipContent rendered(SipContent message) {
    return Multipart.build(
        ownParts(message).stream()
            .filter(
                part -> part.headers().first("Content-Disposition").orElse("").startsWith("render"))
            .toList());
  }

  private static List<SipContent> ownParts(SipContent message) {
    try {
      return Multipart.split(message);
    } catch (Multipart.Malformed e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** The headers alone, but for those that describe the body. */
  public static SipContent without(SipContent message) {
    return SipContent.of(
        message
            .headers()
            .without("Content-Type")
            .without("Content-Disposition")
            .without("MIME-Version"));
  }

  /**
   * The session description. A part that is neither that, ISUP nor a location is refused, unless it
   * is marked as optional (RFC 3261 20.11).
   */
  public static Optional<Sdp> sdp(SipContent content) throws Refusal {
    try {
      return sdp(content, true);
    } catch (Refusal refusal) {
      throw isEncoded(content) ? encodingUnknown() : refusal;
    }
  }

  /** The same for a response, an ACK or an emergency call, where other parts are ignored. */
  public static Optional<Sdp> sdpAmongAnything(SipContent content) throws Refusal {
    return sdp(content, false);
  }

  private static Optional<Sdp> sdp(SipContent content, boolean refusable) throws Refusal {
    SipContent typed = null;
    SipContent untyped = null;
    for (SipContent part : parts(content)) {
      if (part.headers().first("Content-Type").isEmpty()) {
        untyped = untyped == null ? part : untyped;
      } else if (Multipart.mediaType(part).equals(SDP)) {
        typed = typed == null ? part : typed;
      } else if (refusable && !mayBeIgnored(part)) {
        throw new Refusal(
            SipStatus.UNSUPPORTED_MEDIA_TYPE,
            CauseValue.SERVICE_NOT_IMPLEMENTED,
            "the body has a part that is neither SDP nor ISUP");
      }
    }
    SipContent found = typed != null ? typed : untyped;
    return found == null ? Optional.empty() : Optional.of(parse(found));
  }

  static boolean isEncoded(SipContent content) {
    return !content.headers().items("Content-Encoding").stream()
        .allMatch("identity"::equalsIgnoreCase);
  }

  /** RFC 3261 8.2.3. */
  private static Refusal encodingUnknown() {
    return new Refusal(
        SipStatus.UNSUPPORTED_MEDIA_TYPE,
        CauseValue.SERVICE_NOT_IMPLEMENTED,
        "the body has a Content-Encoding, and we know none");
  }

  private static boolean mayBeIgnored(SipContent part) {
    return Enclosure.isIsup(part)
        || Multipart.mediaType(part).equals(PIDF)
        || isOptional(part.headers());
  }

  /** The first enclosed ISUP message. One that cannot be read counts as none (RFC 3398 7.2.1.1). */
  public static Optional<IsupMessage> isup(SipContent content) {
    try {
      return parts(content).stream().filter(Enclosure::isIsup).findFirst().flatMap(Enclosure::read);
    } catch (Refusal unreadable) {
      return Optional.empty();
    }
  }

  static List<SipContent> parts(SipContent content) throws Refusal {
    try {
      return Multipart.split(content);
    } catch (Multipart.Malformed e) {
      throw unreadable("multipart body", e);
    }
  }

  private static Sdp parse(SipContent part) throws Refusal {
    try {
      return Sdp.parse(new String(part.body(), UTF_8));
    } catch (SdpException e) {
      throw unreadable("SDP", e);
    }
  }

  private static Refusal unreadable(String what, Exception why) {
    return new Refusal(
        SipStatus.BAD_REQUEST,
        CauseValue.INVALID_MESSAGE,
        "unreadable " + what + ": " + why.getMessage());
  }

  static boolean isOptional(SipHeaders headers) {
    return headers
        .first("Content-Disposition")
        .flatMap(disposition -> HeaderValue.parse(disposition).parameter("handling"))
        .filter("optional"::equalsIgnoreCase)
        .isPresent();
  }
}
