package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.GermanFf.SignalType;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.service.TraceStage.Event;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;

/**
 * A call trace on the circuit toward the caller. At the destination (163 TR 75.98 6.2.1.1), the
 * operator stands for the callee who asks. The text lets a hold last for ever; here every stage
 * that keeps the circuit has a timer.
 */
final class CalleeTrace extends Procedure {
  private static final Set<MessageType> PROGRESS = EnumSet.of(ACM, CPG, CON, ANM);

  /** With more messages before the IRS, the call goes on without it. */
  private static final int MOST_WITHHELD = 40;

  /** The IAM and all that has followed it, until the IRS. */
  private final transient List<IsupMessage> withheld = new ArrayList<>(0);

  @Saved private final Timer timer;
  @Saved private TraceStage stage = TraceStage.UNASKED;
  @Saved private Optional<IsupMessage> irs = Optional.empty();
  @Saved private boolean identified;
  @Saved private Optional<Instant> adoptedDeadline = Optional.empty();
  private transient boolean addressComplete;

  /** Whether an IDR of the callee's side has gone out, so that an IRS may be for it. */
  private transient boolean calleeAsked;

  CalleeTrace(ServiceCall call) {
    super(call);
    timer = new Timer(call.trunk.scheduler());
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == IAM && TracedNumbers.ANY.include(call, message) && mayAsk()) {
      askFirst(message);
    } else if (message.type() == IRS && stage == TraceStage.ASKED) {
      answered(Optional.of(message).filter(CalleeTrace::saysSomething));
    } else if (message.type() == IRS && stage != TraceStage.UNASKED && !calleeAsked) {
      // 6.2.1.5: it comes after T39.
      call.facts.note("lateIdentification", true);
    } else if (message.type() == EHZA) {
      callerHungUp(message);
    } else if (withheld.isEmpty()) {
      super.received(message);
    } else {
      withheld.add(message);
      if (withheld.size() > MOST_WITHHELD) {
        answered(Optional.empty());
      }
    }
  }

  @Override
  void send(IsupMessage message) {
    boolean progress = PROGRESS.contains(message.type());
    addressComplete |= progress;
    calleeAsked |= message.type() == IDR;
    boolean fromOtherNetwork =
        message.type() == IDR
            && call.profile.sends(EHZA)
            && TraceRole.of(call) != TraceRole.TRANSIT;
    super.send(fromOtherNetwork ? Identification.withoutHolding(message) : message);
    // 6.2.1: immediate identification follows the callee's first response.
    if (progress
        && !identified
        && stage != TraceStage.ASKED
        && call.life.state().hasUser()
        && TracedNumbers.IMMEDIATE.include(call, call.iam())) {
      register();
    }
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    if (stage == TraceStage.PROMISED && hungUp && identified && (call.isAnswered() || isManual())) {
      // Figure 6.2.1.8-3a: T6 or T9 will have the origin send EHZA.
      hold(Event.CALLEE_LEFT, TraceStage.CALLEE_GONE, rel);
      if (call.isAnswered()) {
        super.send(IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK));
      }
    } else {
      endAndRelease(rel, hungUp);
    }
  }

  @Override
  void stop() {
    withheld.clear();
    timer.stop();
  }

  /** The operator asks for the trace. All that the phase and the profile allow is done. */
  TraceReport identify(boolean isDialling) {
    if (stage == TraceStage.UNASKED && call.role().isEnd() && mayAsk()) {
      ask(!isDialling);
    }
    if (!identified && call.life.state() instanceof ChainState.OnCircuit) {
      register();
      if (stage == TraceStage.CALLER_GONE) {
        bothGone(Event.IDENTIFY);
      }
    }
    return new TraceReport(TraceData.of(call, irs), stage);
  }

  /** 6.2.1.1: the operator frees the circuit. A second time, it waits for the origin no longer. */
  void releaseByOperator() {
    if (stage == TraceStage.ENDING || stage == TraceStage.CALLEE_GONE) {
      releaseHeld();
    } else if (call.life.state() instanceof ChainState.Held) {
      end(Event.OPERATOR_RELEASE);
    }
  }

  /** Releases the circuit if it is held, without waiting for the end of the trace. */
  void giveUp(String what) {
    if (call.life.state() instanceof ChainState.Held) {
      call.trunk.maintenance().accept(call.describe() + ": " + what + " ended a hold for a trace");
      releaseHeld();
    }
  }

  /** Empty for a call that nobody traces. */
  Optional<SavedIsupCall.Trace> saved(Timeline timeline) {
    if (stage == TraceStage.UNASKED && !identified) {
      return Optional.empty();
    }
    Optional<IsupMessage> rel =
        call.life.state() instanceof ChainState.Held held
            ? Optional.of(held.rel())
            : Optional.empty();
    Optional<Instant> deadline = timeline.deadlineOf(timer).or(() -> adoptedDeadline);
    return Optional.of(new SavedIsupCall.Trace(stage, identified, irs, rel, deadline));
  }

  void restore(SavedIsupCall.Trace saved) {
    stage = saved.stage();
    identified = saved.identified();
    irs = saved.irs();
    adoptedDeadline = saved.deadline();
    saved.rel().ifPresent(call.life::hold);
  }

  void activate(Timeline timeline) {
    adoptedDeadline.ifPresent(at -> run(Holding.left(call, timeline, at)));
    adoptedDeadline = Optional.empty();
  }

  /** 6.2.1.6: the number is asked for only if it is missing or incomplete, and holding always. */
  private IsupMessage request() {
    boolean lacksNumber = call.callingNumber().filter(number -> !number.incomplete()).isEmpty();
    return IsupMessage.of(IDR)
        .with(
            MCID_REQUEST,
            McidRequest.EMPTY
                .with(McidRequest.REQUESTED, lacksNumber)
                .with(McidRequest.HOLDING, call.profile.sends(EHZA)));
  }

  private boolean mayAsk() {
    return call.profile.sends(IDR)
        && !request().get(MCID_REQUEST).orElseThrow().equals(McidRequest.EMPTY);
  }

  /** 6.2.1.1: the callee is not called before the IRS. An emergency call does not wait. */
  private void askFirst(IsupMessage iam) {
    boolean waits = !call.user.isEmergency();
    if (waits) {
      withheld.add(iam);
    }
    ask(true);
    if (!waits) {
      super.received(iam);
    }
  }

  private void ask(boolean afterAcm) {
    enter(Event.IDR, TraceStage.ASKED);
    if (afterAcm && !addressComplete && !call.isAnswered()) {
      call.user.completeAddress();
    }
    super.send(request());
  }

  /** 6.2.1.5: an IRS with neither bit counts as none. */
  private static boolean saysSomething(IsupMessage irs) {
    return Identification.response(irs).get(McidResponse.INCLUDED)
        || Identification.response(irs).get(McidResponse.HOLD_PROVIDED);
  }

  private void answered(Optional<IsupMessage> response) {
    irs = response;
    boolean promised =
        call.profile.sends(EHZA)
            && irs.filter(it -> Identification.response(it).get(McidResponse.HOLD_PROVIDED))
                .isPresent();
    enter(Event.IRS, promised ? TraceStage.PROMISED : TraceStage.UNHELD);
    String data = TraceData.of(call, irs);
    if (identified && !data.equals(TraceData.of(call, Optional.empty()))) {
      call.facts.note("identification", data);
      call.trunk.traces().accept(call.describe() + ": the IRS adds to its trace: " + data);
    }
    List<IsupMessage> waiting = List.copyOf(withheld);
    withheld.clear();
    waiting.forEach(super::received);
  }

  private void register() {
    identified = true;
    String now = call.facts.now();
    String data = TraceData.of(call, irs);
    call.facts.note("traced", now);
    call.facts.note("identification", data);
    call.trunk.traces().accept(call.describe() + ": traced at " + now + ": " + data);
    if (call.profile.sends(NANA) && call.role().isEnd() && stage != TraceStage.ENDING) {
      super.send(OperatorSignals.nana(SignalType.IDF));
    }
  }

  private void callerHungUp(IsupMessage ehza) {
    Cause cause = ehza.get(CAUSE).orElse(call.cause(CauseValue.NORMAL_CLEARING));
    IsupMessage rel = IsupMessage.of(REL).with(CAUSE, cause);
    Release release = new Release(rel, true, "the far exchange sent EHZA");
    if (stage == TraceStage.PROMISED) {
      // An operator who has not acted yet has T(I11) or T(I12) to do so.
      hold(Event.EHZA, TraceStage.CALLER_GONE, rel);
      if (identified) {
        bothGone(Event.IDENTIFY);
      }
      call.user.released(release);
    } else if (stage == TraceStage.CALLEE_GONE) {
      bothGone(Event.EHZA);
    } else if (stage == TraceStage.UNASKED && Holding.isOfTheEnds(call)) {
      call.facts.noteFirst("callerLeft", call.facts.now());
      super.received(ehza);
    } else if (!(call.life.state() instanceof ChainState.Held)) {
      // 6.2.1.5: we have no promise of holding, so there is nothing to wait for.
      call.life.clear(release);
    }
  }

  /** 6.2: the data are whole unless the origin could only name an exchange and a trunk. */
  private void bothGone(Event event) {
    if (isManual()) {
      enter(event, TraceStage.KEPT);
    } else {
      end(event);
    }
  }

  private boolean isManual() {
    return irs.filter(it -> it.has(EXCHANGE_TRUNK)).isPresent();
  }

  private void end(Event event) {
    enter(event, TraceStage.ENDING);
    super.send(OperatorSignals.nana(SignalType.IDE));
  }

  private void hold(Event event, TraceStage next, IsupMessage rel) {
    call.facts.note("held", true);
    enter(event, next);
    call.life.hold(rel);
  }

  private void releaseHeld() {
    if (call.life.state() instanceof ChainState.Held held) {
      endAndRelease(held.rel(), false);
    }
  }

  /** 6.2.1.6: the origin needs no IDE if it does not hold. */
  private void endAndRelease(IsupMessage rel, boolean hungUp) {
    boolean mayHold =
        switch (stage) {
          case UNASKED, UNHELD, ENDING -> false;
          case ASKED, PROMISED, CALLER_GONE, CALLEE_GONE, KEPT -> call.profile.sends(NANA);
        };
    if (mayHold) {
      super.send(OperatorSignals.nana(SignalType.IDE));
    }
    super.release(rel, hungUp);
  }

  private void enter(Event event, TraceStage next) {
    stage = TraceStage.TABLE.next(stage, event, next);
    if (next == TraceStage.UNHELD || next == TraceStage.PROMISED) {
      timer.stop();
    } else {
      run(limit());
    }
  }

  private Duration limit() {
    return call.profile.timer(
        switch (stage) {
          case UNASKED, ASKED, UNHELD, PROMISED -> IsupTimer.T39;
          case CALLER_GONE -> call.isAnswered() ? IsupTimer.TI12 : IsupTimer.TI11;
          case CALLEE_GONE, KEPT -> IsupTimer.HOLD;
          case ENDING -> IsupTimer.TI12;
        });
  }

  private void run(Duration time) {
    timer.start(time, this::expired);
  }

  private void expired() {
    call.user.changing();
    switch (stage) {
      case ASKED -> answered(Optional.empty());
      case CALLEE_GONE, KEPT -> giveUp("the hold timer");
      default -> releaseHeld();
    }
  }
}
