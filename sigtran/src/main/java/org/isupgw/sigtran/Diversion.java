package org.isupgw.sigtran;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Moves traffic off one M2PA link without loss, repetition or overtaking: by changeover if it has
 * failed, by changeback if another has come back. The router holds the traffic meanwhile.
 */
final class Diversion {
  /** The wait when the peer cannot be asked (MTP3 T1, T3), and for a CBA (T4, T5). */
  static final Duration SETTLE = Duration.ofMillis(800);

  /** The wait for the answer to a changeover order. */
  static final Duration T2 = Duration.ofMillis(1400);

  private final M2paSession session;
  private final Router router;
  private final Linkset linkset;
  private final Timer wait;

  /** What the link left behind, while a changeover runs. */
  private @Nullable M2paTransfer remains;

  /** The code of the CBD that awaits its CBA, or -1. */
  private int declared = -1;

  Diversion(M2paSession session, Router router, Linkset linkset, Timer wait) {
    this.session = session;
    this.router = router;
    this.linkset = linkset;
    this.wait = wait;
  }

  /**
   * The link has failed or is blocked.
   *
   * @param over where the peer can be asked what it has accepted, if anywhere
   */
  void changeOver(M2paTransfer failed, @Nullable M2paSession over) {
    remains = failed;
    declared = -1;
    wait.start(over == null ? SETTLE : T2, this::resume);
    if (over != null) {
      over.signal(Mtp3Signal.XCO, session.slc(), failed.lastAccepted());
    }
  }

  /** Ends a changeover on the peer's order or acknowledgement. */
  void retrieve(Mtp3Signal signal, int fsn) {
    if (remains != null) {
      finish(
          switch (signal) {
            case XCO, XCA -> failed -> failed.retrieveAfter(fsn);
            case COO, COA -> failed -> failed.retrieveAfterShort(fsn);
            default -> M2paTransfer::retrieveUnsent;
          });
    }
  }

  /** Traffic is leaving the link, which still works. */
  void changeBack(Set<Session> successors) {
    if (remains != null) {
      return;
    }
    List<M2paSession> siblings = linkset.available().stream().filter(successors::contains).toList();
    boolean waitingBlind = wait.isRunning() && declared < 0;
    if (siblings.size() < successors.size() || waitingBlind) {
      declared = -1;
      wait.start(SETTLE, this::resume);
    } else {
      // The CBD queues behind the traffic on this link, so its answer vouches for all of that.
      declared = linkset.nextChangebackCode();
      declare(siblings.get(0), () -> declare(siblings.get(0), this::resume));
    }
  }

  boolean isUnderWay() {
    return wait.isRunning();
  }

  void changebackAcknowledged(int code) {
    if (code == declared) {
      resume();
    }
  }

  /** The link is about to carry traffic again; what it left behind must go first. */
  void conclude() {
    if (remains != null) {
      resume();
    }
  }

  private void declare(M2paSession restored, Runnable unanswered) {
    session.signal(Mtp3Signal.CBD, restored.slc(), declared);
    wait.start(SETTLE, unanswered);
  }

  private void resume() {
    finish(M2paTransfer::retrieveUnsent);
  }

  private void finish(Function<M2paTransfer, List<Msu>> retrieval) {
    List<Msu> retrieved = remains == null ? List.of() : retrieval.apply(remains);
    remains = null;
    declared = -1;
    wait.stop();
    // Test and management messages belong to their link and their moment.
    router.release(session, retrieved.stream().filter(M2paSession::isUserTraffic).toList());
  }
}
