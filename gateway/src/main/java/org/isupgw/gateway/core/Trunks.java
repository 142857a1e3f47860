package org.isupgw.gateway.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.gateway.call.isup.Checks;
import org.isupgw.gateway.call.isup.Trunk;
import org.isupgw.gateway.call.isup.Trunk.Termination;
import org.isupgw.gateway.trace.IsupIndex;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;

/**
 * The trunk groups as they stand, on their way to those that are configured. A circuit whose trunk
 * group or B-channel changes leaves when it is free, and then joins anew.
 */
final class Trunks {
  /** A call cannot change any of these, so a trunk group that does is another one. */
  private record Key(String name, PointCode far, Dialect dialect) {}

  private static final class Entry {
    final Relation relation;
    final Map<Cic, Termination> joined = new LinkedHashMap<>();
    Map<Cic, Termination> wanted = Map.of();
    Trunk trunk;

    Entry(Relation relation, TrunkGroup group, ServiceTrunk services) {
      this.relation = relation;
      trunk = new Trunk(group, joined, services);
    }
  }

  private final Map<String, MediaGateway> gateways;
  private final Function<PointCode, Relation> relations;
  private final Function<TrunkGroup, ServiceTrunk> services;
  private final IsupIndex traces;
  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final Map<TrunkGroup, Entry> byGroup = new HashMap<>();
  private final Set<String> gatewaysUp = new HashSet<>();
  private Function<PointCode, Set<Cic>> blocks = far -> Set.of();

  Trunks(
      Map<String, MediaGateway> gateways,
      Function<PointCode, Relation> relations,
      Function<TrunkGroup, ServiceTrunk> services,
      IsupIndex traces) {
    this.traces = traces;
    this.gateways = gateways;
    this.relations = relations;
    this.services = services;
  }

  /** Those that are configured, in their order, and then those that are draining. */
  Stream<Trunk> all() {
    return entries.values().stream().map(entry -> entry.trunk);
  }

  Trunk of(TrunkGroup group) {
    return Objects.requireNonNull(byGroup.get(group)).trunk;
  }

  void blockAsTheyJoin(Function<PointCode, Set<Cic>> stored) {
    blocks = stored;
  }

  /** Returns the trunk of each of these. */
  List<Trunk> configure(List<TrunkGroupConfig> configs, Function<Profile, Profile> atHome) {
    Map<Key, Entry> former = new LinkedHashMap<>(entries);
    former.values().forEach(entry -> entry.wanted = Map.of());
    entries.clear();
    for (TrunkGroupConfig config : configs) {
      Profile profile = atHome.apply(config.profile());
      Key key = new Key(config.name(), config.pointCode(), profile.dialect());
      Entry entry = Objects.requireNonNullElseGet(former.remove(key), () -> begin(config, profile));
      TrunkGroup group = entry.trunk.group();
      group.setProfile(profile);
      entry.trunk = new Trunk(group, entry.joined, services.apply(group));
      entry.wanted = terminations(config);
      entries.put(key, entry);
    }
    List<Trunk> configured = all().toList();
    entries.putAll(former);
    for (Entry entry : entries.values()) {
      entry.trunk.group().keepOnly(cic -> stays(entry, cic));
    }
    settle();
    return configured;
  }

  /** Forgets the circuits that have left, and lets in those that have waited for them. */
  void settle() {
    Set<List<Object>> taken = new HashSet<>();
    for (Entry entry : List.copyOf(entries.values())) {
      TrunkGroup group = entry.trunk.group();
      entry.joined.keySet().removeIf(cic -> !group.has(cic));
      entry.joined.values().forEach(end -> taken.add(channel(end)));
      if (entry.joined.isEmpty() && entry.wanted.isEmpty()) {
        entry.relation.removeTrunkGroup(group);
        entries.values().remove(entry);
        byGroup.remove(group);
      }
    }
    entries.forEach((key, entry) -> join(entry, blocks.apply(key.far()), taken));
    gateways.forEach((name, gateway) -> gateway.useChannels(channelsOn(name)));
  }

  void setGatewayUp(String name, boolean up) {
    if (up) {
      gatewaysUp.add(name);
    } else {
      gatewaysUp.remove(name);
    }
    setChannelsUp(name, channel -> true, up);
  }

  void setChannelsUp(String gateway, Predicate<BChannel> which, boolean up) {
    for (Trunk trunk : all().toList()) {
      List<Cic> cics =
          trunk.terminations().entrySet().stream()
              .filter(circuit -> circuit.getValue().gatewayName().equals(gateway))
              .filter(circuit -> which.test(circuit.getValue().channel()))
              .map(Map.Entry::getKey)
              .filter(trunk.group()::has)
              .toList();
      trunk.group().setBearerAvailable(cics, up);
    }
  }

  private Entry begin(TrunkGroupConfig config, Profile profile) {
    Relation relation = relations.apply(config.pointCode());
    Cic first =
        config.circuits().stream()
            .map(TrunkGroupConfig.Circuit::cic)
            .min(Cic::compareTo)
            .orElseThrow();
    TrunkGroup group = relation.addEmptyTrunkGroup(config.name(), profile, first);
    Entry entry = new Entry(relation, group, services.apply(group));
    group.equip(new Checks(entry.trunk, traces));
    byGroup.put(group, entry);
    return entry;
  }

  private void join(Entry entry, Set<Cic> blocked, Set<List<Object>> taken) {
    List<Cic> joining = new ArrayList<>();
    entry.wanted.forEach(
        (cic, end) -> {
          if (!entry.relation.has(cic) && taken.add(channel(end))) {
            entry.joined.put(cic, end);
            joining.add(cic);
          }
        });
    Predicate<Cic> hasBearer =
        cic -> gatewaysUp.contains(Objects.requireNonNull(entry.joined.get(cic)).gatewayName());
    entry.trunk.group().add(joining, hasBearer, blocked::contains);
  }

  private static boolean stays(Entry entry, Cic cic) {
    return Objects.equals(entry.wanted.get(cic), entry.joined.get(cic));
  }

  private List<BChannel> channelsOn(String gateway) {
    return all()
        .flatMap(trunk -> trunk.terminations().values().stream())
        .filter(end -> end.gatewayName().equals(gateway))
        .map(Termination::channel)
        .toList();
  }

  private static List<Object> channel(Termination end) {
    return List.of(end.gatewayName(), end.gateway().identify(end.channel()));
  }

  private Map<Cic, Termination> terminations(TrunkGroupConfig config) {
    Map<Cic, Termination> terminations = new LinkedHashMap<>();
    for (TrunkGroupConfig.Circuit circuit : config.circuits()) {
      terminations.put(
          circuit.cic(),
          new Termination(
              circuit.mediaGateway(),
              Objects.requireNonNull(gateways.get(circuit.mediaGateway())),
              new BChannel(circuit.endpoint(), circuit.span(), circuit.timeslot())));
    }
    return terminations;
  }
}
