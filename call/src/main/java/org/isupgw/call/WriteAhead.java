package org.isupgw.call;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.runtime.Timer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds outgoing messages, in their order, until the journal has what they say. So no neighbour
 * knows more of a call than the next process will. A journal that stalls is not waited for.
 */
final class WriteAhead {
  static final Duration PATIENCE = Duration.ofMillis(100);

  /** Far more than one round of the loop sends. */
  static final int MOST_HELD = 16_384;

  private static final Logger LOG = LoggerFactory.getLogger(WriteAhead.class);

  /** What is to leave after one write. */
  private static final class Batch {
    final List<Runnable> held = new ArrayList<>();
    boolean written;
  }

  private final Consumer<Runnable> whenWritten;
  private final Deque<Batch> batches = new ArrayDeque<>();
  private final Timer patience;
  private final AtomicLong stalls;
  private final SparseLog events;
  private int held;

  /** From the end of our patience until the journal has caught up. */
  private boolean stalled;

  /** {@code whenWritten} runs a task on the loop once the journal has all that it was given. */
  WriteAhead(Environment environment, Consumer<Runnable> whenWritten) {
    this.whenWritten = whenWritten;
    patience = new Timer(environment.scheduler());
    events = new SparseLog(LOG, environment.scheduler()::nanos, 1, Duration.ofMinutes(1));
    stalls = environment.counters().named("restart.unsaved");
  }

  /**
   * Holds all that is sent from now on.
   *
   * @return to be told, once the changes have gone to the journal, whether there were any
   */
  Consumer<Boolean> hold() {
    if (stalled) {
      return changed -> {};
    }
    Batch batch = new Batch();
    batches.add(batch);
    return changed -> seal(batch, changed);
  }

  void send(Runnable message) {
    if (batches.isEmpty()) {
      message.run();
      return;
    }
    batches.getLast().held.add(message);
    if (++held >= MOST_HELD) {
      releaseAll();
    }
  }

  void releaseAll() {
    batches.forEach(batch -> batch.written = true);
    release();
  }

  private void seal(Batch batch, boolean changed) {
    if (!changed || batch.written) {
      batch.written = true;
      release();
      return;
    }
    patience.startUnlessRunning(PATIENCE, this::giveUp);
    whenWritten.accept(
        () -> {
          batch.written = true;
          release();
        });
  }

  private void giveUp() {
    stalls.incrementAndGet();
    events.warn(
        "Saving the calls has taken over {} ms. Until it has caught up, a crash can lose calls that"
            + " were just answered",
        PATIENCE.toMillis());
    stalled = true;
    releaseAll();
    whenWritten.accept(() -> stalled = false);
  }

  private void release() {
    while (!batches.isEmpty() && batches.getFirst().written) {
      Batch batch = batches.removeFirst();
      held -= batch.held.size();
      batch.held.forEach(WriteAhead::run);
      patience.stop();
    }
    if (!batches.isEmpty()) {
      patience.startUnlessRunning(PATIENCE, this::giveUp);
    }
  }

  private static void run(Runnable message) {
    try {
      message.run();
    } catch (RuntimeException e) {
      LOG.error("A message could not be sent", e);
    }
  }
}
