package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sockets that the gateway will bind, to find those that clash. */
final class Listeners {
  private record Claim(InetAddress host, Place place) {}

  private final Map<String, List<Claim>> byPort = new HashMap<>();

  /** The protocol is "udp", "tcp" or "sctp". */
  void claim(String protocol, InetSocketAddress socket, Place place) {
    if (socket.getPort() == 0) {
      return;
    }
    InetAddress host = socket.getAddress();
    List<Claim> claims =
        byPort.computeIfAbsent(protocol + socket.getPort(), port -> new ArrayList<>());
    for (Claim other : claims) {
      if (host.equals(other.host())
          || host.isAnyLocalAddress()
          || other.host().isAnyLocalAddress()) {
        place.error(
            protocol + " " + Addresses.format(socket) + " is taken by " + other.place().describe(),
            "give one of them another port");
        return;
      }
    }
    claims.add(new Claim(host, place));
  }
}
