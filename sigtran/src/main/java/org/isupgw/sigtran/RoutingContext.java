package org.isupgw.sigtran;

import java.util.OptionalLong;
import java.util.Set;

/**
 * One application server on an M3UA link, and the traffic that is sent under it.
 *
 * @param own what our ASP Active names, and the peer's DATA carries; or {@link #NONE}
 * @param peer in a double exchange, what the peer's ASP Active names and our DATA carries (RFC 4666
 *     5.6.2)
 * @param networks if empty, all those of the link
 * @param destinations if empty, all those of the link
 */
public record RoutingContext(
    long own, OptionalLong peer, Set<SignallingPoint> networks, Set<Spc> destinations) {
  /** Stands for an application server that messages do not name. */
  public static final long NONE = -1;

  /** The most that one association has in each direction. */
  public static final int MAX = 64;

  static final RoutingContext UNNAMED = of(NONE);

  public RoutingContext {
    networks = Set.copyOf(networks);
    destinations = Set.copyOf(destinations);
    if ((own != NONE && own >>> Integer.SIZE != 0) || peer.orElse(0) >>> Integer.SIZE != 0) {
      throw new IllegalArgumentException("routing context must be 0-4294967295");
    }
  }

  /** The same in both directions, and for all traffic. */
  public static RoutingContext of(long value) {
    return new RoutingContext(value, OptionalLong.empty(), Set.of(), Set.of());
  }

  /** What our DATA carries. */
  long outgoing() {
    return peer.orElse(own);
  }

  boolean serves(Destination destination) {
    return (networks.isEmpty() || networks.contains(destination.own()))
        && (destinations.isEmpty() || destinations.contains(destination.pointCode()));
  }

  boolean hasNumbersOf(RoutingContext other) {
    return own == other.own && peer.equals(other.peer);
  }
}
