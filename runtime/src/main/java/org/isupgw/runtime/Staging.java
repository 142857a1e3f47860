package org.isupgw.runtime;

import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Makes a reload whole. Each part of the gateway first does all that can fail, such as binding a
 * socket, and changes nothing that runs. Then either all of them go ahead, or none does.
 */
public final class Staging implements AutoCloseable {
  /** One part's share of a reload. No step may fail, and all run on the thread that reloads. */
  public interface Staged {
    /** Puts what is new or changed in service. */
    void commit();

    /** Follows the commit of every part, so no new call needs what the reload has removed. */
    default void retire() {}

    /** Frees what was made ready, in place of the other two steps. */
    default void abandon() {}
  }

  private final Deque<Staged> waiting = new ArrayDeque<>();

  public void add(Staged part) {
    waiting.add(part);
  }

  /** Commits the parts in the order in which they were added, and retires them in the reverse. */
  public void apply() {
    try {
      commitAndRetire();
    } catch (UncheckedIOException e) {
      // Its caller would take this for a refusal, after which nothing has changed.
      throw new IllegalStateException("a step that cannot fail has failed", e);
    }
  }

  private void commitAndRetire() {
    Deque<Staged> committed = new ArrayDeque<>();
    try {
      while (!waiting.isEmpty()) {
        Staged part = waiting.remove();
        part.commit();
        committed.push(part);
      }
    } finally {
      // Also after a fault: the next reload finds these as it wants them, and passes them over.
      committed.forEach(Staged::retire);
    }
  }

  /** Abandons the parts that have not been applied. */
  @Override
  public void close() {
    while (!waiting.isEmpty()) {
      waiting.removeLast().abandon();
    }
  }
}
