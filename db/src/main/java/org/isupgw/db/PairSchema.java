package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import org.jdbi.v3.core.Handle;

/** Makes the tables of a pair, and refuses those of a release that is too far ahead. */
final class PairSchema {
  static final int VERSION = 1;

  /** The earliest version that can work with the tables as this one leaves them. */
  private static final int OLDEST_READER = 1;

  private static final String LOCK = "hashtext('isupgw pair schema')";

  private PairSchema() {}

  /** Also migrates the schema of the call records, to which the pair's statements refer. */
  static void ensure(Handle handle, Engine engine) throws IOException {
    if (version(handle) >= VERSION) {
      return;
    }
    handle.execute("SELECT pg_advisory_lock(" + LOCK + ")");
    try {
      if (version(handle) < VERSION) {
        Schema.migrate(handle, engine);
        create(handle);
      }
    } finally {
      handle.execute("SELECT pg_advisory_unlock(" + LOCK + ")");
    }
  }

  private static int version(Handle handle) throws NewerFormatException {
    if (handle.select("SELECT to_regclass('pair_format') IS NULL").mapTo(boolean.class).one()) {
      return 0;
    }
    int version = most(handle, "version");
    if (most(handle, "oldest_reader") > VERSION) {
      throw new NewerFormatException("The tables of the pair have version " + version, VERSION);
    }
    return version;
  }

  private static int most(Handle handle, String column) {
    return handle.select("SELECT MAX(" + column + ") FROM pair_format").mapTo(int.class).one();
  }

  /** The server runs the statements of one text as one transaction. */
  private static void create(Handle handle) throws IOException {
    try (InputStream script = PairSchema.class.getResourceAsStream("pair/tables.sql");
        Statement statement = handle.getConnection().createStatement()) {
      statement.execute(
          new String(Objects.requireNonNull(script).readAllBytes(), UTF_8)
              + "INSERT INTO pair_format VALUES (%d, %d)".formatted(VERSION, OLDEST_READER));
    } catch (SQLException e) {
      throw new IOException(Trouble.describe(e), e);
    }
  }
}
