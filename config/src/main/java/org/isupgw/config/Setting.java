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
  /** What is shown in place of a secret. */
  String MASK = "(secret)";

  /** Equal for two that say the same, whatever the order of their keys. It holds the secrets. */
  String identity();

  /** Whether any value in it is a password or the like, written out or from a variable. */
  boolean holdsSecret();

  /** A single value counts as a list of one. */
  default List<Setting> items() {
    return List.of(this);
  }

  /** A list of one says the same as its item. */
  default Setting plain() {
    return this;
  }

  default Optional<Setting> get(List<String> path) {
    return path.isEmpty()
        ? Optional.of(this)
        : get(path.get(0)).flatMap(inner -> inner.get(path.subList(1, path.size())));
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
    /** Whether what is shown is not enough to write it again. */
    public boolean isMasked() {
      return holdsSecret && shown.contains(MASK);
    }

    @Override
    public String identity() {
      return value.length() + ":" + value + contents + ";";
    }

    @Override
    public String toString() {
      return shown;
    }
  }

  /** A list. */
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
      return all.size() == 1
          ? all.get(0).identity()
          : all.stream().map(Setting::identity).collect(joining("", "[", "]"));
    }

    @Override
    public Setting plain() {
      return all.size() == 1 ? all.get(0).plain() : this;
    }

    @Override
    public boolean holdsSecret() {
      return all.stream().anyMatch(Setting::holdsSecret);
    }

    @Override
    public String toString() {
      return all.size() == 1 ? all.get(0).toString() : all.toString();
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

    /** With another value under these keys, or with none. */
    public Keys with(List<String> path, Optional<Setting> value) {
      if (get(path).equals(value)) {
        return this;
      }
      String key = path.get(0);
      Optional<Setting> inner = value;
      if (path.size() > 1) {
        Keys section = all.get(key) instanceof Keys keys ? keys : new Keys(Map.of());
        Keys changed = section.with(path.subList(1, path.size()), value);
        inner = changed.all.isEmpty() ? Optional.empty() : Optional.of(changed);
      }
      Map<String, Setting> copy = new LinkedHashMap<>(all);
      inner.ifPresentOrElse(setting -> copy.put(key, setting), () -> copy.remove(key));
      return new Keys(copy);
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
