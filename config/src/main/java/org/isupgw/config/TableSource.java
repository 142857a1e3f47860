package org.isupgw.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A table's file, and what the operator says of its columns. A column is given by its heading, or
 * by its position from 1.
 *
 * @param named by the name of a {@link CsvColumn}
 * @param ignored columns that mean nothing to the gateway
 */
record TableSource(InputFile file, Map<String, String> named, List<String> ignored) {
  static TableSource of(InputFile file) {
    return new TableSource(file, Map.of(), List.of());
  }

  /** Reads {@code file}, {@code columns} and {@code ignoreColumns}. */
  static Optional<TableSource> read(Section keys, List<CsvColumn> columns) {
    Section given = keys.optional("columns").section();
    Map<String, String> named = new HashMap<>();
    for (CsvColumn column : columns) {
      given
          .optional(column.name())
          .as(TableSource::column)
          .ifPresent(heading -> named.put(column.name(), heading));
    }
    List<String> ignored = keys.optional("ignoreColumns").list(TableSource::column);
    return InputFile.table(keys.required("file", "table.csv"))
        .map(file -> new TableSource(file, Map.copyOf(named), ignored));
  }

  private static String column(String text) throws BadValue {
    if (text.isEmpty() || text.matches("0+")) {
      throw BadValue.isNot(text, "a column", "give its heading, or its position from 1");
    }
    return text;
  }
}
