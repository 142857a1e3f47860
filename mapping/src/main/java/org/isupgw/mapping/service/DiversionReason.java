package org.isupgw.mapping.service;

import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.RedirectionReason;
import org.jspecify.annotations.Nullable;

/** Why a call was diverted, in ISUP, as a cause (RFC 4458 2.2) and for Diversion (RFC 7544 5). */
enum DiversionReason {
  UNKNOWN(RedirectionReason.UNKNOWN, "404", "unknown"),
  BUSY(RedirectionReason.USER_BUSY, "486", "user-busy"),
  NO_REPLY(RedirectionReason.NO_REPLY, "408", "no-answer"),
  UNCONDITIONAL(RedirectionReason.UNCONDITIONAL, "302", "unconditional"),
  DEFLECTED_AT_ONCE(RedirectionReason.DEFLECTION_IMMEDIATE, "480", "deflection"),
  DEFLECTED_RINGING(RedirectionReason.DEFLECTION_DURING_ALERTING, "487", "deflection"),
  NOT_REACHABLE(RedirectionReason.MOBILE_NOT_REACHABLE, "503", "unavailable"),
  /** No diversion: a service number was translated (RFC 8119). Diversion has no word for that. */
  TRANSLATED(RedirectionReason.UNKNOWN, "380", "unknown");

  private final int code;
  final String cause;
  final String token;

  DiversionReason(RedirectionReason isup, String cause, String token) {
    this.code = isup.value();
    this.cause = cause;
    this.token = token;
  }

  RedirectionReason isup() {
    return new RedirectionReason(code);
  }

  static DiversionReason of(RedirectionReason isup) {
    return Stream.of(values()).filter(row -> row.code == isup.value()).findFirst().orElse(UNKNOWN);
  }

  /** Empty for a cause that tells of no diversion, such as 380. */
  static Optional<DiversionReason> ofCause(@Nullable String cause) {
    return Stream.of(values())
        .filter(row -> row != TRANSLATED && row.cause.equals(cause))
        .findFirst();
  }

  /** For a call that went on to another user after this response. Empty for 380. */
  static Optional<DiversionReason> ofStatus(int status) {
    return switch (status) {
      case 300, 301 -> Optional.of(UNCONDITIONAL);
      case 380 -> Optional.empty();
      case 600 -> Optional.of(BUSY);
      default -> ofCause(Integer.toString(status)).or(() -> Optional.of(UNKNOWN));
    };
  }

  /** The same after a release with this Q.850 cause. */
  static DiversionReason ofRelease(int cause) {
    return switch (cause) {
      case 17 -> BUSY;
      case 18, 19 -> NO_REPLY;
      case 20 -> NOT_REACHABLE;
      default -> UNKNOWN;
    };
  }

  static DiversionReason ofToken(String token) {
    return Stream.of(values())
        .filter(row -> row.token.equalsIgnoreCase(token))
        .findFirst()
        .orElse(UNKNOWN);
  }
}
