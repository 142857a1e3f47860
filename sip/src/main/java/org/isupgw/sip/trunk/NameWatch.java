package org.isupgw.sip.trunk;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.isupgw.config.PeerLink.Destination;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the addresses of a peer that is known by name up to date. */
public final class NameWatch {
  private static final Logger LOG = LoggerFactory.getLogger(NameWatch.class);

  private static final long SOONEST_SECONDS = 5;
  private static final long LATEST_SECONDS = 3600;
  private static final int MAX_TARGETS = 32;

  private final SipPeer peer;
  private final Destination name;
  private final Locator locator;
  private final Timer next;
  private final Runnable changed;
  private boolean failing;
  private boolean stopped;

  public NameWatch(
      SipPeer peer, Destination name, Locator locator, Scheduler clock, Runnable changed) {
    this.peer = peer;
    this.name = name;
    this.locator = locator;
    next = new Timer(clock);
    this.changed = changed;
  }

  public void start() {
    // A reload may have removed the listener that reached them.
    if (!peer.targets().all().stream().allMatch(peer::canReach)) {
      use(peer.targets().all().stream().filter(peer::canReach).toList(), false);
    }
    locator.locate(name, this::answered);
  }

  public void stop() {
    stopped = true;
    next.stop();
  }

  private void answered(Locator.Answer answer) {
    if (stopped) {
      return;
    }
    List<Target> usable = new ArrayList<>(answer.targets());
    usable.removeIf(target -> !peer.canReach(target));
    boolean whole = answer.fault().isEmpty() && !usable.isEmpty();
    long ttl = Math.max(SOONEST_SECONDS, Math.min(answer.ttl().toSeconds(), LATEST_SECONDS));
    next.start(Duration.ofSeconds(whole ? ttl : SOONEST_SECONDS), this::start);
    if (!whole) {
      keepKnown(usable);
    }
    if (!whole && !failing) {
      LOG.warn(
          "SIP peer {}: the look-up of {} failed: {}; addresses in use: {}",
          peer.name(),
          name.host(),
          answer.fault().orElse("no address in sip.listen can reach its addresses"),
          usable.size());
    }
    use(usable.stream().limit(MAX_TARGETS).toList(), whole && failing);
    failing = !whole;
  }

  private void keepKnown(List<Target> found) {
    for (Target known : peer.targets().all()) {
      if (found.stream().noneMatch(target -> target.socket().equals(known.socket()))) {
        found.add(known);
      }
    }
  }

  private void use(List<Target> targets, boolean recovered) {
    Set<InetSocketAddress> before = peer.targets().sockets();
    peer.targets().replace(targets);
    if (recovered || !before.equals(peer.targets().sockets())) {
      List<String> sockets =
          targets.stream().map(target -> NetUtil.toSocketAddressString(target.socket())).toList();
      LOG.info("SIP peer {}: {} is at {}", peer.name(), name.host(), sockets);
      changed.run();
    }
  }
}
