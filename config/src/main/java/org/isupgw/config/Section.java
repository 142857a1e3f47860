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
  /** Any section takes one, and nothing in service depends on it. */
  static final String DESCRIPTION = "description";

  private final Place place;
  private final @Nullable MappingNode mapping;

  /** By key in lower case, since letter case does not matter. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private final Set<String> known = new LinkedHashSet<>();
  private final Map<String, String> missing = new LinkedHashMap<>();
  private boolean ignoreRest;

  private record Entry(String key, Node keyNode, Node value) {
    int line() {
      return YamlTree.line(keyNode);
    }

    boolean isDescription() {
      return key.equalsIgnoreCase(DESCRIPTION) && value instanceof ScalarNode;
    }
  }

  Section(Place place, @Nullable MappingNode mapping) {
    this.place = place;
    this.mapping = mapping;
    if (mapping != null && !place.document().isFull()) {
      collect(mapping);
    }
    place.document().opened(this);
  }

  /** The short form of a section, whose errors name no key that was not written. */
  static Section ofOne(Place place, String key, Node value) {
    Section section = new Section(place, null);
    section.entries.put(fold(key), new Entry("", value, value));
    return section;
  }

  Place place() {
    return place;
  }

  Value optional(String key) {
    place.document().asked(key);
    return datum(key);
  }

  /** The same for a key that is data, whose letter case says nothing of a key elsewhere. */
  Value datum(String key) {
    known.add(key);
    Entry entry = entries.get(fold(key));
    return entry == null
        ? new Value(at(place.line(), key), null)
        : Value.written(key, entry.key().isEmpty() ? place : at(entry.line(), key), entry.value());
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
    return entries.values().stream().filter(e -> !e.isDescription()).map(Entry::key).toList();
  }

  /** With any description. */
  List<String> allKeys() {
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
    if (unknown.remove(DESCRIPTION) != null) {
      Value description = optional(DESCRIPTION);
      if (!(description.node() instanceof ScalarNode)) {
        description.error("expected text", "put quotes around it");
      }
    }
    unknown.values().forEach(this::reportUnknown);
    missing.forEach(
        (key, example) -> optional(key).error("missing", "add it, as in " + key + ": " + example));
  }

  private void reportUnknown(Entry entry) {
    Optional<String> meant = Spelling.nearest(entry.key(), known);
    meant.ifPresent(missing::remove);
    boolean bare = inBraces() && entry.value().getTag().equals(Tag.NULL);
    String mend =
        bare
            ? "inside { }, put a space after each colon and quotes around a value with a comma"
            : Spelling.suggest(
                entry.key(),
                Spelling.nearest(entry.key(), List.of(DESCRIPTION)).isPresent()
                    ? List.of(DESCRIPTION)
                    : known);
    report(entry, "unknown key", mend, meant.isPresent() && !bare);
  }

  /**
   * What seems a key may be the rest of a password after a comma, and is then told by its place.
   *
   * @param isKey whether it is surely meant as one
   */
  private void report(Entry entry, String problem, String mend, boolean isKey) {
    boolean follows =
        mapping != null
            && inBraces()
            && place.document().source().followsSecret(entry.keyNode(), mapping);
    boolean odd = !entry.key().matches("\\w+") && known.stream().anyMatch(Secrets::isKey);
    if (Secrets.mayBeWithin(entry.key()) || odd || (follows && !isKey)) {
      int column = entry.keyNode().getStartMark().getColumn() + 1;
      new Place(place.document(), entry.line(), place.path())
          .error(
              problem + " at column " + column + ", not shown as it may be part of a password",
              mend);
    } else {
      at(entry.line(), BadValue.shorten(entry.key())).error(problem, mend);
    }
  }

  private boolean inBraces() {
    return mapping != null && mapping.getFlowStyle() == FlowStyle.FLOW;
  }

  /** Takes the mapping's own keys, then those it merges in with {@code <<}. */
  private void collect(MappingNode own) {
    Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Node> mappings = new ArrayDeque<>();
    mappings.add(own);
    for (Node next = mappings.poll(); next != null; next = mappings.poll()) {
      if (!(next instanceof MappingNode one)) {
        at(YamlTree.line(next), "<<")
            .error("only keys can be merged", "give an alias of a mapping");
      } else if (seen.add(one)) {
        for (NodeTuple tuple : one.getValue()) {
          if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
            Node merged = tuple.getValueNode();
            mappings.addAll(
                merged instanceof SequenceNode many ? many.getValue() : List.of(merged));
          } else {
            put(tuple, one, seen.size() > 1);
          }
        }
      }
    }
  }

  private void put(NodeTuple tuple, Node owner, boolean merged) {
    int line = YamlTree.line(tuple.getKeyNode());
    if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
      new Place(place.document(), line, place.path())
          .error("a key must be a word", "put quotes around a value that starts with [ or {");
      return;
    }
    place.document().source().checkKey(key, owner, new Place(place.document(), line, place.path()));
    Entry entry = new Entry(key.getValue(), key, tuple.getValueNode());
    Entry first = entries.putIfAbsent(fold(entry.key()), entry);
    if (first != null && !merged) {
      report(entry, "given twice, first on line " + first.line(), "keep one of them", false);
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
