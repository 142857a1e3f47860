package org.isupgw.isup.service;

import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.NATIONAL_CCNR_POSSIBLE;

import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;

/** Takes back a called exchange's offer to complete a call later. */
public final class Ccbs {
  /** The CCBS indicator is a whole octet, with no extension bit (ETS 300 356-1 Annex ZB). */
  private static final int POSSIBLE = 0x01;

  private static final Octets NOT_POSSIBLE = Octets.of(0x02);
  private static final Set<CauseValue> BUSY =
      Set.of(CauseValue.USER_BUSY, CauseValue.NO_CIRCUIT_AVAILABLE);

  private Ccbs() {}

  /** The REL, with "CCBS not possible" if its diagnostics say "possible". */
  public static IsupMessage notPossible(IsupMessage rel) {
    return rel.get(CAUSE)
        .filter(cause -> BUSY.contains(cause.value()) && saysPossible(cause.diagnostics()))
        .map(cause -> rel.with(CAUSE, cause.withDiagnostics(NOT_POSSIBLE)))
        .orElse(rel);
  }

  /** Some exchanges set the top bit as if it were an extension bit. They mean the same. */
  private static boolean saysPossible(Octets diagnostics) {
    return !diagnostics.isEmpty() && (diagnostics.get(0) & 0x7F) == POSSIBLE;
  }

  /** The ACM or CPG, with no word of completion on no reply. */
  public static IsupMessage withoutCcnr(IsupMessage message) {
    return message.without(CCNR_POSSIBLE).without(NATIONAL_CCNR_POSSIBLE);
  }
}
