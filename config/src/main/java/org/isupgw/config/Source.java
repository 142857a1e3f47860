package org.isupgw.config;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Where a configuration came from, and how it was written.
 *
 * @param file empty if it was given as text
 * @param tables what was loaded from its CSV files, by their names as they are written
 */
public record Source(Optional<Path> file, Setting.Keys settings, Map<String, InputFile> tables) {
  public Source {
    tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
  }

  /** The description of the entry with this name, in the list that these keys lead to. */
  public Optional<String> description(String name, String... keys) {
    Optional<Setting> list = Optional.of(settings);
    for (String key : keys) {
      list = list.flatMap(section -> section.get(key));
    }
    return list.stream()
        .flatMap(entries -> entries.items().stream())
        .filter(
            entry ->
                entry.get("name").orElse(null) instanceof Setting.Text text
                    && text.value().equals(name))
        .findFirst()
        .flatMap(entry -> entry.get(Section.DESCRIPTION))
        .map(Setting::toString);
  }

  /** Configurations that mean the same print the same. */
  @Override
  public String toString() {
    return "Source[...]";
  }
}
