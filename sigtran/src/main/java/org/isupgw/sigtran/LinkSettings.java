package org.isupgw.sigtran;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One signalling link. Make it with {@link #connect} or {@link #listen}. A value that cannot work
 * gives an IllegalArgumentException whose message is fit for an operator. The settings of the other
 * protocol are ignored.
 *
 * @param addresses the peer's, tried in turn, or those to listen on; listening on several is SCTP
 *     multi-homing
 * @param from the local addresses to connect from, several for SCTP multi-homing; if empty, the
 *     system chooses
 * @param admit who may connect to a listening link; if empty, anyone
 * @param streams how many SCTP streams M3UA asks for, stream 0 included
 * @param networks the signalling points that it serves; if empty, all
 * @param destinations the point codes reached over this link; if empty, all, except that an M2PA
 *     link straight to a destination reaches only that one
 * @param priority the links with the lowest number share the traffic by SLS; others stand by
 * @param heartbeat T(beat) of M3UA, or the time between link tests of M2PA; zero for none
 * @param networkAppearance that of each network which {@code networkAppearances} leaves out
 * @param doubleExchange whether both ends send ASPUP and ASPAC (RFC 4666 5.6.2)
 * @param auditOnActive whether a connecting link asks for its destinations by DAUD once active
 * @param adjacent M2PA: the point code at the other end; may be left out if the link has only one
 *     destination
 * @param slc M2PA: the signalling link code, the same at both ends
 * @param restartWait M2PA: how long traffic waits for the adjacent point's TRA
 */
public record LinkSettings(
    String name,
    Protocol protocol,
    Transport transport,
    Role role,
    List<InetSocketAddress> addresses,
    List<InetSocketAddress> from,
    List<Predicate<InetAddress>> admit,
    int streams,
    List<SignallingPoint> networks,
    Set<Spc> destinations,
    int priority,
    Duration heartbeat,
    List<RoutingContext> routingContexts,
    OptionalLong networkAppearance,
    Map<SignallingPoint, Long> networkAppearances,
    OptionalLong aspIdentifier,
    Optional<TrafficMode> trafficMode,
    boolean doubleExchange,
    boolean auditOnActive,
    Optional<Spc> adjacent,
    int slc,
    Duration restartWait) {

  /** The adaptation layer. */
  public enum Protocol {
    M3UA(3),
    M2PA(5);

    private final int payloadProtocolId;

    Protocol(int payloadProtocolId) {
      this.payloadProtocolId = payloadProtocolId;
    }

    /** What marks this protocol in an SCTP DATA chunk. */
    public int payloadProtocolId() {
      return payloadProtocolId;
    }
  }

  public enum Transport {
    SCTP,
    TCP
  }

  public enum Role {
    CONNECT,
    LISTEN
  }

  /** How the peer spreads its traffic over the ASPs of one AS (RFC 4666 3.7.1). */
  public enum TrafficMode {
    OVERRIDE(1),
    LOADSHARE(2);

    final int code;

    TrafficMode(int code) {
      this.code = code;
    }
  }

  public LinkSettings {
    addresses = List.copyOf(addresses);
    from = List.copyOf(from);
    admit = List.copyOf(admit);
    networks = List.copyOf(networks);
    destinations = Set.copyOf(destinations);
    routingContexts = List.copyOf(routingContexts);
    networkAppearances = Map.copyOf(networkAppearances);
    require(!addresses.isEmpty(), "a link needs an address");
    require(addresses.stream().noneMatch(InetSocketAddress::isUnresolved), "unknown host name");
    require(role == Role.CONNECT || from.isEmpty(), "only a connecting link has a source address");
    require(role == Role.LISTEN || admit.isEmpty(), "only a listening link admits peers");
    requireOneEndpoint(role == Role.LISTEN ? addresses : from, transport);
    require(streams >= 2 && streams <= 256, "streams must be 2-256");
    require(!heartbeat.isNegative(), "heartbeat must not be negative");
    require(slc >= 0 && slc <= 15, "the signalling link code must be 0-15");
    require(!restartWait.isNegative(), "the restart wait must not be negative");
    require(routingContexts.size() <= RoutingContext.MAX, "too many routing contexts");
    requireUnsigned32(networkAppearance, "network appearance");
    requireUnsigned32(aspIdentifier, "ASP identifier");
  }

  /** A link that connects to its peer: M3UA over SCTP unless the builder is told otherwise. */
  public static Builder connect(String name, InetSocketAddress... peer) {
    return new Builder(name, Role.CONNECT, List.of(peer));
  }

  /** A link that waits for its peer: M3UA over SCTP unless the builder is told otherwise. */
  public static Builder listen(String name, InetSocketAddress... local) {
    return new Builder(name, Role.LISTEN, List.of(local));
  }

  /** Whether this end sends ASPUP and ASPAC. */
  boolean initiates() {
    return role == Role.CONNECT || doubleExchange;
  }

  /** Never empty: a link that names no application server has one all the same. */
  List<RoutingContext> contexts() {
    return routingContexts.isEmpty() || protocol != Protocol.M3UA
        ? List.of(RoutingContext.UNNAMED)
        : routingContexts;
  }

  List<RoutingContext> contextsFor(Destination destination) {
    return contexts().stream().filter(context -> context.serves(destination)).toList();
  }

  OptionalLong appearanceOf(SignallingPoint network) {
    Long own = networkAppearances.get(network);
    return own == null ? networkAppearance : OptionalLong.of(own);
  }

  List<Long> appearances() {
    return Stream.concat(networkAppearance.stream().boxed(), networkAppearances.values().stream())
        .sorted()
        .toList();
  }

  boolean admits(InetAddress peer) {
    return admit.isEmpty() || admit.stream().anyMatch(range -> range.test(peer));
  }

  private static void requireOneEndpoint(List<InetSocketAddress> local, Transport transport) {
    require(local.stream().noneMatch(InetSocketAddress::isUnresolved), "unknown host name");
    require(local.size() < 2 || transport == Transport.SCTP, "several local addresses need SCTP");
    require(
        local.stream().map(InetSocketAddress::getPort).distinct().count() < 2,
        "the local addresses of a link must have the same port");
  }

  private static void requireUnsigned32(OptionalLong value, String what) {
    require(value.orElse(0) >>> Integer.SIZE == 0, what + " must be 0-4294967295");
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** Holds the defaults. */
  public static final class Builder {
    private final String name;
    private final Role role;
    private final List<InetSocketAddress> addresses;
    private Protocol protocol = Protocol.M3UA;
    private Transport transport = Transport.SCTP;
    private List<InetSocketAddress> from = List.of();
    private List<Predicate<InetAddress>> admit = List.of();
    private int streams = 17;
    private Set<Spc> destinations = Set.of();
    private int priority = 0;
    private Duration heartbeat = Duration.ofSeconds(30);
    private List<SignallingPoint> networks = List.of();
    private List<RoutingContext> routingContexts = List.of();
    private Map<SignallingPoint, Long> networkAppearances = Map.of();
    private OptionalLong networkAppearance = OptionalLong.empty();
    private OptionalLong aspIdentifier = OptionalLong.empty();
    private Optional<TrafficMode> trafficMode = Optional.empty();
    private boolean doubleExchange = false;
    private boolean auditOnActive = true;
    private Optional<Spc> adjacent = Optional.empty();
    private int slc = 0;

    /** Well beyond the 10 s that Yate takes to restart. */
    private Duration restartWait = Duration.ofSeconds(15);

    private Builder(String name, Role role, List<InetSocketAddress> addresses) {
      this.name = name;
      this.role = role;
      this.addresses = addresses;
    }

    public Builder protocol(Protocol value) {
      protocol = value;
      return this;
    }

    public Builder transport(Transport value) {
      transport = value;
      return this;
    }

    public Builder from(List<InetSocketAddress> value) {
      from = value;
      return this;
    }

    public Builder admit(List<? extends Predicate<InetAddress>> value) {
      admit = List.copyOf(value);
      return this;
    }

    public Builder streams(int value) {
      streams = value;
      return this;
    }

    public Builder destinations(Set<Spc> value) {
      destinations = value;
      return this;
    }

    public Builder priority(int value) {
      priority = value;
      return this;
    }

    public Builder heartbeat(Duration value) {
      heartbeat = value;
      return this;
    }

    public Builder routingContext(long value) {
      return routingContexts(List.of(RoutingContext.of(value)));
    }

    public Builder routingContexts(List<RoutingContext> value) {
      routingContexts = value;
      return this;
    }

    public Builder networks(List<SignallingPoint> value) {
      networks = value;
      return this;
    }

    public Builder networkAppearances(Map<SignallingPoint, Long> value) {
      networkAppearances = value;
      return this;
    }

    public Builder networkAppearance(long value) {
      networkAppearance = OptionalLong.of(value);
      return this;
    }

    public Builder aspIdentifier(long value) {
      aspIdentifier = OptionalLong.of(value);
      return this;
    }

    public Builder trafficMode(TrafficMode value) {
      trafficMode = Optional.of(value);
      return this;
    }

    public Builder doubleExchange(boolean value) {
      doubleExchange = value;
      return this;
    }

    public Builder auditOnActive(boolean value) {
      auditOnActive = value;
      return this;
    }

    public Builder adjacent(Spc value) {
      adjacent = Optional.of(value);
      return this;
    }

    public Builder slc(int value) {
      slc = value;
      return this;
    }

    public Builder restartWait(Duration value) {
      restartWait = value;
      return this;
    }

    public LinkSettings build() {
      return new LinkSettings(
          name,
          protocol,
          transport,
          role,
          addresses,
          from,
          admit,
          streams,
          networks,
          destinations,
          priority,
          heartbeat,
          routingContexts,
          networkAppearance,
          networkAppearances,
          aspIdentifier,
          trafficMode,
          doubleExchange,
          auditOnActive,
          adjacent,
          slc,
          restartWait);
    }
  }
}
