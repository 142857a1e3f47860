package org.isupgw.db;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps call records, which reach the database through a {@link Pipeline}, and answers questions
 * about them. Any thread may call any method.
 */
public final class RecordStore implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordStore.class);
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
  private final Outlets outlets;
  private final JournalQueue queue;
  private final Handover handover;
  private final Pipeline pipeline;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Retention retention;
  private volatile @Nullable BillingFiles files;

  private RecordStore(Opening opened, int capacity, InstantSource wall) {
    Recovery found = opened.found();
    JournalClock clock = new JournalClock(wall, found.lastSign());
    lock = opened.lock();
    database = opened.database();
    queries = new Queries(database);
    backup = new Backup(database, lock.folder());
    pipeline = new Pipeline(opened, clock, capacity);
    queue = pipeline.queue();
    handover = new Handover(found, queue, clock);
    outlets = new Outlets(opened, pipeline, (first, last) -> series(opened.node(), first, last));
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
    return open(dataDir, node, login, null);
  }

  /**
   * Opens the store of one member of a pair, without waiting for the database. The members have one
   * series, in which each call has one last record whichever of them appends one.
   *
   * @param member null for a single node
   */
  public static RecordStore open(
      Path dataDir, String node, PostgresLogin login, @Nullable String member) throws IOException {
    if (Files.exists(dataDir.resolve(H2Engine.FILE))) {
      LOG.warn(
          "The call records in {} are not moved to PostgreSQL", dataDir.resolve(H2Engine.FILE));
    }
    return open(
        dataDir, node, member, Limits.DEFAULT, new PostgresEngine(login), InstantSource.system());
  }

  static RecordStore open(Path dataDir, String node, Limits limits) throws IOException {
    return open(dataDir, node, limits, new H2Engine(dataDir));
  }

  static RecordStore open(Path dataDir, String node, Limits limits, Engine engine)
      throws IOException {
    return open(dataDir, node, limits, engine, InstantSource.system());
  }

  static RecordStore open(
      Path dataDir, String node, Limits limits, Engine engine, InstantSource wall)
      throws IOException {
    return open(dataDir, node, null, limits, engine, wall);
  }

  static RecordStore open(
      Path dataDir,
      String node,
      @Nullable String member,
      Limits limits,
      Engine engine,
      InstantSource wall)
      throws IOException {
    try {
      String name = Storable.text(node, Storable.WORD);
      return new RecordStore(
          Opening.of(dataDir, name, member, limits.segment(), engine), limits.queue(), wall);
    } catch (FileSystemException e) {
      throw new IOException(
          "Cannot keep call records in %s (%s). Set dataDir to a folder that this user may write."
              .formatted(dataDir, Trouble.describe(e)),
          e);
    }
  }

  /**
   * Takes a record, and never waits for I/O. If the queue is full or the store closed, the record
   * is counted as refused and goes to the log instead.
   */
  public void append(CallRecord call) {
    pipeline.append(call);
  }

  /**
   * Takes the record that a call is to get if the gateway dies before the next note or {@link
   * #append} for it. One of type interrupted is then extended to the last sign of life.
   */
  public void note(CallRecord call) {
    note(call, null);
  }

  /**
   * Like {@link #note(CallRecord)}, with the state from which the next process can go on.
   *
   * @param state null if the call has none
   */
  public void note(CallRecord call, @Nullable Savable state) {
    queue.note(call, state);
  }

  /** Saves a small value that belongs to no call, or with null forgets it. */
  public void keep(String key, @Nullable Savable state) {
    queue.keep(Storable.text(key, Storable.SENTENCE), state);
  }

  /**
   * Runs a short action on the journal's thread, once all that was handed over before is safe from
   * a kill. It may never run if the journal fails or is closed, so the caller needs a time limit.
   */
  public void whenWritten(Runnable action) {
    queue.whenWritten(action);
  }

  /**
   * Has the records appended so far loaded without delay, and tells whether the database took or
   * passed over them all within the limit. It is false at once while the database is failing.
   */
  public boolean awaitLoaded(Duration limit) {
    return pipeline.awaitLoaded(queue.accepted(), limit);
  }

  /**
   * What earlier processes left; to be called once. Each call stays in the journal with its old
   * last sign of life until it is noted, appended or adopted. This start counts as one that the
   * survivors may have crashed, until {@link #settled}, {@link #detach} or {@link #close}.
   */
  public Survivors survivors() {
    return handover.survivors();
  }

  /**
   * Names the survivor that is about to be restored, or with null none. If this start dies then,
   * the next may give up that call alone. It waits for the journal only after two starts have died.
   */
  public void restoring(@Nullable String id) {
    handover.restoring(id);
  }

  /** That survivor is up in this process, whose signs of life now lengthen its record. */
  public void adopt(String id) {
    queue.adopt(List.of(Note.callKey(id)));
  }

  /** Adopts all survivors that have no record yet, and the kept values. */
  public void adoptAll() {
    handover.adoptAll();
  }

  /** The survivors have not crashed this process. */
  public void settled() {
    handover.settled();
  }

  /**
   * Gives the survivors whose last sign of life is older their interrupted records, and forgets
   * such kept values. To be called before {@link #survivors}, or in place of it.
   */
  public void closeSurvivorsOlderThan(Duration limit) {
    handover.closeOlderThan(limit);
  }

  /**
   * Starts writing files for billing. They are to be closed before the store.
   *
   * @param report told after each try why no files can be written, or null if all is well
   */
  public BillingFiles billingFiles(
      BillingFiles.Settings settings, Consumer<@Nullable String> report) {
    BillingFiles started = billingFiles(settings, report, step -> {}).start();
    files = started;
    return started;
  }

  BillingFiles billingFiles(
      BillingFiles.Settings settings,
      Consumer<@Nullable String> report,
      Consumer<Filing.Step> passed) {
    return outlets.billingFiles(settings, report, passed);
  }

  /** Whether so many records wait for the journal that fewer calls should be taken. */
  public boolean isBehind() {
    return queue.waiting() > queue.capacity() / 8;
  }

  /** Cheap enough to ask before each call. */
  public StoreStatus status() {
    return pipeline.status();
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
    long appended = queue.accepted();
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
    long appended = queue.accepted();
    return queries.series(node, first, last, () -> awaitDatabase(appended));
  }

  /** Up to {@code limit} records, newest first; {@code before} is the last page's {@code next}. */
  public RecordPage search(RecordFilter filter, @Nullable RecordKey before, int limit)
      throws IOException {
    awaitDatabase(queue.accepted());
    return queries.search(filter, before, limit);
  }

  /** The final or else latest record of a call, with its withheld numbers: see {@link Withheld}. */
  public Optional<StoredRecord> find(String id) throws IOException {
    awaitDatabase(queue.accepted());
    return queries.find(id);
  }

  /**
   * From now on deletes this node's records when they are older than {@code keep}.
   *
   * @param billed whether there are billing files, for which a record must wait
   */
  public void deleteAfter(Duration keep, boolean billed) {
    keepForEver();
    Retention started = retention(keep, billed);
    retention = started;
    Thread thread = new Thread(started, "cdr-retention");
    thread.setDaemon(true);
    thread.start();
  }

  /** Undoes {@link #deleteAfter}. */
  public void keepForEver() {
    Optional.ofNullable(retention).ifPresent(Retention::stop);
  }

  Retention retention(Duration keep, boolean billed) {
    return outlets.retention(keep, billed);
  }

  /** False for PostgreSQL, which has tools of its own. */
  public boolean canBackUp() {
    return database.engine() instanceof H2Engine;
  }

  /** A zip of the database, with all records appended before this call. The caller closes it. */
  public FileChannel backup() throws IOException {
    awaitDatabase(queue.accepted());
    return backup.make();
  }

  private void awaitDatabase(long records) throws IOException {
    if (closed.get()) {
      throw pipeline.incomplete();
    }
    pipeline.requireLoaded(records);
  }

  /** How many appended records a power cut would lose now. */
  long unjournalled() {
    return queue.waiting();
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
      stopWriting(JournalQueue.Phase.CLOSING);
      pipeline.stopLoading(CLOSE_WAIT);
    }
    pipeline.requireAllWritten();
  }

  /**
   * From now on, a start on this folder waits some seconds for it instead of failing, and the
   * billing files are left to that start.
   */
  public void announceDetach() {
    Optional.ofNullable(files).ifPresent(BillingFiles::abandon);
    try {
      lock.announceDetach();
    } catch (IOException e) {
      LOG.warn("A start will not wait for this process to end: {}", Trouble.describe(e));
    }
  }

  /**
   * Closes the store for a process that leaves its calls to the next. It returns when the journal
   * is on the disk. The database is closed and the folder freed in the background, or by the end of
   * the process, which need not wait for it.
   *
   * @throws IOException as {@link #close} does
   */
  public void detach() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    announceDetach();
    pipeline.abandonLoading();
    stopWriting(JournalQueue.Phase.DETACHING);
    CompletableFuture<Void> unused = Pipeline.start("cdr-close", this::letGo);
    pipeline.requireAllWritten();
  }

  private void letGo() {
    try (lock) {
      Optional.ofNullable(files).ifPresent(BillingFiles::awaitEnd);
      pipeline.stopLoading(Duration.ZERO);
    } catch (IOException e) {
      LOG.debug("The end of the process frees the data folder", e);
    }
  }

  private void stopWriting(JournalQueue.Phase why) {
    keepForEver();
    handover.endedWell();
    pipeline.stopWriting(why);
  }
}
