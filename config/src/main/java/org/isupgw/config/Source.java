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

  /** Configurations that mean the same print the same. */
  @Override
  public String toString() {
    return "Source[...]";
  }
}
