package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.Parameters.CAUSE;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.GermanFf.SignalType;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;

/**
 * Keeps the circuit after the caller has gone, so that the callee can have the call traced (163 TR
 * 75.98 6.2.1.4). The text lets that last for ever; here the hold timer ends it.
 */
final class Holding extends Procedure {
  @Saved private final Timer limit;
  @Saved private boolean provided;

  /** The end of a hold that an earlier process began. */
  @Saved private Optional<Instant> adoptedDeadline = Optional.empty();

  Holding(ServiceCall call) {
    super(call);
    limit = new Timer(call.trunk.scheduler());
  }

  /** An IDR asks for holding. Says whether it is provided. */
  boolean provide() {
    provided = isOffered();
    return provided;
  }

  /**
   * The origin's IRS passes. In an IN call we then hold in its place, because the service logic
   * must learn that the caller has gone.
   */
  void passed(boolean promised) {
    provided = promised && call.role().hasServiceLogic() && call.profile.sends(EHZA);
  }

  /** Whether EHZA goes on, so that the circuits are held for as long as the two ends wish. */
  static boolean isOfTheEnds(ServiceCall call) {
    return TraceRole.of(call) == TraceRole.TRANSIT
        && call.role().passes(EHZA)
        && !call.role().hasServiceLogic();
  }

  /** A saved deadline is only as good as the wall clock. */
  static Duration left(ServiceCall call, Timeline timeline, Instant deadline) {
    Duration longest = call.profile.timer(IsupTimer.HOLD);
    Duration left = timeline.until(deadline);
    return left.compareTo(longest) < 0 ? left : longest;
  }

  private boolean isOffered() {
    return call.profile.sends(EHZA)
        && call.profile.get(
            call.role().isEnd() ? ServiceOptions.HOLDING : ServiceOptions.HOLDING_AS_GATEWAY);
  }

  boolean isProvided() {
    return provided;
  }

  /** The hold, if the circuit is held now. */
  Optional<SavedIsupCall.Hold> saved(Timeline timeline) {
    if (!call.isIncoming() && call.life.state() instanceof ChainState.Held held) {
      Instant deadline = timeline.deadlineOf(limit).or(() -> adoptedDeadline).orElseThrow();
      return Optional.of(new SavedIsupCall.Hold(held.rel(), deadline));
    }
    return Optional.empty();
  }

  void restore(boolean promised, Optional<SavedIsupCall.Hold> hold) {
    provided = promised;
    adoptedDeadline = hold.map(SavedIsupCall.Hold::deadline);
    hold.map(SavedIsupCall.Hold::rel).ifPresent(call.life::hold);
  }

  void activate(Timeline timeline) {
    adoptedDeadline.ifPresent(at -> limitTo(left(call, timeline, at)));
  }

  private void limitTo(Duration time) {
    limit.start(time, () -> giveUp("the hold timer"));
  }

  /** The circuit on which holding was agreed is lost. */
  void forget() {
    provided = false;
  }

  /** Releases the circuit if it is held, without waiting for the end of the trace. */
  void giveUp(String what) {
    if (call.life.state() instanceof ChainState.Held held) {
      call.user.changing();
      call.trunk.maintenance().accept(call.describe() + ": " + what + " ended a hold for a trace");
      super.release(held.rel(), false);
    }
  }

  /** T9 or T6 has expired, which ends the call for the caller alone. */
  boolean keepsCircuit(Release timeout) {
    if (!provided) {
      return false;
    }
    if (call.life.state().hasUser()) {
      hold(timeout.rel());
      call.user.released(timeout);
    }
    return true;
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    if (provided && hungUp) {
      hold(rel);
    } else {
      super.release(rel, hungUp);
    }
  }

  @Override
  void released(Release release) {
    forget();
    super.released(release);
  }

  @Override
  void received(IsupMessage message) {
    Optional<SignalType> signal = OperatorSignals.signal(message);
    boolean ends = signal.equals(Optional.of(SignalType.IDE));
    if (!ends && !signal.equals(Optional.of(SignalType.IDF))) {
      // EHZA has no meaning in the backward direction.
      if (message.type() != EHZA || call.isIncoming()) {
        super.received(message);
      }
    } else if (goesToTheOrigin()) {
      provided &= !ends;
      super.received(message);
    } else if (ends) {
      endOfTrace();
    } else {
      trace();
    }
  }

  private boolean goesToTheOrigin() {
    return !call.isIncoming()
        && call.life.state().hasUser()
        && TraceRole.of(call) == TraceRole.TRANSIT
        && call.role().passes(NANA);
  }

  @Override
  void stop() {
    limit.stop();
  }

  private void hold(IsupMessage rel) {
    call.facts.note("held", true);
    limitTo(call.profile.timer(IsupTimer.HOLD));
    call.life.hold(rel);
    IsupMessage ehza = IsupMessage.of(EHZA);
    super.send(rel.get(CAUSE).map(cause -> ehza.with(CAUSE, cause)).orElse(ehza));
  }

  /** The record is written when the caller leaves, so a trace goes to the log as well. */
  private void trace() {
    String now = call.facts.now();
    if (call.facts.noteFirst("traced", now)) {
      call.trunk.traces().accept(call.describe() + ": traced at " + now);
    }
  }

  private void endOfTrace() {
    if (call.isIncoming()) {
      return;
    } else if (call.life.state() instanceof ChainState.Held held) {
      super.release(held.rel(), false);
    } else if (isOffered()) {
      forget();
    } else {
      // 6.2: the answer of an exchange that has no holding.
      call.clear(call.rel(CauseValue.NORMAL_CLEARING), "the far exchange ended a call trace");
    }
  }
}
