package org.isupgw.config;

/** Where a key or value is, or would be if it were given. */
record Place(Document document, int line, String path) {
  void error(String problem, String mend) {
    document.add(this, problem, mend);
  }

  /** For an error elsewhere that points here. */
  String describe() {
    return path + " (line " + line + ")";
  }
}
