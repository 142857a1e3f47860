package org.isupgw.sip.session;

import org.isupgw.mapping.sip.SipContent;
import org.isupgw.runtime.StateTable;
import org.isupgw.sip.transaction.SavedMessage;

/** Where a {@link Session} stands, whichever side began it (RFC 3261 13 and 15). */
sealed interface SessionState {
  /** What moves it on. */
  enum Event {
    /** A provisional response has made a dialog. */
    PROGRESS,
    /** No early dialog is left. */
    FORKS_ENDED,
    /** The user takes the peer's call. */
    ACCEPT,
    SEND_2XX,
    RECEIVE_2XX,
    /** Also the end of the wait for it. */
    ACK,
    /** The user has left, or we have given the peer up. */
    HANG_UP,
    /** Nothing is left to wait for: after a refusal, the peer's BYE, or the reply to ours. */
    OVER
  }

  StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("Session")
          .in(Inviting.class, Early.class)
          .on(Event.PROGRESS, Early.class)
          .on(Event.FORKS_ENDED, Inviting.class)
          .on(Event.ACCEPT, Accepting.class)
          .on(Event.RECEIVE_2XX, Confirmed.class)
          .on(Event.HANG_UP, Cancelling.class)
          .in(Accepting.class, Confirmed.class)
          .on(Event.SEND_2XX, AwaitingAck.class)
          .in(Cancelling.class)
          .on(Event.RECEIVE_2XX, Closing.class)
          .in(AwaitingAck.class)
          .on(Event.ACK, Confirmed.class)
          .on(Event.HANG_UP, ByeHeld.class)
          .in(ByeHeld.class)
          .on(Event.ACK, Closing.class)
          .in(Confirmed.class)
          .on(Event.HANG_UP, Closing.class)
          .in(
              Inviting.class,
              Early.class,
              Accepting.class,
              Cancelling.class,
              AwaitingAck.class,
              Confirmed.class,
              ByeHeld.class,
              Closing.class)
          .on(Event.OVER, Ended.class)
          .table();

  /** The INVITE is open, and there is no dialog. */
  record Inviting() implements SessionState {}

  /** The INVITE is open, and there is an early dialog, or several. */
  record Early() implements SessionState {}

  /** Our 200 waits for the PRACK of a provisional response. */
  record Accepting(SipContent answer, boolean describes) implements SessionState {}

  /** Our INVITEs are being cancelled. A 2xx that comes all the same gets this BYE. */
  record Cancelling(SipContent bye) implements SessionState {}

  /** Our 2xx to the INVITE or re-INVITE of that number is being repeated. */
  record AwaitingAck(long sequence, SavedMessage response, Repeater repeater)
      implements SessionState {}

  record Confirmed() implements SessionState {}

  /**
   * Our BYE waits for an ACK that is still due (RFC 3261 15).
   *
   * @param settled frees a later process from sending it
   */
  record ByeHeld(AwaitingAck ack, SipContent bye, Runnable settled) implements SessionState {}

  /** Our BYE is out. The session stays known, so that a BYE which crosses it gets its 200. */
  record Closing() implements SessionState {}

  record Ended() implements SessionState {}
}
