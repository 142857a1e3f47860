package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code routes}. */
final class RoutesSection {
  private final Names trunkGroups;
  private final Names peers;
  private final Map<List<String>, Place> places = new HashMap<>();

  private RoutesSection(Names trunkGroups, Names peers) {
    this.trunkGroups = trunkGroups;
    this.peers = peers;
  }

  static List<RouteConfig> read(Value list, Names trunkGroups, Names peers) {
    RoutesSection reader = new RoutesSection(trunkGroups, peers);
    return list.sections().stream().flatMap(entry -> reader.route(entry).stream()).toList();
  }

  private Optional<RouteConfig> route(Section entry) {
    Optional<String> from = entry.required("from", "exchange").as(this::end);
    Value prefixValue = entry.optional("prefix");
    Optional<String> prefix =
        prefixValue.isPresent() ? prefixValue.as(RoutesSection::prefix) : Optional.of("");
    List<String> to = new ArrayList<>();
    for (Value item : entry.required("to", "core").items()) {
      item.as(text -> target(text, from, to)).ifPresent(to::add);
    }
    if (from.isEmpty() || prefix.isEmpty()) {
      return Optional.empty();
    }
    Place first = places.putIfAbsent(List.of(from.get(), prefix.get()), entry.place());
    if (first != null) {
      entry
          .place()
          .error(
              first.describe() + " has the same from and prefix",
              "make them one route, with a list after to:");
    }
    return Optional.of(new RouteConfig(from.get(), prefix.get(), to));
  }

  private String end(String name) throws BadValue {
    if (trunkGroups.has(name) || peers.has(name)) {
      return name;
    }
    List<String> all = Stream.concat(trunkGroups.all().stream(), peers.all().stream()).toList();
    throw new BadValue(
        "there is no trunk group or peer named " + BadValue.quote(name),
        Spelling.suggest(name, all));
  }

  private String target(String text, Optional<String> from, List<String> earlier) throws BadValue {
    String name = end(text);
    if (from.isPresent() && !joins(from.get(), name) && !joins(name, from.get())) {
      boolean fromPeer = peers.has(name);
      throw new BadValue(
          "a route joins a trunk group and a peer, but %s and %s are both %s"
              .formatted(from.get(), name, fromPeer ? "peers" : "trunk groups"),
          Spelling.oneOf((fromPeer ? trunkGroups : peers).all()));
    }
    if (earlier.contains(name)) {
      throw new BadValue(name + " is listed twice", "keep one of them");
    }
    return name;
  }

  private boolean joins(String trunkGroup, String peer) {
    return trunkGroups.has(trunkGroup) && peers.has(peer);
  }

  static String prefix(String text) throws BadValue {
    if (text.isEmpty() || text.equals("+")) {
      return "";
    }
    if (!text.matches("\\+[1-9][0-9]{0,29}")) {
      throw BadValue.isNot(
          text,
          "the start of a +E.164 number",
          "write a plus sign, the country code and digits, as in +4930");
    }
    return text;
  }
}
