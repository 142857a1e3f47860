package org.isupgw.sip.session;

import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.StateTable;

/**
 * How far one fork of our INVITE has come with its preconditions. The answer in its first 183 is
 * there for their sake, and is neither progress nor early media (RFC 3312 6).
 */
enum Readiness {
  /** It has sent no such 183, or has something to hear by now. */
  OPEN,
  RESERVING,
  /** It has gone on, as with a 180. It has early media only if it authorises that. */
  QUIET;

  enum Event {
    /** A 183 that is only about preconditions. */
    RESERVATION,
    /** Any other 183. */
    SESSION_PROGRESS,
    OTHER_PROGRESS
  }

  static final StateTable<Readiness, Event> TABLE =
      new StateTable<Readiness, Event>("Readiness")
          .in(OPEN)
          .on(Event.RESERVATION, RESERVING)
          .in(RESERVING)
          .on(Event.OTHER_PROGRESS, QUIET)
          .in(RESERVING, QUIET)
          .on(Event.SESSION_PROGRESS, OPEN)
          .table();

  Readiness after(SipStatus status, boolean onlyReserves) {
    Event of183 = onlyReserves ? Event.RESERVATION : Event.SESSION_PROGRESS;
    Event event = status.equals(SipStatus.SESSION_PROGRESS) ? of183 : Event.OTHER_PROGRESS;
    return TABLE.takes(this, event) ? TABLE.next(this, event) : this;
  }
}
