package org.isupgw.console.monitor;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.isupgw.call.core.Core;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.Trunk;
import org.isupgw.config.Config;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.SignallingConfig;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.console.monitor.Status.LinkView;
import org.isupgw.console.monitor.Status.MediaGatewayView;
import org.isupgw.console.monitor.Status.PeerView;
import org.isupgw.console.monitor.Status.TrunkGroupView;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.db.StoreStatus;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.LinkStatus;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.ssp.Ssp;
import org.isupgw.ssp.net.Scps;
import org.jspecify.annotations.Nullable;

/** Reads how the parts stand, on the call loop. It keeps nothing, as a reload may change any. */
record Survey(Core core, Ssp ssp, Sources sources) {
  static final String STOPPING = "the gateway is shutting down";

  Config config() {
    return core.calls().router().config();
  }

  /** Empty for a single gateway. For any thread. */
  Optional<PairStatus> pair() {
    return sources.pair().map(Pair::status);
  }

  /** The one problem of a standby, which has opened nothing else. For any thread. */
  Optional<String> standingBy() {
    return pair()
        .filter(PairStatus::standsBy)
        .map(p -> "member " + p.member() + " " + p.role().doing());
  }

  /** Why calls cannot be carried. Anyone may read this, without a login. */
  List<String> problems() {
    List<String> problems = new ArrayList<>();
    Optional<String> standingBy = standingBy();
    if (standingBy.isPresent()) {
      problems.add(standingBy.get());
    } else if (core.calls().isStopped()) {
      problems.add(STOPPING);
    } else if (sources.pair().filter(Pair::isSilenced).isPresent()) {
      problems.add("nothing confirms that this member is still the active one");
    } else if (!core.isup().hasCircuitInService()) {
      problems.add("no circuit is in service");
      links().stream()
          .filter(link -> !link.up())
          .forEach(
              link -> problems.add("link " + link.name() + " is not active: " + link.detail()));
      unreachable().stream()
          .map(core.isup().relations()::describe)
          .forEach(far -> problems.add("point code " + far + " is out of reach"));
      mediaGateways().stream()
          .filter(media -> !media.up())
          .forEach(
              m ->
                  problems.add(
                      "media gateway " + m.name() + " is " + m.state() + ": " + m.detail()));
    }
    StoreStatus store = sources.store().get();
    if (!store.accepting()) {
      problems.add("call records cannot be stored: " + store.problem());
    }
    return problems;
  }

  List<LinkView> links() {
    Map<String, String> notes = config().source().descriptions("signalling");
    return sources.links().get().stream().map(link -> link(link, notes.get(link.name()))).toList();
  }

  /** Empty while no link is up, as that says it all. */
  List<Destination> unreachable() {
    return sources.links().get().stream().anyMatch(Survey::isUp)
        ? sources.unreachable().get()
        : List.of();
  }

  /** Whether there is a route, for each configured exchange. */
  Map<NetworkConfig.Destination, Boolean> reachableExchanges() {
    List<Destination> lost = sources.unreachable().get();
    return config().trunkGroups().stream()
        .map(TrunkGroupConfig::destination)
        .distinct()
        .collect(Collectors.toMap(far -> far, far -> !lost.contains(Points.of(far))));
  }

  List<MediaGatewayView> mediaGateways() {
    Map<String, String> faults = sources.mediaFaults().get();
    Map<String, String> notes = config().source().descriptions("mediaGateways");
    List<MediaGatewayView> views = new ArrayList<>();
    for (MediaGatewayConfig media : config().mediaGateways()) {
      String fault = faults.get(media.name());
      String detail = fault != null ? fault : lostChannels(media.name());
      String notUp = core.isup().circuitsOn(media.name()).isSilent() ? "silent" : "down";
      String state = fault == null ? "up" : notUp;
      views.add(
          new MediaGatewayView(
              media.name(),
              protocol(media),
              state,
              fault == null,
              detail,
              notes.get(media.name())));
    }
    return views;
  }

