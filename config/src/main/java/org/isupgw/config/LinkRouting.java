package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.SignallingConfig.M2pa;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.SignallingConfig.RoutingContext;
import org.isupgw.isup.PointCode;

/** Checks which exchanges and SCPs each link reaches, by the rules that the links then follow. */
final class LinkRouting {
  private record LinkCode(Destination adjacent, int slc) {}

  private final List<NetworkConfig> networks;
  private final Map<Destination, Place> scps;
  private final Set<Destination> destinations = new LinkedHashSet<>();
  private final Set<Destination> unreached;
  private final Map<LinkCode, Place> codes = new HashMap<>();
  private final SharedLinks shared = new SharedLinks();

  /** Whether no link names a point code that does not exist, which may be the one that it lacks. */
  private boolean sound = true;

  LinkRouting(
      List<NetworkConfig> networks, List<TrunkGroupConfig> groups, Map<Destination, Place> scps) {
    this.networks = networks;
    this.scps = scps;
    groups.forEach(group -> destinations.add(group.destination()));
    destinations.addAll(scps.keySet());
    unreached = new LinkedHashSet<>(destinations);
  }

  /** Returns the link, with its routing contexts given to its networks if they are a plain list. */
  SignallingConfig check(SignallingConfig link, Section entry) {
    List<Destination> reached = reachedOver(link, entry);
    SignallingConfig checked = link;
    if (link.protocol() instanceof M2pa m2pa) {
      claimCode(link, m2pa, reached, entry);
    } else if (link.protocol() instanceof M3ua given) {
      Value key = entry.optional("routingContext");
      M3ua m3ua = given.with(byNetwork(link, given.routingContexts(), reached, key));
      for (RoutingContext context : m3ua.routingContexts()) {
        requireKnown(
            context.destinations(), reached.stream().filter(context::isInNetworkOf).toList(), key);
      }
      reached = reached.stream().filter(far -> isCarried(m3ua, far)).toList();
      warnOfDoubts(m3ua, reached, entry);
      checked = link.with(m3ua);
    }
    reached.forEach(unreached::remove);
    shared.add(checked, entry, reached);
    return checked;
  }

  void warnOfSharing() {
    shared.warn();
  }

  void reportUnreached(Place links) {
    for (Destination far : sound ? unreached : Set.<Destination>of()) {
      Place scp = scps.get(far);
      (scp == null ? links : scp)
          .error(
              "no link reaches the %s with point code %s"
                  .formatted(scp == null ? "exchange" : "SCP", far),
              "add a link to it, or add it to the destinations of one");
    }
  }

  private List<Destination> reachedOver(SignallingConfig link, Section entry) {
    List<Destination> all =
        destinations.stream().filter(far -> served(link).contains(far.network())).toList();
    List<PointCode> listed = link.destinations();
    requireKnown(listed, all, entry.optional("destinations"));
    if (!listed.isEmpty()) {
      return all.stream().filter(far -> listed.contains(far.pointCode())).toList();
    }
    PointCode adjacent = link.protocol() instanceof M2pa m2pa ? m2pa.adjacent() : null;
    List<Destination> direct =
        all.stream().filter(far -> far.pointCode().equals(adjacent)).toList();
    return direct.isEmpty() ? all : direct;
  }

  private void requireKnown(List<PointCode> listed, List<Destination> among, Value key) {
    for (PointCode pointCode : listed) {
      if (among.stream().noneMatch(far -> far.pointCode().equals(pointCode))) {
        sound = false;
        boolean elsewhere = destinations.stream().anyMatch(d -> d.pointCode().equals(pointCode));
        key.error(
            "no trunk group %s%shas point code %d"
                .formatted(
                    scps.isEmpty() ? "" : "or SCP ",
                    elsewhere ? "that this can serve " : "",
                    pointCode.value()),
            elsewhere
                ? "see that the network and the destinations of the link include it"
                : Spelling.oneOf(
                    among.stream().map(far -> "" + far.pointCode().value()).distinct().toList()));
      }
    }
  }

