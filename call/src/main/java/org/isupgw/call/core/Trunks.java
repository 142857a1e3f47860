package org.isupgw.call.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isupgw.call.isup.Checks;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.isup.Trunk.Termination;
import org.isupgw.call.trace.IsupIndex;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Drains;
import org.isupgw.sigtran.Destination;
import org.jspecify.annotations.Nullable;

/**
 * The trunk groups as they stand, on their way to those that are configured. A circuit whose trunk
 * group or B-channel changes leaves when it is free, and then joins anew.
 */
final class Trunks {
  /** A call cannot change any of these, so a trunk group that does is another one. */
  private record Key(String name, Destination far, Dialect dialect) {}

  /** A CIC toward one exchange, whichever trunk group it is in. */
  private record Label(Relation relation, Cic cic) {}

  private record Claim(Entry entry, Cic cic) {
    /** Whether its circuit is yet to join, on another media gateway than this one. */
    boolean movesFrom(MediaGateway gateway) {
      Termination end = Objects.requireNonNull(entry.wanted.get(cic));
      return !end.gateway().equals(gateway) && !stays(entry, cic);
    }
  }

  private static final class Entry {
    final Relation relation;
    final Map<Cic, Termination> joined = new LinkedHashMap<>();
    Map<Cic, Termination> wanted = Map.of();
    Trunk trunk;
    Drains.@Nullable Drain drain;

    Entry(TrunkGroup group, NetworkConfig network, ServiceTrunk services) {
      relation = group.relation();
      trunk = new Trunk(group, network, joined, services, List.of());
    }
  }

  private final MediaRoster gateways;
  private final Relations relations;
  private final Function<TrunkGroup, ServiceTrunk> services;
  private final IsupIndex traces;
  private final Drains drains;
  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final Map<TrunkGroup, Entry> byGroup = new HashMap<>();
  private final Set<Entry> draining = new HashSet<>();

  // Who is configured to have each B-channel and each CIC, and may be waiting for it.
  private final Map<Object, List<Claim>> channelClaims = new HashMap<>();
  private final Map<Label, Claim> cicClaims = new HashMap<>();

  private Function<NetworkConfig.Destination, Set<Cic>> blocks = far -> Set.of();

