package org.isupgw.sip.trunk;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/**
 * A wire that finds a peer again whose connection ended with an earlier process. Some peers name
 * the port of that connection in Via and Contact, and do not listen there. What cannot be delivered
 * so goes to the port that is configured for the same host.
 */
public final class FormerFlows implements SipWire {
  private final SipWire wire;

  /** By the far end of the connection. The saved calls bound it. */
  private final Map<InetSocketAddress, SipPeer> peers = new HashMap<>();

  public FormerFlows(SipWire wire) {
    this.wire = wire;
  }

  /** Notes the flow of a saved call. */
  public void add(Flow former, SipPeer peer) {
    if (former.transport().isReliable()
        && former.transport() == Flow.Transport.of(peer.transport())) {
      peers.put(former.remote(), peer);
    }
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    SipPeer peer = flow.transport().isReliable() ? peers.get(flow.remote()) : null;
    if (peer == null) {
      wire.send(flow, message, failed);
      return;
    }
    wire.send(
        flow,
        message,
        reason ->
            configured(peer, flow)
                .or(() -> named(peer, flow))
                .ifPresentOrElse(
                    other -> wire.send(other, message, failed), () -> failed.accept(reason)));
  }

  @Override
  public void unanswered(Flow flow) {
    wire.unanswered(flow);
  }

  /** The wire finds the name for a certificate by the address, which may not be resolved yet. */
  private static Optional<Flow> named(SipPeer peer, Flow failed) {
    return peer.tlsName()
        .filter(name -> failed.isSecure() && failed.names().isEmpty())
        .map(name -> failed.withNames(Set.of(name)));
  }

  /** Empty for a flow to one of the peer's servers, since another of them has no such dialog. */
  private static Optional<Flow> configured(SipPeer peer, Flow failed) {
    var sockets = peer.targets().sockets();
    return sockets.stream()
        .filter(socket -> socket.getAddress().equals(failed.remote().getAddress()))
        .findFirst()
        .filter(socket -> !sockets.contains(failed.reconnectAddress()))
        .map(socket -> failed.toPort(socket.getPort()));
  }
}
