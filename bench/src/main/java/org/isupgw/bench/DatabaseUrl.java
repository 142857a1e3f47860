package org.isupgw.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.db.PostgresLogin;

/** A JDBC URL that is given to an option of the command line. */
public final class DatabaseUrl {
  public static final String EXAMPLE =
      "jdbc:postgresql://127.0.0.1:5432/isupgw?user=NAME&password=SECRET";

  private static final Pattern URL =
      Pattern.compile("(jdbc:postgresql://[^/?@\\s]+/[^/?\\s]+)(?:\\?(.*))?");

  private DatabaseUrl() {}

  /**
   * Takes the user and the password out of the URL, where a configuration may not have them.
   *
   * @throws IllegalArgumentException with a line that does not quote the URL
   */
  public static PostgresLogin parse(String option, String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          option + " needs a JDBC URL of PostgreSQL, as in " + EXAMPLE);
    }
    Map<String, String> login = new HashMap<>();
    List<String> others = new ArrayList<>();
    for (String parameter :
        parts.group(2) == null ? new String[0] : parts.group(2).split("&", -1)) {
      String[] sides = parameter.split("=", 2);
      if (!sides[0].matches("user|password")) {
        others.add(parameter);
      } else if (sides.length == 2 && !sides[1].isEmpty()) {
        login.put(sides[0], decode(option, sides[1]));
      }
    }
    others.removeIf(String::isEmpty);
    String rest = parts.group(1) + (others.isEmpty() ? "" : "?" + String.join("&", others));
    return new PostgresLogin(rest, login.get("user"), login.get("password"));
  }

  private static String decode(String option, String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "In the URL of " + option + ", write each % of a login as %25", e);
    }
  }
}
