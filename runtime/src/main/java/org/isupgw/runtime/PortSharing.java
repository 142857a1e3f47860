package org.isupgw.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Lets a reload move between the wildcard and one host's address on the same port, while the old
 * socket stays open. The kernel gives each packet to the more specific of the two.
 */
public final class PortSharing {
  /** The kernel cuts it down to its own limit. */
  private static final int BACKLOG = 65_535;

  private PortSharing() {}

  /** Whether a socket bound to the first address would get what is sent to the second. */
  public static boolean covers(InetSocketAddress bound, InetSocketAddress other) {
    return bound.equals(other)
        || (bound.getAddress().isAnyLocalAddress()
            && bound.getPort() == other.getPort()
            && bound.getPort() != 0);
  }

  /** Whether either covers the other. */
  public static boolean overlap(InetSocketAddress one, InetSocketAddress other) {
    return covers(one, other) || covers(other, one);
  }

  /**
   * Binds a UDP or a listening TCP socket, or closes it. The port is shared only for that moment,
   * so a second gateway still finds it taken.
   *
   * @param ours the sockets of the same protocol that we have open
   */
  public static void bind(
      NetworkChannel fresh, InetSocketAddress address, Collection<? extends NetworkChannel> ours)
      throws IOException {
    List<NetworkChannel> sharing = new ArrayList<>();
    try {
      for (NetworkChannel other : ours) {
        if (other.getLocalAddress() instanceof InetSocketAddress held
            && !held.equals(address)
            && overlap(held, address)) {
          sharing.add(other);
        }
      }
      if (!sharing.isEmpty()) {
        sharing.add(fresh);
      }
      try {
        share(sharing, true);
        if (fresh instanceof ServerSocketChannel listener) {
          listener.bind(address, BACKLOG);
        } else {
          ((DatagramChannel) fresh).bind(address);
        }
      } finally {
        share(sharing, false);
      }
    } catch (IOException | RuntimeException e) {
      fresh.close();
      throw e instanceof IOException failure ? failure : new IOException(e.toString(), e);
    }
  }

  private static void share(List<NetworkChannel> sockets, boolean on) throws IOException {
    for (NetworkChannel socket : sockets) {
      socket.setOption(StandardSocketOptions.SO_REUSEPORT, on);
    }
  }
}
