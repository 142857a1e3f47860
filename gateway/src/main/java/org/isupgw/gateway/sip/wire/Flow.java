package org.isupgw.gateway.sip.wire;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.Locale;

/**
 * The path of SIP messages between one of our listeners and one far socket.
 *
 * @param reconnectPort the far port to connect to when no connection with {@code remote} is open
 */
public record Flow(
    Transport transport, InetSocketAddress local, InetSocketAddress remote, int reconnectPort) {
  /** How SIP is carried. */
  public enum Transport {
    UDP,
    TCP;

    public boolean isReliable() {
      return this != UDP;
    }

    /** As it stands in a URI parameter. */
    public String token() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Flow(Transport transport, InetSocketAddress local, InetSocketAddress remote) {
    this(transport, local, remote, remote.getPort());
  }

  /**
   * The same far host at the port where it says that it listens. An open connection stays in use
   * (RFC 3261 18.2.2).
   */
  public Flow toPort(int port) {
    return transport.isReliable()
        ? new Flow(transport, local, remote, port)
        : new Flow(transport, local, new InetSocketAddress(remote.getAddress(), port));
  }

  @Override
  public String toString() {
    return transport.token() + ":" + NetUtil.toSocketAddressString(remote);
  }
}
