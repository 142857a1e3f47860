package org.isupgw.config;

/** A row of the band table, for one of its prefixes. The empty prefix is that of every number. */
record BandRow(RowOrigin origin, String prefix, Schedule when, int band) {
  String numbers() {
    return prefix.isEmpty() ? "every number" : prefix;
  }

  String conditions() {
    return numbers() + (when.isAlways() ? "" : ", " + when);
  }
}
