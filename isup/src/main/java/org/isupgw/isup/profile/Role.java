package org.isupgw.isup.profile;

import java.util.List;
import java.util.Set;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;

/**
 * What kind of exchange we are in one call, as one of its circuits sees it. It follows the other
 * leg, so it is asked for anew each time.
 *
 * @param beyond the other leg, or else each target of the route; empty at an end exchange
 * @param hasServiceLogic whether it is an IN call (ETR 164)
 */
public record Role(Exchange exchange, List<Side> beyond, boolean hasServiceLogic) {
  public static final Role END = new Role(Exchange.END, List.of(), false);
  public static final Role UNDECIDED = new Role(Exchange.UNDECIDED, List.of(), false);

  /** Of several targets, the one whose kind comes last here counts. */
  public enum Exchange {
    /** Its route has targets of both kinds. Until one is tried, it counts as {@link #END}. */
    UNDECIDED,
    /** The origin or the destination: the other leg is plain SIP. */
    END,
    /** Within one national network. */
    NATIONAL_TRANSIT,
    /** Between two national networks, or two dialects. */
    NATIONAL_GATEWAY,
    /** The call leaves the country. */
    OUTGOING_INTERNATIONAL,
    /** The call comes from abroad, and stays in the country. */
    INCOMING_INTERNATIONAL,
    /** Both sides are international. */
    INTERNATIONAL_TRANSIT
  }

  /**
   * The role for a circuit on one side.
   *
   * @param incoming whether the call came in on that circuit
   */
  public static Role of(Side own, boolean incoming, List<Side> beyond, boolean hasServiceLogic) {
    Exchange exchange = Exchange.END;
    for (Side other : beyond) {
      Exchange kind = incoming ? between(own, other) : between(other, own);
      exchange = kind.compareTo(exchange) > 0 ? kind : exchange;
    }
    return new Role(exchange, beyond, hasServiceLogic);
  }

  private static Exchange between(Side from, Side to) {
    if (from.isInternational()) {
      return to.isInternational()
          ? Exchange.INTERNATIONAL_TRANSIT
          : Exchange.INCOMING_INTERNATIONAL;
    } else if (to.isInternational()) {
      return Exchange.OUTGOING_INTERNATIONAL;
    }
    return from instanceof Side.Circuits in
            && to instanceof Side.Circuits out
            && (!in.network().equals(out.network())
                || in.profile().dialect() != out.profile().dialect())
        ? Exchange.NATIONAL_GATEWAY
        : Exchange.NATIONAL_TRANSIT;
  }

  /** This role where the operator says that the two sides are of different networks. */
  public Role acrossNetworks() {
    return exchange == Exchange.NATIONAL_TRANSIT
        ? new Role(Exchange.NATIONAL_GATEWAY, beyond, hasServiceLogic)
        : this;
  }

  public boolean isEnd() {
    return exchange == Exchange.END || exchange == Exchange.UNDECIDED;
  }

  /** Whether ISUP goes on beyond us, so that a service may end further on. */
  public boolean isIntermediate() {
    return !isEnd();
  }

  /** Whether the other side is of another SS7 network, country or dialect. */
  public boolean isGateway() {
    return isIntermediate() && exchange != Exchange.NATIONAL_TRANSIT;
  }

  /** Whether we have that duty on a circuit of this profile. An SSP has all of an end exchange. */
  public boolean has(Duty duty, Profile profile) {
    return profile
        .get(Transit.DUTIES)
        .getOrDefault(duty, Set.of())
        .contains(hasServiceLogic || isEnd() ? Exchange.END : exchange);
  }

  public boolean facesSipI() {
    return !beyond.isEmpty() && beyond.stream().anyMatch(Side.Enclosed.class::isInstance);
  }

  /** Whether the other leg is a trunk group with the same profile. */
  public boolean staysIn(Profile profile) {
    return isIntermediate()
        && beyond.stream()
            .allMatch(
                side ->
                    side instanceof Side.Circuits other
                        && other.profile().name().equals(profile.name()));
  }

  /** Whether such a message gets to the other leg's far end. If not, its procedure ends here. */
  public boolean passes(MessageType type) {
    return isIntermediate() && beyond.stream().allMatch(side -> side.takes(type));
  }

  /** Whether the parameter gets there, in such a message. */
  public boolean passes(MessageType type, Parameter<?> parameter) {
    return isIntermediate() && beyond.stream().allMatch(side -> side.takes(type, parameter));
  }
}
