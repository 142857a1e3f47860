package org.isupgw.sip.trunk;

import org.isupgw.runtime.StateTable;

/** What the calls and the OPTIONS requests to one address of a peer have shown. */
public enum Health {
  /** It has responded to no INVITE since the start, or since it was last out of order. */
  UNPROVEN,
  SOUND,
  /** It was sound, and has left one call without a response. */
  MISSED,
  /** Calls get no response from it, so they prefer any other way. */
  SUSPECT,
  /** It has answered its probe with 503. */
  REFUSING,
  /** Its probe has had no response, or a 408. */
  DOWN;

  enum Event {
    /** Any response to an INVITE. */
    RESPONSE,
    /** An INVITE has timed out or found no connection, and no other has had a response since. */
    MISS,
    OPTIONS_ANSWERED,
    PROBE_REFUSED,
    PROBE_FAILED,
    /** A reload has removed the probe. */
    PROBE_REMOVED
  }

  static final StateTable<Health, Event> TABLE =
      new StateTable<Health, Event>("Health")
          .in(UNPROVEN, MISSED, SUSPECT)
          .on(Event.RESPONSE, SOUND)
          .in(SOUND)
          .on(Event.MISS, MISSED)
          .in(UNPROVEN, MISSED)
          .on(Event.MISS, SUSPECT)
          .in(SUSPECT, REFUSING, DOWN)
          .on(Event.OPTIONS_ANSWERED, UNPROVEN)
          .in(UNPROVEN, SOUND, MISSED, SUSPECT, DOWN)
          .on(Event.PROBE_REFUSED, REFUSING)
          .in(UNPROVEN, SOUND, MISSED, SUSPECT, REFUSING)
          .on(Event.PROBE_FAILED, DOWN)
          .in(REFUSING, DOWN)
          .on(Event.PROBE_REMOVED, UNPROVEN)
          .table();

  /** Whether its last probe has failed, in either way. */
  public boolean isDown() {
    return this == REFUSING || this == DOWN;
  }
}
