package org.isupgw.ssp.net;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.isupgw.call.SavedControl;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.inap.sccp.SccpException;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the dialogues of an earlier process, once their SCPs are in reach, so that no SCP goes on
 * waiting for a report. An abort has no reply to pace it by. The adopted calls bound the queue.
 */
final class LateAborts {
  private static final Logger LOG = LoggerFactory.getLogger(LateAborts.class);
  private static final Duration STEP = Duration.ofMillis(100);
  private static final int PER_STEP = 50;

  /** By then an SCP has found out by its activity test. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Sccp sccp;
  private final Scheduler clock;
  private final Timer timer;
  private final Deque<SavedControl.Abort> waiting = new ArrayDeque<>();
  private long latest;

  LateAborts(Sccp sccp, Scheduler clock) {
    this.sccp = sccp;
    this.clock = clock;
    timer = new Timer(clock);
  }

  void add(SavedControl.Abort abort) {
    waiting.add(abort);
    latest = clock.nanos();
    timer.startUnlessRunning(STEP, this::step);
  }

  private void step() {
    for (int left = Math.min(PER_STEP, waiting.size()); left > 0; left--) {
      SavedControl.Abort abort = waiting.remove();
      if (!isDoneWith(abort)) {
        waiting.add(abort);
      }
    }
    if (clock.nanos() - latest > PATIENCE.toNanos()) {
      waiting.clear();
    } else if (!waiting.isEmpty()) {
      timer.start(STEP, this::step);
    }
  }

  private boolean isDoneWith(SavedControl.Abort abort) {
    try {
      Peer scp = new Peer(abort.via(), SccpAddress.decode(abort.address()));
      return sccp.whyUnreachable(scp).isEmpty()
          && !sccp.send(scp, abort.message(), 0, false).isEmpty();
    } catch (SccpException e) {
      LOG.warn("The saved address of an SCP cannot be read: {}", e.getMessage());
      return true;
    }
  }
}
