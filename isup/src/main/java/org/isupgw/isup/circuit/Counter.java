package org.isupgw.isup.circuit;

/** What a relation counts. */
public enum Counter {
  /** Everything received, sound or not. */
  RECEIVED,
  SENT,
  /** Messages with a format error, or a mandatory parameter that cannot be used. */
  MALFORMED,
  /** Messages of a type that is unknown, or that the profile does not have. */
  UNRECOGNISED,
  /** Messages that held a parameter or value that the profile does not have. */
  SCREENED,
  CONFUSIONS_SENT,
  CONFUSIONS_RECEIVED,
  /** Messages that were sound but did not fit the state of their circuit. */
  UNEXPECTED,
  /** Messages for a CIC that is not configured. */
  UNKNOWN_CIC,
  /** Messages of the call logic that did not fit the state of the call, or the profile. */
  WITHHELD,
  /** Messages that lost optional parameters to fit a signalling link. */
  SHORTENED,
  /** Second segments that were announced and did not come in time. */
  LOST_SEGMENTS,
  /** Continuity checks that failed, ours and the far exchange's. */
  CONTINUITY_FAILURES,
  DUAL_SEIZURES,
  REPEAT_ATTEMPTS,
  /** Seizures refused because of signalling congestion or the far exchange's overload. */
  THROTTLED
}
