package org.isupgw.db;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bounded queue in front of the journal. No method waits for I/O. */
final class JournalQueue {
  private static final Logger LOG = LoggerFactory.getLogger(JournalQueue.class);
  static final int MOST_KEPT = 16_384;
  private static final int MOST_WAITERS = 65_536;

  /** Whether more is taken, and if not, why. */
  enum Phase {
    OPEN,
    CLOSING,
    DETACHING
  }

  /** All that waited at one moment. */
  record Batch(
      List<CallRecord> calls,
      List<Note> notes,
      List<String> adopted,
      JournalEntry.@Nullable Starts starts,
      List<Runnable> waiters,
      Sign sign,
      boolean last) {}

  private final Progress progress;
  private final JournalClock clock;
  private final int capacity;

  /** Held only to touch the lists, never across I/O. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Condition work = lock.newCondition();
  private List<CallRecord> calls = new ArrayList<>();

  /** Only the latest note of a call is written, and none once it has its record. */
  private Map<String, Note> notes = new LinkedHashMap<>();

  private Set<String> adopted = new LinkedHashSet<>();
  private JournalEntry.@Nullable Starts starts;
  private List<Runnable> waiters = new ArrayList<>();

  /** The calls that were noted and have no record yet. None is added to a full queue. */
  private final Set<String> open = new HashSet<>();

  private final Set<String> kept = new HashSet<>();
  private volatile long accepted;
  private volatile Phase phase = Phase.OPEN;

  /** {@code left} is what earlier processes left open. */
  JournalQueue(Progress progress, JournalClock clock, int capacity, List<NoteChain> left) {
    this.progress = progress;
    this.clock = clock;
    this.capacity = capacity;
    accepted = progress.journalled().records();
    left.forEach(chain -> (Note.isCall(chain.key()) ? open : kept).add(Note.nameIn(chain.key())));
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written only under the lock.
  boolean offer(CallRecord call) {
    lock.lock();
    try {
      // Dropping the record of an open call would have it billed up to the next crash.
      boolean closes = call.type() != RecordType.INTERIM && open.remove(call.id());
      if (isStopped() || (waiting() >= capacity && !closes)) {
        return false;
      }
      if (closes) {
        notes.remove(Note.callKey(call.id()));
      }
      calls.add(call);
      accepted++;
      work.signal();
      return true;
    } finally {
      lock.unlock();
    }
  }

  void note(CallRecord call, @Nullable Savable state) {
    change(
        () -> {
          // Emergency calls go on coming, and the record of each open call may exceed the capacity.
          if (waiting() < capacity || open.contains(call.id())) {
            open.add(call.id());
            add(Note.ofCall(call, state, clock.nowMs()));
          }
        });
  }

  void keep(String name, @Nullable Savable state) {
    change(
        () -> {
          if (state != null && kept.size() >= MOST_KEPT && !kept.contains(name)) {
            LOG.error("{} is not kept, as the journal keeps {} values at most", name, MOST_KEPT);
          } else if (state != null) {
            kept.add(name);
            add(Note.ofKept(name, state, clock.nowMs()));
          } else if (kept.remove(name)) {
            add(Note.ofKept(name, null, clock.nowMs()));
          }
        });
  }

  void adopt(List<String> keys) {
    change(
        () ->
            keys.stream()
                .filter(key -> (Note.isCall(key) ? open : kept).contains(Note.nameIn(key)))
                .forEach(adopted::add));
  }

  void count(JournalEntry.Starts counted) {
    change(() -> starts = counted);
  }

  void whenWritten(Runnable action) {
    change(
        () -> {
          if (waiters.size() < MOST_WAITERS) {
            waiters.add(action);
          }
        });
  }

  /** Refuses all that comes later. The next batch is the last. */
  void stop(Phase why) {
    change(() -> phase = why);
    progress.wake();
  }

  boolean isStopped() {
    return phase != Phase.OPEN;
  }

  int capacity() {
    return capacity;
  }

  /** How many records have been taken, counted as in {@link Mark}. */
  long accepted() {
    return accepted;
  }

  /** How many of them are not yet on the disk. */
  long waiting() {
    long journalled = progress.journalled().records();
    return accepted - journalled;
  }

  /** Waits at most so long for work. The batch may then have nothing but its sign of life. */
  Batch take(long patienceNanos) {
    lock.lock();
    try {
      awaitWork(patienceNanos);
      Batch batch =
          new Batch(
              calls,
              List.copyOf(notes.values()),
              List.copyOf(adopted),
              starts,
              waiters,
              clock.sign(phase == Phase.DETACHING),
              isStopped());
      calls = new ArrayList<>();
      notes = new LinkedHashMap<>();
      adopted = new LinkedHashSet<>();
      starts = null;
      waiters = new ArrayList<>();
      return batch;
    } finally {
      lock.unlock();
    }
  }

  private void awaitWork(long patienceNanos) {
    long left = patienceNanos;
    while (isEmpty() && !isStopped() && left > 0) {
      try {
        left = work.awaitNanos(left);
      } catch (InterruptedException e) {
        LOG.debug("The journal goes on in spite of an interrupt", e);
      }
    }
  }

  private boolean isEmpty() {
    return calls.isEmpty()
        && notes.isEmpty()
        && adopted.isEmpty()
        && starts == null
        && waiters.isEmpty();
  }

  private void add(Note note) {
    notes.put(note.key(), note);
  }

  private void change(Runnable change) {
    lock.lock();
    try {
      if (!isStopped()) {
        change.run();
        work.signal();
      }
    } finally {
      lock.unlock();
    }
  }
}
