package org.isupgw.db;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of a record: through a queue to the journal, where it is safe, and from there to the
 * database, each step on a thread of its own.
 */
final class Pipeline {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final Duration QUERY_WAIT = Duration.ofSeconds(15);

  private final Database database;
  private final Journal journal;
  private final Progress progress;
  private final JournalQueue queue;
  private final JournalWriter writer;
  private final DatabaseLoader loader;
  private final CompletableFuture<Void> writing;
  private final CompletableFuture<Void> loading;
  private final AtomicLong refused = new AtomicLong();

  /** Starts the threads. */
  Pipeline(Opening opened, JournalClock clock, int capacity) {
    Recovery found = opened.found();
    database = opened.database();
    journal = opened.journal();
    progress = new Progress(journal.synced());
    queue =
        new JournalQueue(
            progress, clock, capacity, opened.hurried() ? found.open() : found.surviving());
    CompletableFuture<Numbering> stored = new CompletableFuture<>();
    if (opened.hurried()) {
      found.unfinished().forEach(queue::offer);
    } else {
      stored.complete(Numbering.NONE);
    }
    writer = new JournalWriter(journal, queue, progress, clock.sign(false), stored);
    loader = new DatabaseLoader(opened.segments(), database, progress);
    long dropped = found.dropped();
    writing = start("cdr-journal", writer);
    loading = start("cdr-database", () -> load(stored, dropped));
  }

  /** After a hurried start, first finds the numbers that the database has, as records wait. */
  private void load(CompletableFuture<Numbering> stored, long dropped) {
    try {
      if (!stored.isDone()) {
        stored.complete(Opening.stored(database, journal.node(), dropped));
      }
    } catch (IOException e) {
      LOG.debug("The loader tries the database again, and reports its failure", e);
    } finally {
      stored.complete(Numbering.NONE);
      // Wakes the writer.
      queue.whenWritten(() -> {});
    }
    loader.run();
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

  JournalQueue queue() {
    return queue;
  }

  void append(CallRecord call) {
    if (!queue.offer(call)) {
      refused.incrementAndGet();
      JournalWriter.logLost(call);
    }
  }

  /** So that the last file, at a stop, has the calls that the stop has just released. */
  Numbering takenOnceWritten(long appended) {
    progress.await(() -> progress.journalled().records() >= appended, Trouble.RETRY);
    return journal.taken();
  }

  StoreStatus status() {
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
    long backlog = Math.max(0, queue.accepted() - loaded);
    return new StoreStatus(refusal == null, backlog, problem, refused.get(), loader.damaged());
  }

  /** Fails unless the database has taken so many of the appended records in time for a query. */
  void requireLoaded(long records) throws IOException {
    if (!awaitLoaded(records, QUERY_WAIT)) {
      throw incomplete();
    }
  }

  /** Why a query cannot be answered. */
  IOException incomplete() {
    StoreStatus status = status();
    return new IOException(
        Objects.requireNonNullElse(
            status.problem(), status.backlog() + " call records have yet to reach the database."));
  }

  boolean awaitLoaded(long records, Duration limit) {
    return loader.awaitLoaded(records, limit);
  }

  void stopWriting(JournalQueue.Phase why) {
    queue.stop(why);
    writing.join();
  }

  /** Leaves to the next start what the database has not taken yet. It does not wait. */
  void abandonLoading() {
    loader.stop(Duration.ZERO);
  }

  void stopLoading(Duration limit) {
    loader.stop(limit);
    loading.join();
    database.close();
  }

  void requireAllWritten() throws IOException {
    if (queue.waiting() > 0) {
      throw new IOException(
          queue.waiting() + " call records could not be written to the journal; see the log.");
    }
  }
}
