package org.isupgw.db;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Syncs the journal on a thread of its own. Were that the writer's job, all that happens during a
 * sync would wait in memory, where a kill loses it.
 */
final class JournalSyncer {
  private final Journal journal;
  private final Progress progress;
  private final Trouble trouble =
      new Trouble("Syncing the call record journal", "new calls are refused");
  private final Semaphore requests = new Semaphore(0);
  private CompletableFuture<Void> running = CompletableFuture.completedFuture(null);
  private volatile boolean stopping;

  JournalSyncer(Journal journal, Progress progress) {
    this.journal = journal;
    this.progress = progress;
  }

  void start() {
    running = Pipeline.start("cdr-sync", this::serve);
  }

  /** Has all that is written synced soon. */
  void request() {
    requests.release();
  }

  @Nullable String problem() {
    return trouble.sentence();
  }

  /** Ends the thread and syncs a last time. If that fails, the records go to the log. */
  void stop() {
    stopping = true;
    request();
    progress.wake();
    running.join();
    if (!sync()) {
      journal.unsyncedCalls().forEach(JournalWriter::logLost);
    }
  }

  private void serve() {
    while (!stopping) {
      requests.acquireUninterruptibly();
      requests.drainPermits();
      while (!stopping && !sync()) {
        progress.await(() -> stopping, Trouble.RETRY);
      }
    }
  }

  private boolean sync() {
    try {
      journal.sync();
      trouble.clear();
      progress.setJournalled(journal.synced());
      return true;
    } catch (IOException | RuntimeException e) {
      trouble.raise(e);
      return false;
    }
  }
}
