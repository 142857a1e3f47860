package org.isupgw.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A row of a table, in a CSV file or in the configuration. */
interface Cells {
  /** Empty for an empty cell. An error names the column. */
  <T> Optional<T> as(CsvColumn column, Parser<T> parser) throws BadValue;

  /** An entry whose keys are the columns. The items of a list are read as one text. */
  static Cells of(Section entry, List<CsvColumn> columns) {
    Map<String, String> texts = new HashMap<>();
    for (CsvColumn column : columns) {
      texts.put(column.name(), String.join("; ", entry.optional(column.name()).list(text -> text)));
    }
    return new Cells() {
      @Override
      public <T> Optional<T> as(CsvColumn column, Parser<T> parser) throws BadValue {
        String text = texts.getOrDefault(column.name(), "");
        try {
          return text.isEmpty() ? Optional.empty() : Optional.of(parser.parse(text));
        } catch (BadValue e) {
          throw new BadValue(column.name() + ": " + e.problem(), e.mend());
        }
      }
    };
  }
}
