package org.isupgw.config;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A part of a configuration as the operator wrote it. As a string it shows no secret. */
public sealed interface Setting {
  /** Equal for two that say the same, whatever the order of their keys. It holds the secrets. */
  String identity();

  /** Whether any value in it is a password or the like, written out or from a variable. */
  boolean holdsSecret();

  /** A single value counts as a list of one. */
  default List<Setting> items() {
    return List.of(this);
  }

  default Optional<Setting> get(String key) {
    return Optional.empty();
  }

  /**
   * One value.
   *
   * @param shown as written, or a mask
   * @param value with the environment's variables put in
   * @param contents a hash of the file or folder that it names; empty if it names none
   * @param holdsSecret whether its key or its form says that it is one
   */
  record Text(String shown, String value, String contents, boolean holdsSecret) implements Setting {
    @Override
    public String identity() {
      return value.length() + ":" + value + contents + ";";
    }

    @Override
    public String toString() {
      return shown;
    }
  }

  /** A list of at least two. */
  record Items(List<Setting> all) implements Setting {
    public Items {
      all = List.copyOf(all);
    }

    @Override
    public List<Setting> items() {
      return all;
    }

    @Override
    public String identity() {
      return all.stream().map(Setting::identity).collect(joining("", "[", "]"));
    }

    @Override
    public boolean holdsSecret() {
      return all.stream().anyMatch(Setting::holdsSecret);
    }

    @Override
    public String toString() {
      return all.toString();
    }
  }

  /** A mapping, with its keys spelled as the manual has them. */
  record Keys(Map<String, Setting> all) implements Setting {
    public Keys {
      all = Collections.unmodifiableMap(new LinkedHashMap<>(all));
    }

    @Override
    public Optional<Setting> get(String key) {
      return Optional.ofNullable(all.get(key));
    }

    @Override
    public String identity() {
      return new TreeMap<>(all)
          .entrySet().stream()
              .map(entry -> entry.getKey() + "=" + entry.getValue().identity())
              .collect(joining("", "{", "}"));
    }

    @Override
    public boolean holdsSecret() {
      return all.values().stream().anyMatch(Setting::holdsSecret);
    }

    @Override
    public String toString() {
      return all.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + entry.getValue())
          .collect(joining(", ", "{", "}"));
    }
  }
}
