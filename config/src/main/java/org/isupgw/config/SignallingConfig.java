package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;

/**
 * One signalling link: an M3UA association or an M2PA link.
 *
 * @param networks those that it serves; if empty, all
 * @param destinations the exchanges reached over it; if empty, all, except that an M2PA link
 *     straight to an exchange reaches only that one
 * @param priority the links with the lowest number carry the traffic
 * @param heartbeat the time between BEAT messages or link tests; zero for none
 */
public record SignallingConfig(
    String name,
    Protocol protocol,
    Transport transport,
    Role role,
    List<NetworkConfig> networks,
    List<PointCode> destinations,
    int priority,
    Duration heartbeat) {
  public SignallingConfig {
    networks = List.copyOf(networks);
    destinations = List.copyOf(destinations);
  }

  SignallingConfig with(Protocol other) {
    return new SignallingConfig(
        name, other, transport, role, networks, destinations, priority, heartbeat);
  }

  /** The adaptation layer, with the settings that only it has. */
  public sealed interface Protocol {}

  /**
   * The identifiers are unsigned, of 32 bits.
   *
   * @param networkAppearance that of all its networks, if {@code networkAppearances} is empty
   */
  public record M3ua(
      List<RoutingContext> routingContexts,
      @Nullable Long networkAppearance,
      Map<NetworkConfig, Long> networkAppearances,
      @Nullable Long aspIdentifier,
      @Nullable TrafficMode trafficMode,
      int streams,
      boolean doubleExchange)
      implements Protocol {
    M3ua with(List<RoutingContext> contexts) {
      return new M3ua(
          contexts,
          networkAppearance,
          networkAppearances,
          aspIdentifier,
          trafficMode,
          streams,
          doubleExchange);
    }
  }

  /**
   * One application server. It has at least one of its two numbers.
   *
   * @param peer in a double exchange, the peer's own, which our DATA carries
   * @param networks if empty, all those of the link
   * @param destinations if empty, all those of the link
   */
  public record RoutingContext(
      @Nullable Long id,
      @Nullable Long peer,
      List<NetworkConfig> networks,
      List<PointCode> destinations) {
    boolean isInNetworkOf(NetworkConfig.Destination far) {
      return networks.isEmpty() || networks.contains(far.network());
    }

    boolean serves(NetworkConfig.Destination far) {
      return isInNetworkOf(far)
          && (destinations.isEmpty() || destinations.contains(far.pointCode()));
    }
  }

  /** Without {@code adjacent}, the link has one destination and that is its far end. */
  public record M2pa(@Nullable PointCode adjacent, int slc) implements Protocol {}

  /** Which end opens the connection. */
  public sealed interface Role {}

  /** The peer's addresses are tried in turn. With no source address, the system chooses. */
  public record Connect(List<InetSocketAddress> peer, List<InetSocketAddress> source)
      implements Role {}

  /** If {@code admit} is empty, anyone may connect. */
  public record Listen(List<InetSocketAddress> local, List<AddressRange> admit) implements Role {}

  /** What carries the link. */
  public enum Transport {
    SCTP,
    TCP
  }

  /** How the peer spreads its traffic over the associations of one application server. */
  public enum TrafficMode {
    OVERRIDE,
    LOADSHARE
  }
}
