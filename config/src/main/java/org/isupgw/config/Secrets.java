package org.isupgw.config;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells where a secret may stand, so that no message quotes it. */
final class Secrets {
  private static final Pattern KEY =
      Pattern.compile("(?i).*(password|secret|token|passphrase|authKey|captureKey)");

  /** Such a key, also misspelt, or the name that people give it. */
  private static final String WORD = "(?:pas+w(?!ordEnv)[a-z]{0,4}|pwd|passphrase|kennwort)";

  private static final String LOGIN = "//[^/:@\\s]{0,200}:.{0,200}@|jdbc:";

  private static final Pattern NEAR =
      Pattern.compile("(?is)pas+w|pwd|pass(phrase)? ?[:=]|kennwort|secret|token|" + LOGIN);

  /** A key that has run into its value or into another one, or a login before a host. */
  private static final Pattern WITHIN =
      Pattern.compile(
          "(?is)" + WORD + "[:= ].|" + LOGIN + "|^(?:[a-z]{3,4}:)?+[^:@\\s]{1,200}:.{1,200}@.");

  private static final Pattern HEADER =
      Pattern.compile("(?i)auth|token|secret|key|pass|pwd|cred|signature|cookie|(^|-)pin($|-)");
  private static final Pattern SCHEME = Pattern.compile("(?i)^\\s*(Bearer|Basic) ");

  private Secrets() {}

  /** Whether a SIP header that the operator adds looks like one. */
  static boolean isHeader(String name, String text) {
    return HEADER.matcher(name).find() || SCHEME.matcher(text).find() || mayBeNear(text);
  }

  static boolean isKey(String key) {
    return KEY.matcher(key).matches();
  }

  /** Whether this part of a file may have one in it. */
  static boolean mayBeNear(String source) {
    return NEAR.matcher(source).find();
  }

  /** Whether a key or a value of another kind has one in it by mistake. */
  static boolean mayBeWithin(String text) {
    return WITHIN.matcher(text).find();
  }

  /** The parser, with errors that do not show a text with a secret in it. */
  static <T> Parser<T> guard(Parser<T> parser) {
    return text -> {
      try {
        return parser.parse(text);
      } catch (BadValue e) {
        if (!mayBeWithin(text) || !quotes(e.problem(), text)) {
          throw e;
        }
        throw new BadValue(
            "this value cannot be used here, and is not shown as it may hold a password",
            "give a password a key of its own, with a space after the colon");
      }
    };
  }

  private static boolean quotes(String problem, String text) {
    return problem.contains("\"")
        || Stream.of(text.split("\\W+"))
            .anyMatch(word -> word.length() > 2 && problem.contains(word));
  }
}
