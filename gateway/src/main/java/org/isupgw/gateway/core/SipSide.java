package org.isupgw.gateway.core;

import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isupgw.config.SipConfig;
import org.isupgw.gateway.call.Calls;
import org.isupgw.gateway.call.sip.IncomingSipLeg;
import org.isupgw.gateway.call.sip.OutgoingSipLeg;
import org.isupgw.gateway.loop.Environment;
import org.isupgw.gateway.sip.Peers;
import org.isupgw.gateway.sip.SipEdge;
import org.isupgw.gateway.sip.session.OutgoingSession;
import org.isupgw.gateway.sip.session.Sessions;
import org.isupgw.gateway.sip.session.SipPeer;
import org.isupgw.gateway.sip.transaction.Transactions;
import org.isupgw.gateway.sip.wire.Flow;
import org.isupgw.gateway.sip.wire.SipWire;
import org.isupgw.mapping.NumberPlan;
import org.isupgw.mapping.SipTrunk;

/** Joins the configured SIP peers to the calls. */
public final class SipSide {
  private final Sessions sessions;
  private final Peers peers;
  private final SipEdge edge;

  SipSide(SipConfig config, NumberPlan numbers, Environment env, SipWire wire, Calls calls) {
    sessions = new Sessions(new Transactions(wire, env.scheduler(), env.random()), env.scheduler());
    List<SipPeer> all = config.peers().stream().map(peer -> peer(peer, config)).toList();
    Map<String, SipTrunk> trunks = new HashMap<>();
    for (SipPeer peer : all) {
      SipTrunk trunk =
          new SipTrunk(numbers, peer.trusted(), peer.ownHostPort(peer.flow()), peer.hostPort())
              .withSipI(peer.config().mode() == SipConfig.Mode.SIP_I);
      trunks.put(peer.name(), trunk);
      calls.addTarget(
          peer.name(),
          call -> new OutgoingSipLeg(call, new OutgoingSession(sessions, peer), trunk));
    }
    peers = new Peers(all);
    edge =
        new SipEdge(
            sessions,
            peers,
            session ->
                IncomingSipLeg.accept(
                    calls, session, Objects.requireNonNull(trunks.get(session.peer().name()))),
            env.counters());
  }

  /** Takes what arrives from the wire. */
  public SipWire.Receiver receiver() {
    return edge;
  }

  public Peers peers() {
    return peers;
  }

  public Sessions sessions() {
    return sessions;
  }

  public static Flow.Transport transport(SipConfig.Address address) {
    return Flow.Transport.valueOf(address.transport().name());
  }

  /** A peer is called from the first listener of its transport and, if possible, address family. */
  private static SipPeer peer(SipConfig.Peer peer, SipConfig config) {
    InetSocketAddress far = peer.address().socket();
    InetSocketAddress local =
        config.listen().stream()
            .filter(listener -> listener.transport() == peer.address().transport())
            .map(SipConfig.Address::socket)
            .min(
                Comparator.comparing(s -> s.getAddress().getClass() != far.getAddress().getClass()))
            .orElseThrow();
    Flow flow = new Flow(transport(peer.address()), local, far);
    return new SipPeer(peer, flow, ownAddress(flow));
  }

  /** For a wildcard listener, asks the routing table. Connecting a UDP socket sends nothing. */
  private static InetAddress ownAddress(Flow flow) {
    if (!flow.local().getAddress().isAnyLocalAddress()) {
      return flow.local().getAddress();
    }
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(flow.remote());
      return probe.getLocalAddress();
    } catch (SocketException e) {
      throw new UncheckedIOException(
          "this host has no route to the SIP peer at " + flow + "; give sip.listen an address", e);
    }
  }
}
