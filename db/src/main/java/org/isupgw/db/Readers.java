package org.isupgw.db;

import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.SqlStatements;
import org.jspecify.annotations.Nullable;

/**
 * Connections for everything but loading, so that nothing slow holds up the loader. They last no
 * longer than its connection does.
 */
final class Readers {
  static final int TIMEOUT_SECONDS = 30;
  private static final int MOST_IDLE = 3;
  private static final int CHECK_SECONDS = 5;

  private final Jdbi jdbi;
  private final Deque<Handle> idle = new ArrayDeque<>();
  private boolean closed;

  Readers(Engine engine) {
    jdbi = Jdbi.create(engine.source());
    jdbi.getConfig(SqlStatements.class).setQueryTimeout(TIMEOUT_SECONDS);
  }

  <T> T use(HandleCallback<T, RuntimeException> work) {
    Handle connection = take();
    boolean kept = false;
    try {
      T result = work.withHandle(connection);
      kept = keep(connection);
      return result;
    } finally {
      if (!kept) {
        Database.closeQuietly(connection);
      }
    }
  }

  /** Those in use are closed when their work is done. */
  synchronized void close() {
    closed = true;
    idle.forEach(Database::closeQuietly);
    idle.clear();
  }

  static boolean isAlive(Handle connection) {
    try {
      return connection.getConnection().isValid(CHECK_SECONDS);
    } catch (SQLException e) {
      return false;
    }
  }

  private Handle take() {
    for (Handle next = poll(); next != null; next = poll()) {
      if (isAlive(next)) {
        return next;
      }
      Database.closeQuietly(next);
    }
    return jdbi.open();
  }

  private synchronized @Nullable Handle poll() {
    return idle.poll();
  }

  private synchronized boolean keep(Handle connection) {
    return !closed && idle.size() < MOST_IDLE && idle.offerFirst(connection);
  }
}
