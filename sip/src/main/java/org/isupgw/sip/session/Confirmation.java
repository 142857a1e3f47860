package org.isupgw.sip.session;

import java.time.Duration;
import java.util.Optional;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.StatusTable;
import org.isupgw.sip.session.Forks.Fork;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.RetryAfter;

/** The UPDATE that tells one fork of our INVITE that our resources are there (RFC 3312 7). */
final class Confirmation implements ClientTransaction.Listener {
  private static final int MAX_GLARES = 5;

  enum State {
    /** It leaves as soon as it is owed. */
    READY,
    /** An UPDATE could overtake the PRACK that is out (RFC 6337 4.3). */
    ACKNOWLEDGING,
    SENT,
    /** After glare. */
    PAUSING,
    /** The 2xx to the INVITE has come before the response. */
    OVERTAKEN,
    DONE
  }

  enum Event {
    PRACK,
    PRACK_OVER,
    SEND,
    GLARE,
    PAUSE_OVER,
    /** Any other final response, or none in time. */
    OUTCOME,
    INVITE_ANSWERED
  }

  static final StateTable<State, Event> TABLE =
      new StateTable<State, Event>("Confirmation")
          .in(State.READY)
          .on(Event.PRACK, State.ACKNOWLEDGING)
          .on(Event.SEND, State.SENT)
          .in(State.ACKNOWLEDGING)
          .on(Event.PRACK_OVER, State.READY)
          .in(State.SENT)
          .on(Event.GLARE, State.PAUSING)
          .on(Event.INVITE_ANSWERED, State.OVERTAKEN)
          .in(State.PAUSING)
          .on(Event.PAUSE_OVER, State.READY)
          .in(State.SENT, State.OVERTAKEN)
          .on(Event.OUTCOME, State.DONE)
          .table();

  private final OutgoingSession session;
  private final Fork fork;
  private State state = State.READY;
  private int glares;

  Confirmation(OutgoingSession session, Fork fork) {
    this.session = session;
    this.fork = fork;
  }

  /** Sends a PRACK, behind which the UPDATE waits. */
  void prack(SipContent content) {
    take(Event.PRACK);
    session.send(fork.dialog, "PRACK", content, new PrackOutcome());
  }

  /** Our offer is taken back, since what that 2xx holds is no answer to it. */
  void inviteAnswered() {
    if (take(Event.INVITE_ANSWERED)) {
      negotiator().refused();
    }
  }

  /** Whether the fork knows that nothing mandatory is lacking. */
  boolean isMet(Stable now) {
    return isTold(now) && session.reservation().tableOf(now).isMet();
  }

  /** Sends the UPDATE, if it is owed and can go. */
  void proceed() {
    if (state == State.READY
        && session.isRinging(fork)
        && negotiator().state() instanceof Stable now
        && isOwed(now)) {
      take(Event.SEND);
      Media ours = now.oursAsAgreed();
      Direction wanted = ours.isNowhere() ? Direction.INACTIVE : Direction.SENDRECV;
      Sdp offer = negotiator().sendOffer(ours.withDirection(wanted), Carrier.REQUEST);
      SipContent content =
          Body.of(session.reservation().requiredBy(offer), offer, null)
              .with("Contact", fork.dialog.contact())
              .with(Capabilities.toward(session.peer));
      session.send(fork.dialog, "UPDATE", content, this);
    }
  }

  @Override
  public void response(SipMessage response) {
    SipStatus status = response.status();
    if (status.isProvisional()) {
      return;
    }
    Optional<Duration> retryAfter = RetryAfter.stated(response.headers());
    boolean glare =
        status.equals(SipStatus.REQUEST_PENDING)
            || (status.equals(SipStatus.SERVER_ERROR) && retryAfter.isPresent());
    if (status.isSuccess()) {
      succeeded(response);
    } else if (glare && ++glares <= MAX_GLARES && take(Event.GLARE)) {
      negotiator().refused();
      pause(session.changes.backOff(retryAfter.orElse(Duration.ZERO)));
    } else {
      failed(status, "it answered " + status);
    }
  }

  /** A fork that still takes our resources as missing will never ring. With 481 it has gone. */
  @Override
  public void failed(SipStatus as, String reason) {
    boolean open = state == State.SENT;
    take(Event.OUTCOME);
    if (!open) {
      return;
    }
    negotiator().refused();
    if (as.equals(SipStatus.NO_SUCH_CALL) || !isTold(negotiator().agreement().orElseThrow())) {
      session.giveUp(
          fork, as, session.peer.name() + " did not take our UPDATE for preconditions: " + reason);
    }
  }

  private void succeeded(SipMessage response) {
    boolean open = state == State.SENT;
    take(Event.OUTCOME);
    Optional<Sdp> answer = Answers.readable(response.content());
    if (open) {
      fork.dialog.refreshTarget(response);
      answer.ifPresentOrElse(negotiator()::receiveAnswer, negotiator()::refused);
      session.authorised(fork, response.headers());
    } else if (session.carriesCall()
        && fork.dialog.equals(session.dialog())
        && answer.isPresent()
        && session.agreement().filter(now -> now.isRepeatedBy(answer.get())).isEmpty()) {
      // The callee has changed its media for an offer that we have taken back.
      session.renegotiate();
    }
  }

  /** An offer of the callee's has had our status in its answer, and needs no more. */
  private boolean isOwed(Stable now) {
    Reservation reservation = session.reservation();
    if (!reservation.isPresent() || reservation.tableOf(now).isEmpty()) {
      return false;
    }
    return !isTold(now)
        || (session.forks.isOfInvite(now.local())
            && now.counterpart()
                .filter(its -> StatusTable.of(its).inverted().awaitsOwn())
                .isPresent());
  }

  private static boolean isTold(Stable now) {
    return StatusTable.of(now.ours()).hasOwn();
  }

  private void pause(Duration pause) {
    var unused =
        session.sessions.scheduler.schedule(
            pause,
            () -> {
              take(Event.PAUSE_OVER);
              proceed();
            });
  }

  private boolean take(Event event) {
    boolean taken = TABLE.takes(state, event);
    state = taken ? TABLE.next(state, event) : state;
    return taken;
  }

  private Negotiator negotiator() {
    return fork.dialog.negotiator();
  }

  private final class PrackOutcome implements ClientTransaction.Listener {
    @Override
    public void response(SipMessage response) {
      if (response.status().isSuccess()) {
        session.authorised(fork, response.headers());
      }
      if (!response.status().isProvisional()) {
        over();
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      over();
    }

    private void over() {
      take(Event.PRACK_OVER);
      proceed();
    }
  }
}
