package org.isupgw.db;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bounded queue in front of the journal, and the loop that commits all that waits in it. */
final class JournalWriter implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
  private static final int LARGEST_COMMIT = 2048;

  private final Journal journal;
  private final Progress progress;
  private final int capacity;
  private final Trouble trouble =
      new Trouble("The call record journal", "records wait in memory and new calls are refused");

  /** Held only to touch the list, never across I/O. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Condition work = lock.newCondition();
  private List<CallRecord> queue = new ArrayList<>();
  private volatile long accepted;
  private volatile boolean stopping;

  JournalWriter(Journal journal, Progress progress, int capacity) {
    this.journal = journal;
    this.progress = progress;
    this.capacity = capacity;
    this.accepted = journal.end().records();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written only under the lock.
  boolean offer(CallRecord call) {
    lock.lock();
    try {
      if (stopping || waiting() >= capacity) {
        return false;
      }
      queue.add(call);
      accepted++;
      work.signal();
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** How many records have been taken, counted as in {@link Mark}. */
  long accepted() {
    return accepted;
  }

  /** How many of them are only in memory. */
  long waiting() {
    long journalled = progress.journalled().records();
    return accepted - journalled;
  }

  /** Why no new call should be taken. Most of the queue is kept for the calls that are up. */
  @Nullable String problem() {
    if (stopping) {
      return "The call record store is closed.";
    }
    String failure = trouble.sentence();
    if (failure == null && waiting() > capacity / 4) {
      return "The disk is too slow for the call record journal; new calls are refused.";
    }
    return failure;
  }

  /** Refuses further records; {@link #run} ends once the queue is written. */
  void stop() {
    lock.lock();
    try {
      stopping = true;
      work.signal();
    } finally {
      lock.unlock();
    }
    progress.wake();
  }

  @Override
  public void run() {
    for (List<CallRecord> calls = take(); !calls.isEmpty(); calls = take()) {
      for (int from = 0; from < calls.size(); from += LARGEST_COMMIT) {
        if (!commit(calls.subList(from, Math.min(calls.size(), from + LARGEST_COMMIT)))) {
          calls.subList(from, calls.size()).forEach(JournalWriter::logLost);
          take().forEach(JournalWriter::logLost);
          return;
        }
      }
    }
    finishSegment();
  }

  /** The log is the last place from which such a record can be had. */
  static void logLost(CallRecord call) {
    LOG.error("Call record not stored: {}", call);
  }

  private List<CallRecord> take() {
    lock.lock();
    try {
      while (queue.isEmpty() && !stopping) {
        work.awaitUninterruptibly();
      }
      List<CallRecord> calls = queue;
      queue = new ArrayList<>();
      return calls;
    } finally {
      lock.unlock();
    }
  }

  /** Tries until it succeeds, or has failed once more after {@link #stop}. */
  private boolean commit(List<CallRecord> calls) {
    while (true) {
      boolean lastTry = stopping;
      try {
        journal.append(calls);
        trouble.clear();
        progress.setJournalled(journal.end());
        return true;
      } catch (IOException | RuntimeException e) {
        trouble.raise(e);
        if (lastTry) {
          return false;
        }
        progress.await(() -> stopping, Trouble.RETRY);
      }
    }
  }

  /** Lets the loader drop the segment, so that the next start has nothing to replay. */
  private void finishSegment() {
    try {
      journal.startSegment();
      progress.setJournalled(journal.end());
    } catch (IOException e) {
      trouble.raise(e);
    }
  }
}
