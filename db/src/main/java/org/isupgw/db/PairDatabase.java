package org.isupgw.db;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The PostgreSQL database as the members of a pair use it. For any thread. */
public final class PairDatabase {
  private final PostgresEngine engine;

  /** It connects only when asked to. */
  public PairDatabase(PostgresLogin login) throws IOException {
    engine = new PostgresEngine(login);
  }

  /**
   * A new connection in auto-commit, on which the tables exist. The caller closes it.
   *
   * @param patience after which a statement without an answer fails, and closes the connection
   * @throws IOException with a line for the operator
   */
  public Handle connect(Duration patience) throws IOException {
    Handle handle = null;
    try {
      handle = Jdbi.open(engine.source());
      engine.prepare(handle);
      PairSchema.ensure(handle, engine);
      handle.getConnection().setNetworkTimeout(Runnable::run, (int) patience.toMillis());
      return handle;
    } catch (IOException | SQLException | RuntimeException e) {
      Database.closeQuietly(handle);
      throw new IOException(describe(e), e);
    }
  }

  public static void closeQuietly(@Nullable Handle connection) {
    Database.closeQuietly(connection);
  }

  /** One line on a failure, for the operator. */
  public static String describe(Throwable failure) {
    return Trouble.describe(failure);
  }
}
