package org.isupgw.sip.wire;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Bounds the connections of one direction. At the bound the idlest gives way to a new one, since
 * connections that a peer has leaked or a firewall has cut would otherwise keep their places.
 */
final class ConnectionLimit {
  /** A flood of connections must not have all calls looked through for each. */
  private static final Duration FRESH = Duration.ofSeconds(1);

  private final int most;
  private final Supplier<Set<InetSocketAddress>> withCalls;

  /** The one that has been silent longest comes first. */
  private final Set<Place> places = new LinkedHashSet<>();

  private Set<InetSocketAddress> needed = Set.of();
  private long askAgain = System.nanoTime();

  /** {@code withCalls} gives the far ends that calls use. */
  ConnectionLimit(int most, Supplier<Set<InetSocketAddress>> withCalls) {
    this.most = most;
    this.withCalls = withCalls;
  }

  int size() {
    return places.size();
  }

  boolean isReached() {
    return places.size() >= most;
  }

  /** Counts a channel until it closes. */
  void add(Channel channel, Flow flow, boolean stranger) {
    Place place = new Place(channel, flow, stranger);
    places.add(place);
    channel.pipeline().addFirst(place);
    channel.closeFuture().addListener(closed -> places.remove(place));
  }

  /**
   * Closes a stranger's connection, or else one without a call if there is any. Of those, the host
   * with the most loses its idlest, so that one peer's leak costs the others nothing.
   *
   * @return the flow of the one that was closed
   */
  Flow closeIdlest() {
    if (System.nanoTime() - askAgain >= 0) {
      needed = withCalls.get();
      askAgain = System.nanoTime() + FRESH.toNanos();
    }
    Map<InetAddress, Integer> byHost = new HashMap<>();
    places.forEach(place -> byHost.merge(place.host(), 1, Integer::sum));
    Comparator<Place> worth =
        Comparator.comparing((Place place) -> !place.stranger)
            .thenComparing(place -> needed.contains(place.flow.remote()))
            .thenComparing(place -> -byHost.getOrDefault(place.host(), 0));
    Place idlest =
        places.stream()
            .reduce((one, next) -> worth.compare(next, one) < 0 ? next : one)
            .orElseThrow();
    places.remove(idlest);
    var unused = idlest.channel.close();
    return idlest.flow;
  }

  /** It sees the raw octets, so a keep-alive or a handshake counts as a sign of life. */
  private final class Place extends ChannelInboundHandlerAdapter {
    private final Channel channel;
    private final Flow flow;
    private final boolean stranger;

    Place(Channel channel, Flow flow, boolean stranger) {
      this.channel = channel;
      this.flow = flow;
      this.stranger = stranger;
    }

    InetAddress host() {
      return flow.remote().getAddress();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object octets) {
      if (places.remove(this)) {
        places.add(this);
      }
      context.fireChannelRead(octets);
    }
  }
}
