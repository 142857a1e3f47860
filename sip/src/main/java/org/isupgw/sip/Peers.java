package org.isupgw.sip;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.AddressRange;
import org.isupgw.config.PeerLink;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.NettyWire;

/** Tells which configured peer a request comes from. */
public final class Peers implements NettyWire.Directory {
  private static final int ANY_PORT = 0;

  private record Source(SipPeer peer, int port) {}

  private record Range(AddressRange addresses, SipPeer peer) {}

  private List<SipPeer> peers = List.of();
  private boolean mutualTls;
  private final Map<InetAddress, List<Source>> byHost = new HashMap<>();
  private final List<Range> narrowestFirst = new ArrayList<>();

  public Peers(List<SipPeer> peers, boolean mutualTls) {
    this.mutualTls = mutualTls;
    replace(peers);
  }

  /** Says whether a TLS peer must have proved its name. */
  public void setMutualTls(boolean required) {
    mutualTls = required;
  }

  /** These are the peers from now on. */
  public void replace(List<SipPeer> next) {
    peers = next;
    narrowestFirst.clear();
    for (SipPeer peer : peers) {
      peer.config().link().from().forEach(range -> narrowestFirst.add(new Range(range, peer)));
    }
    narrowestFirst.sort(Comparator.comparingInt(range -> -range.addresses().bits()));
    addressesChanged();
  }

  public List<SipPeer> all() {
    return List.copyOf(peers);
  }

  /** To be called when a peer's name has got other addresses. */
  public void addressesChanged() {
    byHost.clear();
    for (SipPeer peer : peers) {
      peer.targets().sockets().forEach(far -> add(far.getAddress(), peer, far.getPort()));
      PeerLink link = peer.config().link();
      link.address()
          .filter(behindProxy -> link.proxy().isPresent())
          .ifPresent(far -> far.literal().ifPresent(host -> add(host, peer, far.portOrDefault())));
      link.from().stream()
          .filter(range -> range.equals(AddressRange.only(range.first())))
          .forEach(range -> add(range.first(), peer, ANY_PORT));
    }
  }

  @Override
  public boolean includes(InetAddress host) {
    return !sourcesAt(host).isEmpty();
  }

  /** A host that is no peer's must have its address in its certificate. */
  @Override
  public String tlsName(InetSocketAddress far) {
    return sourcesAt(far.getAddress()).stream()
        .sorted(Comparator.comparing(source -> source.port() != far.getPort()))
        .flatMap(source -> source.peer().tlsName().stream())
        .findFirst()
        .orElseGet(() -> NetUtil.toAddressString(far.getAddress()));
  }

  /**
   * By source address, since peers often send from other ports than they listen on. Among peers on
   * one host the source port decides, or else the port in Via.
   */
  Optional<SipPeer> senderOf(SipMessage request) {
    return senderOf(request.flow(), request.viaPort());
  }

  /** The same by the flow and the port in Via alone. */
  public Optional<SipPeer> senderOf(Flow flow, int viaPort) {
    List<Source> onHost = sourcesAt(flow.remote().getAddress());
    List<Source> fit = onHost.stream().filter(source -> admits(source.peer(), flow)).toList();
    if (fit.isEmpty() || fit.stream().allMatch(source -> source.peer() == fit.get(0).peer())) {
      return fit.stream().findFirst().map(Source::peer);
    }
    return atPort(fit, flow, flow.remote().getPort())
        .or(() -> atPort(fit, flow, viaPort))
        .or(() -> atPort(fit, flow, ANY_PORT));
  }

  /** Whether a peer that a reload has removed or changed would be taken for the sender. */
  boolean isFromFormer(SipPeer peer, SipMessage request) {
    return !peers.contains(peer)
        && new Peers(List.of(peer), mutualTls).senderOf(request).isPresent();
  }

  /** Those that name this very host, or else the narrowest range that holds it. */
  private List<Source> sourcesAt(InetAddress host) {
    List<Source> exact = byHost.get(host);
    if (exact != null) {
      return exact;
    }
    return narrowestFirst.stream()
        .filter(range -> range.addresses().contains(host))
        .limit(1)
        .map(range -> new Source(range.peer(), ANY_PORT))
        .toList();
  }

  private boolean admits(SipPeer peer, Flow flow) {
    return peer.tlsName()
        .map(name -> flow.isSecure() && (!mutualTls || flow.names().contains(name)))
        .orElse(true);
  }

  private void add(InetAddress host, SipPeer peer, int port) {
    byHost.computeIfAbsent(host, first -> new ArrayList<>()).add(new Source(peer, port));
  }

  private static Optional<SipPeer> atPort(List<Source> sources, Flow flow, int port) {
    return sources.stream()
        .filter(source -> source.port() == port)
        .map(Source::peer)
        .min(Comparator.comparing(peer -> Flow.Transport.of(peer.transport()) != flow.transport()));
  }
}
