package org.isupgw.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.config.InConfig.GlobalTitle;
import org.isupgw.config.InConfig.Scp;
import org.isupgw.config.InConfig.Trigger;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.isup.PointCode;

/** Reads {@code in.scps}. */
final class ScpsSection {
  /** Subsystem numbers for INAP are a national matter; this one is common. */
  static final int INAP_SSN = 241;

  /** 0 stands for none, 1 is SCCP management and 255 is reserved. */
  static final Parser<Integer> SSN = Parsers.integer(2, 254);

  private static final int MOST_SCPS = 64;
  private static final Parser<String> TITLE =
      Parsers.matching(
          "\\+?[1-9][0-9]{0,14}",
          "a global title",
          "write an international number of up to 15 digits, as in +4917200001");
  private static final Parser<String> OBJECT_IDENTIFIER =
      Parsers.matching(
          "([01]\\.[1-3]?[0-9]|2\\.[0-9]{1,9})(\\.[0-9]{1,9}){1,14}",
          "an object identifier",
          "write 3 to 16 numbers with dots between them, as in 0.4.0.1.1.1.0.0");

  private record Address(Destination destination, int ssn, Optional<GlobalTitle> globalTitle) {}

  private final InSection.Context context;
  private final Names names = new Names("SCP");
  private final Map<Scp, Place> scps = new LinkedHashMap<>();
  private final Map<Address, Place> addresses = new HashMap<>();
  private final Map<Destination, Place> pointCodes = new LinkedHashMap<>();
  private boolean lacksPointCode;

  ScpsSection(Value list, InSection.Context context) {
    this.context = context;
    List<Section> entries = list.sections();
    if (entries.size() > MOST_SCPS) {
      list.error("there are more than " + MOST_SCPS + " SCPs", "remove some of them");
    }
    entries.forEach(this::read);
  }

  List<Scp> all() {
    return List.copyOf(scps.keySet());
  }

  /** Empty if one could not be read, so that no check of the links can be trusted. */
  Optional<Map<Destination, Place>> pointCodes() {
    return lacksPointCode ? Optional.empty() : Optional.of(pointCodes);
  }

  Optional<Scp> named(Value value) {
    return value
        .as(names::reference)
        .flatMap(name -> scps.keySet().stream().filter(scp -> scp.name().equals(name)).findFirst());
  }

  void warnOfUnused(List<Trigger> triggers) {
    Set<Scp> asked = new HashSet<>();
    triggers.forEach(trigger -> trigger.scp().ifPresent(asked::add));
    scps.forEach(
        (scp, place) -> {
          if (!asked.contains(scp) && scp.routesOf().isEmpty()) {
            place.warn(
                "no trigger asks " + scp.name() + ", and it may initiate no calls",
                "add a trigger or routesOf, or remove it");
          }
        });
  }

  static Optional<GlobalTitle> globalTitle(Value value) {
    Section keys = value.hasKeys() ? value.section() : null;
    Value digits = keys == null ? value : keys.required("digits", "\"+4917200001\"");
    int type = keys == null ? 0 : keys.optional("translationType").or(0, Parsers.integer(0, 254));
    return digits.as(TITLE).map(text -> new GlobalTitle(text.replace("+", ""), type));
  }

  private void read(Section entry) {
    Optional<String> name = names.define(entry, "scp1");
    Value given = entry.required("pointCode", "300");
    Optional<NetworkConfig> network = context.networks().named(entry.optional("network"));
    String mend = "give that of the SCP, or of the STP that translates its global title";
    Optional<PointCode> pointCode = given.as(NetworksSection.farPointCode(network, mend));
    int ssn = entry.optional("ssn").or(INAP_SSN, SSN);
    Optional<GlobalTitle> title = globalTitle(entry.optional("globalTitle"));
    boolean portion = entry.optional("dialoguePortion").or(true, Parsers::flag);
    List<Integer> arcs = applicationContext(entry.optional("applicationContext"), portion);
    Optional<String> routesOf = entry.optional("routesOf").as(context::source);
    if (pointCode.isEmpty() || network.isEmpty()) {
      lacksPointCode = true;
      return;
    }
    Destination far = network.get().destination(pointCode.get());
    pointCodes.putIfAbsent(far, given.place());
    claim(new Address(far, ssn, title), entry.place());
    name.map(
            named ->
                new Scp(named, far.network(), far.pointCode(), ssn, title, portion, arcs, routesOf))
        .ifPresent(scp -> scps.put(scp, entry.place()));
  }

  /** A dialogue that an SCP begins is told to be its own by the address alone. */
  private void claim(Address address, Place place) {
    Place first = addresses.putIfAbsent(address, place);
    if (first != null) {
      place.error(
          first.describe() + " has the same address",
          "keep one of them, or give each its own pointCode, ssn or globalTitle");
    }
  }

  private static List<Integer> applicationContext(Value value, boolean portion) {
    if (value.isPresent() && !portion) {
      value.error(
          "only a dialogue portion can name a context", "remove this key or dialoguePortion");
    }
    return value.as(OBJECT_IDENTIFIER).stream()
        .flatMap(text -> Stream.of(text.split("\\.", -1)))
        .map(Integer::valueOf)
        .toList();
  }
}
