package org.isupgw.gateway.sip.session;

import java.util.List;
import java.util.Optional;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;

/** The methods and extensions that we understand. */
public final class Capabilities {
  private static final List<String> METHODS =
      List.of("INVITE", "ACK", "CANCEL", "BYE", "OPTIONS", "UPDATE");

  /** The Allow header. */
  public static final SipHeaders ALLOW = SipHeaders.of("Allow", String.join(", ", METHODS));

  /** What a 200 to OPTIONS says (RFC 3261 11.2). */
  public static final SipContent OPTIONS = SipContent.of(ALLOW.with("Accept", "application/sdp"));

  private Capabilities() {}

  public static boolean allows(String method) {
    return METHODS.contains(method);
  }

  /** The headers of a 420, if the request requires an extension that we lack (8.2.2.3). */
  public static Optional<SipHeaders> unsupported(SipHeaders request) {
    List<String> required = request.items("Require");
    return required.isEmpty()
        ? Optional.empty()
        : Optional.of(SipHeaders.of("Unsupported", String.join(", ", required)));
  }
}
