package org.isupgw.config;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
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

  /** By name, for the entries that have one in the list that these keys lead to. */
  public Map<String, String> descriptions(String... keys) {
    Optional<Setting> list = Optional.of(settings);
    for (String key : keys) {
      list = list.flatMap(section -> section.get(key));
    }
    Map<String, String> all = new LinkedHashMap<>();
    for (Setting entry : list.map(Setting::items).orElse(List.of())) {
      if (entry.get("name").orElse(null) instanceof Setting.Text name) {
        entry.get(Section.DESCRIPTION).ifPresent(text -> all.put(name.value(), text.toString()));
      }
    }
    return all;
  }

  /** Configurations that mean the same print the same. */
  @Override
  public String toString() {
    return "Source[...]";
  }
}
