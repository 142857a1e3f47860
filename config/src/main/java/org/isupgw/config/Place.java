package org.isupgw.config;

/** Where a key or value is, or would be if it were given. */
record Place(Document document, int line, String path) {
  void error(String problem, String mend) {
    document.add(this, problem, mend);
  }

  /** For what works, but not as the writer may expect. */
  void warn(String problem, String mend) {
    document.warn(this, problem, mend);
  }

  /** For an error elsewhere that points here. */
  String describe() {
    return path + " (line " + line + ")";
  }
}
