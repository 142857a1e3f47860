package org.isupgw.isup.circuit;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.isupgw.runtime.Scheduler;

/**
 * Holds back all that leaves a relation (messages, notices, calls to users) until the event that
 * caused it is fully handled. So outside code only ever sees consistent circuits, and may call
 * straight back in.
 *
 * <p>One event can end thousands of calls. What it caused is then delivered in slices, between
 * which the loop does its other work. Further events are handled at once, and their effects follow.
 */
final class Outbox {
  /** More than a group message causes, and some tens of milliseconds of ending calls. */
  static final int SLICE = 256;

  private final Scheduler plain;
  private final Queue<Runnable> waiting = new ArrayDeque<>();

  /** Also between two slices. */
  private boolean delivering;

  Outbox(Scheduler plain) {
    this.plain = plain;
  }

  /** Handles one event, and then delivers what it caused. */
  void handle(Runnable event) {
    if (delivering) {
      event.run();
      return;
    }
    waiting.add(event);
    deliverSlice();
  }

  /** A scheduler whose tasks are events that come through here. */
  Scheduler scheduler() {
    return new Scheduler() {
      @Override
      public Timeout schedule(Duration delay, Runnable task) {
        return plain.schedule(delay, () -> handle(task));
      }

      @Override
      public long nanos() {
        return plain.nanos();
      }
    };
  }

  void add(Runnable effect) {
    waiting.add(effect);
  }

  private void deliverSlice() {
    delivering = true;
    try {
      deliver();
    } finally {
      delivering = !waiting.isEmpty();
      if (delivering) {
        var unused = plain.schedule(Duration.ZERO, this::deliverSlice);
      }
    }
  }

  /** One user's fault must not cost the other calls their messages, so it is thrown last. */
  private void deliver() {
    RuntimeException fault = null;
    for (int i = 0; i < SLICE && !waiting.isEmpty(); i++) {
      try {
        waiting.remove().run();
      } catch (RuntimeException thrown) {
        if (fault == null) {
          fault = thrown;
        } else if (!fault.equals(thrown)) {
          fault.addSuppressed(thrown);
        }
      }
    }
    if (fault != null) {
      throw fault;
    }
  }
}
