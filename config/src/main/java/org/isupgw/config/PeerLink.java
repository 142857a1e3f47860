package org.isupgw.config;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.SipConfig.Transport;

/**
 * How a SIP peer is reached and recognised.
 *
 * @param address empty if it only calls in
 * @param proxy on the transport of {@code address}
 * @param from further sources of its requests
 * @param tlsName what its certificate must name; present if, and only if, it must use TLS
 * @param advertise the host that it is told is ours, as written in a URI
 * @param probe the time between OPTIONS requests
 */
public record PeerLink(
    Optional<Destination> address,
    Optional<Destination> proxy,
    List<AddressRange> from,
    Optional<String> tlsName,
    Optional<String> advertise,
    Optional<Duration> probe) {
  public PeerLink {
    from = List.copyOf(from);
  }

  /** Where new requests are sent. */
  public Optional<Destination> nextHop() {
    return proxy.or(() -> address);
  }

  /**
   * A SIP server, as it was written.
   *
   * @param host as in a URI, so with an IPv6 address in brackets
   * @param literal the host, unless that is a name
   */
  public record Destination(
      Transport transport, String host, Optional<InetAddress> literal, Optional<Integer> port) {
    public String hostPort() {
      return host + port.map(number -> ":" + number).orElse("");
    }

    public int portOrDefault() {
      return port.orElse(transport.defaultPort());
    }
  }
}
