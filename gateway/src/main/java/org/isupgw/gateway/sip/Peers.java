package org.isupgw.gateway.sip;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isupgw.gateway.sip.session.SipPeer;
import org.isupgw.gateway.sip.transaction.SipMessage;

/** Tells which configured peer a request comes from. */
public final class Peers {
  private final Map<InetAddress, List<SipPeer>> byHost;

  public Peers(List<SipPeer> peers) {
    byHost =
        peers.stream().collect(Collectors.groupingBy(peer -> peer.flow().remote().getAddress()));
  }

  public boolean includes(InetAddress host) {
    return byHost.containsKey(host);
  }

  /**
   * By source address, since peers often send from other ports than they listen on. Among peers on
   * one host the source port decides, or else the port in Via.
   */
  Optional<SipPeer> senderOf(SipMessage request) {
    List<SipPeer> onHost = byHost.getOrDefault(request.flow().remote().getAddress(), List.of());
    if (onHost.size() <= 1) {
      return onHost.stream().findFirst();
    }
    return atPort(onHost, request, request.flow().remote().getPort())
        .or(() -> atPort(onHost, request, request.viaPort()));
  }

  private static Optional<SipPeer> atPort(List<SipPeer> peers, SipMessage request, int port) {
    List<SipPeer> found = peers.stream().filter(p -> p.flow().remote().getPort() == port).toList();
    return found.stream()
        .filter(peer -> peer.flow().transport() == request.flow().transport())
        .findFirst()
        .or(() -> found.stream().findFirst());
  }
}
