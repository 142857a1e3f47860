package org.isupgw.media;

import java.net.InetSocketAddress;

/** The local addresses of sockets. */
public final class Listening {
  private Listening() {}

  /**
   * Whether they are the same, or one is the wildcard on the other's port. The system binds two UDP
   * sockets like the latter only while both have SO_REUSEADDR, so they get it for that moment. With
   * it left on, another program could take the port unnoticed.
   */
  public static boolean overlap(InetSocketAddress one, InetSocketAddress other) {
    return one.getPort() != 0
        && one.getPort() == other.getPort()
        && (one.equals(other)
            || one.getAddress().isAnyLocalAddress()
            || other.getAddress().isAnyLocalAddress());
  }
}
