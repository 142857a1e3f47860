package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.SSP;

import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.German;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.GermanFf.NationalCategory;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RedirectionInformation;
import org.isupgw.isup.Treatment;

/** The ways in which an IAM forbids that its call is diverted. Clauses are of 163 TR 75.98. */
public final class DiversionBar {
  private static final Set<NationalCategory> ALWAYS_DELIVERED =
      Set.of(NationalCategory.ORDER_SERVICE, NationalCategory.MEASURING_SYSTEM);

  private DiversionBar() {}

  /** Why the call may not go to another callee; empty if it may. */
  public static Optional<String> of(IsupMessage iam) {
    if (isForbiddenByService(iam)) {
      return Optional.of("the IN service allows no diversion");
    } else if (iam.get(NATIONAL_CALL)
        .filter(bits -> ALWAYS_DELIVERED.contains(bits.get(GermanFf.Call.CATEGORY)))
        .isPresent()) {
      // 6.5, Annex E 12.
      return Optional.of("a call of the order service or of test equipment is not diverted");
    } else if (iam.has(SPV)) {
      // Annex D.
      return Optional.of("a semi-permanent connection is not diverted");
    } else if (iam.has(REMOTE_OPERATIONS)) {
      // 3.3.1, on §3.6.10.
      return Optional.of("a call with reverse charging is not diverted");
    }
    return iam.get(REDIRECTION_INFORMATION)
        .filter(bits -> bits.get(RedirectionInformation.COUNTER) >= DiversionHistory.MAX_DIVERSIONS)
        .map(bits -> "the call has been diverted too often");
  }

  /** ETR 164 11.1.2 and NP.SSP (3.112), over which the treatment indicator wins (Annex A, 68). */
  private static boolean isForbiddenByService(IsupMessage iam) {
    return switch (iam.get(DIVERSION_TREATMENT).orElse(Treatment.Diversion.NO_INDICATION)) {
      case ALLOWED -> false;
      case NOT_ALLOWED -> true;
      case NO_INDICATION, SPARE ->
          iam.get(SSP).filter(bits -> bits.get(German.Ssp.SUPPRESS_DIVERSION)).isPresent();
    };
  }
}
