package org.isupgw.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code mediaGateways}, and finds the gateway of each circuits entry. */
final class MediaGatewaysSection {
  private static final String IMPLICIT_NAME = "builtin";

  private enum Protocol {
    BUILTIN,
    MGCP,
    H248
  }

  private final Names names = new Names("media gateway");
  private final Map<String, GatewayEntry> gateways = new LinkedHashMap<>();
  private final List<Place> builtin = new ArrayList<>();
  private final int count;

  MediaGatewaysSection(Value list, BuiltinEntry.Site site, Listeners listeners) {
    List<Section> entries = list.sections();
    count = entries.size();
    if (entries.isEmpty()) {
      names.imply(IMPLICIT_NAME, list.place());
      builtin.add(list.place());
      gateways.put(
          IMPLICIT_NAME, new BuiltinEntry(new Section(list.place(), null), site, listeners));
    }
    for (Section entry : entries) {
      Optional<String> name = names.define(entry, "mg1");
      Optional<GatewayEntry> gateway = gateway(entry, site, listeners);
      if (name.isPresent() && gateway.isPresent()) {
        gateways.putIfAbsent(name.get(), gateway.get());
      }
      if (gateway.orElse(null) instanceof BuiltinEntry) {
        builtin.add(entry.place());
      }
    }
  }

  void warnForPair() {
    builtin.forEach(
        place ->
            place.warn(
                "the built-in media gateway runs in the active member of the pair, so the sound"
                    + " of every call has a gap at a takeover",
                "use an MGCP or H.248 gateway if the sound must go on"));
  }

  private static Optional<GatewayEntry> gateway(
      Section entry, BuiltinEntry.Site site, Listeners listeners) {
    Value given = entry.optional("protocol");
    Optional<Protocol> protocol =
        given.isPresent()
            ? given.as(Parsers.choice(Protocol.class))
            : Optional.of(Protocol.BUILTIN);
    if (protocol.isEmpty()) {
      entry.ignoreRest();
    }
    return protocol.map(
        kind ->
            switch (kind) {
              case BUILTIN -> new BuiltinEntry(entry, site, listeners);
              case MGCP -> new MgcpEntry(entry, listeners);
              case H248 -> new H248Entry(entry, listeners);
            });
  }

  /** The name of the gateway that a circuits entry asks for, or of the only one. */
  Optional<String> nameFor(Section circuits) {
    if (count > 1) {
      return circuits.required("mediaGateway", names.first().orElse("mg1")).as(names::reference);
    }
    Value given = circuits.optional("mediaGateway");
    return given.isPresent() ? given.as(names::reference) : names.first();
  }

  /** A use of a gateway's name. */
  String reference(String name) throws BadValue {
    return names.reference(name);
  }

  /** Empty if that entry was too wrong to read. */
  Optional<GatewayEntry> named(String name) {
    return Optional.ofNullable(gateways.get(name));
  }

  List<MediaGatewayConfig> finish() {
    return gateways.entrySet().stream()
        .flatMap(named -> named.getValue().finish(named.getKey()).stream())
        .toList();
  }
}
