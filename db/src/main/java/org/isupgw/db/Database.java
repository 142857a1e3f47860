package org.isupgw.db;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.locks.ReentrantLock;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connection that writes records, and beside it those that read. Any failure of the first
 * closes them all: no query can then see a database that has silently lost its last commits.
 */
final class Database {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);

  static final String COLUMNS = Field.STORED.stream().map(Field::column).collect(joining(", "));
  private static final String INSERT =
      "INSERT INTO call_record (%s) VALUES (%s) ON CONFLICT DO NOTHING"
          .formatted(COLUMNS, Field.STORED.stream().map(f -> "?").collect(joining(", ")));

  private static final String DOUBLE =
      "SELECT seq FROM call_record WHERE node = ? AND seq BETWEEN ? AND ?"
          + " GROUP BY seq HAVING COUNT(*) > 1 LIMIT 1";
  private static final Duration IDLE_CHECK = Duration.ofSeconds(5);

  /** SQLSTATE of a statement that ran into its time limit. */
  private static final String CANCELLED = "57014";

  /** A member gives a connection up soon, as it cannot take over while records wait. */
  private static final Duration MEMBER_PATIENCE = Duration.ofSeconds(5);

  /** Making the tables, or waiting for the other member to make them, takes longer. */
  private static final Duration MEMBER_OPENING = Duration.ofSeconds(20);

  private record Session(Handle writer, Readers readers) {}

  private final Engine engine;
  private final @Nullable PairSeries series;
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile @Nullable Session session;
  private volatile @Nullable String doubled;
  private volatile long lastUsed = System.nanoTime();

  Database(Engine engine) {
    this(engine, null);
  }

  /** {@code series} numbers the records, unless the journal does. */
  Database(Engine engine, @Nullable PairSeries series) {
    this.engine = engine;
    this.series = series;
  }

  /**
   * "retry:" keeps an interrupted thread from closing H2's file. The store, not H2's own shutdown
   * hook, closes the database, after the last records. Closing moves no chunks, as that would
   * overwrite them at once, in the moments before a service manager loses patience.
   */
  static String url(Path dataDir) {
    return "jdbc:h2:retry:"
        + dataDir.toAbsolutePath().resolve("records")
        + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0"
        + ";MAX_COMPACT_TIME=0";
  }

  Engine engine() {
    return engine;
  }

  @Nullable PairSeries series() {
    return series;
  }

  boolean isOpen() {
    return session != null;
  }

  void open() throws IOException {
    Handle opened = null;
    try {
      opened = Jdbi.open(engine.source());
      prepare(opened);
      session = new Session(opened, new Readers(engine));
    } catch (RuntimeException e) {
      throw new IOException(Trouble.describe(e), e);
    } finally {
      if (session == null) {
        closeQuietly(opened);
      }
    }
  }

  private void prepare(Handle writer) throws IOException {
    Watchdog watchdog = watch(writer, MEMBER_OPENING);
    try {
      engine.prepare(writer);
      if (series != null) {
        // It migrates under a lock, which the members' other connections take too.
        PairSchema.ensure(writer, engine);
      }
      Schema.migrate(writer, engine);
      if (series != null) {
        series.join(writer);
      }
    } catch (RuntimeException e) {
      throw watchdog.explain(e);
    } finally {
      watchdog.stop();
    }
  }

  private Watchdog watch(Handle writer, Duration limit) {
    return new Watchdog(writer.getConnection(), series == null ? Duration.ZERO : limit);
  }

  /** The record of the journal up to which none is to be loaded again. */
  Bookmark bookmark() throws IOException {
    return series == null ? Bookmark.START : use(series::bookmark);
  }

  /** Takes the journal's next records, the last of which is at {@code end}. */
  void load(List<StoredRecord> records, Bookmark end) throws IOException {
    PairSeries shared = series;
    if (shared == null) {
      insert(records);
    } else if (!records.isEmpty()) {
      use(connection -> shared.load(connection, records, end));
    }
  }

  /** One transaction. Records that are there already are passed over. */
  void insert(List<StoredRecord> records) throws IOException {
    if (!records.isEmpty()) {
      use(connection -> connection.inTransaction(open -> insert(open, records)));
      lookForDoubles(records);
    }
  }

  /** A sentence on a sequence number that two calls have; null if none was seen. */
  @Nullable String doubled() {
    return doubled;
  }

  /** Fails if the connection has gone while there was nothing to load. */
  void check() throws IOException {
    if (System.nanoTime() - lastUsed > IDLE_CHECK.toNanos()) {
      use(connection -> number(connection, "SELECT 1"));
    }
  }

  /** After the commit, so that of two gateways that write at once, one sees the other's. */
  private void lookForDoubles(List<StoredRecord> records) throws IOException {
    String node = records.get(0).node();
    LongSummaryStatistics range =
        records.stream().mapToLong(StoredRecord::sequence).filter(n -> n > 0).summaryStatistics();
    if (doubled != null || range.getCount() == 0) {
      return;
    }
    long twice =
        use(connection -> number(connection, DOUBLE, node, range.getMin(), range.getMax()));
    if (twice > 0) {
      doubled =
          ("Two calls of node %s have sequence number %s; both records are kept. Give each gateway"
                  + " its own node.name and keep its dataDir, then restart.")
              .formatted(node, twice);
      LOG.error("{}", doubled);
    }
  }

  static int[] insert(Handle connection, List<StoredRecord> records) {
    try (PreparedBatch batch = connection.prepareBatch(INSERT)) {
      for (StoredRecord record : records) {
        int position = 0;
        for (Field field : Field.STORED) {
          batch.bind(position++, RecordRow.argument(field.of(record)));
        }
        batch.add();
      }
      return batch.execute();
    }
  }

  void makeDurable() throws IOException {
    use(
        connection -> {
          engine.makeDurable(connection);
          return true;
        });
  }

  /** The highest number that the node has used, even if that record is deleted; else 0. */
  long lastSequence(String node) throws IOException {
    // Ordered like the key, so that one index entry is read.
    String last = "SELECT seq FROM call_record WHERE node = ? ORDER BY node DESC, seq DESC LIMIT 1";
    String deleted = "SELECT last_deleted FROM record_series WHERE node = ?";
    return use(
        connection -> Math.max(number(connection, last, node), number(connection, deleted, node)));
  }

  /** Below 0 if the node has interim records. */
  long lowestSequence(String node) throws IOException {
    String first =
        "SELECT seq FROM call_record WHERE node = ? AND seq < 0 ORDER BY node, seq LIMIT 1";
    String deleted = "SELECT lowest_deleted FROM record_series WHERE node = ?";
    return use(
        connection -> Math.min(number(connection, first, node), number(connection, deleted, node)));
  }

  private static long number(Handle connection, String query, Object... arguments) {
    return connection.select(query, arguments).mapTo(Long.class).findOne().orElse(0L);
  }

  /** Does work on a connection of its own, whose failure leaves the loader alone. */
  <T> T read(HandleCallback<T, RuntimeException> work) throws IOException {
    Session current = current();
    try {
      T result = current.readers().use(work);
      if (current.writer().getConnection().isClosed()) {
        throw new IOException("The call record database was closed during the query.");
      }
      return result;
    } catch (SQLException | RuntimeException e) {
      throw new IOException(
          e.getCause() instanceof SQLException sql && CANCELLED.equals(sql.getSQLState())
              ? "The search took too long; narrow it by time or number."
              : "The call record database is failing (" + Trouble.describe(e) + ").",
          e);
    }
  }

  void close() {
    turn.lock();
    try {
      Session ended = session;
      session = null;
      if (ended != null) {
        ended.readers().close();
        closeQuietly(ended.writer());
      }
    } finally {
      turn.unlock();
    }
  }

  private Session current() throws IOException {
    Session current = session;
    if (current == null) {
      throw new IOException("The call record database is closed.");
    }
    return current;
  }

  /** Does short work in the loader's turn, as every change must: see {@link H2Engine#prepare}. */
  <T> T use(HandleCallback<T, RuntimeException> work) throws IOException {
    turn.lock();
    try {
      lastUsed = System.nanoTime();
      Handle writer = current().writer();
      Watchdog watchdog = watch(writer, MEMBER_PATIENCE);
      try {
        return work.withHandle(writer);
      } catch (RuntimeException e) {
        IOException failure = watchdog.explain(e);
        close();
        throw failure;
      } finally {
        watchdog.stop();
      }
    } finally {
      turn.unlock();
    }
  }

  static void closeQuietly(@Nullable Handle connection) {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (RuntimeException e) {
      LOG.debug("Closing the database failed; the journal has what it may have lost", e);
    }
  }
}