  /** The peers, with as many calls as the map gives for their names. */
  List<PeerView> peers(Map<String, Integer> calls) {
    Map<String, String> notes = config().source().descriptions("sip", "peers");
    List<PeerView> views = new ArrayList<>();
    for (SipPeer peer : core.sip().peers().all()) {
      views.add(PeerViews.of(peer, calls.getOrDefault(peer.name(), 0), notes.get(peer.name())));
    }
    return views;
  }

  List<TrunkGroupView> trunkGroups() {
    Map<String, Map<CircuitState, Integer>> byName = new HashMap<>();
    // After a reload, a trunk group that is draining can have the name of its successor.
    for (Trunk trunk : core.isup().trunks()) {
      Map<CircuitState, Integer> sums =
          byName.computeIfAbsent(trunk.group().name(), name -> new EnumMap<>(CircuitState.class));
      trunk.group().census().forEach((state, count) -> sums.merge(state, count, Integer::sum));
    }
    Map<String, String> notes = config().source().descriptions("trunkGroups");
    return config().trunkGroups().stream()
        .map(
            group ->
                view(group, byName.getOrDefault(group.name(), Map.of()), notes.get(group.name())))
        .toList();
  }

  /** Every count since the start, by name. */
  Map<String, Long> counters(Map<String, Long> ofCore) {
    Map<String, Long> all = new TreeMap<>(ofCore);
    all.putAll(ss7Counters());
    for (LinkStatus link : sources.links().get()) {
      link.counters().forEach((c, n) -> all.put("link." + link.name() + "." + c.label(), n));
    }
    mediaCounters()
        .forEach((name, counts) -> counts.forEach((c, n) -> all.put("media." + name + "." + c, n)));
    return all;
  }

  /** The counts that ISUP, SCCP and TCAP keep themselves. */
  Map<String, Long> ss7Counters() {
    Map<String, Long> all = new HashMap<>(core.isup().counters());
    ssp.scps().ifPresent(scps -> all.putAll(scps.counters()));
    return all;
  }

  List<Scps.Status> scps() {
    return ssp.scps().map(Scps::statuses).orElse(List.of());
  }

  Map<String, Map<String, Long>> mediaCounters() {
    Map<String, Map<String, Long>> all = new TreeMap<>();
    sources.mediaGateways().get().forEach((name, media) -> all.put(name, media.counters()));
    return all;
  }

  private @Nullable String lostChannels(String mediaGateway) {
    SortedMap<Integer, Integer> spans = core.isup().circuitsOn(mediaGateway).downBySpan();
    int lost = spans.values().stream().mapToInt(Integer::intValue).sum();
    String names = spans.keySet().stream().map(String::valueOf).collect(Collectors.joining(", "));
    return lost == 0
        ? null
        : "%s down, on span %s"
            .formatted(lost == 1 ? "1 B-channel is" : lost + " B-channels are", names);
  }

  private LinkView link(LinkStatus link, @Nullable String description) {
    boolean m2pa =
        config().signalling().stream()
            .anyMatch(
                s -> s.name().equals(link.name()) && s.protocol() instanceof SignallingConfig.M2pa);
    String state = link.state().name().toLowerCase(Locale.ROOT);
    return new LinkView(
        link.name(), m2pa ? "m2pa" : "m3ua", state, isUp(link), link.detail(), description);
  }

  private static boolean isUp(LinkStatus link) {
    return link.state() == LinkStatus.State.ACTIVE;
  }

  private static String protocol(MediaGatewayConfig media) {
    if (media instanceof MediaGatewayConfig.Mgcp) {
      return "mgcp";
    }
    return media instanceof MediaGatewayConfig.H248 ? "h248" : "builtin";
  }

  private static TrunkGroupView view(
      TrunkGroupConfig group, Map<CircuitState, Integer> census, @Nullable String description) {
    return new TrunkGroupView(
        group.name(),
        group.network().name(),
        group.pointCode().value(),
        group.profile().name(),
        census.getOrDefault(CircuitState.IDLE, 0),
        census.getOrDefault(CircuitState.BUSY, 0),
        census.getOrDefault(CircuitState.BLOCKED, 0),
        census.getOrDefault(CircuitState.UNAVAILABLE, 0),
        description);
  }
}
