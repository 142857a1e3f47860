package org.isupgw.bench.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.security.SecureRandom;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.PostgresLogin;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/**
 * The demo's corner of a database that may be in use: a node name that no other gateway has and, if
 * the user may create one, a schema. Closing it removes what the demo has stored.
 */
final class DemoDatabase implements AutoCloseable {
  static final String EXAMPLE = "jdbc:postgresql://127.0.0.1:5432/isupgw?user=NAME&password=SECRET";

  private static final Pattern URL =
      Pattern.compile("(jdbc:postgresql://[^/?@\\s]+/[^/?\\s]+)(?:\\?(.*))?");
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final String TABLES_WITH_NODE =
      """
      SELECT table_name FROM information_schema.columns
       WHERE table_schema = CURRENT_SCHEMA AND column_name = 'node'
         AND table_name ~ '^(call_record|record_series|pair_[a-z_]+)$'
      """;

  final String node;
  final PostgresLogin login;
  private final @Nullable String schema;

  private DemoDatabase(String node, PostgresLogin login, @Nullable String schema) {
    this.node = node;
    this.login = login;
    this.schema = schema;
  }

  /**
   * Takes the user and the password out of the URL, where a configuration may not have them.
   *
   * @throws IllegalArgumentException with a line that does not quote the URL
   */
  static PostgresLogin parse(String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new IllegalArgumentException("--pair needs a JDBC URL of PostgreSQL, as in " + EXAMPLE);
    }
    Map<String, String> login = new HashMap<>();
    List<String> others = new ArrayList<>();
    for (String parameter :
        parts.group(2) == null ? new String[0] : parts.group(2).split("&", -1)) {
      String[] sides = parameter.split("=", 2);
      if (!sides[0].matches("user|password")) {
        others.add(parameter);
      } else if (sides.length == 2 && !sides[1].isEmpty()) {
        login.put(sides[0], decode(sides[1]));
      }
    }
    others.removeIf(String::isEmpty);
    String rest = parts.group(1) + (others.isEmpty() ? "" : "?" + String.join("&", others));
    return new PostgresLogin(rest, login.get("user"), login.get("password"));
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("In the URL of --pair, write each % of a login as %25", e);
    }
  }

  /** Makes the tables too. The exception's message is a line for the user. */
  static DemoDatabase open(PostgresLogin given) throws IOException {
    String mark = HexFormat.of().toHexDigits(new SecureRandom().nextInt());
    DemoDatabase database = new DemoDatabase("demo-" + mark, given, null);
    try (Handle handle = connect(given)) {
      String mayCreate = "SELECT has_database_privilege(current_database(), 'CREATE')";
      if (handle.select(mayCreate).mapTo(boolean.class).one()) {
        String schema = "isupgw_demo_" + mark;
        handle.execute("CREATE SCHEMA " + schema);
        // Of a parameter that is given twice, the driver takes the last.
        String url = given.url() + (given.url().contains("?") ? "&" : "?") + "currentSchema=";
        PostgresLogin within = new PostgresLogin(url + schema, given.user(), given.password());
        database = new DemoDatabase(database.node, within, schema);
      }
    } catch (JdbiException e) {
      throw unusable(given, e);
    }
    try {
      new PairDatabase(database.login).connect(PATIENCE).close();
    } catch (IOException e) {
      database.close();
      throw unusable(given, e);
    }
    return database;
  }

  /** For when no member runs any more. */
  @Override
  public void close() throws IOException {
    try (Handle handle = connect(login)) {
      if (schema != null) {
        handle.execute("DROP SCHEMA " + schema + " CASCADE");
        return;
      }
      for (String table : handle.select(TABLES_WITH_NODE).mapTo(String.class).list()) {
        handle.execute("DELETE FROM " + table + " WHERE node = ?", node);
      }
    } catch (JdbiException e) {
      String left = schema == null ? "the rows of the node " + node : "the schema " + schema;
      throw new IOException("could not remove " + left + ": " + PairDatabase.describe(e), e);
    }
  }

  private static Handle connect(PostgresLogin login) {
    Properties properties = new Properties();
    properties.setProperty("loginTimeout", "10");
    properties.setProperty("socketTimeout", Long.toString(PATIENCE.toSeconds()));
    if (login.user() != null) {
      properties.setProperty("user", login.user());
    }
    if (login.password() != null) {
      properties.setProperty("password", login.password());
    }
    return Jdbi.open(() -> DriverManager.getConnection(login.url(), properties));
  }

  private static IOException unusable(PostgresLogin login, Exception cause) {
    String place = login.url().replaceFirst("\\?.*", "");
    return new IOException(
        "cannot use the database " + place + ": " + PairDatabase.describe(cause), cause);
  }
}
