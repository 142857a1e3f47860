package org.isupgw.isup.circuit;

/** A circuit as the operator sees it. */
public enum CircuitState {
  /** Free for a call. */
  IDLE,
  /** Seized, in a call or being released. A blocked circuit shows this until its call has ended. */
  BUSY,
  /** Blocked by the operator or by the far exchange. */
  BLOCKED,
  /** Without signalling or bearer, being reset, or unknown to the far exchange. */
  UNAVAILABLE
}
