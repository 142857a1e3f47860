package org.isupgw.db.pair;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isupgw.db.PairDatabase;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jspecify.annotations.Nullable;

/**
 * A connection that is made when it is needed, and dropped at any failure. Each statement on it is
 * its own transaction, so a member that freezes holds no lock. It is for one thread.
 */
public final class PairConnection implements AutoCloseable {
  /** Whether a commit waits for the server's disk. None waits for a replica. */
  public enum Commits {
    DURABLE("local"),
    /** For what is written again after a crash of the server. */
    HASTY("off");

    private final String setting;

    Commits(String setting) {
      this.setting = setting;
    }
  }

  /** So many characters fit into a socket's buffer, whether or not the server reads. */
  private static final int BUFFERED = 32_000;

  private final PairDatabase database;
  private final String node;
  private final Duration patience;
  private final Commits commits;
  private @Nullable Handle handle;

  /** A statement that takes longer than {@code patience} fails. */
  public PairConnection(PairDatabase database, String node, Duration patience, Commits commits) {
    this.database = database;
    this.node = node;
    this.patience = patience;
    this.commits = commits;
  }

  public Leases leases() {
    return new Leases(this, node);
  }

  public CallRows calls() {
    return new CallRows(this, node);
  }

  public MemberRows members() {
    return new MemberRows(this, node);
  }

  <T> T use(HandleCallback<T, SQLException> work) throws IOException {
    try {
      return work.withHandle(open());
    } catch (SQLException | RuntimeException e) {
      close();
      throw new IOException(PairDatabase.describe(e), e);
    }
  }

  /**
   * For a statement with so many characters of arguments. The driver's timeout is on reading alone,
   * so one that may block in sending runs on a thread that can be left behind.
   */
  <T> T send(long characters, HandleCallback<T, SQLException> work) throws IOException {
    return use(characters <= BUFFERED ? work : open -> runAside(open, work));
  }

  private <T> T runAside(Handle open, HandleCallback<T, SQLException> work) throws SQLException {
    FutureTask<T> statement = new FutureTask<>(() -> work.withHandle(open));
    Connection socket = open.getConnection();
    start(statement);
    try {
      return statement.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new SQLException(PairDatabase.describe(e), e);
    } catch (InterruptedException | TimeoutException e) {
      handle = null;
      // Closing a socket with TLS waits for its writer.
      socket.abort(PairConnection::start);
      throw new SQLException("no answer within " + patience.toMillis() + " ms");
    }
  }

  private static void start(Runnable work) {
    Thread thread = new Thread(work, "pair-statement");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns whether it changed a row. */
  boolean change(String statement, @Nullable Object... arguments) throws IOException {
    return use(open -> open.execute(statement, arguments)) > 0;
  }

  private Handle open() throws IOException {
    if (handle == null) {
      handle = database.connect(patience);
      handle.execute("SET synchronous_commit = " + commits.setting);
      handle.execute("SET statement_timeout = " + patience.toMillis());
      // The server then drops, within seconds, the connections of a member that is cut off.
      handle.execute(
          "SET tcp_keepalives_idle = 2; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 3");
    }
    return handle;
  }

  @Override
  public void close() {
    PairDatabase.closeQuietly(handle);
    handle = null;
  }
}
