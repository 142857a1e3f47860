package org.isupgw.call;

import static org.isupgw.isup.Parameters.CAUSE;

import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Why a leg ends.
 *
 * @param rel what to tell the other leg
 * @param byFarEnd false if the gateway itself ended it
 * @param reason a plain sentence, for the call record
 * @param rule what mapped the cause from SIP; null if it did not come from there
 */
public record Ending(IsupMessage rel, boolean byFarEnd, String reason, @Nullable String rule) {
  /** Of a call that cannot go on in the next process. */
  public static final Ending RESTARTED =
      ours(CauseValue.TEMPORARY_FAILURE, "the gateway was restarted");

  public Ending(IsupMessage rel, boolean byFarEnd, String reason) {
    this(rel, byFarEnd, reason, null);
  }

  public static Ending of(Cause cause, boolean byFarEnd, String reason) {
    return new Ending(IsupMessage.of(MessageType.REL).with(CAUSE, cause), byFarEnd, reason);
  }

  /** The gateway's own decision. To the networks on both sides it is a transit node. */
  public static Ending ours(CauseValue value, String reason) {
    return of(Cause.of(value, Location.TRANSIT), false, reason);
  }

  /** This ending, with another message for the other leg. */
  public Ending with(IsupMessage otherRel) {
    return new Ending(otherRel, byFarEnd, reason, rule);
  }

  /** This ending, with more said about why. */
  public Ending because(String more) {
    return new Ending(rel, byFarEnd, reason + more, rule);
  }

  /**
   * As the other leg is to have it. Cause 44 speaks of one circuit (RFC 3398 7.2.4.1), and would
   * have the exchange before us try the same call on each of its own.
   */
  Ending beyondItsCircuit() {
    if (!cause().value().equals(CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE)) {
      return this;
    }
    Cause general = Cause.of(CauseValue.NO_CIRCUIT_AVAILABLE, cause().location());
    return new Ending(rel.with(CAUSE, general), byFarEnd, reason, "cause 44 is passed on as 34");
  }

  /** A routing loop behind a diversion is not the caller's (163 TR 75.98 6.10.1). */
  Ending beyondItsDiversion() {
    if (!cause().value().equals(CauseValue.EXCHANGE_ROUTING_ERROR)) {
      return this;
    }
    Cause general = Cause.of(CauseValue.NORMAL_UNSPECIFIED, cause().location());
    return new Ending(
        rel.with(CAUSE, general),
        byFarEnd,
        reason,
        "cause 25 of a diverted call is passed on as 31");
  }

  public Cause cause() {
    return rel.get(CAUSE)
        .orElseGet(() -> Cause.of(CauseValue.NORMAL_UNSPECIFIED, Location.TRANSIT));
  }
}
