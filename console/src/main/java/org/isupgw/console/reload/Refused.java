package org.isupgw.console.reload;

import java.util.List;

/** A configuration cannot be put in force, and nothing has changed. */
final class Refused extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<String> lines;

  Refused(String summary, List<String> lines) {
    super(summary);
    this.lines = List.copyOf(lines);
  }

  Refused(List<String> lines) {
    this(lines.get(0), lines);
  }

  Refused(String line) {
    this(List.of(line));
  }

  /** For the operator. */
  List<String> lines() {
    return lines;
  }
}
