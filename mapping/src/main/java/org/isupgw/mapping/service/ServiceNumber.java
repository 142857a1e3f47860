package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;

import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * The number that was dialled before a service translated it: the called IN number (ETR 164 9.1.5),
 * which SIP has among the diversions (RFC 8119).
 */
public final class ServiceNumber implements Service {
  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    return HistoryInfo.serviceNumber(invite.content().headers(), trunk)
        .filter(any -> !iam.has(CALLED_IN_NUMBER))
        .map(dialled -> dialled.into(iam, CALLED_IN_NUMBER))
        .orElse(iam);
  }

  /** The diversions for an INVITE, with that number unless it is restricted or goes enclosed. */
  static DiversionHistory addedTo(DiversionHistory history, IsupMessage iam, SipTrunk trunk) {
    return iam.get(CALLED_IN_NUMBER)
        .or(() -> freephone(iam))
        .filter(number -> !trunk.carriesIsup() && Identities.isAvailable(number))
        .filter(number -> !Identities.isWithheld(number, iam, trunk))
        .map(number -> history.from(number, trunk))
        .orElse(history);
  }

  /** ETS 300 356-1 3.26. */
  private static Optional<PartyNumber> freephone(IsupMessage iam) {
    return iam.all(GENERIC_NUMBER).stream()
        .filter(number -> number.qualifier().equals(Qualifier.CALLED_FREEPHONE))
        .findFirst();
  }
}
