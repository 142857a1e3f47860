package org.isupgw.mapping;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.SipTrunk;
import org.jspecify.annotations.Nullable;

/**
 * The cause of a release to and from SIP (RFC 3398 7.2.3, 7.2.4.1, 8.2.6.1; RFC 3326, 6432, 8606).
 * Where a method takes an operator's own tables, the earlier of them win, and all win over RFC 3398
 * and its special cases.
 */
public final class ReleaseMapping {
  private static final SipStatus MOVED_PERMANENTLY = new SipStatus(301);
  private static final SipStatus DECLINE = new SipStatus(603);
  private static final SipStatus NOT_ACCEPTABLE_ANYWHERE = new SipStatus(606);

  /** Media type, media format and bandwidth (RFC 3261 20.43). */
  private static final Set<String> BEARER_WARNINGS = Set.of("304", "305", "370");

  /** In the order of their codes (RFC 8606 4). */
  private static final List<String> LOCATIONS =
      List.of(
          "U", "LPN", "LN", "TN", "RLN", "RPN", "LOC-6", "INTL", "LOC-8", "LOC-9", "BI", "LOC-11",
          "LOC-12", "LOC-13", "LOC-14", "LOC-15");

  private ReleaseMapping() {}

  /** The failure response for a release before the answer. */
  public static Mapped<SipStatus> status(Cause cause, List<CauseTable> own) {
    CauseValue value = cause.value();
    return first(own, table -> table.status(value))
        .or(() -> first(own, CauseTable::statusOfOthers))
        .or(() -> specialStatus(cause))
        .or(() -> CauseTable.RFC_3398.status(value))
        .or(CauseTable.RFC_3398::statusOfOthers)
        .orElseThrow();
  }

  /** The Contact that a response needs if it is a 301. */
  public static SipHeaders contact(SipStatus status, Cause cause, SipTrunk trunk) {
    return NewNumber.of(cause)
        .filter(number -> status.equals(MOVED_PERMANENTLY))
        .map(number -> SipTrunk.uri(trunk.numbers().text(number), trunk.hosts().contact()))
        .map(uri -> SipHeaders.of("Contact", "<" + uri + ">"))
        .orElse(SipHeaders.NONE);
  }

  /** The Reason header, for a BYE, a CANCEL or a response. */
  public static SipHeaders headers(Cause cause) {
    CauseValue value = cause.value();
    return SipHeaders.of(
        "Reason",
        "Q.850;cause="
            + value.value()
            + ";text="
            + HeaderValue.quote(value.text())
            + ";location="
            + LOCATIONS.get(cause.location().code()));
  }

  /**
   * The cause of a fault that the gateway finds itself, and which that status stands for. It arises
   * here, and not beyond the interworking point (Q.767 4.1.2.2).
   */
  public static Cause fault(SipStatus as) {
    return Cause.of(mapped(as, SipHeaders.NONE, List.of()).value(), Location.TRANSIT);
  }

  /** The cause for a failure response, or for a BYE or CANCEL where {@code status} is null. */
  public static Mapped<Cause> cause(
      @Nullable SipStatus status, SipHeaders headers, SipTrunk trunk, List<CauseTable> own) {
    boolean byUser = status != null && status.code() >= 600;
    Location usual = byUser ? Location.USER : Location.BEYOND_INTERWORKING;
    Mapped<Cause> mapped =
        reason(headers, trunk.trusted(), usual)
            .map(cause -> new Mapped<>(cause, "Reason header"))
            .orElseGet(() -> at(usual, mapped(status, headers, own)));
    return MOVED_PERMANENTLY.equals(status) ? withContact(mapped, headers, trunk) : mapped;
  }

  /** The cause in a Reason header. */
  public static Optional<Cause> reason(SipHeaders headers, SipTrunk trunk) {
    return reason(headers, trunk.trusted(), Location.BEYOND_INTERWORKING);
  }