  Trunks(
      Map<String, MediaGateway> gateways,
      Relations relations,
      Function<TrunkGroup, ServiceTrunk> services,
      IsupIndex traces,
      Drains drains) {
    this.drains = drains;
    this.traces = traces;
    this.gateways = new MediaRoster(gateways);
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

  void blockAsTheyJoin(Function<NetworkConfig.Destination, Set<Cic>> stored) {
    blocks = stored;
  }

  /** Returns the trunk of each of these. */
  List<Trunk> configure(List<TrunkGroupConfig> configs, Function<Profile, Profile> atHome) {
    Map<Key, Entry> former = new LinkedHashMap<>(entries);
    former.values().forEach(entry -> entry.wanted = Map.of());
    entries.clear();
    channelClaims.clear();
    cicClaims.clear();
    draining.clear();
    gateways.follow();
    for (TrunkGroupConfig config : configs) {
      Profile profile = atHome.apply(config.profile());
      Key key = new Key(config.name(), Points.of(config.destination()), profile.dialect());
      Entry entry = Objects.requireNonNullElseGet(former.remove(key), () -> begin(config, profile));
      TrunkGroup group = entry.trunk.group();
      group.setProfile(profile);
      entry.wanted = terminations(config);
      List<MediaGateway> used =
          entry.wanted.values().stream().map(Termination::gateway).distinct().toList();
      entry.trunk = new Trunk(group, config.network(), entry.joined, services.apply(group), used);
      entry.wanted.forEach((cic, end) -> claim(new Claim(entry, cic), end));
      entries.put(key, entry);
    }
    List<Trunk> configured = all().toList();
    entries.putAll(former);
    for (Entry entry : entries.values()) {
      // Their gateway may have another name now.
      entry.joined.replaceAll(
          (cic, end) -> stays(entry, cic) ? entry.wanted.getOrDefault(cic, end) : end);
      entry.trunk.group().keepOnly(cic -> stays(entry, cic));
      forget(entry, List.copyOf(entry.joined.keySet()));
      if (entry.trunk.group().isDraining()) {
        draining.add(entry);
        entry.joined.keySet().stream()
            .filter(cic -> !stays(entry, cic))
            .map(entry.trunk::termination)
            .forEach(gateways::leaves);
      }
    }
    List.copyOf(entries.values()).forEach(this::retire);
    entries.values().forEach(entry -> join(entry, entry.wanted.keySet()));
    entries.values().forEach(this::showDrain);
    relations.prune();
    tellGateways();
    return configured;
  }

  /** Lets in the circuits that have waited for these. It comes with each call that drains. */
  void left(TrunkGroup group, List<Cic> cics) {
    Entry entry = byGroup.get(group);
    Map<Entry, List<Cic>> heirs = entry == null ? Map.of() : forget(entry, cics);
    if (entry == null || heirs.isEmpty()) {
      return;
    }
    retire(entry);
    heirs.forEach(
        (heir, its) ->
            join(heir, its).forEach(end -> gateways.on(end.gateway()).add(end.channel())));
    if (!group.isDraining()) {
      draining.remove(entry);
    }
    relations.prune();
    if (draining.isEmpty()) {
      tellGateways();
    }
  }

  /** The circuits on a media gateway that exists. */
  GatewayCircuits on(String gateway) {
    return gateways.on(gateways.named(gateway));
  }

  MediaRoster gateways() {
    return gateways;
  }

  private Entry begin(TrunkGroupConfig config, Profile profile) {
    Relation relation = relations.to(Points.of(config.destination()));
    Cic first =
        config.circuits().stream()
            .map(TrunkGroupConfig.Circuit::cic)
            .min(Cic::compareTo)
            .orElseThrow();
    TrunkGroup group = relation.addEmptyTrunkGroup(config.name(), profile, first);
    Entry entry = new Entry(group, config.network(), services.apply(group));
    group.huntAround(cic -> gateways.on(entry.trunk.termination(cic).gateway()));
    group.setSpans(
        cic ->
            Optional.ofNullable(entry.joined.get(cic))
                .map(end -> List.of(end.gatewayName(), end.channel().span())));
    group.equip(new Checks(entry.trunk, traces));
    byGroup.put(group, entry);
    return entry;
  }

  private void claim(Claim claim, Termination end) {
    channelClaims.computeIfAbsent(MediaRoster.identity(end), any -> new ArrayList<>(1)).add(claim);
    cicClaims.put(new Label(claim.entry().relation, claim.cic()), claim);
  }

  /**
   * Forgets those of these circuits that have left.
   *
   * @return the circuits that may have waited for them; empty only if none has left
   */
  private Map<Entry, List<Cic>> forget(Entry entry, List<Cic> cics) {
    TrunkGroup group = entry.trunk.group();
    Map<Entry, List<Cic>> heirs = new LinkedHashMap<>();
    for (Cic cic : cics) {
      Termination end = group.has(cic) ? null : entry.joined.remove(cic);
      if (end != null) {
        gateways.release(end);
        heirs.computeIfAbsent(entry, any -> new ArrayList<>());
        // A reload that took the removal back may have come too late, and made it its own heir.
        List<Claim> ofCic =
            Stream.ofNullable(cicClaims.get(new Label(entry.relation, cic))).toList();
        List<Claim> ofChannel = channelClaims.getOrDefault(MediaRoster.identity(end), List.of());
        // The successor of a removed gateway may be the same device, with other names.
        List<Claim> rivals = gateways.isConfigured(end.gateway()) ? List.of() : ofCic;
        if (Stream.concat(rivals.stream(), ofChannel.stream())
            .anyMatch(c -> c.movesFrom(end.gateway()))) {
          gateways.on(end.gateway()).cede(end.channel());
        }
        Stream.concat(ofCic.stream(), ofChannel.stream())
            .forEach(c -> heirs.computeIfAbsent(c.entry(), any -> new ArrayList<>()).add(c.cic()));
      }
    }
    return heirs;
  }

  /** The circuits leave by themselves, so there is nothing to close. */
  private void showDrain(Entry entry) {
    if (entry.drain != null) {
      entry.drain.takeBack();
    }
    TrunkGroup group = entry.trunk.group();
    String kind = entry.wanted.isEmpty() ? "trunk group" : "part of trunk group";
    entry.drain =
        group.isDraining() ? drains.add(kind, group.name(), group::leaving, () -> {}) : null;
  }

  private void retire(Entry entry) {
    if (entry.joined.isEmpty() && entry.wanted.isEmpty()) {
      entry.relation.removeTrunkGroup(entry.trunk.group());
      byGroup.remove(entry.trunk.group());
      entries.values().remove(entry);
    }
  }

  /**
   * Adds those of these wanted circuits whose CIC and B-channel are free, and returns their ends.
   */
  private List<Termination> join(Entry entry, Collection<Cic> cics) {
    TrunkGroup group = entry.trunk.group();
    List<Cic> joining = new ArrayList<>();
    List<Cic> inDoubt = new ArrayList<>();
    Set<Cic> working = new HashSet<>();
    for (Cic cic : cics) {
      Termination end = Objects.requireNonNull(entry.wanted.get(cic));
      GatewayCircuits gateway = gateways.on(end.gateway());
      if (!entry.relation.has(cic)
          && !entry.joined.containsKey(cic)
          && !gateways.isHeld(end)
          && gateway.take(end.channel(), group, cic)) {
        entry.joined.put(cic, end);
        joining.add(cic);
        if (gateway.works(end.channel())) {
          working.add(cic);
        } else if (gateway.isSilent()) {
          inDoubt.add(cic);
        }
      }
    }
    if (!joining.isEmpty()) {
      group.add(joining, working::contains, blocks.apply(entry.trunk.destination())::contains);
      group.setBearerInDoubt(inDoubt);
    }
    return joining.stream().map(entry.trunk::termination).toList();
  }

  private static boolean stays(Entry entry, Cic cic) {
    Termination wanted = entry.wanted.get(cic);
    return wanted != null && wanted.isAt(entry.joined.get(cic));
  }

  private void tellGateways() {
    gateways.tell(
        entries.values().stream().flatMap(entry -> entry.joined.values().stream()),
        entries.values().stream().flatMap(entry -> entry.wanted.values().stream()));
  }

  private Map<Cic, Termination> terminations(TrunkGroupConfig config) {
    Map<Cic, Termination> terminations = new LinkedHashMap<>();
    for (TrunkGroupConfig.Circuit circuit : config.circuits()) {
      terminations.put(
          circuit.cic(),
          new Termination(
              circuit.mediaGateway(),
              gateways.named(circuit.mediaGateway()),
              new BChannel(circuit.endpoint(), circuit.span(), circuit.timeslot())));
    }
    return terminations;
  }
}
