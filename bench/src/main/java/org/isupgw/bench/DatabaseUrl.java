package org.isupgw.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDBC URL from the command line. It may hold a login, which a configuration keeps apart. */
public final class DatabaseUrl {
  private static final Pattern PARTS =
      Pattern.compile(
          "jdbc:postgresql://(?:(?<user>[^:/?@]+)(?::(?<password>[^/?]*))?@)?"
              + "(?<place>[^/?@\\s]+/[^/?\\s]+)(?:\\?(?<query>\\S*))?");
  private static final List<String> LOGIN = List.of("user", "password");

  private final ObjectNode keys = JsonNodeFactory.instance.objectNode();

  /**
   * Takes the login from the parameters {@code user} and {@code password}, or from before an @.
   *
   * @throws IllegalArgumentException with a message that does not quote the text
   */
  public DatabaseUrl(String text) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "give a URL as in jdbc:postgresql://127.0.0.1:5432/isupgw?user=isupgw&password=secret");
    }
    for (String key : LOGIN) {
      if (parts.group(key) != null) {
        // A plus sign is a space only in a query.
        put(key, decode(parts.group(key).replace("+", "%2B")));
      }
    }
    List<String> others = new ArrayList<>();
    String query = parts.group("query");
    for (String parameter : query == null ? new String[0] : query.split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      if (pair.length == 2 && LOGIN.contains(pair[0])) {
        put(pair[0], decode(pair[1]));
      } else if (!parameter.isEmpty()) {
        others.add(parameter);
      }
    }
    String rest = others.isEmpty() ? "" : "?" + String.join("&", others);
    put("url", "jdbc:postgresql://" + parts.group("place") + rest);
  }

  /** The value of {@code records.database}, on one line. */
  public String yaml() {
    return keys.toString();
  }

  private void put(String key, String value) {
    if (!value.isEmpty()) {
      keys.put(key, value.replace("${", "$${"));
    }
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException quotingThePassword) {
      throw new IllegalArgumentException("write a per cent sign in the login as %25");
    }
  }
}
