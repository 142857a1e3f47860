package org.isupgw.isup.service;

import org.isupgw.runtime.StateTable;

/** How far a call trace has come at the destination (163 TR 75.98 6.2.1.1). */
public enum TraceStage {
  /** No IDR has been sent. */
  UNASKED,
  /** T39 runs. */
  ASKED,
  /** The origin will not hold the circuit. */
  UNHELD,
  /** The origin will send EHZA in place of REL. */
  PROMISED,
  /** EHZA has come, and the trace may still be asked for within T(I11) or T(I12). */
  CALLER_GONE,
  /** The call is traced, and its callee has left first. The origin's EHZA is awaited. */
  CALLEE_GONE,
  /** The call is traced, both parties have left, and only the operator ends the hold. */
  KEPT,
  /** NANA (IDE) has been sent, and the origin is to release. */
  ENDING;

  enum Event {
    IDR,
    /** Or the expiry of T39. */
    IRS,
    EHZA,
    CALLEE_LEFT,
    IDENTIFY,
    OPERATOR_RELEASE
  }

  static final StateTable<TraceStage, Event> TABLE =
      new StateTable<TraceStage, Event>("CalleeTrace")
          .in(UNASKED)
          .on(Event.IDR, ASKED)
          .in(ASKED)
          .on(Event.IRS, UNHELD, PROMISED)
          .in(PROMISED)
          .on(Event.EHZA, CALLER_GONE)
          .on(Event.CALLEE_LEFT, CALLEE_GONE)
          .in(CALLER_GONE)
          .on(Event.IDENTIFY, KEPT, ENDING)
          .in(CALLEE_GONE)
          .on(Event.EHZA, KEPT, ENDING)
          .in(CALLER_GONE, KEPT)
          .on(Event.OPERATOR_RELEASE, ENDING)
          .table();
}
