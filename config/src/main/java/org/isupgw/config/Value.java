package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * What stands after a key or in a list, perhaps nothing. A wrong value is reported and then reads
 * as absent, so that reading goes on and finds the other errors.
 */
record Value(Place place, @Nullable Node node) {
  /** Reports at once what YAML has made of it that its writer cannot have meant. */
  static Value written(String key, Place place, Node node) {
    place.document().source().check(key, node, place);
    return new Value(place, node);
  }

  boolean isPresent() {
    return node != null && !node.getTag().equals(Tag.NULL);
  }

  boolean hasKeys() {
    return node instanceof MappingNode;
  }

  void error(String problem, String mend) {
    place.error(problem, mend);
  }

  <T> Optional<T> as(Parser<T> parser) {
    if (!isPresent()) {
      return Optional.empty();
    }
    if (node instanceof ScalarNode scalar) {
      if (place.document().source().hasBadTag(scalar)) {
        return Optional.empty();
      }
      try {
        return Optional.of(parse(scalar, parser));
      } catch (BadValue e) {
        error(e.problem(), e.mend());
      }
    } else {
      error(
          "expected one value, but found " + (node instanceof SequenceNode ? "a list" : "keys"),
          "write one value after the colon, in quotes if it starts with [ or {");
    }
    return Optional.empty();
  }

  /** Within quotes, the spaces at the ends of a secret are part of it. */
  private <T> T parse(ScalarNode scalar, Parser<T> parser) throws BadValue {
    Variables variables = place.document().variables();
    String text = scalar.getValue();
    if (!Secrets.isKey(place.path())) {
      return Secrets.guard(written -> variables.parse(written, parser)).parse(text.strip());
    }
    boolean quoted =
        scalar.getScalarStyle() == ScalarStyle.SINGLE_QUOTED
            || scalar.getScalarStyle() == ScalarStyle.DOUBLE_QUOTED;
    return variables.parseSecret(quoted ? text : text.strip(), parser);
  }

  <T> T or(T fallback, Parser<T> parser) {
    return as(parser).orElse(fallback);
  }

  /** The items of a list. A single value counts as a list of one. */
  List<Value> items() {
    if (!(node instanceof SequenceNode list)) {
      return isPresent() ? List.of(this) : List.of();
    }
    List<Value> items = new ArrayList<>();
    for (Node item : list.getValue()) {
      if (place.document().isFull()) {
        break;
      }
      String path = place.path() + "[" + items.size() + "]";
      items.add(written("", new Place(place.document(), YamlTree.line(item), path), item));
    }
    return items.stream().filter(Value::isPresent).toList();
  }

  <T> List<T> list(Parser<T> parser) {
    return items().stream().flatMap(item -> item.as(parser).stream()).toList();
  }

  /** The keys under this one; none if it is absent. */
  Section section() {
    if (node instanceof MappingNode mapping) {
      return new Section(place, mapping);
    }
    Section empty = new Section(place, null);
    if (isPresent()) {
      error(
          "expected keys, but found " + (node instanceof SequenceNode ? "a list" : "one value"),
          "write them as \"key: value\", indented, with a space after each colon");
      empty.ignoreRest();
    }
    return empty;
  }

  /** The keys under this one, where a single value is short for that value under {@code key}. */
  Section sectionOr(String key) {
    if (!(node instanceof ScalarNode) || !isPresent()) {
      return section();
    }
    return Section.ofOne(place, key, node);
  }

  List<Section> sections() {
    return items().stream().map(Value::section).toList();
  }
}
