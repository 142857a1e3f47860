package org.isupgw.sip.trunk;

import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.SipConfig.Address;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.Listener;

/** Tells which of our addresses faces a far one. */
public final class OwnAddresses {
  private static final int MAX_REMEMBERED = 4096;

  private List<Address> listeners;

  /** All that were configured before the last reload. Only an operator adds to them. */
  private final Set<Listener> known = new HashSet<>();

  private final Set<Listener> removed = new HashSet<>();

  private final Map<InetAddress, InetAddress> facing = new HashMap<>();

  public OwnAddresses(List<Address> listeners) {
    this.listeners = listeners;
  }

  /** These are the listeners from now on. */
  public void replace(List<Address> next) {
    List<Listener> wanted = Listener.all(next);
    // One that a wildcard had taken in is still open, and goes with that.
    known.addAll(Listener.all(listeners));
    removed.clear();
    known.stream().filter(former -> !former.isCoveredBy(wanted)).forEach(removed::add);
    listeners = next;
  }

  /** Whether a reload has removed the listener of that flow. */
  public boolean isRemoved(Flow flow) {
    return !removed.isEmpty() && removed.contains(Listener.of(flow));
  }

  /**
   * The first listener of that transport that can reach the host, by its IP version if possible.
   */
  public Optional<Address> listenerFor(Transport transport, InetAddress far) {
    return listeners.stream()
        .filter(own -> own.transport() == transport && own.reaches(far))
        .min(Comparator.comparing(own -> own.socket().getAddress().getClass() != far.getClass()));
  }

  /**
   * A flow of an earlier process, from one of the present listeners. Where none has its transport
   * any more, it takes another; but what went over TLS never goes in the clear.
   */
  public Flow onListener(Flow former) {
    Transport transport = Transport.valueOf(former.transport().name());
    InetAddress far = former.remote().getAddress();
    if (listeners.contains(new Address(transport, former.local()))) {
      return former;
    }
    return listenerFor(transport, far)
        .or(() -> listenerFor(Transport.UDP, far).filter(any -> !former.isSecure()))
        .or(() -> listenerFor(Transport.TCP, far).filter(any -> !former.isSecure()))
        .map(
            own ->
                new Flow(
                    Flow.Transport.of(own.transport()),
                    own.socket(),
                    former.remote(),
                    former.reconnectPort(),
                    former.names()))
        .orElse(former);
  }

  /** For a peer that has no address yet. */
  public Address anyListener(Transport preferred) {
    return listeners.stream()
        .min(Comparator.comparing(own -> own.transport() != preferred))
        .orElseThrow();
  }

  /** Our address on a flow. For a wildcard listener the routing table tells it. */
  public InetAddress on(Flow flow) {
    InetAddress bound = flow.local().getAddress();
    if (!bound.isAnyLocalAddress() || flow.remote().getAddress().isAnyLocalAddress()) {
      return bound;
    }
    if (facing.size() >= MAX_REMEMBERED) {
      facing.clear();
    }
    InetAddress own =
        facing.computeIfAbsent(
            flow.remote().getAddress(), far -> routed(flow.remote()).orElse(null));
    return own != null ? own : bound;
  }

  /** Connecting a UDP socket sends nothing. Without a route, the sending will say so. */
  private static Optional<InetAddress> routed(InetSocketAddress far) {
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(far);
      return Optional.of(probe.getLocalAddress());
    } catch (SocketException | UncheckedIOException e) {
      return Optional.empty();
    }
  }
}
