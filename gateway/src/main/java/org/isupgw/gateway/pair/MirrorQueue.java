package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.isupgw.db.pair.PairRow;

/**
 * The active member's open calls, and which of them the database has yet to be told. It holds one
 * value for each, so it is as bounded as they are. No method waits for I/O.
 */
final class MirrorQueue {
  /** So many are written in one statement, for which the messages of other calls then wait. */
  static final int AT_ONCE = 200;

  /**
   * What one statement is to write.
   *
   * @param waiters to be run when it has been tried
   */
  record Batch(Map<PairRow.Key, Saved> rows, List<Runnable> waiters) {}

  private final Map<PairRow.Key, Saved> open = new LinkedHashMap<>();

  /** Changes. Messages wait for these, so they go first. */
  private final Map<PairRow.Key, Saved> changed = new LinkedHashMap<>();

  /** What is written again, as the database may not have it. */
  private final Set<PairRow.Key> doubted = new LinkedHashSet<>();

  private List<Runnable> waiters = new ArrayList<>();

  /**
   * The rows that were open when the database failed. Their ends are kept for it, or a successor
   * would bill those calls as they stood then.
   */
  private final Set<PairRow.Key> stranded = new HashSet<>();

  /** The last batch, which may be the one that fails. */
  private Map<PairRow.Key, Saved> taken = Map.of();

  /** While it is false only those ends are queued, and {@link #doubtAll} is to follow. */
  private boolean writing = true;

  synchronized void put(PairRow.Key key, Saved saved) {
    if (saved.hasEnded()) {
      open.remove(key);
    } else {
      open.put(key, saved);
    }
    doubted.remove(key);
    if (writing || (saved.hasEnded() && stranded.remove(key))) {
      changed.put(key, saved);
    }
  }

  /** Takes what the database has already. */
  synchronized void know(PairRow.Key key, Saved saved) {
    open.put(key, saved);
  }

  /** Whether that row goes on here, or its end is about to be written. */
  synchronized boolean has(PairRow.Key key) {
    return open.containsKey(key) || changed.containsKey(key);
  }

  synchronized Map<PairRow.Key, Saved> open() {
    return new LinkedHashMap<>(open);
  }

  /** Runs an action when all changes so far have been written, or the database has failed. */
  void whenWritten(Runnable action) {
    synchronized (this) {
      if (writing) {
        waiters.add(action);
        notifyAll();
        return;
      }
    }
    action.run();
  }

  /** The database has failed. Whoever waits for it goes on. */
  void suspend() {
    List<Runnable> released;
    synchronized (this) {
      if (writing) {
        stranded.addAll(open.keySet());
        taken.forEach(changed::putIfAbsent);
        changed.values().removeIf(saved -> !saved.hasEnded());
      }
      writing = false;
      doubted.clear();
      released = waiters;
      waiters = new ArrayList<>();
    }
    released.forEach(Runnable::run);
  }

  /** Has every open row written again. */
  synchronized void doubtAll() {
    writing = true;
    stranded.clear();
    doubted.addAll(open.keySet());
  }

  synchronized boolean hasDoubts() {
    return !writing || !doubted.isEmpty();
  }

  /** Waits at most so long, unless someone waits for the batch or much is to be written. */
  synchronized Batch take(Duration linger) {
    if (waiters.isEmpty() && doubted.isEmpty() && changed.size() < AT_ONCE) {
      Waits.on(this, linger.toNanos());
    }
    Map<PairRow.Key, Saved> rows = new LinkedHashMap<>();
    for (var each = changed.entrySet().iterator(); each.hasNext() && rows.size() < AT_ONCE; ) {
      var entry = each.next();
      rows.put(entry.getKey(), entry.getValue());
      each.remove();
    }
    for (var each = doubted.iterator(); each.hasNext() && rows.size() < AT_ONCE; ) {
      PairRow.Key key = each.next();
      rows.put(key, Objects.requireNonNull(open.get(key)));
      each.remove();
    }
    taken = rows;
    if (!changed.isEmpty()) {
      return new Batch(rows, List.of());
    }
    Batch batch = new Batch(rows, waiters);
    waiters = new ArrayList<>();
    return batch;
  }
}
