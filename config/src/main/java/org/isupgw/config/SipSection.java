package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.SipConfig.Address;
import org.isupgw.config.SipConfig.Auth;
import org.isupgw.config.SipConfig.Mode;
import org.isupgw.config.SipConfig.Peer;
import org.isupgw.config.SipConfig.Prack;
import org.isupgw.config.SipConfig.Transport;

/** Reads {@code sip}. */
final class SipSection {
  private static final Address DEFAULT_LISTEN =
      new Address(Transport.UDP, Addresses.loopback(5060));

  private final List<Address> listen = new ArrayList<>();
  private final Map<Address, Place> peerPlaces = new HashMap<>();
  private final Names peerNames;
  private boolean listenIsSound = true;

  private SipSection(Names peerNames) {
    this.peerNames = peerNames;
  }

  static SipConfig read(Section sip, Names peerNames, Listeners listeners) {
    SipSection reader = new SipSection(peerNames);
    reader.readListen(sip.optional("listen"), listeners);
    List<Peer> peers =
        sip.optional("peers").sections().stream()
            .flatMap(entry -> reader.peer(entry).stream())
            .toList();
    return new SipConfig(reader.listen.isEmpty() ? List.of(DEFAULT_LISTEN) : reader.listen, peers);
  }

  private void readListen(Value list, Listeners listeners) {
    List<Value> items = list.items();
    if (items.isEmpty()) {
      addListener(DEFAULT_LISTEN, list, listeners);
    }
    for (Value item : items) {
      item.as(address(Addresses::local))
          .ifPresentOrElse(own -> addListener(own, item, listeners), () -> listenIsSound = false);
    }
  }

  private void addListener(Address own, Value value, Listeners listeners) {
    listen.add(own);
    listeners.claim(Parsers.spelling(own.transport()), own.socket(), value.place());
  }

  private Optional<Peer> peer(Section entry) {
    Optional<String> name = peerNames.define(entry, "core");
    Value addressValue = entry.required("address", "udp:127.0.0.1:5080");
    Optional<Address> address = addressValue.as(address(Addresses::remote));
    boolean trusted = entry.optional("trusted").or(false, Parsers::flag);
    Mode mode = PeerOptions.mode(entry.optional("mode"), trusted);
    Prack prack = entry.optional("prack").or(Prack.SUPPORTED, Parsers.choice(Prack.class));
    Optional<Duration> sessionTimer = PeerOptions.sessionTimer(entry.optional("sessionTimer"));
    Optional<Auth> auth = PeerOptions.auth(entry.optional("auth"));
    boolean overlap = entry.optional("overlap").or(false, Parsers::flag);
    address.ifPresent(remote -> checkPeerAddress(remote, addressValue));
    return name.flatMap(
        named ->
            address.map(
                remote ->
                    new Peer(named, remote, mode, trusted, prack, sessionTimer, auth, overlap)));
  }

  private void checkPeerAddress(Address remote, Value value) {
    Place first = peerPlaces.putIfAbsent(remote, value.place());
    if (first != null) {
      value.error(
          "this is also " + first.describe() + ", so calls from the two cannot be told apart",
          "keep one peer for each address");
    }
    if (listen.contains(remote)) {
      value.error("this is the gateway's own address", "give the address that the peer listens on");
    }
    if (listenIsSound && listen.stream().noneMatch(own -> serves(own, remote))) {
      String transport = Parsers.spelling(remote.transport());
      value.error(
          "no address in sip.listen can reach this peer",
          "add " + transport + ":HOST:5060 to sip.listen, with an address that the peer can reach");
    }
  }

  private static boolean serves(Address own, Address remote) {
    return own.transport() == remote.transport()
        && Addresses.reaches(own.socket(), remote.socket());
  }

  private static Parser<Address> address(Parser<InetSocketAddress> socket) {
    return text -> {
      if (!text.matches("(?is)(udp|tcp):.*")) {
        throw BadValue.isNot(text, "a SIP address", "write udp:host:port or tcp:host:port");
      }
      return new Address(
          Parsers.choice(Transport.class).parse(text.substring(0, 3)),
          socket.parse(text.substring(4)));
    };
  }
}
