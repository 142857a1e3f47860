package org.isupgw.db;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.h2.jdbcx.JdbcDataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The records table. The loader and the queries share one connection in short turns, and any
 * failure closes it: no query can then see a database that has silently lost its last commits.
 */
final class Database {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);

  private static final String COLUMNS =
      Arrays.stream(Field.values()).map(Field::column).collect(joining(", "));
  private static final String INSERT =
      "INSERT INTO call_record (%s) VALUES (%s) ON CONFLICT DO NOTHING"
          .formatted(COLUMNS, Arrays.stream(Field.values()).map(f -> "?").collect(joining(", ")));
  private static final String PAGE =
      """
      SELECT %s FROM call_record
      WHERE setup_time >= :time AND setup_time < :to
        AND (setup_time, node, seq, id) > (:time, :node, :seq, :id)
      ORDER BY setup_time, node, seq, id LIMIT :size
      """
          .formatted(COLUMNS);

  private final JdbcDataSource source = new JdbcDataSource();
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile @Nullable Handle handle;

  Database(Path dataDir) throws IOException {
    if (dataDir.toString().contains(";")) {
      throw new IOException("H2 cannot use " + dataDir + ". Set a dataDir without a semicolon.");
    }
    source.setURL(url(dataDir));
  }

  /**
   * "retry:" keeps an interrupted thread from closing H2's file. The store, not H2's own shutdown
   * hook, closes the database, after the last records.
   */
  static String url(Path dataDir) {
    return "jdbc:h2:retry:"
        + dataDir.toAbsolutePath().resolve("records")
        + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
  }

  boolean isOpen() {
    return handle != null;
  }

  void open() throws IOException {
    Handle opened = null;
    try {
      opened = Jdbi.open(source);
      Schema.migrate(opened, source);
      handle = opened;
    } catch (RuntimeException e) {
      throw new IOException(Trouble.describe(e), e);
    } finally {
      if (handle == null) {
        closeQuietly(opened);
      }
    }
  }

  /** One transaction. Records that are there already are passed over. */
  void insert(List<StoredRecord> records) throws IOException {
    if (!records.isEmpty()) {
      use(connection -> connection.inTransaction(open -> insert(open, records)));
    }
  }

  private static int[] insert(Handle connection, List<StoredRecord> records) {
    try (PreparedBatch batch = connection.prepareBatch(INSERT)) {
      for (StoredRecord record : records) {
        int position = 0;
        for (Field field : Field.values()) {
          batch.bind(position++, RecordRow.argument(field.of(record)));
        }
        batch.add();
      }
      return batch.execute();
    }
  }

  /** H2 acknowledges a commit before it is on the disk. */
  void makeDurable() throws IOException {
    use(connection -> connection.execute("CHECKPOINT SYNC"));
  }

  /** 0 if the node has no record. */
  long lastSequence(String node) throws IOException {
    // Ordered like the key, so that one index entry is read.
    String last = "SELECT seq FROM call_record WHERE node = ? ORDER BY node DESC, seq DESC LIMIT 1";
    return use(connection -> connection.select(last, node).mapTo(Long.class).findOne().orElse(0L));
  }

  /** The records of the range that follow {@code after}, or its first ones. */
  List<StoredRecord> page(Instant from, Instant to, @Nullable StoredRecord after, int size)
      throws IOException {
    return use(
        connection -> {
          try (Query query = connection.createQuery(PAGE)) {
            return query
                .bind("time", RecordRow.argument(after == null ? from : after.call().setupTime()))
                .bind("node", after == null ? "" : after.node())
                .bind("seq", after == null ? 0 : after.sequence())
                .bind("id", after == null ? "" : after.call().id())
                .bind("to", RecordRow.argument(to))
                .bind("size", size)
                .map((row, context) -> new RecordRow(row).toRecord())
                .list();
          }
        });
  }

  void close() {
    turn.lock();
    try {
      closeQuietly(handle);
      handle = null;
    } finally {
      turn.unlock();
    }
  }

  private <T> T use(HandleCallback<T, RuntimeException> work) throws IOException {
    turn.lock();
    try {
      Handle connection = handle;
      if (connection == null) {
        throw new IOException("the database is closed");
      }
      return work.withHandle(connection);
    } catch (RuntimeException e) {
      close();
      throw new IOException(Trouble.describe(e), e);
    } finally {
      turn.unlock();
    }
  }

  private static void closeQuietly(@Nullable Handle connection) {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (RuntimeException e) {
      LOG.debug("Closing the database failed; the journal has what it may have lost", e);
    }
  }
}
