package org.isupgw.bench.demo;

import java.io.IOException;
import java.security.SecureRandom;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Properties;
import org.isupgw.bench.DatabaseUrl;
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

  /** See {@link DatabaseUrl#parse}. */
  static PostgresLogin parse(String url) {
    return DatabaseUrl.parse("--pair", url);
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
