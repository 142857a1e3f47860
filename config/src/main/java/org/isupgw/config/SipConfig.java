package org.isupgw.config;

import java.net.InetSocketAddress;
import java.util.List;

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
    SIP
  }

  /** A transport and a resolved socket address. */
  public record Address(Transport transport, InetSocketAddress socket) {}

  /**
   * A SIP neighbour.
   *
   * @param trusted whether it may send and see asserted identity
   */
  public record Peer(String name, Address address, Mode mode, boolean trusted) {}
}
