package org.isupgw.db;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The loop that commits all that waits in the queue, and carries open calls over in between. */
final class JournalWriter implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
  static final int LARGEST_COMMIT = 512;

  /** While calls are up, the journal learns at least this often that the gateway lives. */
  private static final long HEARTBEAT_MS = 1000;

  /** Notes are synced this often, and records at once. */
  private static final long SYNC_EVERY_MS = 1000;

  /** The pause between two parts of the carrying, which leaves the processor to the calls. */
  private static final long CARRY_EVERY_MS = 10;

  /** A start has better things to do than to copy the calls that it found. */
  private static final long FIRST_CARRY_MS = 10_000;

  /** What is not synced is also in memory. Beyond this, carrying waits for the disk. */
  private static final long MOST_UNSYNCED = 8 << 20;

  /** A write to the journal. */
  private interface Step {
    void run() throws IOException;
  }

  private final Journal journal;
  private final JournalQueue queue;
  private final JournalSyncer syncer;
  private final Progress progress;
  private final CompletableFuture<Numbering> usedElsewhere;
  private final Trouble trouble =
      new Trouble("The call record journal", "records wait in memory and new calls are refused");

  /** The records that are taken from the queue and not yet written. */
  private final List<CallRecord> unwritten = new ArrayList<>();

  private Sign vouched;
  private long syncedMs;
  private long carryAtMs;

  /** No record gets its number before {@code usedElsewhere} is known. */
  JournalWriter(
      Journal journal,
      JournalQueue queue,
      Progress progress,
      Sign start,
      CompletableFuture<Numbering> usedElsewhere) {
    this.journal = journal;
    this.queue = queue;
    this.syncer = new JournalSyncer(journal, progress);
    this.progress = progress;
    this.usedElsewhere = usedElsewhere;
    vouched = start;
    carryAtMs = start.clockMs() + FIRST_CARRY_MS;
  }

  /** Why no new call should be taken. Most of the queue is kept for the calls that are up. */
  @Nullable String problem() {
    if (queue.isStopped()) {
      return "The call record store is closed.";
    }
    String failure = trouble.sentence();
    if (failure == null) {
      failure = syncer.problem();
    }
    if (failure == null && queue.waiting() > queue.capacity() / 4) {
      return "The disk is too slow for the call record journal; new calls are refused.";
    }
    return failure;
  }

  /** Ends once the queue is stopped and written. */
  @Override
  public void run() {
    syncer.start();
    try {
      writeAll();
    } finally {
      syncer.stop();
    }
  }

  /** The log is the last place from which such a record can be had. */
  static void logLost(CallRecord call) {
    LOG.error("Call record not stored: {}", call);
  }

  private void writeAll() {
    JournalQueue.Batch batch;
    do {
      batch = queue.take(TimeUnit.MILLISECONDS.toNanos(patienceMs()));
      if (!commit(batch)) {
        unwritten.forEach(JournalWriter::logLost);
        queue.take(0).calls().forEach(JournalWriter::logLost);
        return;
      }
      batch.waiters().forEach(JournalWriter::tell);
      if (!batch.last()) {
        carry();
      }
    } while (!batch.last());
    if (!batch.sign().detached()) {
      finishSegment();
    }
  }

  private long patienceMs() {
    if (journal.isCarrying()) {
      return Math.min(HEARTBEAT_MS, Math.max(CARRY_EVERY_MS, carryAtMs - vouched.clockMs()));
    }
    return journal.hasOpenCalls() ? HEARTBEAT_MS : Long.MAX_VALUE;
  }

  /** The batch's sign of life goes with the last part only, as it vouches for all before it. */
  private boolean commit(JournalQueue.Batch batch) {
    unwritten.addAll(batch.calls());
    List<Note> notes = new ArrayList<>();
    boolean numbered = usedElsewhere.isDone() || (batch.last() && !unwritten.isEmpty());
    if (numbered) {
      journal.skip(usedElsewhere.join());
    } else {
      batch.calls().stream()
          .filter(call -> call.type() != RecordType.INTERIM)
          .forEach(call -> notes.add(Note.ofEnded(call)));
    }
    notes.addAll(batch.notes());
    List<CallRecord> calls = numbered ? unwritten : new ArrayList<>();
    boolean urgent = !calls.isEmpty();
    if (!append(calls, notes, batch.sign()) || !adopt(batch.adopted())) {
      return false;
    }
    JournalEntry.Starts starts = batch.starts();
    if (starts != null && !persist(() -> journal.count(starts))) {
      return false;
    }
    if (urgent || !journal.hasOpenCalls() || vouched.clockMs() - syncedMs >= SYNC_EVERY_MS) {
      syncedMs = vouched.clockMs();
      syncer.request();
    }
    return true;
  }

  /** Takes out of both lists what it has written. */
  private boolean append(List<CallRecord> calls, List<Note> notes, Sign sign) {
    boolean due = journal.hasOpenCalls() || sign.detached();
    while (due || !calls.isEmpty() || !notes.isEmpty()) {
      List<CallRecord> someCalls = first(calls, LARGEST_COMMIT);
      List<Note> someNotes = first(notes, LARGEST_COMMIT - someCalls.size());
      boolean all = someCalls.size() == calls.size() && someNotes.size() == notes.size();
      if (!persist(() -> journal.append(List.copyOf(someCalls), someNotes, all ? sign : vouched))) {
        return false;
      }
      someCalls.clear();
      someNotes.clear();
      due = false;
    }
    vouched = sign;
    return true;
  }

  private boolean adopt(List<String> keys) {
    for (int from = 0; from < keys.size(); from += LARGEST_COMMIT) {
      List<String> some = first(keys.subList(from, keys.size()), LARGEST_COMMIT);
      if (!persist(() -> journal.adopt(some, vouched))) {
        return false;
      }
    }
    return true;
  }

  private static <T> List<T> first(List<T> all, int most) {
    return all.subList(0, Math.min(all.size(), most));
  }

  private void carry() {
    if (!journal.isCarrying() || vouched.clockMs() < carryAtMs) {
      return;
    }
    carryAtMs = vouched.clockMs() + CARRY_EVERY_MS;
    boolean diskBehind = journal.unsyncedOctets() > MOST_UNSYNCED;
    if (diskBehind || (persist(() -> journal.carry(vouched)) && !journal.isCarrying())) {
      syncer.request();
    }
  }

  /** Tries until it succeeds, or has failed once more after the queue was stopped. */
  private boolean persist(Step step) {
    while (true) {
      boolean lastTry = queue.isStopped();
      try {
        step.run();
        trouble.clear();
        return true;
      } catch (IOException | RuntimeException e) {
        trouble.raise(e);
        if (lastTry) {
          return false;
        }
        progress.await(queue::isStopped, Trouble.RETRY);
      }
    }
  }

  private static void tell(Runnable waiter) {
    try {
      waiter.run();
    } catch (RuntimeException e) {
      LOG.error("What waited for the journal has failed", e);
    }
  }

  /** Lets the loader drop the segment, so that the next start has nothing to replay. */
  private void finishSegment() {
    try {
      journal.startSegment();
    } catch (IOException e) {
      trouble.raise(e);
    }
  }
}
