package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.TrunkGroupConfig.Circuit;
import org.isupgw.isup.Cic;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.isup.profile.Profile;

/** Reads {@code trunkGroups}. */
final class TrunkGroupsSection {
  /** A short file can name any number of circuits, and each takes memory. */
  private static final int MOST_CIRCUITS = 64 * (Cic.MAX + 1);

  private final NetworksSection networks;
  private final MediaGatewaysSection gateways;
  private final ProfilesSection profiles;
  private final Names names;
  private final Names peers;
  private final Map<Destination, Map<Integer, Place>> owners = new HashMap<>();
  private long circuitCount;

  TrunkGroupsSection(
      NetworksSection networks,
      MediaGatewaysSection gateways,
      ProfilesSection profiles,
      Names names,
      Names peers) {
    this.networks = networks;
    this.gateways = gateways;
    this.profiles = profiles;
    this.names = names;
    this.peers = peers;
  }

  List<TrunkGroupConfig> read(Value list) {
    return list.sections().stream().flatMap(entry -> trunkGroup(entry).stream()).toList();
  }

  private Optional<TrunkGroupConfig> trunkGroup(Section entry) {
    Optional<String> name = names.define(entry, "exchange", peers);
    Optional<NetworkConfig> network = networks.named(entry.optional("network"));
    Optional<Destination> pointCode =
        entry
            .required("pointCode", "200")
            .as(NetworksSection.farPointCode(network, "give that of the far exchange"))
            .flatMap(far -> network.map(it -> it.destination(far)));
    network.ifPresent(it -> NetworksSection.warnOfProfile(it, entry));
    Profile served = ServicesSection.apply(entry.optional("services"), profile(entry));
    Profile profile = CallKeys.apply(entry, served);
    List<Circuit> circuits = new ArrayList<>();
    for (Section range : entry.required("circuits", "[{cics: 1-31}]").sections()) {
      circuits.addAll(circuits(range, pointCode));
    }
    return name.flatMap(
        named ->
            pointCode.map(
                far ->
                    new TrunkGroupConfig(
                        named, far.network(), far.pointCode(), profile, circuits)));
  }

  private Profile profile(Section entry) {
    Profile named = profiles.named(entry.optional("profile"));
    boolean inParameters = entry.optional("inParameters").or(true, Parsers::flag);
    Profile base = inParameters ? named : InParameters.remove(named);
    Value timers = entry.optional("timers");
    Profile.Builder derived = base.derive(base.name());
    ProfilesSection.timers(timers.section(), derived);
    return timers.isPresent() ? derived.build() : base;
  }

  private List<Circuit> circuits(Section entry, Optional<Destination> pointCode) {
    Value given = entry.required("cics", "1-15,17-31");
    List<Integer> cics = withinLimit(Parsers.numbers(given, 0, Cic.MAX), given);
    boolean free = pointCode.map(far -> claim(far, cics, given.place())).orElse(true);
    List<Channels.Channel> channels = new Channels(entry).of(cics);
    Optional<String> gatewayName = gateways.nameFor(entry);
    Optional<GatewayEntry> gateway = gatewayName.flatMap(gateways::named);
    if (gateway.isEmpty()) {
      entry.optional("endpoint").as(Endpoints::any);
      return List.of();
    }
    Optional<Endpoints> endpoints = gateway.get().endpoints(entry);
    if (endpoints.isEmpty() || !free) {
      return List.of();
    }
    gateway.get().attach(channels, endpoints.get(), entry);
    return channels.stream()
        .map(at -> circuit(at, gatewayName.orElseThrow(), endpoints.get()))
        .toList();
  }

  private static Circuit circuit(Channels.Channel at, String gateway, Endpoints endpoints) {
    return new Circuit(new Cic(at.cic()), gateway, endpoints.of(at), at.span(), at.timeslot());
  }

  private List<Integer> withinLimit(List<Integer> cics, Value given) {
    circuitCount += cics.size();
    if (circuitCount <= MOST_CIRCUITS) {
      return cics;
    }
    given.error(
        "there are more than " + MOST_CIRCUITS + " circuits", "spread them over more nodes");
    return List.of();
  }

  /** A circuit is known by network, point code and CIC, whatever trunk group it is in. */
  private boolean claim(Destination pointCode, List<Integer> cics, Place place) {
    Map<Integer, Place> taken = owners.computeIfAbsent(pointCode, far -> new HashMap<>());
    boolean free = true;
    for (int cic : cics) {
      Place first = taken.putIfAbsent(cic, place);
      if (first != null && free) {
        place.error(
            "CIC %d to point code %s is also in %s".formatted(cic, pointCode, first.describe()),
            "let the ranges not overlap");
        free = false;
      }
    }
    return free;
  }
}