  /** As many plain routing contexts as networks go to them in order. */
  private List<RoutingContext> byNetwork(
      SignallingConfig link, List<RoutingContext> contexts, List<Destination> reached, Value key) {
    List<NetworkConfig> used =
        link.networks().isEmpty()
            ? networks.stream().filter(network -> isIn(network, reached)).toList()
            : link.networks();
    if (used.size() < 2
        || used.size() != contexts.size()
        || !contexts.stream().allMatch(c -> c.networks().isEmpty() && c.destinations().isEmpty())) {
      return contexts;
    }
    List<RoutingContext> paired = new ArrayList<>();
    List<String> reading = new ArrayList<>();
    for (int i = 0; i < used.size(); i++) {
      RoutingContext context = contexts.get(i);
      paired.add(new RoutingContext(context.id(), context.peer(), List.of(used.get(i)), List.of()));
      reading.add(used.get(i).name() + ": " + outgoing(context));
    }
    if (link.networks().isEmpty()) {
      key.place()
          .warn(
              "the link serves several networks, and its routing contexts are taken in their order, as {%s}"
                  .formatted(String.join(", ", reading)),
              "say which is for which, as in [{id: 1, network: %s}, ...]"
                  .formatted(used.get(0).name()));
    }
    return paired;
  }

  private static void warnOfDoubts(M3ua link, List<Destination> reached, Section entry) {
    reached.stream()
        .filter(far -> reached.size() > 1 && contextsFor(link, far).size() > 1)
        .findFirst()
        .ifPresent(
            far ->
                entry
                    .optional("routingContext")
                    .place()
                    .warn(
                        "several routing contexts serve point code %s, so DATA carries the first that is active until the peer has used another for it"
                            .formatted(far),
                        "say what each is for, as in {id: %d, destinations: %d}"
                            .formatted(contextsFor(link, far).get(0), far.pointCode().value())));
    Set<List<Object>> told = new HashSet<>();
    for (Destination far : reached) {
      long appearance = link.networkAppearances().getOrDefault(far.network(), -1L);
      boolean twin =
          reached.stream()
              .anyMatch(
                  other ->
                      other.pointCode().equals(far.pointCode())
                          && other.network().networkIndicator()
                              != far.network().networkIndicator());
      if (twin && !told.add(List.of(far.pointCode(), appearance, contextsFor(link, far)))) {
        entry
            .place()
            .warn(
                "point code %d is in two networks of this link, and a DUNA for either would pause both"
                    .formatted(far.pointCode().value()),
                "give each network a routingContext or a networkAppearance of its own");
        return;
      }
    }
  }

  /** The links between two points form a link set, within which the SLC tells them apart. */
  private void claimCode(
      SignallingConfig link, M2pa m2pa, List<Destination> reached, Section entry) {
    Set<PointCode> ends =
        reached.stream()
            .map(Destination::pointCode)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (m2pa.adjacent() == null && ends.size() != 1) {
      if (sound || !ends.isEmpty()) {
        int example = ends.stream().mapToInt(PointCode::value).findFirst().orElse(200);
        entry.required("adjacent", example + " (the point code at the link's far end)");
      }
      return;
    }
    PointCode far = Objects.requireNonNullElseGet(m2pa.adjacent(), () -> ends.iterator().next());
    Destination adjacent = home(link, far, reached).destination(far);
    if (adjacent.network().pointCode().equals(far)) {
      entry
          .optional("adjacent")
          .error(
              far.value() + " is this node's own point code" + adjacent.network().suffix(),
              "give that of the far end");
    }
    Place first = codes.putIfAbsent(new LinkCode(adjacent, m2pa.slc()), entry.place());
    if (first != null) {
      entry
          .optional("slc")
          .error(
              "link code %d to point code %s is also that of %s"
                  .formatted(m2pa.slc(), adjacent, first.describe()),
              "give each link its own slc, the same as at the far end");
    }
  }

  /** The network in which an M2PA link is tested. */
  private NetworkConfig home(SignallingConfig link, PointCode adjacent, List<Destination> reached) {
    List<NetworkConfig> served = served(link);
    return served.stream()
        .filter(network -> destinations.contains(network.destination(adjacent)))
        .findFirst()
        .or(
            () ->
                served.stream()
                    .filter(network -> !link.destinations().isEmpty() && isIn(network, reached))
                    .findFirst())
        .orElse(served.get(0));
  }

  private List<NetworkConfig> served(SignallingConfig link) {
    return link.networks().isEmpty() ? networks : link.networks();
  }

  private static boolean isIn(NetworkConfig network, List<Destination> destinations) {
    return destinations.stream().anyMatch(far -> far.network().equals(network));
  }

  private static boolean isCarried(M3ua link, Destination far) {
    return link.routingContexts().isEmpty() || !contextsFor(link, far).isEmpty();
  }

  private static List<Long> contextsFor(M3ua link, Destination far) {
    return link.routingContexts().stream()
        .filter(context -> context.serves(far))
        .map(LinkRouting::outgoing)
        .distinct()
        .toList();
  }

  private static long outgoing(RoutingContext context) {
    return Objects.requireNonNullElseGet(
        context.peer(), () -> Objects.requireNonNull(context.id()));
  }
}
