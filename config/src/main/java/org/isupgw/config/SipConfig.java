package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The SIP side.
 *
 * @param listen never empty, and with a listener for the transport of every peer
 * @param tls present if a listener is for TLS
 * @param nameservers those that resolve the peers' names; if empty, the system does
 */
public record SipConfig(
    List<Address> listen,
    List<Peer> peers,
    Optional<TlsConfig> tls,
    List<InetSocketAddress> nameservers) {
  public SipConfig {
    listen = List.copyOf(listen);
    peers = List.copyOf(peers);
    nameservers = List.copyOf(nameservers);
  }

  /** What carries SIP. */
  public enum Transport {
    UDP,
    TCP,
    TLS;

    /** RFC 3261 19.1.2. */
    public int defaultPort() {
      return this == TLS ? 5061 : 5060;
    }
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

  /** The headers that tell a peer of diversions. */
  public enum Diversion {
    HISTORY_INFO,
    DIVERSION,
    BOTH,
    NONE
  }

  /** A transport and a resolved socket address. */
  public record Address(Transport transport, InetSocketAddress socket) {
    /** Whether a socket bound here can send to that host. A wildcard has both IP versions. */
    public boolean reaches(InetAddress host) {
      InetAddress own = socket.getAddress();
      return own.isAnyLocalAddress()
          || (own.getClass() == host.getClass()
              && Addresses.reaches(socket, new InetSocketAddress(host, 0)));
    }
  }

  /**
   * The most calls at a time, and the most new calls a second. In is from the peer, and out is to
   * it. Those that are not given are {@link #NONE}.
   */
  public record Limits(int calls, int callsIn, int callsOut, int rateIn, int rateOut) {
    public static final int NONE = Integer.MAX_VALUE;
  }

  /**
   * The advice of charge that a peer gets for its calls.
   *
   * @param during the period of AOC-D; empty if it is off
   * @param end whether it gets AOC-E
   */
  public record Advice(SetUp setUp, Optional<Duration> during, boolean end) {
    /** How AOC-S reaches it. */
    public enum SetUp {
      /** In a response to the INVITE where that can be, and else in INFO. */
      RESPONSE,
      INFO,
      OFF
    }
  }

  /**
   * A SIP neighbour.
   *
   * @param trusted whether it may send and see asserted identity
   * @param sessionTimer the session interval to ask for (RFC 4028); empty if it is off
   * @param overlap whether it takes a number in parts (RFC 3578)
   * @param operatorId what our network is called toward it (RFC 7315 4.6)
   */
  public record Peer(
      String name,
      PeerLink link,
      Limits limits,
      Mode mode,
      boolean trusted,
      Diversion diversion,
      Prack prack,
      Optional<Duration> sessionTimer,
      Optional<Auth> auth,
      boolean overlap,
      Optional<Advice> adviceOfCharge,
      SipProfile profile,
      Preconditions preconditions,
      String operatorId,
      Interconnect interconnect,
      Dtmf dtmf,
      Failover failover) {}
}
