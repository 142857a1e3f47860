package org.isupgw.sip.trunk;

import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.isupgw.runtime.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The addresses of one peer, how each has fared, and the choice among them for a new call. */
public final class Targets {
  private static final Logger LOG = LoggerFactory.getLogger(Targets.class);

  private final Scheduler clock;
  private final RandomGenerator random;
  private Map<InetSocketAddress, PeerAddress> addresses = Map.of();
  private String peer = "";
  private Consumer<PeerAddress> suspected = address -> {};
  private List<Target> all = List.of();
  private Set<InetSocketAddress> sockets = Set.of();

  public Targets(Scheduler clock, RandomGenerator random) {
    this.clock = clock;
    this.random = random;
  }

  public List<Target> all() {
    return all;
  }

  public Set<InetSocketAddress> sockets() {
    return sockets;
  }

  public Collection<PeerAddress> addresses() {
    return addresses.values();
  }

  /** What is noted of a socket that the peer does not have counts for nothing. */
  public PeerAddress at(InetSocketAddress socket) {
    PeerAddress known = addresses.get(socket);
    return known != null ? known : new PeerAddress(socket, clock, (address, former) -> {});
  }

  /** An address that stays keeps what is known of it. */
  public void replace(List<Target> targets) {
    all = List.copyOf(targets);
    sockets = Set.copyOf(all.stream().map(Target::socket).toList());
    Map<InetSocketAddress, PeerAddress> next = new LinkedHashMap<>();
    for (Target target : all) {
      PeerAddress known = addresses.get(target.socket());
      next.put(
          target.socket(),
          known != null ? known : new PeerAddress(target.socket(), clock, this::changed));
    }
    addresses = next;
  }

  /** Says whose they are from now on. Without a probe, nothing would end being down. */
  void belongTo(String name, boolean probed) {
    peer = name;
    if (!probed) {
      addresses().forEach(each -> each.take(Health.Event.PROBE_REMOVED, "it has no probe now"));
    }
  }

  /** Names who hears of each address that becomes suspect. */
  void onSuspect(Consumer<PeerAddress> listener) {
    suspected = listener;
  }

  /** Empty only if there are no addresses. */
  public Optional<InetSocketAddress> choose() {
    return best(any -> true).map(PeerAddress::socket);
  }

  /** A sound one of those that fit; or else the best hope, and of equals the longest failed. */
  public Optional<PeerAddress> best(Predicate<PeerAddress> fits) {
    if (addresses.size() == 1) {
      return Optional.of(at(all.get(0).socket())).filter(fits);
    }
    Predicate<PeerAddress> good = fits.and(PeerAddress::isSound);
    List<Target> sound = all.stream().filter(target -> good.test(at(target.socket()))).toList();
    if (!sound.isEmpty()) {
      return Optional.of(at(byWeight(bestServers(sound)).socket()));
    }
    return addresses().stream()
        .filter(fits)
        .min(
            Comparator.comparingInt(PeerAddress::rank)
                .thenComparingLong(address -> -address.nanosSinceFailure()));
  }

  public boolean areAllDown() {
    return addresses().stream().allMatch(address -> address.health().isDown());
  }

  private void changed(PeerAddress address, Health former) {
    Health now = address.health();
    if (now == Health.SUSPECT) {
      LOG.warn("SIP peer {} is suspect at {}: {}", peer, address, address.why());
      suspected.accept(address);
    } else if (former == Health.SUSPECT && !now.isDown()) {
      LOG.info("SIP peer {} is no longer suspect at {}: {}", peer, address, address.why());
    }
  }

  /** The first address of each server that has the lowest priority number. */
  private static List<Target> bestServers(List<Target> targets) {
    int best = targets.stream().mapToInt(Target::priority).min().orElseThrow();
    Set<String> seen = new HashSet<>();
    return targets.stream().filter(t -> t.priority() == best && seen.add(t.server())).toList();
  }

  private Target byWeight(List<Target> servers) {
    if (servers.size() == 1) {
      return servers.get(0);
    }
    int total = servers.stream().mapToInt(Target::weight).sum();
    if (total == 0) {
      return servers.get(random.nextInt(servers.size()));
    }
    int index = 0;
    for (int lot = random.nextInt(total); lot >= servers.get(index).weight(); index++) {
      lot -= servers.get(index).weight();
    }
    return servers.get(index);
  }
}
