package org.isupgw.config;

import java.nio.file.Path;
import java.util.List;

/**
 * Where a row of a charging table stands.
 *
 * @param name the path of its CSV file, or else of its key in the configuration
 */
record RowOrigin(String name, int line, boolean isInFile) {
  static RowOrigin of(Place entry) {
    return new RowOrigin(entry.path(), entry.line(), false);
  }

  String describe() {
    return isInFile ? Path.of(name).getFileName() + " line " + line : name + " (line " + line + ")";
  }

  void warn(Document document, String problem, String mend) {
    if (isInFile) {
      document.warnAll(List.of(new ConfigError(name, line, "", problem, mend)));
    } else {
      new Place(document, line, name).warn(problem, mend);
    }
  }
}
