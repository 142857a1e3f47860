package org.isupgw.inap.ops;

import java.util.List;
import java.util.function.Consumer;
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
    return edit(draft -> draft.destinations = destinations);
  }

  public Connect withCorrelationId(@Nullable Octets correlationId) {
    return edit(draft -> draft.correlationId = correlationId);
  }

  public Connect withCutAndPaste(@Nullable Integer cutAndPaste) {
    return edit(draft -> draft.cutAndPaste = cutAndPaste);
  }

  public Connect withOriginalCalledNumber(@Nullable PartyNumber originalCalledNumber) {
    return edit(draft -> draft.originalCalledNumber = originalCalledNumber);
  }

  public Connect withScfId(@Nullable Octets scfId) {
    return edit(draft -> draft.scfId = scfId);
  }

  public Connect withServiceInteractions(@Nullable Octets serviceInteractions) {
    return edit(draft -> draft.serviceInteractions = serviceInteractions);
  }

  public Connect withCallingNumber(@Nullable PartyNumber callingNumber) {
    return edit(draft -> draft.callingNumber = callingNumber);
  }

  public Connect withCategory(@Nullable Category category) {
    return edit(draft -> draft.category = category);
  }

  public Connect withRedirectingNumber(@Nullable PartyNumber redirectingNumber) {
    return edit(draft -> draft.redirectingNumber = redirectingNumber);
  }

  public Connect withRedirection(@Nullable Indicators<RedirectionInformation> redirection) {
    return edit(draft -> draft.redirection = redirection);
  }

  private Connect edit(Consumer<Draft> change) {
    Draft d = new Draft();
    change.accept(d);
    return new Connect(
        d.destinations,
        d.correlationId,
        d.cutAndPaste,
        d.originalCalledNumber,
        d.scfId,
        d.serviceInteractions,
        d.callingNumber,
        d.category,
        d.redirectingNumber,
        d.redirection);
  }

  /** A copy that can be changed. */
  private final class Draft {
    List<PartyNumber> destinations = destinations();
    @Nullable Octets correlationId = correlationId();
    @Nullable Integer cutAndPaste = cutAndPaste();
    @Nullable PartyNumber originalCalledNumber = originalCalledNumber();
    @Nullable Octets scfId = scfId();
    @Nullable Octets serviceInteractions = serviceInteractions();
    @Nullable PartyNumber callingNumber = callingNumber();
    @Nullable Category category = category();
    @Nullable PartyNumber redirectingNumber = redirectingNumber();
    @Nullable Indicators<RedirectionInformation> redirection = redirection();
  }
}
