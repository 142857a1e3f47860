package org.isupgw.call.sip;

import java.time.Duration;
import java.util.function.Consumer;
import org.isupgw.call.Call;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.StateTable;
import org.isupgw.runtime.Timer;
import org.isupgw.sdp.Media;
import org.isupgw.sip.session.CallerPreconditions;
import org.isupgw.sip.session.IncomingSession;

/** The wait of a call from SIP for the preconditions of its caller (RFC 3312 6). */
final class PreconditionWait {
  /** Less than the shortest T8 of an exchange that waits for our COT (Q.767 table D-3). */
  private static final Duration LONGEST = Duration.ofSeconds(9);

  /** After that an emergency call goes on without them. */
  private static final Duration IN_EMERGENCY = Duration.ofSeconds(4);

  enum State {
    /** The call has no preconditions, or no more. */
    FREE,
    /** Nothing mandatory is lacking, but the caller is to have our description early. */
    DESCRIBING,
    /** The call is suspended, and has no stream yet to describe. */
    PREPARING,
    WAITING
  }

  enum Event {
    DESCRIPTION_WANTED,
    SUSPENSION_WANTED,
    STREAM,
    /** They are met, the time is up, or the call has ended. */
    OVER
  }

  static final StateTable<State, Event> TABLE =
      new StateTable<State, Event>("PreconditionWait")
          .in(State.FREE)
          .on(Event.DESCRIPTION_WANTED, State.DESCRIBING)
          .on(Event.SUSPENSION_WANTED, State.PREPARING)
          .in(State.DESCRIBING)
          .on(Event.STREAM, State.FREE)
          .in(State.PREPARING)
          .on(Event.STREAM, State.WAITING)
          .in(State.FREE, State.DESCRIBING, State.PREPARING, State.WAITING)
          .on(Event.OVER, State.FREE)
          .table();

  private final Call call;
  private final CallerPreconditions preconditions;
  private final Consumer<Refusal> refuse;
  private final Timer timer;
  private State state = State.FREE;

  PreconditionWait(Call call, IncomingSession session, Consumer<Refusal> refuse) {
    this.call = call;
    this.refuse = refuse;
    preconditions = new CallerPreconditions(session);
    timer = new Timer(call.scheduler());
  }

  /** Takes the INVITE, after its offer and before the call is set up. */
  void begin(SipHeaders invite) throws Refusal {
    switch (preconditions.admit(invite, call.precedence().isEmergency())) {
      case NOTHING -> {}
      case DESCRIPTION -> enter(Event.DESCRIPTION_WANTED);
      case SUSPENSION -> {
        enter(Event.SUSPENSION_WANTED);
        call.path().await();
      }
    }
  }

  /** The call has a stream. True if the caller has been sent it. */
  boolean describes(Media ours) {
    if (!TABLE.takes(state, Event.STREAM)) {
      return false;
    }
    enter(Event.STREAM);
    preconditions.describe(ours);
    if (state == State.WAITING) {
      timer.start(call.precedence().isEmergency() ? IN_EMERGENCY : LONGEST, this::expired);
    }
    return true;
  }

  /** The status may have changed. */
  void review() {
    if (state != State.WAITING) {
      return;
    }
    if (preconditions.areMet()) {
      resume("met");
    } else {
      preconditions.obstacle().ifPresent(this::fail);
    }
  }

  void stop() {
    enter(Event.OVER);
    timer.stop();
  }

  private void expired() {
    fail(
        preconditions.failure(
            "its preconditions were not met within " + LONGEST.toSeconds() + " s"));
  }

  private void fail(Refusal refusal) {
    if (call.precedence().isEmergency()) {
      resume("not met; an emergency call goes on without them");
    } else {
      refuse.accept(refusal);
    }
  }

  private void resume(String why) {
    stop();
    call.changing();
    call.trace().note("preconditions", why);
    call.path().prove();
  }

  private void enter(Event event) {
    state = TABLE.next(state, event);
  }
}
