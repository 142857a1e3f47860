package org.isupgw.db;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a connection whose work takes too long. A socket's own time limit covers no write. */
final class Watchdog {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

  private final CompletableFuture<Boolean> inTime = new CompletableFuture<>();
  private final Duration limit;

  /** With a limit of zero it does nothing. */
  Watchdog(Connection connection, Duration limit) {
    this.limit = limit;
    if (!limit.isZero()) {
      CompletableFuture<Void> unused =
          inTime
              .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
              .thenAccept(
                  done -> {
                    if (!done) {
                      abort(connection);
                    }
                  });
    }
  }

  void stop() {
    inTime.complete(true);
  }

  /** With one line on why the work failed. */
  IOException explain(RuntimeException failure) {
    return inTime.getNow(true)
        ? new IOException(Trouble.describe(failure), failure)
        : new IOException("no answer within " + limit.toSeconds() + " s");
  }

  private static void abort(Connection connection) {
    try {
      connection.abort(
          task -> {
            Thread thread = new Thread(task, "cdr-abort");
            thread.setDaemon(true);
            thread.start();
          });
    } catch (SQLException e) {
      LOG.debug("The socket's time limit is left to end the connection", e);
    }
  }
}
