package org.isupgw.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;

/** Puts a session description into a SIP body, and takes it out. */
public final class Bodies {
  private static final String SDP = "application/sdp";

  private Bodies() {}

  public static SipContent with(SipContent content, Sdp sdp) {
    return new SipContent(content.headers().with("Content-Type", SDP), sdp.text().getBytes(UTF_8));
  }

  /** Empty if there is no body, or only one that may be ignored (RFC 3261 20.11). */
  public static Optional<Sdp> sdp(SipContent content) throws Refusal {
    if (content.body().length == 0) {
      return Optional.empty();
    }
    String type = HeaderValue.parse(content.headers().first("Content-Type").orElse(SDP)).value();
    if (!type.equalsIgnoreCase(SDP)) {
      if (isOptional(content.headers())) {
        return Optional.empty();
      }
      throw new Refusal(
          SipStatus.UNSUPPORTED_MEDIA_TYPE,
          CauseValue.SERVICE_NOT_IMPLEMENTED,
          "the body is not " + SDP,
          SipHeaders.of("Accept", SDP));
    }
    try {
      return Optional.of(Sdp.parse(new String(content.body(), UTF_8)));
    } catch (SdpException e) {
      throw new Refusal(
          SipStatus.BAD_REQUEST, CauseValue.INVALID_MESSAGE, "unreadable SDP: " + e.getMessage());
    }
  }

  private static boolean isOptional(SipHeaders headers) {
    return headers
        .first("Content-Disposition")
        .flatMap(disposition -> HeaderValue.parse(disposition).parameter("handling"))
        .filter("optional"::equalsIgnoreCase)
        .isPresent();
  }
}
