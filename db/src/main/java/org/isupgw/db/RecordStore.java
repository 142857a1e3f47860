package org.isupgw.db;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps call records. They go through a queue to the journal, where they are safe, and from there
 * to the database, each step on a thread of its own. Any thread may call any method.
 */
public final class RecordStore implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordStore.class);
  private static final Duration QUERY_WAIT = Duration.ofSeconds(15);
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);

  /**
   * Sizes.
   *
   * @param queue records that may wait in memory
   * @param segment octets after which a new journal file is begun
   */
  record Limits(int queue, long segment) {
    /** A record takes some 2 KiB, so a full queue is an eighth of a small heap. */
    static final Limits DEFAULT =
        new Limits((int) Math.min(65_536, Runtime.getRuntime().maxMemory() >> 14), 4 << 20);
  }

  private final DataDirLock lock;
  private final Database database;
  private final Queries queries;
  private final Backup backup;
  private final Progress progress;
  private final JournalWriter writer;
  private final DatabaseLoader loader;
  private final CompletableFuture<Void> writing;
  private final CompletableFuture<Void> loading;
  private final AtomicLong refused = new AtomicLong();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Retention retention;

  private RecordStore(
      DataDirLock lock, Segments segments, Journal journal, Database database, int queue) {
    this.lock = lock;
    this.database = database;
    this.queries = new Queries(database);
    this.backup = new Backup(database, lock.folder());
    this.progress = new Progress(journal.end());
    this.writer = new JournalWriter(journal, progress, queue);
    this.loader = new DatabaseLoader(segments, database, progress);
    this.writing = start("cdr-journal", writer);
    this.loading = start("cdr-database", loader);
  }

  /**
   * Opens the store, creating it if need be, and recovers what a crash left.
   *
   * @param node names the series of sequence numbers
   * @throws IOException with a line for the operator, if the folder is in use, unusable or from a
   *     later release
   */
  public static RecordStore open(Path dataDir, String node) throws IOException {
    return open(dataDir, node, Limits.DEFAULT);
  }

  /** Opens a store whose database is PostgreSQL, which need not be up. */
  public static RecordStore open(Path dataDir, String node, PostgresLogin login)
      throws IOException {
    if (Files.exists(dataDir.resolve(H2Engine.FILE))) {
      LOG.warn(
          "The call records in {} are not moved to PostgreSQL", dataDir.resolve(H2Engine.FILE));
    }
    return open(dataDir, node, Limits.DEFAULT, new PostgresEngine(login));
  }

  static RecordStore open(Path dataDir, String node, Limits limits) throws IOException {
    return open(dataDir, node, limits, new H2Engine(dataDir));
  }

  static RecordStore open(Path dataDir, String node, Limits limits, Engine engine)
      throws IOException {
    try {
      return lockAndOpen(dataDir, Storable.text(node, Storable.WORD), limits, engine);
    } catch (FileSystemException e) {
      throw new IOException(
          "Cannot keep call records in %s (%s). Set dataDir to a folder that this user may write."
              .formatted(dataDir, Trouble.describe(e)),
          e);
    }
  }

  private static RecordStore lockAndOpen(Path dataDir, String node, Limits limits, Engine engine)
      throws IOException {
    Database database = new Database(engine);
    DataDirLock lock = DataDirLock.acquire(dataDir);
    try {
      Segments segments = new Segments(dataDir.resolve("journal"));
      if (!Files.isDirectory(segments.folder())) {
        Files.createDirectory(segments.folder());
      }
      Recovery found = Recovery.of(segments, node);
      Numbering taken = taken(database, found, node).furthest(filed(dataDir, node));
      Journal journal = resume(segments, node, taken, found, limits.segment());
      return new RecordStore(lock, segments, journal, database, limits.queue());
    } catch (IOException | RuntimeException e) {
      database.close();
      lock.close();
      throw e;
    }
  }

  /**
   * A failing H2 stops the start only if the journal cannot tell the next number either. PostgreSQL
   * never does: it may simply come up later than a new gateway.
   */
  private static Numbering taken(Database database, Recovery found, String node)
      throws IOException {
    Numbering journalled = Objects.requireNonNullElse(found.taken(), Numbering.NONE);
    try {
      database.open();
      long last = database.lastSequence(node);
      if (last < found.dropped()) {
        LOG.error(
            "Call records {} to {} are neither in this database nor in the journal. Unless the"
                + " database was replaced on purpose, restore them from a backup or billing files.",
            last + 1,
            found.dropped());
      }
      return journalled.past(last).past(database.lowestSequence(node));
    } catch (NewerFormatException e) {
      throw e;
    } catch (IOException e) {
      if (found.taken() == null && database.engine() instanceof H2Engine) {
        throw new IOException("Cannot open the call record database: " + e.getMessage(), e);
      }
      return journalled;
    }
  }

  /** A number that billing has had is never used again, even after a restore from a backup. */
  private static Numbering filed(Path dataDir, String node) {
    try {
      return Ledger.read(Ledger.path(dataDir, node)).filed();
    } catch (IOException e) {
      LOG.warn("Cannot tell which records billing has had: {}", Trouble.describe(e));
      return Numbering.NONE;
    }
  }

  private static Journal resume(
      Segments segments, String node, Numbering taken, Recovery found, long segmentSize)
      throws IOException {
    try {
      Journal journal = new Journal(segments, node, taken, found.end(), segmentSize);
      closeUnfinished(found.unfinished(), journal);
      return journal;
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      // A failed write names no file.
      throw new IOException(
          "Cannot write the call record journal in %s (%s). Check that disk and its free space."
              .formatted(segments.folder(), Trouble.describe(e)),
          e);
    }
  }

  /** Before the loader may drop the segments that know of these calls. */
  private static void closeUnfinished(List<CallRecord> calls, Journal journal) throws IOException {
    for (int from = 0; from < calls.size(); from += JournalWriter.LARGEST_COMMIT) {
      journal.append(
          calls.subList(from, Math.min(calls.size(), from + JournalWriter.LARGEST_COMMIT)));
    }
    if (!calls.isEmpty()) {
      LOG.warn("{} calls were open when the gateway died; their records are written", calls.size());
    }
  }

  static CompletableFuture<Void> start(String name, Runnable loop) {
    return CompletableFuture.runAsync(
            loop,
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              thread.start();
            })
        .exceptionally(
            failure -> {
              LOG.error("Thread {} has died", name, failure);
              return null;
            });
  }

  /**
   * Takes a record, and never waits for I/O. If the queue is full or the store closed, the record
   * is counted as refused and goes to the log instead.
   */
  public void append(CallRecord call) {
    if (!writer.offer(call)) {
      refused.incrementAndGet();
      JournalWriter.logLost(call);
    }
  }

  /**
   * Takes the record that a call is to get if the gateway dies before the next note or {@link
   * #append} for it. One of type interrupted is then extended to the last sign of life.
   */
  public void note(CallRecord call) {
    writer.note(call);
  }

  /**
   * Starts writing files for billing. They are to be closed before the store.
   *
   * @param report told after each try why no files can be written, or null if all is well
   */
  public BillingFiles billingFiles(
      BillingFiles.Settings settings, Consumer<@Nullable String> report) {
    Filing filing =
        new Filing(
            settings,
            lock.folder(),
            writer.node(),
            (first, last) -> series(writer.node(), first, last),
            step -> {});
    return new BillingFiles(filing, settings.period(), this::takenOnceWritten, report).start();
  }

  /** So that the last file, at a stop, has the calls that the stop has just released. */
  private Numbering takenOnceWritten() {
    long appended = writer.accepted();
    progress.await(() -> progress.journalled().records() >= appended, Trouble.RETRY);
    return writer.taken();
  }

  /** Whether so many records wait for the journal that fewer calls should be taken. */
  public boolean isBehind() {
    return writer.isBehind();
  }

  /** Cheap enough to ask before each call. */
  public StoreStatus status() {
    String refusal = writer.problem();
    if (refusal == null && writing.isDone()) {
      refusal = "The call record journal has stopped; restart the gateway.";
    }
    String problem = refusal != null ? refusal : loader.problem();
    if (problem == null && loading.isDone()) {
      problem = "Call records stay in the journal, as loading has stopped; restart the gateway.";
    }
    if (problem == null) {
      problem = database.doubled();
    }
    long loaded = progress.loaded();
    long backlog = Math.max(0, writer.accepted() - loaded);
    return new StoreStatus(refusal == null, backlog, problem, refused.get(), loader.damaged());
  }

  /**
   * The records of calls set up in a range, by set-up time and then by sequence number, including
   * all appended before this call. The stream holds one page at a time and needs no closing; if the
   * database fails midway it throws UncheckedIOException.
   *
   * @param from inclusive; null for no bound
   * @param to exclusive; null for no bound
   * @throws IOException if the answer would be incomplete, as the database is down or far behind
   */
  public Stream<StoredRecord> query(@Nullable Instant from, @Nullable Instant to)
      throws IOException {
    return query(RecordFilter.between(from, to));
  }

  /** Like {@link #query(Instant, Instant)}, for the records that pass a filter. */
  public Stream<StoredRecord> query(RecordFilter filter) throws IOException {
    long appended = writer.accepted();
    return queries.export(filter, () -> awaitDatabase(appended));
  }

  /**
   * A node's records by sequence number, including all appended before this call. The stream is
   * like that of {@link #query(Instant, Instant)}.
   *
   * @param first inclusive
   * @param last inclusive
   */
  public Stream<StoredRecord> series(String node, long first, long last) throws IOException {
    long appended = writer.accepted();
    return queries.series(node, first, last, () -> awaitDatabase(appended));
  }

  /** Up to {@code limit} records, newest first; {@code before} is the last page's {@code next}. */
  public RecordPage search(RecordFilter filter, @Nullable RecordKey before, int limit)
      throws IOException {
    awaitDatabase(writer.accepted());
    return queries.search(filter, before, limit);
  }

  /** The final or else latest record of a call, with its withheld numbers: see {@link Withheld}. */
  public Optional<StoredRecord> find(String id) throws IOException {
    awaitDatabase(writer.accepted());
    return queries.find(id);
  }

  /**
   * From now on deletes this node's records when they are older than {@code keep}. To be called
   * once.
   *
   * @param billed whether there are billing files, for which a record must wait
   */
  public void deleteAfter(Duration keep, boolean billed) {
    Retention started = retention(keep, billed);
    retention = started;
    Thread thread = new Thread(started, "cdr-retention");
    thread.setDaemon(true);
    thread.start();
  }

  Retention retention(Duration keep, boolean billed) {
    Path ledger = Ledger.path(lock.folder(), writer.node());
    return new Retention(
        database, writer.node(), keep, () -> billed ? Ledger.read(ledger).filed() : writer.taken());
  }

  /** False for PostgreSQL, which has tools of its own. */
  public boolean canBackUp() {
    return database.engine() instanceof H2Engine;
  }

  /** A zip of the database, with all records appended before this call. The caller closes it. */
  public FileChannel backup() throws IOException {
    awaitDatabase(writer.accepted());
    return backup.make();
  }

  private void awaitDatabase(long records) throws IOException {
    if (closed.get() || !loader.awaitLoaded(records, QUERY_WAIT)) {
      StoreStatus status = status();
      throw new IOException(
          Objects.requireNonNullElse(
              status.problem(),
              status.backlog() + " call records have yet to reach the database."));
    }
  }

  /** How many appended records a power cut would lose now. */
  long unjournalled() {
    return writer.waiting();
  }

  /**
   * Writes out every record appended so far. What a failing or slow database does not take stays in
   * the journal for the next start.
   *
   * @throws IOException if records could not even be journalled; they are then in the log
   */
  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    try (lock) {
      Optional.ofNullable(retention).ifPresent(Retention::stop);
      writer.stop();
      writing.join();
      loader.stop(CLOSE_WAIT);
      loading.join();
      database.close();
    }
    if (writer.waiting() > 0) {
      throw new IOException(
          writer.waiting() + " call records could not be written to the journal; see the log.");
    }
  }
}
