package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The SIP side.
 *
 * @param listen never empty, and with a listener for the transport of every peer
 */
public record SipConfig(List<Address> listen, List<Peer> peers) {
  public SipConfig {
    listen = List.copyOf(listen);
    peers = List.copyOf(peers);
  }

  /** What carries SIP. */
  public enum Transport {
    UDP,
    TCP
  }

  /** What a peer speaks. */
  public enum Mode {
    SIP,
    /** With ISUP in the bodies. Only a trusted peer has this mode. */
    SIP_I
  }

  /** The use of reliable provisional responses (RFC 3262). */
  public enum Prack {
    OFF,
    SUPPORTED,
    REQUIRED
  }

  /** What answers a peer's digest challenge. */
  public record Auth(String user, String password) {
    @Override
    public String toString() {
      return "Auth[user=" + user + "]";
    }
  }

  /** A transport and a resolved socket address. */
  public record Address(Transport transport, InetSocketAddress socket) {}

  /**
   * A SIP neighbour.
   *
   * @param trusted whether it may send and see asserted identity
   * @param sessionTimer the session interval to ask for (RFC 4028); empty if it is off
   * @param overlap whether it takes a number in parts (RFC 3578)
   */
  public record Peer(
      String name,
      Address address,
      Mode mode,
      boolean trusted,
      Prack prack,
      Optional<Duration> sessionTimer,
      Optional<Auth> auth,
      boolean overlap) {}
}
