package org.isupgw.lab.load;

import java.time.Duration;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/** Follows both ends of one call, and judges it. The first thing that goes wrong is its class. */
final class Call {
  final int id;
  final boolean fromSip;
  final Kind kind;

  private final Run run;
  private final long scheduled;
  private final boolean throughGateway;
  private final boolean guest;
  private final Timers clock;
  private final Timer timer;
  private @Nullable End caller;
  private @Nullable End callee;
  private @Nullable String failure;
  private long rung;
  private long answeredAt;
  private long releasedAt;
  private boolean answered;
  private boolean releasing;
  private boolean over;

  Call(Run run, int id, boolean fromSip, Kind kind, long scheduled, Calls calls) {
    this.run = run;
    this.id = id;
    this.fromSip = fromSip;
    this.kind = kind;
    this.scheduled = scheduled;
    throughGateway = calls.throughGateway() && calls.guests() == null;
    guest = run == calls.guests();
    clock = calls.timers();
    timer = new Timer(clock);
    timer.start(run.patience(), () -> giveUp("time-out: no answer"));
  }

  void placedBy(End end) {
    caller = end;
  }

  /** Whether the call is still waiting for a called party, which this end then is. */
  boolean reaches(End end) {
    if (callee != null || releasing) {
      return false;
    }
    callee = end;
    return true;
  }

  /** Lets the called party ring on its own timer, if at all. */
  void ring(Timer bell, Runnable answer) {
    if (run.ring().isZero()) {
      answer.run();
      if (guest) {
        answered();
      }
      return;
    }
    long start = clock.nanos();
    bell.start(
        run.ring(),
        () -> {
          rung = clock.nanos() - start;
          answer.run();
        });
  }

  void answered() {
    if (releasing || answered) {
      return;
    }
    answered = true;
    answeredAt = clock.nanos();
    run.answered(scheduled + rung);
    if (throughGateway && callee == null) {
      fail("answered without a called party");
    }
    timer.start(run.hold(), this::hangUp);
  }

  /** Ends the hold time now. A call that is not yet answered goes on. */
  void hangUp() {
    if (answered && !releasing) {
      awaitRelease();
      End leaving = guest ? callee : caller;
      if (leaving != null) {
        leaving.hangUp();
      }
    }
  }

  /** The caller is done: as it wished, or for this reason. */
  void callerEnded(@Nullable String reason) {
    caller = null;
    if (reason != null) {
      fail(answered && !releasing ? "dropped: " + reason : reason);
    }
    if (!releasing) {
      awaitRelease();
    }
    finishIfClear();
  }

  /** The called party is done. Before the answer, the gateway may yet try another circuit. */
  void calleeEnded(String reason, boolean orderly) {
    callee = null;
    if (answered && !releasing) {
      fail("dropped: " + reason);
      awaitRelease();
    } else if (answered && !orderly && !guest) {
      fail(reason);
    }
    finishIfClear();
  }

  private void awaitRelease() {
    releasing = true;
    releasedAt = clock.nanos();
    if (!over) {
      timer.start(run.patience(), this::releaseTimedOut);
    }
  }

  private void releaseTimedOut() {
    giveUp(caller == null ? "time-out: called party not released" : "time-out: no release");
  }

  private void giveUp(String reason) {
    fail(reason);
    releasing = true;
    finish();
    if (caller != null) {
      caller.hangUp();
    }
    if (callee != null) {
      callee.hangUp();
    }
  }

  private void fail(String reason) {
    if (failure == null) {
      failure = reason;
    }
  }

  private void finishIfClear() {
    if (caller == null && callee == null) {
      finish();
    }
  }

  private void finish() {
    if (!over) {
      over = true;
      timer.stop();
      Duration held = Duration.ofNanos(answered ? releasedAt - answeredAt : 0);
      Duration clearing = Duration.ofNanos(answered ? clock.nanos() - releasedAt : 0);
      run.ended(this, new EndedCall(id, fromSip, kind, answered, failure, held, clearing));
    }
  }
}
