package org.isupgw.sip.wire;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.NetworkChannel;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.PortSharing;
import org.isupgw.sip.wire.Flow.Transport;
import org.jspecify.annotations.Nullable;

/**
 * The listeners that are in service or drain, and their sockets. A socket can outlast its listener:
 * it may go from TCP to TLS. All but {@link #bind} belongs to the call loop.
 */
final class SipListeners {
  /** TCP and TLS have the same kind of socket. */
  private record Port(boolean stream, InetSocketAddress address) {
    static Port of(Listener listener) {
      return new Port(listener.transport().isReliable(), listener.address());
    }
  }

  private final EventLoop loop;
  private final Connections connections;
  private final BiConsumer<Flow, byte[]> datagrams;
  private final Map<Port, ListeningSocket> sockets = new ConcurrentHashMap<>();
  private final Set<Listener> open = new LinkedHashSet<>();
  private final Map<Listener, Drains.Drain> draining = new HashMap<>();

  /** While a reload is staged no socket is closed, since it may count on any of them. */
  private boolean staged;

  SipListeners(EventLoop loop, Connections connections, BiConsumer<Flow, byte[]> datagrams) {
    this.loop = loop;
    this.connections = connections;
    this.datagrams = datagrams;
  }

  /**
   * Binds the sockets that these lack; not to be called on the loop. Unless it throws, {@link
   * #serve} or {@link #closeSpareSockets} must follow.
   */
  void bind(List<Listener> wanted) throws IOException {
    loop.submit(() -> staged = true).syncUninterruptibly();
    for (Listener listener : wanted) {
      Port port = Port.of(listener);
      try {
        if (!sockets.containsKey(port)) {
          sockets.put(port, bind(port));
          // It now gets a share of what came to a wildcard listener.
          loop.execute(this::readOwned);
        }
      } catch (IOException e) {
        loop.submit(this::closeSpareSockets).syncUninterruptibly();
        throw new IOException(
            "SIP cannot listen on %s: %s; free that port or change sip.listen"
                .formatted(listener, e.getMessage()),
            e);
      }
    }
  }

  private ListeningSocket bind(Port port) throws IOException {
    InetSocketAddress address = port.address();
    List<NetworkChannel> ours =
        sockets.entrySet().stream()
            .filter(other -> other.getKey().stream() == port.stream())
            .map(other -> other.getValue().socket())
            .toList();
    if (port.stream()) {
      return ListeningSocket.tcp(
          loop,
          address,
          ours,
          channel -> connections.accept(channel, transport -> owner(transport, address)));
    }
    return ListeningSocket.udp(
        loop,
        address,
        ours,
        (sender, message) -> {
          Listener owner = owner(Transport.UDP, address);
          if (owner != null) {
            datagrams.accept(new Flow(Transport.UDP, owner.address(), sender), message);
          }
        });
  }

  /** Puts these in service, and takes back those of them that drain. */
  void serve(List<Listener> wanted) {
    open.addAll(wanted);
    for (Listener listener : List.copyOf(draining.keySet())) {
      if (listener.isCoveredBy(wanted)) {
        Objects.requireNonNull(draining.remove(listener)).takeBack();
        connections.share(listener);
      }
    }
    readOwned();
    closeSpareSockets();
  }

  /**
   * Has all others drain. One that a wanted wildcard covers stays as a part of that: its socket
   * still gets the packets for its address, and the peers expect ours to come from there.
   */
  void drainAllBut(List<Listener> wanted, Drains drains, FlowUsers users) {
    for (Listener listener : List.copyOf(open)) {
      if (!listener.isCoveredBy(wanted) && !draining.containsKey(listener)) {
        connections.reserve(listener, wanted);
        Drains.Drain drain =
            drains.add(
                "SIP listener",
                listener.toString(),
                () -> users.count(listener::carries),
                () -> close(listener));
        if (open.contains(listener)) {
          draining.put(listener, drain);
        }
      }
    }
  }

  void closeSpareSockets() {
    staged = false;
    for (Port port : List.copyOf(sockets.keySet())) {
      if (open.stream().map(Port::of).noneMatch(port::equals)) {
        Objects.requireNonNull(sockets.remove(port)).close();
      }
    }
  }

  /** Null if that listener has been closed. */
  @Nullable Channel udpSocket(InetSocketAddress address) {
    ListeningSocket socket = sockets.get(new Port(false, address));
    return socket == null ? null : socket.channel();
  }

  private void close(Listener listener) {
    open.remove(listener);
    draining.remove(listener);
    connections.closeThoseOf(listener);
    if (!staged) {
      closeSpareSockets();
    }
  }

  private void readOwned() {
    sockets.forEach(
        (port, socket) -> {
          if (open.stream()
              .map(Port::of)
              .anyMatch(
                  own ->
                      own.stream() == port.stream()
                          && PortSharing.covers(own.address(), port.address()))) {
            socket.read();
          }
        });
  }

  /** Whose is what comes by that transport to the socket at that address. */
  private @Nullable Listener owner(Transport transport, InetSocketAddress socket) {
    Listener exact = new Listener(transport, socket);
    return open.contains(exact)
        ? exact
        : open.stream().filter(other -> other.covers(exact)).findFirst().orElse(null);
  }
}
