package org.isupgw.sigtran;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Moves traffic off an M3UA association that still works, after a reload. M3UA has no changeback,
 * so the router holds the traffic until a BEAT that was sent behind it is acknowledged.
 */
final class Handover {
  /** For so long after a reload, traffic that moves is taken to move because of it. */
  private static final Duration AFTERMATH = Duration.ofSeconds(10);

  private enum Phase {
    IDLE,
    /** The BEAT awaits its acknowledgement. */
    FLUSHING,
    /** The peer has all that was sent, and another association is asking for the traffic. */
    YIELDED
  }

  private final Session session;
  private final Router router;
  private final Heartbeat heartbeat;
  private final Runnable ended;
  private final Timer wait;
  private final Timer aftermath;
  private Phase phase = Phase.IDLE;
  private long beat;

  /** Says whether the association that is yielded to has had its answer. */
  private @Nullable BooleanSupplier successorAnswered;

  /**
   * Makes one that is idle.
   *
   * @param ended run when nothing is on its way any more, before the held traffic is sent
   */
  Handover(Session session, Router router, Heartbeat heartbeat, Runnable ended) {
    this.session = session;
    this.router = router;
    this.heartbeat = heartbeat;
    this.ended = ended;
    wait = new Timer(session.wire().clock());
    aftermath = new Timer(session.wire().clock());
  }

  void reloaded() {
    aftermath.start(AFTERMATH, () -> {});
  }

  boolean followsReload() {
    return aftermath.isRunning();
  }

  boolean isIdle() {
    return phase == Phase.IDLE;
  }

  boolean isYielding() {
    return successorAnswered != null;
  }

  /** The router has begun to hold traffic that has left the association. */
  void flush() {
    phase = Phase.FLUSHING;
    beat = heartbeat.send();
    wait.start(Diversion.SETTLE, this::flushed);
  }

  /**
   * RFC 4666 4.3.4.3: another association's ASPAC may override this one, and the peer would discard
   * what then arrives on it. So all its traffic waits until that request has been answered.
   *
   * @return whether the request can be sent
   */
  boolean yieldTo(BooleanSupplier answered) {
    if (successorAnswered == null) {
      successorAnswered = answered;
      router.hold(session);
      flush();
    }
    return phase == Phase.YIELDED;
  }

  void beatAcknowledged() {
    if (phase == Phase.FLUSHING && heartbeat.isAnswered(beat)) {
      flushed();
    }
  }

  void networkChanged() {
    if (phase == Phase.YIELDED && successorAnswered != null && successorAnswered.getAsBoolean()) {
      end();
    }
  }

  /** The association is gone, and the router knows. */
  void stop() {
    aftermath.stop();
    if (phase == Phase.FLUSHING) {
      router.inDoubt(session.wire().plan().destinations());
    }
    if (!isIdle()) {
      end();
    }
  }

  private void flushed() {
    if (successorAnswered == null) {
      end();
    } else {
      phase = Phase.YIELDED;
      wait.start(Diversion.SETTLE, this::end);
      router.sessions().forEach(Session::networkChanged);
    }
  }

  private void end() {
    phase = Phase.IDLE;
    successorAnswered = null;
    wait.stop();
    ended.run();
    router.release(session, List.of());
  }
}
