package org.isupgw.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.SipConfig.Address;
import org.isupgw.config.SipConfig.Auth;
import org.isupgw.config.SipConfig.Diversion;
import org.isupgw.config.SipConfig.Limits;
import org.isupgw.config.SipConfig.Mode;
import org.isupgw.config.SipConfig.Peer;
import org.isupgw.config.SipConfig.Prack;
import org.isupgw.config.SipConfig.Transport;

/** Reads {@code sip}. */
final class SipSection {
  private static final int DNS_PORT = 53;
  private static final Address DEFAULT_LISTEN =
      new Address(Transport.UDP, Addresses.loopback(5060));

  private final List<Address> listen = new ArrayList<>();
  private final Names peerNames;
  private final String operatorId;
  private final Failover failover;
  private boolean listenIsSound = true;

  private SipSection(Section sip, String nodeName, Names peerNames) {
    this.peerNames = peerNames;
    operatorId = ProfileKeys.operatorId(sip, nodeName);
    failover = Failover.read(sip, Failover.DEFAULT);
  }

  static SipConfig read(
      Section sip, String nodeName, Names peerNames, Listeners listeners, Path baseDir) {
    SipSection reader = new SipSection(sip, nodeName, peerNames);
    reader.readListen(sip.optional("listen"), listeners);
    Optional<String> advertise = sip.optional("advertise").as(Addresses::reachableUriHost);
    PeerLinks links = new PeerLinks(reader.listen, reader.listenIsSound, advertise);
    List<Peer> peers =
        sip.optional("peers").sections().stream()
            .flatMap(entry -> reader.peer(entry, links).stream())
            .toList();
    return new SipConfig(
        reader.listen.isEmpty() ? List.of(DEFAULT_LISTEN) : reader.listen,
        peers,
        reader.tls(sip, baseDir),
        sip.optional("nameservers").list(SipSection::nameserver));
  }

  /** The transport that a SIP address starts with. */
  static Transport transportOf(String text) throws BadValue {
    if (!text.matches("(?is)(udp|tcp|tls):.*")) {
      throw BadValue.isNot(
          text, "a SIP address", "write udp:host:port, tcp:host:port or tls:host:port");
    }
    return Parsers.choice(Transport.class).parse(text.substring(0, 3));
  }

  private Optional<TlsConfig> tls(Section sip, Path baseDir) {
    boolean needed = listen.stream().anyMatch(own -> own.transport() == Transport.TLS);
    Value tls =
        needed ? sip.required("tls", "{certificate: gw.crt, key: gw.key}") : sip.optional("tls");
    if (tls.isPresent() && !needed && listenIsSound) {
      tls.place().warn("nothing listens for TLS", "add tls:HOST:5061 to sip.listen");
    }
    return tls.isPresent()
        ? new TlsSection(baseDir, tls.place().document().inputs()).read(tls.section())
        : Optional.empty();
  }

  private static InetSocketAddress nameserver(String text) throws BadValue {
    return text.matches("(\\[.*]|[^:]+):[0-9]+")
        ? Addresses.remote(text)
        : new InetSocketAddress(Addresses.reachableHost(text), DNS_PORT);
  }

  private void readListen(Value list, Listeners listeners) {
    List<Value> items = list.items();
    if (items.isEmpty()) {
      addListener(DEFAULT_LISTEN, list, listeners);
    }
    for (Value item : items) {
      item.as(SipSection::listener)
          .ifPresentOrElse(own -> addListener(own, item, listeners), () -> listenIsSound = false);
    }
  }

  private void addListener(Address own, Value value, Listeners listeners) {
    listen.add(own);
    listeners.claim(own.transport() == Transport.UDP ? "udp" : "tcp", own.socket(), value.place());
  }

  private Optional<Peer> peer(Section entry, PeerLinks links) {
    Optional<String> name = peerNames.define(entry, "core");
    PeerLink link = links.read(entry);
    Limits limits = PeerOptions.limits(entry.optional("limits").section());
    boolean trusted = entry.optional("trusted").or(false, Parsers::flag);
    Mode mode = PeerOptions.mode(entry.optional("mode"), trusted);
    Diversion diversion =
        entry.optional("diversion").or(Diversion.HISTORY_INFO, Parsers.choice(Diversion.class));
    Prack prack = entry.optional("prack").or(Prack.SUPPORTED, Parsers.choice(Prack.class));
    Optional<Duration> sessionTimer = PeerOptions.sessionTimer(entry.optional("sessionTimer"));
    Optional<Auth> auth = PeerOptions.auth(entry.optional("auth"));
    boolean overlap = entry.optional("overlap").or(false, Parsers::flag);
    Optional<SipConfig.Advice> advice = PeerOptions.advice(entry.optional("adviceOfCharge"));
    SipProfile profile = ProfileKeys.profile(entry);
    Preconditions preconditions = Preconditions.read(entry, profile, prack);
    String ownOperatorId = ProfileKeys.operatorId(entry, operatorId);
    Interconnect interconnect = InterconnectKeys.read(entry, link, ownOperatorId);
    Dtmf dtmf = Dtmf.read(entry);
    Failover ownFailover = Failover.read(entry, failover);
    return name.map(
        named ->
            new Peer(
                named,
                link,
                limits,
                mode,
                trusted,
                diversion,
                prack,
                sessionTimer,
                auth,
                overlap,
                advice,
                profile,
                preconditions,
                ownOperatorId,
                interconnect,
                dtmf,
                ownFailover));
  }

  private static Address listener(String text) throws BadValue {
    return new Address(transportOf(text), Addresses.local(text.substring(4)));
  }
}
