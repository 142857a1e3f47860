package org.isupgw.config;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts environment variables into values, so that a secret need not be in the file. */
final class Variables {
  private static final Pattern USE =
      Pattern.compile("\\$\\$\\{|\\$\\{(?:([A-Za-z_][A-Za-z0-9_]*)})?");

  private static final String ESCAPE =
      "write it as in ${DB_PASSWORD}, or $${ for the two characters themselves";

  private final Map<String, String> environment;

  Variables(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Whether a value is a variable and nothing else. */
  static boolean isOne(String written) {
    Matcher use = USE.matcher(written);
    return use.matches() && use.group(1) != null;
  }

  /** No error shows what a variable holds. */
  <T> T parse(String written, Parser<T> parser) throws BadValue {
    if (!written.contains("${")) {
      return parser.parse(written);
    }
    String text = expand(written);
    try {
      return parser.parse(text);
    } catch (BadValue e) {
      throw new BadValue(
          "what " + BadValue.quote(written) + " stands for cannot be used here",
          e.mend().replace(text, written));
    }
  }

  /** What looks like a variable amid other characters may be a part of the secret itself. */
  <T> T parseSecret(String written, Parser<T> parser) throws BadValue {
    if (isOne(written)) {
      return parse(written, parser);
    }
    String text;
    try {
      text = expand(written);
    } catch (BadValue e) {
      throw new BadValue(
          "${ in it is not followed by the name of an environment variable that is set, and }",
          ESCAPE);
    }
    return parser.parse(text);
  }

  /** What a variable holds is taken as it is, with any spaces and dollar signs. */
  String expand(String written) throws BadValue {
    StringBuilder text = new StringBuilder();
    Matcher use = USE.matcher(written);
    while (use.find()) {
      String value = use.group().startsWith("$$") ? "${" : value(use);
      use.appendReplacement(text, Matcher.quoteReplacement(value));
    }
    return use.appendTail(text).toString();
  }

  private String value(Matcher use) throws BadValue {
    String name = use.group(1);
    if (name == null) {
      throw new BadValue("${ is not followed by the name of an environment variable and }", ESCAPE);
    }
    String value = environment.get(name);
    if (value == null || value.isEmpty()) {
      throw new BadValue(
          "the environment variable " + name + (value == null ? " is not set" : " is empty"),
          "set it before isupgw starts");
    }
    return value;
  }
}
