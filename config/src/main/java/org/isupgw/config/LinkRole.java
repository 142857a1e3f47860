package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.isupgw.config.SignallingConfig.Connect;
import org.isupgw.config.SignallingConfig.Listen;
import org.isupgw.config.SignallingConfig.Role;
import org.isupgw.config.SignallingConfig.Transport;

/** Reads the addresses of one signalling link. */
record LinkRole(Section entry, Transport transport, Listeners listeners) {
  Role read() {
    return entry.optional("listen").items().isEmpty() ? connect() : listen();
  }

  private Connect connect() {
    refuse("admit", "only a listening link admits peers", "remove this key");
    Value connect = entry.required("connect", "127.0.0.1:2905 (or listen:)");
    List<InetSocketAddress> peer = connect.list(Addresses::remote);
    Value given = entry.optional("source");
    List<InetSocketAddress> source = own(given, LinkRole::source);
    for (InetSocketAddress far : peer) {
      if (!source.isEmpty() && source.stream().noneMatch(own -> Addresses.reaches(own, far))) {
        given.error(
            "a loopback address cannot reach " + Addresses.format(far),
            "give an address of this machine on that network");
      }
    }
    return new Connect(peer, source);
  }

  private Listen listen() {
    Value listen = entry.optional("listen");
    if (entry.optional("connect").isPresent()) {
      listen.error("a link cannot both connect and listen", "remove one of the two");
    }
    refuse("source", "only a connecting link has a source", "put our addresses in listen");
    Value admit = entry.optional("admit");
    if (admit.node() != null && admit.items().isEmpty()) {
      admit.error("it names no peer", "list the peers, or remove this key to admit anyone");
    }
    return new Listen(own(listen, Addresses::local), admit.list(LinkRole::subnet));
  }

  /** Several addresses make one multi-homed SCTP endpoint. */
  private List<InetSocketAddress> own(Value given, Parser<InetSocketAddress> parser) {
    List<InetSocketAddress> own = given.list(parser);
    if (own.size() > 1 && transport == Transport.TCP) {
      given.error("a TCP link has one address of ours", "keep one, or use transport: sctp");
    } else if (own.stream().map(InetSocketAddress::getPort).distinct().count() > 1) {
      given.error("our addresses on one link must share a port", "give them all the same");
    } else {
      own.forEach(socket -> listeners.claim(Parsers.spelling(transport), socket, given.place()));
    }
    return own;
  }

  private void refuse(String key, String problem, String mend) {
    Value value = entry.optional(key);
    if (value.isPresent()) {
      value.error(problem, mend);
    }
  }

  /** The port may be left to the system. */
  private static InetSocketAddress source(String text) throws BadValue {
    boolean hasPort = text.matches("(\\[.*]|[^:]*):[^:]*");
    return hasPort
        ? Addresses.local(text)
        : new InetSocketAddress(Addresses.reachableHost(text), 0);
  }

  private static AddressRange subnet(String text) throws BadValue {
    String[] parts = text.split("/", 2);
    InetAddress address = Addresses.reachableHost(parts[0]);
    int bits = address.getAddress().length * Byte.SIZE;
    return new AddressRange(
        address, parts.length == 1 ? bits : Parsers.integer(1, bits).parse(parts[1]));
  }
}
