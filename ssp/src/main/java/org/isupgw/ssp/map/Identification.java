package org.isupgw.ssp.map;

import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;

import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/** Malicious call identification over the legs of one call (ETR 164, 9.4.3.2 and 11.7.1). */
public final class Identification {
  private static final int LONGEST_PARAMETER = 255;

  private final transient IsupMessage iam;
  @Saved private @Nullable Octets chargedParty;

  /** What the preceding exchange has answered. */
  private transient @Nullable IsupMessage known;

  private transient boolean askedByEarlierLeg;
  private transient boolean asked;
  private transient boolean numberRequested;

  /** The IAM is the one received. */
  public Identification(IsupMessage iam) {
    this.iam = iam;
  }

  /** Who pays, as FurnishChargingInformation has it. One that no parameter can hold is ignored. */
  public void chargedParty(Octets identification) {
    if (!identification.isEmpty() && identification.length() <= LONGEST_PARAMETER) {
      chargedParty = identification;
    }
  }

  public Optional<Octets> chargedParty() {
    return Optional.ofNullable(chargedParty);
  }

  /** An outgoing leg begins. The preceding exchange is asked for one leg only. */
  public void newLeg() {
    askedByEarlierLeg = asked;
  }

  /** The IRS that answers this IDR here; empty if the IDR is to go to the caller. */
  public Optional<IsupMessage> request(IsupMessage idr) {
    numberRequested = idr.get(MCID_REQUEST).orElse(McidRequest.EMPTY).get(McidRequest.REQUESTED);
    asked = true;
    return askedByEarlierLeg ? Optional.of(withChargedParty(ownAnswer())) : Optional.empty();
  }

  /** The caller's IRS, as it goes on. */
  public IsupMessage response(IsupMessage irs) {
    if (irs.has(CALLING_NUMBER)) {
      known = irs;
    }
    return withChargedParty(irs);
  }

  /** We cannot hold the circuits behind us, so holding is never provided. */
  private IsupMessage ownAnswer() {
    IsupMessage source = known != null ? known : iam;
    Optional<PartyNumber> calling =
        source.get(CALLING_NUMBER).filter(number -> numberRequested && !number.digits().isEmpty());
    IsupMessage irs =
        IsupMessage.of(IRS)
            .with(
                MCID_RESPONSE, McidResponse.EMPTY.with(McidResponse.INCLUDED, calling.isPresent()));
    if (calling.isEmpty()) {
      return irs;
    }
    IsupMessage named = irs.with(CALLING_NUMBER, calling.get());
    return GenericNumbers.first(source, Qualifier.ADDITIONAL_CALLING)
        .map(additional -> named.with(GENERIC_NUMBER, additional))
        .orElse(named);
  }

  private IsupMessage withChargedParty(IsupMessage irs) {
    return numberRequested && chargedParty != null
        ? InParameters.with(irs, CHARGED_PARTY, chargedParty)
        : irs;
  }
}
