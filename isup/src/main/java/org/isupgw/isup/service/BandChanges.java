package org.isupgw.isup.service;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;

/**
 * Paces the changes of band on a trunk group by their acknowledgements, since a time of the table
 * comes for all calls at once. It holds a call at most once, so the circuits bound it.
 */
public final class BandChanges {
  private static final int MOST_UNACKNOWLEDGED = 32;

  private final Set<CallZoning> waiting = new LinkedHashSet<>();
  private final Set<CallZoning> out = new HashSet<>();
  private final Timer soon;

  BandChanges(Scheduler scheduler) {
    soon = new Timer(scheduler);
  }

  /** {@link CallZoning#sendChange} follows in a task of its own. */
  void ask(CallZoning call) {
    waiting.add(call);
    soon.startUnlessRunning(Duration.ZERO, this::proceed);
  }

  /** The call neither waits for its turn nor for a CHGEA any more. */
  void done(CallZoning call) {
    waiting.remove(call);
    if (out.remove(call) && !waiting.isEmpty()) {
      soon.startUnlessRunning(Duration.ZERO, this::proceed);
    }
  }

  private void proceed() {
    while (out.size() < MOST_UNACKNOWLEDGED && !waiting.isEmpty()) {
      CallZoning next = waiting.iterator().next();
      waiting.remove(next);
      out.add(next);
      if (!next.sendChange()) {
        out.remove(next);
      }
    }
  }
}
