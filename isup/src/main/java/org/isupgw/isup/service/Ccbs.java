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
  private static final Octets POSSIBLE = Octets.of(0x81);
  private static final Octets NOT_POSSIBLE = Octets.of(0x82);
  private static final Set<CauseValue> BUSY =
      Set.of(CauseValue.USER_BUSY, CauseValue.NO_CIRCUIT_AVAILABLE);

  private Ccbs() {}

  /** The REL, with "CCBS not possible" if its diagnostics say "possible". */
  public static IsupMessage notPossible(IsupMessage rel) {
    return rel.get(CAUSE)
        .filter(cause -> BUSY.contains(cause.value()) && cause.diagnostics().equals(POSSIBLE))
        .map(cause -> rel.with(CAUSE, cause.withDiagnostics(NOT_POSSIBLE)))
        .orElse(rel);
  }

  /** The ACM or CPG, with no word of completion on no reply. */
  public static IsupMessage withoutCcnr(IsupMessage message) {
    return message.without(CCNR_POSSIBLE).without(NATIONAL_CCNR_POSSIBLE);
  }
}
