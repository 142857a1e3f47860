package org.isupgw.mapping;

import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** The cause of a release to and from SIP (RFC 3398 7.2.3, 7.2.4.1, 8.2.6.1; RFC 3326). */
public final class ReleaseMapping {
  private static final SipStatus DECLINE = new SipStatus(603);
  private static final SipStatus NOT_ACCEPTABLE_ANYWHERE = new SipStatus(606);

  /** Media type, media format and bandwidth (RFC 3261 20.43). */
  private static final Set<String> BEARER_WARNINGS = Set.of("304", "305", "370");

  private ReleaseMapping() {}

  /** The failure response for a release before the answer. */
  public static SipStatus status(Cause cause) {
    if (cause.value().equals(CauseValue.CALL_REJECTED) && cause.location() == Location.USER) {
      return DECLINE;
    }
    return CauseTable.RFC_3398.status(cause.value()).orElse(SipStatus.SERVER_ERROR);
  }

  /** The Reason header, for a BYE, a CANCEL or a failure response. */
  public static SipHeaders headers(Cause cause) {
    CauseValue value = cause.value();
    return SipHeaders.of(
        "Reason", "Q.850;cause=" + value.value() + ";text=" + HeaderValue.quote(value.text()));
  }

  /** The cause for a failure response, or for a BYE or CANCEL where {@code status} is null. */
  public static Cause cause(@Nullable SipStatus status, SipHeaders headers) {
    boolean byUser = status != null && status.code() >= 600;
    CauseValue value =
        reason(headers)
            .map(Cause::value)
            .orElseGet(() -> status == null ? CauseValue.NORMAL_CLEARING : mapped(status, headers));
    return Cause.of(value, byUser ? Location.USER : Location.BEYOND_INTERWORKING);
  }

  /** The cause in a Reason header. */
  public static Optional<Cause> reason(SipHeaders headers) {
    return headers.items("Reason").stream()
        .map(HeaderValue::parse)
        .filter(reason -> reason.value().equalsIgnoreCase("Q.850"))
        .flatMapToInt(reason -> HeaderValue.number(reason.parameter("cause").orElse("")).stream())
        .filter(value -> value >= 1 && value <= 127)
        .mapToObj(value -> Cause.of(new CauseValue(value), Location.BEYOND_INTERWORKING))
        .findFirst();
  }

  private static CauseValue mapped(SipStatus status, SipHeaders headers) {
    boolean notAcceptable =
        status.equals(SipStatus.NOT_ACCEPTABLE_HERE) || status.equals(NOT_ACCEPTABLE_ANYWHERE);
    boolean bearer =
        headers.items("Warning").stream()
            .anyMatch(warning -> BEARER_WARNINGS.contains(warning.split(" ", 2)[0]));
    return notAcceptable && bearer
        ? CauseValue.BEARER_NOT_IMPLEMENTED
        : CauseTable.RFC_3398.cause(status).orElse(CauseValue.NORMAL_UNSPECIFIED);
  }
}
