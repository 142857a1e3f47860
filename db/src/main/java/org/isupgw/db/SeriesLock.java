package org.isupgw.db;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets one member at a time change a node's series and its ledger. */
final class SeriesLock {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesLock.class);
  private static final Duration POLL = Duration.ofMillis(20);

  private static final String TRY =
      "SELECT pg_try_advisory_xact_lock(hashtext('isupgw series'), hashtext(?))";

  /**
   * A holder that keeps the server waiting is frozen or cut off. No time limit of the server would
   * end one that has stopped between the messages of a statement.
   */
  private static final String EVICT =
      """
      SELECT pg_terminate_backend(a.pid) FROM pg_locks l JOIN pg_stat_activity a USING (pid)
      WHERE l.locktype = 'advisory' AND l.granted AND l.objsubid = 2
        AND l.classid = hashtext('isupgw series')::OID AND l.objid = hashtext(?)::OID
        AND a.datname = current_database() AND a.wait_event_type = 'Client'
        AND a.xact_start < clock_timestamp() - INTERVAL '2 s'
      """;

  private SeriesLock() {}

  /**
   * Does the work in one transaction, each of whose statements sees all that earlier holders did.
   * It waits for as long as the connection lasts.
   */
  static <T> T holding(Handle connection, String node, HandleCallback<T, RuntimeException> work) {
    connection.begin();
    while (!connection.select(TRY, node).mapTo(boolean.class).one()) {
      if (connection.select(EVICT, node).mapTo(boolean.class).list().contains(true)) {
        LOG.warn("The other member stalled while it wrote call records; its connection is ended");
      }
      // The server shows one transaction the same activity throughout.
      connection.rollback();
      LockSupport.parkNanos(POLL.toNanos());
      connection.begin();
    }
    // After a failure the connection is closed, which rolls back.
    T result = work.withHandle(connection);
    connection.commit();
    return result;
  }
}
