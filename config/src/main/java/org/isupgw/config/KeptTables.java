package org.isupgw.config;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Copies of tables, which a configuration reads in place of the files that it names. */
@FunctionalInterface
public interface KeptTables {
  KeptTables NONE = name -> Optional.empty();

  /** The contents for a name as it is written in the configuration; empty to read the file. */
  Optional<InputStream> open(String name) throws IOException;
}
