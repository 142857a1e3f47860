package org.isupgw.gateway.pair;

import com.sun.nio.sctp.SctpChannel;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.config.SignallingConfig;
import org.isupgw.config.SipConfig;

/** The sockets that the active member binds, and trials of whether it could. */
final class ServiceSockets {
  private enum Protocol {
    UDP,
    TCP,
    SCTP
  }

  private record Socket(Protocol protocol, InetSocketAddress address) {
    @Override
    public String toString() {
      return protocol + " port " + address.getPort() + " of " + name(address.getAddress());
    }
  }

  private final List<Socket> sockets = new ArrayList<>();
  private final List<InetAddress> hosts;

  ServiceSockets(Config config) {
    for (SipConfig.Address listener : config.sip().listen()) {
      boolean udp = listener.transport() == SipConfig.Transport.UDP;
      add(udp ? Protocol.UDP : Protocol.TCP, listener.socket());
    }
    for (SignallingConfig link : config.signalling()) {
      List<InetSocketAddress> own =
          link.role() instanceof SignallingConfig.Connect connect
              ? connect.source()
              : ((SignallingConfig.Listen) link.role()).local();
      own.forEach(address -> add(Protocol.valueOf(link.transport().name()), address));
    }
    config.mediaGateways().forEach(this::add);
    hosts =
        sockets.stream()
            .map(socket -> socket.address().getAddress())
            .filter(host -> !host.isAnyLocalAddress())
            .distinct()
            .toList();
  }

  private void add(MediaGatewayConfig gateway) {
    if (gateway instanceof MediaGatewayConfig.Mgcp mgcp) {
      add(Protocol.UDP, mgcp.listen());
    } else if (gateway instanceof MediaGatewayConfig.H248 h248) {
      add(Protocol.valueOf(h248.transport().toUpperCase(Locale.ROOT)), h248.common().listen());
    } else if (gateway instanceof MediaGatewayConfig.Builtin builtin) {
      add(Protocol.UDP, new InetSocketAddress(builtin.rtp().address(), 0));
      builtin.spans().forEach(span -> add(Protocol.UDP, span.listen()));
    }
  }

  private void add(Protocol protocol, InetSocketAddress address) {
    sockets.add(new Socket(protocol, address));
  }

  boolean isAnyAbsent() {
    return absent().isPresent();
  }

  Optional<String> obstacle() {
    return absent().map(host -> name(host) + " is not an address of this host").or(this::taken);
  }

  private Optional<InetAddress> absent() {
    return hosts.stream()
        .filter(host -> refusal(Protocol.UDP, new InetSocketAddress(host, 0)).isPresent())
        .findFirst();
  }

  private Optional<String> taken() {
    return sockets.stream()
        .filter(socket -> socket.address().getPort() != 0)
        .flatMap(
            socket ->
                refusal(socket.protocol(), socket.address())
                    .map(why -> socket + " cannot be bound: " + why)
                    .stream())
        .findFirst();
  }

  /** Binds without listening, so that no neighbour can connect to the trial. */
  private static Optional<String> refusal(Protocol protocol, InetSocketAddress address) {
    try {
      switch (protocol) {
        case UDP -> {
          try (DatagramChannel trial = DatagramChannel.open()) {
            trial.bind(address);
          }
        }
        case TCP -> {
          try (SocketChannel trial = SocketChannel.open()) {
            trial.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address);
          }
        }
        case SCTP -> {
          try (SctpChannel trial = SctpChannel.open()) {
            trial.bind(address);
          }
        }
      }
      return Optional.empty();
    } catch (BindException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    } catch (IOException | UnsupportedOperationException | UnsupportedAddressTypeException e) {
      // A lack of descriptors or of SCTP says nothing about the address, and waiting mends neither.
      return Optional.empty();
    }
  }

  private static String name(InetAddress host) {
    return host.getHostAddress();
  }
}
