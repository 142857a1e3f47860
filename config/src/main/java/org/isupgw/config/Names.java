package org.isupgw.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The names of one kind of thing. An entry keeps its name even if the rest of it is wrong, so that
 * one mistake does not show again wherever the name is used.
 */
final class Names {
  private final String kind;
  private final Map<String, Place> places = new LinkedHashMap<>();
  private final Map<Section, String> entries = new LinkedHashMap<>();

  Names(String kind) {
    this.kind = kind;
  }

  /** Reads the entry's name, which must differ from all of this kind and of the rivals. */
  Optional<String> define(Section entry, String example, Names... rivals) {
    Value value = entry.required("name", example);
    Optional<String> name = value.as(Parsers::name);
    entries.put(entry, name.orElse(""));
    name.ifPresent(
        taken -> {
          refuseIfTaken(taken, value);
          List.of(rivals).forEach(rival -> rival.refuseIfTaken(taken, value));
          places.putIfAbsent(taken, value.place());
        });
    return name;
  }

  /** For the readers of further keys: each entry, with its name or else the empty one. */
  Map<Section, String> entries() {
    return entries;
  }

  /** Adds a name that the file does not give. */
  void imply(String name, Place place) {
    places.put(name, place);
  }

  Optional<String> first() {
    return places.keySet().stream().findFirst();
  }

  boolean has(String name) {
    return places.containsKey(name);
  }

  List<String> all() {
    return List.copyOf(places.keySet());
  }

  /** A use of one of the names. */
  String reference(String text) throws BadValue {
    if (!has(text)) {
      throw new BadValue(
          "there is no " + kind + " named " + BadValue.quote(text), Spelling.suggest(text, all()));
    }
    return text;
  }

  private void refuseIfTaken(String name, Value value) {
    Place first = places.get(name);
    if (first != null) {
      value.error(BadValue.quote(name) + " is also " + first.describe(), "rename one of them");
    }
  }
}
