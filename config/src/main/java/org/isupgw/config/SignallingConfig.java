package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;

/**
 * One signalling link: an M3UA association or an M2PA link.
 *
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
    List<PointCode> destinations,
    int priority,
    Duration heartbeat) {
  public SignallingConfig {
    destinations = List.copyOf(destinations);
  }

  /** The adaptation layer, with the settings that only it has. */
  public sealed interface Protocol {}

  /** The three identifiers are unsigned, of 32 bits. */
  public record M3ua(
      @Nullable Long routingContext,
      @Nullable Long networkAppearance,
      @Nullable Long aspIdentifier,
      @Nullable TrafficMode trafficMode,
      int streams,
      boolean doubleExchange)
      implements Protocol {}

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
