package org.isupgw.db;

import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;

/** A database that several nodes may share. */
final class PostgresEngine implements Engine {
  /** Each holds unless the URL sets it. Times are in seconds. */
  private static final Map<PGProperty, String> DEFAULTS =
      Map.of(
          PGProperty.CONNECT_TIMEOUT, "5",
          PGProperty.LOGIN_TIMEOUT, "5",
          PGProperty.SOCKET_TIMEOUT, "60",
          PGProperty.TCP_KEEP_ALIVE, "true",
          PGProperty.APPLICATION_NAME, "isupgw",
          PGProperty.REWRITE_BATCHED_INSERTS, "true",
          // The detail of an error can quote a row, with its withheld number.
          PGProperty.LOG_SERVER_ERROR_DETAIL, "false");

  private final PGSimpleDataSource source = new PGSimpleDataSource();

  PostgresEngine(PostgresLogin login) throws IOException {
    Properties given = Driver.parseURL(login.url(), null);
    if (given == null) {
      throw new IOException(
          "The PostgreSQL driver cannot read records.database.url. Check its port and escapes.");
    }
    source.setURL(login.url());
    DEFAULTS.forEach(
        (property, value) -> {
          if (!property.isPresent(given)) {
            source.setProperty(property, value);
          }
        });
    if (login.user() != null) {
      source.setUser(login.user());
    }
    source.setPassword(login.password());
  }

  @Override
  public DataSource source() {
    return source;
  }

  /** A prefix is a range of an index only if that is ordered by character, not by language. */
  @Override
  public Map<String, String> placeholders() {
    return Map.of("byCharacter", "COLLATE \"C\"");
  }

  /** In another encoding one name could make a record, and all behind it, unstorable. */
  @Override
  public void prepare(Handle writer) {
    String encoding = writer.select("SHOW server_encoding").mapTo(String.class).one();
    if (!encoding.equals("UTF8")) {
      throw new IllegalStateException("its encoding is " + encoding + "; create it with UTF8");
    }
    if (writer.select("SHOW synchronous_commit").mapTo(String.class).one().equals("off")) {
      writer.execute("SET synchronous_commit = local");
    }
  }

  /** Each commit was synchronous. */
  @Override
  public void makeDurable(Handle writer) {}

  @Override
  public String tableBy(String index) {
    return "call_record";
  }
}
