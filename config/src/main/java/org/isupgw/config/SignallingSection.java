package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.SignallingConfig.Protocol;
import org.isupgw.config.SignallingConfig.Transport;

/** Reads {@code signalling}. */
final class SignallingSection {
  private static final Duration HEARTBEAT = Duration.ofSeconds(30);

  private SignallingSection() {}

  static List<SignallingConfig> read(Value list, Listeners listeners) {
    Names names = new Names("association");
    return list.sections().stream()
        .flatMap(entry -> association(entry, names, listeners).stream())
        .toList();
  }

  private static Optional<SignallingConfig> association(
      Section entry, Names names, Listeners listeners) {
    Optional<String> name = names.define(entry, "sg1");
    Protocol protocol =
        entry.optional("protocol").or(Protocol.M3UA, Parsers.choice(Protocol.class, "m2pa"));
    Transport transport =
        entry.optional("transport").or(Transport.SCTP, Parsers.choice(Transport.class));
    Long context =
        entry.optional("routingContext").as(Parsers.number(0, 0xFFFF_FFFFL)).orElse(null);
    Duration heartbeat = entry.optional("heartbeat").or(HEARTBEAT, SignallingSection::heartbeat);
    Value listen = entry.optional("listen");
    Optional<InetSocketAddress> address;
    if (listen.isPresent()) {
      if (entry.optional("connect").isPresent()) {
        listen.error("an association cannot both connect and listen", "remove one of the two");
      }
      address = listen.as(Addresses::local);
      address.ifPresent(own -> listeners.claim(Parsers.spelling(transport), own, listen.place()));
    } else {
      address = entry.required("connect", "127.0.0.1:2905 (or listen:)").as(Addresses::remote);
    }
    if (name.isEmpty() || address.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new SignallingConfig(
            name.get(),
            protocol,
            transport,
            listen.isPresent(),
            address.get(),
            context,
            heartbeat));
  }

  private static Duration heartbeat(String text) throws BadValue {
    boolean off = text.equalsIgnoreCase("off") || Parsers.duration(text).isZero();
    return off ? Duration.ZERO : Parsers.interval(text);
  }
}
