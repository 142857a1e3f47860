package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;

/**
 * One way to carry a call on.
 *
 * @param target a trunk group or peer
 * @param weight as in the route
 * @param cost by the route, or by the target's price list
 * @param routed the IAM as the route leaves it, which a redirection starts from
 * @param iam as it goes to the target
 * @param rerouteOn says after which causes the next step is taken
 * @param parameters what follows the number in a Request-URI
 * @param contact the Request-URI, where a redirection gave one
 */
public record Step(
    String target,
    int weight,
    Optional<BigDecimal> cost,
    IsupMessage routed,
    IsupMessage iam,
    Predicate<CauseValue> rerouteOn,
    String parameters,
    Optional<String> contact) {
  /** The Request-URI toward a peer, given the one that the IAM alone would have. */
  public String requestUri(String usual) {
    return contact.orElseGet(() -> usual.replace("@", parameters + "@"));
  }

  /** This step for another IAM, of which routing changes nothing but the numbers. */
  Step carrying(IsupMessage other) {
    return new Step(
        target,
        weight,
        cost,
        renumbered(other, routed),
        renumbered(other, iam),
        rerouteOn,
        parameters,
        contact);
  }

  private static IsupMessage renumbered(IsupMessage iam, IsupMessage like) {
    PartyNumber own = iam.get(CALLED_NUMBER).orElseThrow();
    PartyNumber planned = like.get(CALLED_NUMBER).orElseThrow();
    PartyNumber open = planned.withSignals(planned.digits());
    PartyNumber called = own.endsWithSt() ? open.withSt() : open;
    // A number that stays as it is keeps its octets.
    IsupMessage next = called.equals(own) ? iam : iam.with(CALLED_NUMBER, called);
    Optional<PartyNumber> calling = like.get(CALLING_NUMBER);
    return calling.equals(iam.get(CALLING_NUMBER))
        ? next
        : calling
            .map(n -> next.with(CALLING_NUMBER, n))
            .orElseGet(() -> next.without(CALLING_NUMBER));
  }

  /** This step, in a place that no draw changes. */
  Step withoutLot() {
    return new Step(target, 0, cost, routed, iam, rerouteOn, parameters, contact);
  }

  /** This step, with the next one taken whatever goes wrong. */
  Step alwaysRerouted() {
    return new Step(target, weight, cost, routed, iam, cause -> true, parameters, contact);
  }
}
