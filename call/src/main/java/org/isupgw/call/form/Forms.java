package org.isupgw.call.form;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * The stored form of a record and of all that it holds. It is worked out once from the types, and
 * is then for any thread. Jackson's own binding would need annotations in every module, and takes
 * longer to start than all calls take to read.
 */
public final class Forms<T extends Record> {
  /** The name that says which of an interface's records an object is. */
  private static final String KIND = "is";

  private final Class<T> root;
  private final Map<Class<?>, List<Class<?>>> kinds;
  private final Map<Class<?>, Form> known = Atoms.all();
  private final SortedSet<String> description = new TreeSet<>();
  private final Form form;

  /**
   * Throws if the root holds anything that is not plain data.
   *
   * @param kinds the records of each interface that is not sealed
   */
  public Forms(Class<T> root, Map<Class<?>, List<Class<?>>> kinds) {
    this.root = root;
    this.kinds = kinds;
    form = of(root);
  }

  public ObjectNode write(T value) {
    return (ObjectNode) form.write().apply(value);
  }

  /** Throws a RuntimeException for what is no such value. */
  public T read(JsonNode json) {
    return root.cast(form.read().apply(json));
  }

  /** A line for each type, with every name that is stored. */
  public List<String> describe() {
    return List.copyOf(description);
  }

  private Form of(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] of = generic.getActualTypeArguments();
      if (generic.getRawType() == Map.class) {
        return map(of(of[0]), of(of[1]));
      } else if (generic.getRawType() == List.class) {
        return array(of(of[0]), List::copyOf);
      } else if (generic.getRawType() == Set.class) {
        return array(of(of[0]), Set::copyOf);
      }
    } else if (type instanceof Class<?> plain) {
      Class<?> boxed = MethodType.methodType(plain).wrap().returnType();
      Form made = known.containsKey(boxed) ? known.get(boxed) : make(boxed);
      known.put(boxed, made);
      return made;
    }
    throw new IllegalArgumentException(type + " cannot be saved");
  }

  private Form make(Class<?> type) {
    String name = type.getName().substring(type.getPackageName().length() + 1).replace('$', '.');
    if (type.isRecord()) {
      RecordForm record = new RecordForm(type, this::of);
      description.add(name + "(" + record.describe() + ")");
      return new Form(name, record::write, record::read);
    } else if (type.isEnum()) {
      Map<String, Object> values = new LinkedHashMap<>();
      Arrays.stream(type.getEnumConstants()).forEach(v -> values.put(((Enum<?>) v).name(), v));
      description.add(name + " = " + String.join(" ", values.keySet()));
      return new Form(
          name,
          value -> TextNode.valueOf(((Enum<?>) value).name()),
          node -> named(values, Atoms.textOf(node)));
    } else if (type.isSealed() || kinds.containsKey(type)) {
      return choice(name, kinds.getOrDefault(type, permitted(type)));
    }
    throw new IllegalArgumentException(type + " cannot be saved");
  }

  private static List<Class<?>> permitted(Class<?> type) {
    return type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of();
  }

  private Form choice(String name, List<Class<?>> records) {
    Map<String, Form> byKind = new HashMap<>();
    records.forEach(record -> byKind.put(record.getSimpleName(), of(record)));
    description.add(name + " = " + String.join(" | ", new TreeSet<>(byKind.keySet())));
    return new Form(
        name,
        value -> {
          String kind = value.getClass().getSimpleName();
          return ((ObjectNode) named(byKind, kind).write().apply(value)).put(KIND, kind);
        },
        node -> named(byKind, node.path(KIND).asText()).read().apply(node));
  }

  private static Form array(Form element, Function<List<Object>, Object> collect) {
    return new Form(
        "[" + element.name() + "]",
        value -> {
          ArrayNode array = JsonNodeFactory.instance.arrayNode();
          ((Collection<?>) value).forEach(each -> array.add(element.write().apply(each)));
          return array;
        },
        node -> {
          if (!node.isArray()) {
            throw new IllegalArgumentException("a list is missing");
          }
          List<Object> all = new ArrayList<>(node.size());
          node.forEach(each -> all.add(element.read().apply(each)));
          return collect.apply(all);
        });
  }

  /** The keys are texts or enums, and keep their order. */
  private static Form map(Form key, Form entry) {
    return new Form(
        "{" + key.name() + ": " + entry.name() + "}",
        value -> {
          ObjectNode object = JsonNodeFactory.instance.objectNode();
          ((Map<?, ?>) value)
              .forEach(
                  (k, v) -> object.set(Atoms.textOf(key.write().apply(k)), entry.write().apply(v)));
          return object;
        },
        node -> {
          if (!node.isObject()) {
            throw new IllegalArgumentException("a map is missing");
          }
          Map<Object, Object> all = new LinkedHashMap<>();
          for (Map.Entry<String, JsonNode> each : node.properties()) {
            all.put(
                key.read().apply(TextNode.valueOf(each.getKey())),
                entry.read().apply(each.getValue()));
          }
          return Collections.unmodifiableMap(all);
        });
  }

  private static <V> V named(Map<String, V> among, String name) {
    V found = among.get(name);
    if (found == null) {
      throw new IllegalArgumentException("'" + name + "' is not known");
    }
    return found;
  }
}
