package org.isupgw.inap.ops;

import java.util.List;
import org.isupgw.isup.Category;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;
import org.jspecify.annotations.Nullable;

/**
 * Route the call (ETR 164 Table 5). Start from {@link #to}.
 *
 * @param destinations destinationRoutingAddress: the number, and up to two alternatives
 * @param correlationId coded as generic digits; see {@link GenericDigits}
 * @param cutAndPaste how many leading dialled digits the destination replaces
 */
public record Connect(
    List<PartyNumber> destinations,
    @Nullable Octets correlationId,
    @Nullable Integer cutAndPaste,
    @Nullable PartyNumber originalCalledNumber,
    @Nullable Octets scfId,
    @Nullable Octets serviceInteractions,
    @Nullable PartyNumber callingNumber,
    @Nullable Category category,
    @Nullable PartyNumber redirectingNumber,
    @Nullable Indicators<RedirectionInformation> redirection)
    implements Operation {

  public Connect {
    destinations = List.copyOf(destinations);
  }

  public static Connect to(PartyNumber destination) {
    return new Connect(List.of(destination), null, null, null, null, null, null, null, null, null);
  }

  /** The first choice. */
  public PartyNumber destination() {
    return destinations.get(0);
  }

  public Connect withDestinations(List<PartyNumber> destinations) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withCorrelationId(@Nullable Octets correlationId) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withCutAndPaste(@Nullable Integer cutAndPaste) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withOriginalCalledNumber(@Nullable PartyNumber originalCalledNumber) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withScfId(@Nullable Octets scfId) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withServiceInteractions(@Nullable Octets serviceInteractions) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withCallingNumber(@Nullable PartyNumber callingNumber) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withCategory(@Nullable Category category) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withRedirectingNumber(@Nullable PartyNumber redirectingNumber) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }

  public Connect withRedirection(@Nullable Indicators<RedirectionInformation> redirection) {
    return new Connect(
        destinations,
        correlationId,
        cutAndPaste,
        originalCalledNumber,
        scfId,
        serviceInteractions,
        callingNumber,
        category,
        redirectingNumber,
        redirection);
  }
}
