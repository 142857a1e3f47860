package org.isupgw.sip.trunk;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.Dtmf;
import org.isupgw.config.Failover;
import org.isupgw.config.Interconnect;
import org.isupgw.config.PeerLink;
import org.isupgw.config.PeerLink.Destination;
import org.isupgw.config.Preconditions;
import org.isupgw.config.SipConfig;
import org.isupgw.config.SipProfile;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipIdentities;

/** A configured SIP peer, and the ways to it that are known now. */
public final class SipPeer {
  private final SipConfig.Peer config;
  private final PeerLink link;
  private final Targets targets;
  private final OwnAddresses own;
  private final Optional<String> tlsName;

  public SipPeer(SipConfig.Peer config, Targets targets, OwnAddresses own) {
    this.config = config;
    this.targets = targets;
    this.own = own;
    link = config.link();
    tlsName = link.tlsName().map(SipIdentities::canonical);
    targets.belongTo(config.name(), link.probe().isPresent());
    link.nextHop().ifPresent(this::useIfLiteral);
  }

  /** Stands for one that has left the configuration, so that its saved calls can be ended. */
  public static SipPeer former(String name, boolean trusted, Targets none, OwnAddresses own) {
    int any = SipConfig.Limits.NONE;
    PeerLink nowhere =
        new PeerLink(
            Optional.empty(),
            Optional.empty(),
            List.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    SipConfig.Peer config =
        new SipConfig.Peer(
            name,
            nowhere,
            new SipConfig.Limits(any, any, any, any, any),
            SipConfig.Mode.SIP,
            trusted,
            SipConfig.Diversion.HISTORY_INFO,
            SipConfig.Prack.OFF,
            Optional.empty(),
            Optional.empty(),
            /* overlap= */ false,
            Optional.empty(),
            SipProfile.RFC3398,
            Preconditions.OFF,
            /* operatorId= */ "",
            Interconnect.DEFAULT,
            Dtmf.RFC4733,
            Failover.DEFAULT);
    return new SipPeer(config, none, own);
  }

  public SipConfig.Peer config() {
    return config;
  }

  public String name() {
    return config.name();
  }

  public boolean trusted() {
    return config.trusted();
  }

  public Targets targets() {
    return targets;
  }

  /** What its certificate must name, if it must use TLS. */
  public Optional<String> tlsName() {
    return tlsName;
  }

  /** That of our requests to it. */
  public SipConfig.Transport transport() {
    return link.nextHop()
        .map(Destination::transport)
        .orElse(tlsName.isPresent() ? SipConfig.Transport.TLS : SipConfig.Transport.UDP);
  }

  /** Whether one of our listeners can send to that target. */
  public boolean canReach(Target target) {
    return own.listenerFor(transport(), target.socket().getAddress()).isPresent();
  }

  /** The flow for a new call now. While the peer has no address, sending on it fails. */
  public Flow flow() {
    return flowTo(
        targets.choose().orElseGet(() -> new InetSocketAddress(transport().defaultPort())));
  }

  public Flow flowTo(InetSocketAddress far) {
    SipConfig.Address listener =
        own.listenerFor(transport(), far.getAddress())
            .orElseGet(() -> own.anyListener(transport()));
    return new Flow(Flow.Transport.of(transport()), listener.socket(), far)
        .withNames(tlsName.map(Set::of).orElse(Set.of()));
  }

  /** The URIs, without angle brackets, for the Route headers of a new call. */
  public List<String> routeSet() {
    String transport =
        transport() == SipConfig.Transport.UDP
            ? ""
            : ";transport=" + Flow.Transport.of(transport()).token();
    return link.proxy().stream().map(p -> "sip:" + p.hostPort() + transport + ";lr").toList();
  }

  /** Our host and port, for Via and Contact, on a flow with this peer. */
  public String ownHostPort(Flow on) {
    int port = on.local().getPort();
    return link.advertise()
        .map(host -> host + ":" + port)
        .orElseGet(() -> NetUtil.toSocketAddressString(NetUtil.toAddressString(own.on(on)), port));
  }

  /** Its host and port as they were configured, for the URIs of a new call. */
  public String hostPort() {
    return link.address().map(Destination::hostPort).orElse("unknown.invalid");
  }

  /** The hosts of the URIs in a new request on that flow. */
  public SipTrunk.Hosts hosts(Flow on) {
    Interconnect.Domains domains = config.interconnect().domains();
    String ours = ownHostPort(on);
    String theirs = hostPort();
    return new SipTrunk.Hosts(
        ours,
        domains.from().orElse(ours),
        domains.to().orElse(theirs),
        domains.requestUri().orElse(theirs));
  }

  private void useIfLiteral(Destination hop) {
    hop.literal()
        .map(host -> new Target(hop.host(), new InetSocketAddress(host, hop.portOrDefault()), 0, 0))
        .ifPresent(target -> targets.replace(List.of(target)));
  }
}
