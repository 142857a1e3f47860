package org.isupgw.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.SignallingConfig.Connect;
import org.isupgw.config.SignallingConfig.M2pa;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.SignallingConfig.Protocol;
import org.isupgw.config.SignallingConfig.Role;
import org.isupgw.config.SignallingConfig.RoutingContext;
import org.isupgw.config.SignallingConfig.TrafficMode;
import org.isupgw.config.SignallingConfig.Transport;
import org.isupgw.isup.PointCode;

/** Reads {@code signalling}. */
final class SignallingSection {
  private static final Duration HEARTBEAT = Duration.ofSeconds(30);

  /** One for each SLS, and stream 0 for management. */
  private static final int STREAMS = 17;

  private static final List<String> M3UA_KEYS =
      List.of(
          "routingContext",
          "peerRoutingContext",
          "networkAppearance",
          "aspIdentifier",
          "trafficMode",
          "streams",
          "doubleExchange");
  private static final List<String> M2PA_KEYS = List.of("adjacent", "slc");

  private enum Layer {
    M3UA,
    M2PA
  }

  private record Link(SignallingConfig config, Section entry) {}

  private final Value list;
  private final NetworksSection networks;
  private final Listeners listeners;
  private final Names names = new Names("link");
  private final List<Link> links = new ArrayList<>();

  /** Whether all that routing depends on could be read, so that a check of it can be trusted. */
  private boolean sound = true;

  SignallingSection(Value list, NetworksSection networks, Listeners listeners) {
    this.list = list;
    this.networks = networks;
    this.listeners = listeners;
    list.sections().forEach(this::read);
  }

  List<SignallingConfig> links() {
    return links.stream().map(Link::config).toList();
  }

  /**
   * Checks the links against the exchanges and the SCPs, if every entry of {@code given} could be
   * read.
   */
  void checkRouting(List<TrunkGroupConfig> trunkGroups, Value given, Map<Destination, Place> scps) {
    if (!sound || links.isEmpty() || trunkGroups.size() < Math.max(1, given.items().size())) {
      return;
    }
    LinkRouting routing = new LinkRouting(networks.all(), trunkGroups, scps);
    links.replaceAll(link -> new Link(routing.check(link.config(), link.entry()), link.entry()));
    routing.reportUnreached(list.place());
    routing.warnOfSharing();
  }

  /**
   * Only in override mode does one member's ASPAC displace the other (RFC 4666 4.3.4.3). A pair's
   * link that names no mode asks for that one.
   */
  void warnForPair() {
    for (Link link : links) {
      if (link.config().role() instanceof Connect
          && link.config().protocol() instanceof M3ua m3ua
          && m3ua.trafficMode() == TrafficMode.LOADSHARE) {
        link.entry()
            .optional("trafficMode")
            .place()
            .warn(
                "with loadshare the far end may go on sending to a member of the pair that hangs",
                "set trafficMode: override, here and at the far end");
      }
    }
  }

  private void read(Section entry) {
    Optional<String> name = names.define(entry, "sg1");
    Transport transport =
        entry.optional("transport").or(Transport.SCTP, Parsers.choice(Transport.class));
    Role role = new LinkRole(entry, transport, listeners).read();
    List<Value> named = entry.optional("network").items();
    List<NetworkConfig> own = named.stream().flatMap(it -> networks.named(it).stream()).toList();
    sound &= own.size() == named.size();
    List<NetworkConfig> served =
        named.isEmpty() || own.size() < named.size() ? networks.all() : own;
    Value given = entry.optional("destinations");
    List<PointCode> destinations = given.list(farPointCode(served));
    int priority = entry.optional("priority").or(0, Parsers.integer(0, 255));
    Duration heartbeat = entry.optional("heartbeat").or(HEARTBEAT, SignallingSection::heartbeat);
    Optional<Protocol> protocol = protocol(entry, transport, served);
    if (name.isEmpty() || protocol.isEmpty() || destinations.size() < given.items().size()) {
      sound = false;
      return;
    }
    List<PointCode> distinct = destinations.stream().distinct().toList();
    links.add(
        new Link(
            new SignallingConfig(
                name.get(),
                protocol.get(),
                transport,
                role,
                own.stream().distinct().toList(),
                distinct,
                priority,
                heartbeat),
            entry));
  }

  private Optional<Protocol> protocol(
      Section entry, Transport transport, List<NetworkConfig> served) {
    Value given = entry.optional("protocol");
    Optional<Layer> layer =
        given.isPresent() ? given.as(Parsers.choice(Layer.class)) : Optional.of(Layer.M3UA);
    if (layer.isEmpty()) {
      entry.ignoreRest();
      return Optional.empty();
    }
    boolean m3ua = layer.get() == Layer.M3UA;
    refuseKeysOf(m3ua ? Layer.M2PA : Layer.M3UA, entry);
    return Optional.of(m3ua ? m3ua(entry, transport, served) : m2pa(entry, served));
  }

  private static void refuseKeysOf(Layer other, Section entry) {
    for (String key : other == Layer.M3UA ? M3UA_KEYS : M2PA_KEYS) {
      Value value = entry.optional(key);
      if (value.isPresent()) {
        value.error(
            "only " + other + " has this key",
            "remove it, or set protocol: " + Parsers.spelling(other));
      }
    }
  }

  private M3ua m3ua(Section entry, Transport transport, List<NetworkConfig> served) {
    Value streams = entry.optional("streams");
    if (streams.isPresent() && transport == Transport.TCP) {
      streams.error("TCP has no streams", "remove this key, or use transport: sctp");
    }
    ContextKeys keys = new ContextKeys(entry, networks, served);
    Optional<List<RoutingContext>> contexts = keys.contexts();
    sound &= contexts.isPresent();
    boolean peerHasOwn = contexts.stream().flatMap(List::stream).anyMatch(c -> c.peer() != null);
    return new M3ua(
        contexts.orElse(List.of()),
        keys.appearance(),
        keys.appearancesByNetwork(),
        entry.optional("aspIdentifier").as(ContextKeys.IDENTIFIER).orElse(null),
        entry.optional("trafficMode").as(Parsers.choice(TrafficMode.class)).orElse(null),
        streams.or(STREAMS, Parsers.integer(2, 256)),
        entry.optional("doubleExchange").or(peerHasOwn, Parsers::flag));
  }

  private M2pa m2pa(Section entry, List<NetworkConfig> served) {
    return new M2pa(
        forRouting(entry.optional("adjacent"), farPointCode(served)).orElse(null),
        forRouting(entry.optional("slc"), Parsers.integer(0, 15)).orElse(0));
  }

  private <T> Optional<T> forRouting(Value given, Parser<T> parser) {
    Optional<T> value = given.as(parser);
    sound &= value.isPresent() || !given.isPresent();
    return value;
  }

  /** What is our point code in one network can be an exchange's in another. */
  private static Parser<PointCode> farPointCode(List<NetworkConfig> served) {
    boolean oneCode = served.stream().map(NetworkConfig::pointCode).distinct().count() == 1;
    return NetworksSection.farPointCode(
        served.stream().filter(any -> oneCode).findFirst(), "give that of the far end");
  }

  private static Duration heartbeat(String text) throws BadValue {
    boolean off = text.equalsIgnoreCase("off") || Parsers.duration(text).isZero();
    return off ? Duration.ZERO : Parsers.interval(text);
  }
}
