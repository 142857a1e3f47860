package org.isupgw.config;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A mapping of keys to values. Asking for a key is what makes it known: those that nothing asks for
 * are reported at the end. So a reader asks for all its keys before it gives up on an entry.
 */
final class Section {
  private final Place place;
  private final boolean inBraces;

  /** By key in lower case, since letter case does not matter. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private final Set<String> known = new LinkedHashSet<>();
  private final Map<String, String> missing = new LinkedHashMap<>();
  private boolean ignoreRest;

  private record Entry(String key, int line, Node value) {}

  Section(Place place, @Nullable MappingNode mapping) {
    this.place = place;
    this.inBraces = mapping != null && mapping.getFlowStyle() == FlowStyle.FLOW;
    if (mapping != null && !place.document().isFull()) {
      collect(mapping);
    }
    place.document().opened(this);
  }

  /** The short form of a section, whose errors name no key that was not written. */
  static Section ofOne(Place place, String key, Node value) {
    Section section = new Section(place, null);
    section.entries.put(fold(key), new Entry("", place.line(), value));
    return section;
  }

  Place place() {
    return place;
  }

  Value optional(String key) {
    known.add(key);
    place.document().asked(key);
    Entry entry = entries.get(fold(key));
    return entry == null
        ? new Value(at(place.line(), key), null)
        : new Value(entry.key().isEmpty() ? place : at(entry.line(), key), entry.value());
  }

  /** Like {@link #optional}, but reports a missing key, with the example as the mend. */
  Value required(String key, String example) {
    Value value = optional(key);
    if (value.items().isEmpty()) {
      missing.put(key, example);
    }
    return value;
  }

  /** For a mapping whose keys are data: those that it has, as written. */
  List<String> keys() {
    return entries.values().stream().map(Entry::key).toList();
  }

  /** For an entry whose kind is wrong, so that it cannot be told which keys it should have. */
  void ignoreRest() {
    ignoreRest = true;
  }

  void reportKeys() {
    if (ignoreRest || place.document().isFull()) {
      return;
    }
    Map<String, Entry> unknown = new LinkedHashMap<>(entries);
    known.forEach(key -> unknown.remove(fold(key)));
    for (Entry entry : unknown.values()) {
      Optional<String> meant = Spelling.nearest(entry.key(), known);
      meant.ifPresent(missing::remove);
      at(entry.line(), BadValue.shorten(entry.key())).error("unknown key", mend(entry));
    }
    missing.forEach(
        (key, example) -> optional(key).error("missing", "add it, as in " + key + ": " + example));
  }

  private String mend(Entry entry) {
    if (inBraces && entry.value().getTag().equals(Tag.NULL)) {
      return "inside { }, put a space after each colon and quotes around a value with a comma";
    }
    return Spelling.suggest(entry.key(), known);
  }

  /** Takes the mapping's own keys, then those it merges in with {@code <<}. */
  private void collect(MappingNode own) {
    Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Node> mappings = new ArrayDeque<>();
    mappings.add(own);
    for (Node next = mappings.poll(); next != null; next = mappings.poll()) {
      if (!(next instanceof MappingNode mapping)) {
        at(YamlTree.line(next), "<<")
            .error("only keys can be merged", "give an alias of a mapping");
      } else if (seen.add(mapping)) {
        for (NodeTuple tuple : mapping.getValue()) {
          if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
            Node merged = tuple.getValueNode();
            mappings.addAll(
                merged instanceof SequenceNode many ? many.getValue() : List.of(merged));
          } else {
            put(tuple, seen.size() > 1);
          }
        }
      }
    }
  }

  private void put(NodeTuple tuple, boolean merged) {
    int line = YamlTree.line(tuple.getKeyNode());
    if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
      new Place(place.document(), line, place.path())
          .error("a key must be a word", "put quotes around a value that starts with [ or {");
      return;
    }
    Entry entry = new Entry(key.getValue(), line, tuple.getValueNode());
    Entry first = entries.putIfAbsent(fold(entry.key()), entry);
    if (first != null && !merged) {
      at(line, BadValue.shorten(entry.key()))
          .error("given twice, first on line " + first.line(), "keep one of them");
    }
  }

  private Place at(int line, String key) {
    return new Place(
        place.document(), line, place.path().isEmpty() ? key : place.path() + "." + key);
  }

  private static String fold(String key) {
    return key.toLowerCase(Locale.ROOT);
  }
}
