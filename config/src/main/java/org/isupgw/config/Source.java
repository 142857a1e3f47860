package org.isupgw.config;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a configuration came from, and how it was written.
 *
 * @param file empty if it was given as text
 */
public record Source(Optional<Path> file, Setting.Keys settings) {
  /** Configurations that mean the same print the same. */
  @Override
  public String toString() {
    return "Source[...]";
  }
}
