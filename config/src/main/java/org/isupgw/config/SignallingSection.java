package org.isupgw.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.SignallingConfig.Connect;
import org.isupgw.config.SignallingConfig.M2pa;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.SignallingConfig.Protocol;
import org.isupgw.config.SignallingConfig.Role;
import org.isupgw.config.SignallingConfig.TrafficMode;
import org.isupgw.config.SignallingConfig.Transport;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;

/** Reads {@code signalling}. */
final class SignallingSection {
  private static final Duration HEARTBEAT = Duration.ofSeconds(30);

  /** One for each SLS, and stream 0 for management. */
  private static final int STREAMS = 17;

  private static final List<String> M3UA_KEYS =
      List.of(
          "routingContext",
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

  private record LinkCode(PointCode adjacent, int slc) {}

  private final Value list;
  private final Optional<PointCode> ownPointCode;
  private final Listeners listeners;
  private final Names names = new Names("link");
  private final List<Link> links = new ArrayList<>();

  /** Whether all that routing depends on could be read, so that a check of it can be trusted. */
  private boolean sound = true;

  SignallingSection(Value list, NetworksSection networks, Listeners listeners) {
    this.list = list;
    this.ownPointCode = networks.all().stream().findFirst().map(NetworkConfig::pointCode);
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
  void checkRouting(
      List<TrunkGroupConfig> trunkGroups, Value given, Map<Destination, Place> scpsByNetwork) {
    Map<PointCode, Place> scps = new LinkedHashMap<>();
    scpsByNetwork.forEach((scp, place) -> scps.putIfAbsent(scp.pointCode(), place));
    if (!sound || links.isEmpty() || trunkGroups.size() < Math.max(1, given.items().size())) {
      return;
    }
    Set<PointCode> exchanges = new LinkedHashSet<>();
    trunkGroups.forEach(group -> exchanges.add(group.pointCode()));
    exchanges.addAll(scps.keySet());
    Set<PointCode> unreached = new LinkedHashSet<>(exchanges);
    Map<LinkCode, Place> codes = new HashMap<>();
    for (Link link : links) {
      List<PointCode> reached = reachedOver(link, exchanges, !scps.isEmpty());
      reached.forEach(unreached::remove);
      if (link.config().protocol() instanceof M2pa m2pa) {
        claimCode(link.entry(), m2pa, reached, codes);
      }
    }
    if (sound) {
      for (PointCode exchange : unreached) {
        Place scp = scps.get(exchange);
        (scp == null ? list.place() : scp)
            .error(
                "no link reaches the %s with point code %d"
                    .formatted(scp == null ? "exchange" : "SCP", exchange.value()),
                "add a link to it, or add it to the destinations of one");
      }
    }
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
    Value given = entry.optional("destinations");
    List<PointCode> destinations = given.list(this::farPointCode);
    int priority = entry.optional("priority").or(0, Parsers.integer(0, 255));
    Duration heartbeat = entry.optional("heartbeat").or(HEARTBEAT, SignallingSection::heartbeat);
    Optional<Protocol> protocol = protocol(entry, transport, role);
    if (name.isEmpty() || protocol.isEmpty() || destinations.size() < given.items().size()) {
      sound = false;
      return;
    }
    List<PointCode> distinct = destinations.stream().distinct().toList();
    links.add(
        new Link(
            new SignallingConfig(
                name.get(), protocol.get(), transport, role, distinct, priority, heartbeat),
            entry));
  }

  private Optional<Protocol> protocol(Section entry, Transport transport, Role role) {
    Value given = entry.optional("protocol");
    Optional<Layer> layer =
        given.isPresent() ? given.as(Parsers.choice(Layer.class)) : Optional.of(Layer.M3UA);
    if (layer.isEmpty()) {
      entry.ignoreRest();
      return Optional.empty();
    }
    boolean m3ua = layer.get() == Layer.M3UA;
    refuseKeysOf(m3ua ? Layer.M2PA : Layer.M3UA, entry);
    return Optional.of(m3ua ? m3ua(entry, transport, role) : m2pa(entry));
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

  private static M3ua m3ua(Section entry, Transport transport, Role role) {
    Value streams = entry.optional("streams");
    if (streams.isPresent() && transport == Transport.TCP) {
      streams.error("TCP has no streams", "remove this key, or use transport: sctp");
    }
    Value doubleExchange = entry.optional("doubleExchange");
    if (doubleExchange.isPresent() && role instanceof Connect) {
      doubleExchange.error("a connecting link always sends ASPUP and ASPAC", "remove this key");
    }
    return new M3ua(
        identifier(entry, "routingContext"),
        identifier(entry, "networkAppearance"),
        identifier(entry, "aspIdentifier"),
        entry.optional("trafficMode").as(Parsers.choice(TrafficMode.class)).orElse(null),
        streams.or(STREAMS, Parsers.integer(2, 256)),
        doubleExchange.or(false, Parsers::flag));
  }

  private M2pa m2pa(Section entry) {
    return new M2pa(
        forRouting(entry.optional("adjacent"), this::farPointCode).orElse(null),
        forRouting(entry.optional("slc"), Parsers.integer(0, 15)).orElse(0));
  }

  private <T> Optional<T> forRouting(Value given, Parser<T> parser) {
    Optional<T> value = given.as(parser);
    sound &= value.isPresent() || !given.isPresent();
    return value;
  }

  private List<PointCode> reachedOver(Link link, Set<PointCode> exchanges, boolean withScps) {
    List<PointCode> listed = link.config().destinations();
    for (PointCode destination : listed) {
      if (!exchanges.contains(destination)) {
        sound = false;
        link.entry()
            .optional("destinations")
            .error(
                "no trunk group %shas point code %d"
                    .formatted(withScps ? "or SCP " : "", destination.value()),
                Spelling.oneOf(exchanges.stream().map(pc -> "" + pc.value()).toList()));
      }
    }
    if (!listed.isEmpty()) {
      return listed;
    }
    PointCode adjacent = link.config().protocol() instanceof M2pa m2pa ? m2pa.adjacent() : null;
    return adjacent != null && exchanges.contains(adjacent)
        ? List.of(adjacent)
        : List.copyOf(exchanges);
  }

  /** The links to one adjacent point form a link set, within which the SLC tells them apart. */
  private static void claimCode(
      Section entry, M2pa link, List<PointCode> reached, Map<LinkCode, Place> codes) {
    if (link.adjacent() == null && reached.size() > 1) {
      entry.required(
          "adjacent", reached.get(0).value() + " (the point code at the link's far end)");
      return;
    }
    PointCode adjacent = link.adjacent() == null ? reached.get(0) : link.adjacent();
    Place first = codes.putIfAbsent(new LinkCode(adjacent, link.slc()), entry.place());
    if (first != null) {
      entry
          .optional("slc")
          .error(
              "link code %d to point code %d is also that of %s"
                  .formatted(link.slc(), adjacent.value(), first.describe()),
              "give each link its own slc, the same as at the far end");
    }
  }

  private PointCode farPointCode(String text) throws BadValue {
    PointCode pointCode = Parsers.pointCode(text);
    if (ownPointCode.equals(Optional.of(pointCode))) {
      throw new BadValue(text + " is this node's own point code", "give that of the far end");
    }
    return pointCode;
  }

  private static @Nullable Long identifier(Section entry, String key) {
    return entry.optional(key).as(Parsers.number(0, 0xFFFF_FFFFL)).orElse(null);
  }

  private static Duration heartbeat(String text) throws BadValue {
    boolean off = text.equalsIgnoreCase("off") || Parsers.duration(text).isZero();
    return off ? Duration.ZERO : Parsers.interval(text);
  }
}
