package org.isupgw.db;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one place that knows which fields of a record can hold a withheld number.
 *
 * <ul>
 *   <li>With {@code callingRestricted}: {@code calling}, {@code callingReceived}, {@code
 *       callingSent} and the detail {@code callingOut}.
 *   <li>With {@code diversionRestricted}: {@code redirecting} and {@code originalCalled}.
 *   <li>With either, free text that may quote them: {@code reason}, {@code callId} and {@code
 *       details}.
 *   <li>With {@code callingRestricted} or the detail {@code locationRestricted}: the detail {@code
 *       locationNumber}, and a recorded P-Access-Network-Info.
 *   <li>Always the detail {@code identification}, which has the numbers that a call trace found.
 * </ul>
 */
public final class Withheld {
  /** What stands in place of such a number. */
  public static final String MASK = "withheld";

  private static final String IDENTIFICATION = "identification";
  private static final String ACCESS_NETWORK = PeerDetails.HEADER + "P-Access-Network-Info";

  /** The national and the international form of a number share at least their last digits. */
  private static final int TAIL = 6;

  /** Anything shorter would match cause values and counts. */
  private static final int SHORTEST = 4;

  private static final Pattern NUMBER = Pattern.compile("\\+?[0-9]+");

  private static final Pattern IDENTITY = Pattern.compile("(?i)(sips?|tel):");

  private final List<String> secrets = new ArrayList<>();

  private Withheld() {}

  /** The record as someone may see it who must not learn withheld numbers. */
  public static StoredRecord mask(StoredRecord record) {
    return new StoredRecord(record.node(), record.sequence(), mask(record.call()));
  }

  /** The same for a record that is not stored yet. */
  public static CallRecord mask(CallRecord call) {
    CallRecord shown =
        call.details().containsKey(IDENTIFICATION)
            ? call.toBuilder().detail(IDENTIFICATION, MASK).build()
            : call;
    if (call.callingRestricted() || call.details().containsKey(ImsDetails.LOCATION_RESTRICTED)) {
      for (String key : call.details().keySet()) {
        if (key.equals(ImsDetails.LOCATION_NUMBER) || key.equalsIgnoreCase(ACCESS_NETWORK)) {
          shown = shown.toBuilder().detail(key, MASK).build();
        }
      }
    }
    return call.callingRestricted() || call.diversion().restricted()
        ? new Withheld().hideIn(shown)
        : shown;
  }

  private CallRecord hideIn(CallRecord call) {
    CallRecord.Builder masked = call.toBuilder();
    String callingOut = call.callingRestricted() ? hide(call.details().get("callingOut")) : null;
    if (call.callingRestricted()) {
      masked
          .calling(hide(call.calling()))
          .received(call.received().withCalling(hide(call.received().calling())))
          .sent(call.sent().withCalling(hide(call.sent().calling())));
    }
    Diversion diversion = call.diversion();
    masked.diversion(
        new Diversion(
            diverting(diversion.redirecting(), diversion),
            diverting(diversion.originalCalled(), diversion),
            diversion.reason(),
            diversion.restricted()));
    // An SCP's charging information may hold a number in any coding.
    call.details()
        .forEach(
            (key, value) -> {
              if (!ChargeDetails.ALL.contains(key)) {
                masked.detail(
                    key,
                    key.startsWith("chargingInformation") || mayIdentify(key, value)
                        ? MASK
                        : scrub(value));
              }
            });
    if (callingOut != null) {
      masked.detail("callingOut", callingOut);
    }
    return masked
        .reason(call.reason() == null ? null : scrub(call.reason()))
        .callId(call.callId() == null ? null : scrub(call.callId()))
        .build();
  }

  /** One that may be shown can still be the withheld caller's own. */
  private @Nullable String diverting(@Nullable String number, Diversion diversion) {
    return number == null || diversion.restricted() ? hide(number) : scrub(number);
  }

  private @Nullable String hide(@Nullable String number) {
    if (number == null) {
      return null;
    }
    String digits = number.replaceAll("[^0-9]", "");
    if (digits.length() >= SHORTEST) {
      secrets.add(digits.substring(Math.max(0, digits.length() - TAIL)));
    }
    return MASK;
  }

  /** A header may name the party in any way, and write a number with marks between its digits. */
  private boolean mayIdentify(String key, String value) {
    String digits = value.replaceAll("[^0-9]", "");
    return key.startsWith(PeerDetails.HEADER)
        && (IDENTITY.matcher(value).find() || secrets.stream().anyMatch(digits::contains));
  }

  private String scrub(String text) {
    return NUMBER
        .matcher(text)
        .replaceAll(
            found -> secrets.stream().anyMatch(found.group()::contains) ? MASK : found.group());
  }
}
