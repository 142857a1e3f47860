package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.PeerLink.Destination;
import org.isupgw.config.SipConfig.Address;
import org.isupgw.config.SipConfig.Transport;

/** Reads the keys that say where each SIP peer is, and checks them against each other. */
final class PeerLinks {
  private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.*]|[^:]+)(?::([0-9]+))?");

  private final List<Address> listen;
  private final boolean listenIsSound;
  private final Optional<String> advertise;
  private final Map<List<Object>, Place> hops = new HashMap<>();
  private final Map<AddressRange, Place> ranges = new HashMap<>();

  PeerLinks(List<Address> listen, boolean listenIsSound, Optional<String> advertise) {
    this.listen = listen;
    this.listenIsSound = listenIsSound;
    this.advertise = advertise;
  }

  PeerLink read(Section entry) {
    List<AddressRange> from = from(entry.optional("from"));
    Value addressValue =
        entry.optional("from").items().isEmpty()
            ? entry.required("address", "udp:127.0.0.1:5080")
            : entry.optional("address");
    Value proxyValue = entry.optional("proxy");
    Value probeValue = entry.optional("probe");
    Optional<Destination> address = addressValue.as(PeerLinks::destination);
    Optional<Destination> proxy = proxyValue.as(text -> proxy(text, address));
    Optional<Duration> probe =
        probeValue.or(Optional.empty(), PeerOptions.orOff(Parsers::interval));
    if (!addressValue.isPresent() && (proxy.isPresent() || probe.isPresent())) {
      (proxy.isPresent() ? proxyValue : probeValue)
          .error("this peer has no address to send to", "add address, or remove this key");
    }
    Optional<Destination> nextHop = proxyValue.isPresent() ? proxy : address;
    nextHop.ifPresent(hop -> check(hop, proxy.isPresent() ? proxyValue : addressValue));
    nextHop.ifPresent(hop -> claim(hop, addressValue, proxyValue));
    return new PeerLink(
        address,
        proxy,
        from,
        tlsName(entry.optional("tlsName"), nextHop),
        entry.optional("advertise").or(advertise, PeerOptions.orOff(Addresses::reachableUriHost)),
        probe);
  }

  private List<AddressRange> from(Value list) {
    List<AddressRange> all = new ArrayList<>();
    for (Value item : list.items()) {
      item.as(AddressRange::parse)
          .ifPresent(
              range -> {
                Place first = ranges.putIfAbsent(range, item.place());
                if (first != null) {
                  item.error("this is also " + first.describe(), "keep one peer for each range");
                }
                all.add(range);
              });
    }
    return all;
  }

  private Optional<String> tlsName(Value value, Optional<Destination> nextHop) {
    Optional<Destination> secure = nextHop.filter(hop -> hop.transport() == Transport.TLS);
    Optional<String> name = value.as(PeerLinks::certificateName);
    if (name.isPresent() && nextHop.isPresent() && secure.isEmpty()) {
      value.error("this peer's address is not one for TLS", "write tls:host:port there");
    } else if (name.isPresent() && nextHop.isEmpty() && listenIsSound && !listensForTls()) {
      value.error("nothing listens for TLS", "add tls:HOST:5061 to sip.listen");
    }
    return name.or(() -> secure.map(Destination::host));
  }

  private boolean listensForTls() {
    return listen.stream().anyMatch(own -> own.transport() == Transport.TLS);
  }

  private void claim(Destination hop, Value address, Value proxy) {
    Object host = hop.literal().isPresent() ? hop.literal().get() : hop.host();
    Value value = proxy.isPresent() ? proxy : address;
    Place first =
        hops.putIfAbsent(List.of(hop.transport(), host, hop.portOrDefault()), value.place());
    if (first == null) {
      return;
    }
    String problem =
        "this is also " + first.describe() + ", so calls from the two cannot be told apart";
    if (proxy.isPresent()) {
      value.place().warn(problem, "they count as the first one's");
    } else {
      value.error(problem, "keep one peer for each address");
    }
  }

  private void check(Destination hop, Value value) {
    Optional<InetSocketAddress> socket =
        hop.literal().map(host -> new InetSocketAddress(host, hop.portOrDefault()));
    if (socket.filter(far -> listen.contains(new Address(hop.transport(), far))).isPresent()) {
      value.error("this is the gateway's own address", "give the address that the peer listens on");
    }
    List<Address> usable =
        listen.stream()
            .filter(own -> own.transport() == hop.transport())
            .filter(own -> socket.isEmpty() || Addresses.reaches(own.socket(), socket.get()))
            .toList();
    String mend =
        "add %s:HOST:%d to sip.listen, with an address that the peer can reach"
            .formatted(Parsers.spelling(hop.transport()), hop.transport().defaultPort());
    if (listenIsSound && usable.isEmpty()) {
      value.error("no address in sip.listen can reach this peer", mend);
    } else if (listenIsSound
        && socket.isPresent()
        && usable.stream().noneMatch(own -> own.reaches(socket.get().getAddress()))) {
      value.place().warn("no address in sip.listen has this peer's IP version", mend);
    }
  }

  private static Destination proxy(String text, Optional<Destination> address) throws BadValue {
    Destination proxy = destination(text);
    if (address.isPresent() && address.get().transport() != proxy.transport()) {
      throw new BadValue("its transport is not that of address", "use the same for both");
    }
    return proxy;
  }

  private static Destination destination(String text) throws BadValue {
    Transport transport = SipSection.transportOf(text);
    Matcher parts = HOST_AND_PORT.matcher(text.substring(text.indexOf(':') + 1));
    if (!parts.matches()) {
      throw BadValue.isNot(
          text, "a SIP address", "write udp:host:port, with an IPv6 address in brackets");
    }
    String host = Addresses.reachableUriHost(parts.group(1));
    Optional<InetAddress> literal = Addresses.literal(parts.group(1));
    Optional<Integer> port =
        parts.group(2) == null
            ? Optional.empty()
            : Optional.of(Parsers.integer(1, Addresses.LAST_PORT).parse(parts.group(2)));
    return new Destination(transport, host, literal, port);
  }

  /** A wildcard is only ever compared as text (RFC 5922 7.2). */
  private static String certificateName(String text) throws BadValue {
    boolean wildcard = text.startsWith("*.");
    String host = Addresses.reachableUriHost(wildcard ? text.substring(2) : text);
    return wildcard ? text.toLowerCase(Locale.ROOT) : host;
  }
}
