package org.isupgw.config;

/** A value that a {@link Parser} cannot take. */
final class BadValue extends Exception {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 80;

  private final String problem;
  private final String mend;

  BadValue(String problem, String mend) {
    super(problem, null, false, false);
    this.problem = problem;
    this.mend = mend;
  }

  /** For the common form: "x" is not a something. */
  static BadValue isNot(String text, String what, String mend) {
    return new BadValue(quote(text) + " is not " + what, mend);
  }

  static String quote(String text) {
    return '"' + shorten(text) + '"';
  }

  static String shorten(String text) {
    return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
  }

  String problem() {
    return problem;
  }

  String mend() {
    return mend;
  }
}