  /** The Reason header for what ends an INVITE because of a CANCEL or BYE with these headers. */
  public static SipHeaders echo(SipHeaders request, boolean trusted) {
    Location usual = Location.BEYOND_INTERWORKING;
    return headers(
        reason(request, trusted, usual).orElse(Cause.of(CauseValue.NORMAL_CLEARING, usual)));
  }

  private static Optional<Cause> reason(SipHeaders headers, boolean trusted, Location usual) {
    for (String item : headers.items("Reason")) {
      HeaderValue reason = HeaderValue.parse(item);
      int value = HeaderValue.number(reason.parameter("cause").orElse("")).orElse(0);
      if (reason.value().equalsIgnoreCase("Q.850") && value >= 1 && value <= 127) {
        return Optional.of(
            Cause.of(new CauseValue(value), location(reason, trusted).orElse(usual)));
      }
    }
    return Optional.empty();
  }

  /** Only a trusted peer may say that a cause arose within a network. */
  private static Optional<Location> location(HeaderValue reason, boolean trusted) {
    return reason
        .parameter("location")
        .map(word -> LOCATIONS.indexOf(word.toUpperCase(Locale.ROOT)))
        .filter(code -> code >= 0)
        .map(Location::of)
        .filter(location -> trusted || location == Location.USER);
  }

  private static Optional<Mapped<SipStatus>> specialStatus(Cause cause) {
    if (cause.value().equals(CauseValue.CALL_REJECTED) && cause.location() == Location.USER) {
      return Optional.of(new Mapped<>(DECLINE, "RFC 3398: cause 21 from the user to 603"));
    }
    return NewNumber.of(cause)
        .map(number -> new Mapped<>(MOVED_PERMANENTLY, "RFC 3398: cause 22 with a number to 301"));
  }

  private static Mapped<CauseValue> mapped(
      @Nullable SipStatus status, SipHeaders headers, List<CauseTable> own) {
    if (status == null) {
      return new Mapped<>(CauseValue.NORMAL_CLEARING, "RFC 3398: BYE or CANCEL to cause 16");
    }
    return first(own, table -> table.cause(status))
        .or(() -> first(own, CauseTable::causeOfOthers))
        .or(() -> specialCause(status, headers))
        .or(() -> CauseTable.RFC_3398.cause(status))
        .or(CauseTable.RFC_3398::causeOfOthers)
        .orElseThrow();
  }

  private static Optional<Mapped<CauseValue>> specialCause(SipStatus status, SipHeaders headers) {
    if (status.equals(MOVED_PERMANENTLY)) {
      return Optional.of(new Mapped<>(CauseValue.NUMBER_CHANGED, "301 to cause 22"));
    }
    boolean notAcceptable =
        status.equals(SipStatus.NOT_ACCEPTABLE_HERE) || status.equals(NOT_ACCEPTABLE_ANYWHERE);
    return headers.items("Warning").stream()
        .map(warning -> warning.split(" ", 2)[0])
        .filter(code -> notAcceptable && BEARER_WARNINGS.contains(code))
        .findFirst()
        .map(code -> "RFC 3398: " + status + " with Warning " + code + " to cause 65")
        .map(rule -> new Mapped<>(CauseValue.BEARER_NOT_IMPLEMENTED, rule));
  }

  private static Mapped<Cause> withContact(
      Mapped<Cause> mapped, SipHeaders headers, SipTrunk trunk) {
    return headers.items("Contact").stream()
        .flatMap(contact -> trunk.numbers().of(SipUri.ofAddress(contact)).stream())
        .findFirst()
        .map(number -> new Mapped<>(NewNumber.add(mapped.value(), number), mapped.rule()))
        .orElse(mapped);
  }

  private static Mapped<Cause> at(Location location, Mapped<CauseValue> mapped) {
    return new Mapped<>(Cause.of(mapped.value(), location), mapped.rule());
  }

  private static <T> Optional<T> first(
      List<CauseTable> own, Function<CauseTable, Optional<T>> row) {
    return own.stream().flatMap(table -> row.apply(table).stream()).findFirst();
  }
}
