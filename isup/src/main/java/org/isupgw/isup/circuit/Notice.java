package org.isupgw.isup.circuit;

import org.isupgw.isup.Cic;

/**
 * Something that the maintenance system should know. The far exchange can cause one with each
 * message, so whoever logs them limits the rate.
 *
 * @param cic the circuit, or the first of those concerned
 * @param text a plain sentence
 */
public record Notice(Kind kind, Status status, Cic cic, String text) {
  /** An alarm is raised, and later cleared with the same kind and CIC. An event just happens. */
  public enum Status {
    EVENT,
    RAISED,
    CLEARED
  }

  /** What a notice is about. */
  public enum Kind {
    /** Event: the far exchange reset circuits, or we did for an unexpected message. */
    RESET,
    /** Event: circuits were blocked, by either end. */
    BLOCKED,
    /** Event: circuits were unblocked, by either end. */
    UNBLOCKED,
    /** Event: an acknowledgement shows that the two ends disagree on what is blocked. */
    BLOCKING_MISMATCH,
    /** Event: a message came for a CIC that is not configured. Told once for each CIC. */
    UNKNOWN_CIC,
    /** Event: the far exchange sent CFN. */
    CONFUSION,
    /** Event: an MTP pause outlasted its timer, and the calls were ended. */
    LONG_PAUSE,
    /** Event: a continuity check failed, or one that a CCR of ours began has passed. */
    CONTINUITY_CHECK,
    /** Event: a hop counter ran out, here or further on. */
    ROUTING_LOOP,
    /** Alarm: our continuity checks of the circuit keep failing. */
    NO_CONTINUITY,
    /** Alarm: RSC or GRS stays unacknowledged, or REL did. */
    RESET_UNACKNOWLEDGED,
    /** Alarm: maintenance blocking or unblocking stays unacknowledged. */
    BLOCKING_UNACKNOWLEDGED,
    /** Alarm: hardware blocking or unblocking stays unacknowledged. */
    HARDWARE_BLOCKING_UNACKNOWLEDGED,
    /** Alarm: too many circuits of a trunk group are blocked or cannot be reset. */
    CIRCUITS_UNAVAILABLE,
    /** Alarm: the far exchange does not have this circuit. */
    UNEQUIPPED,
    /** Alarm: the far exchange can be reached, but its ISUP is down. */
    USER_PART_UNAVAILABLE,
    /** Alarm: calls are cut because the signalling network is congested. */
    SIGNALLING_CONGESTION,
    /** Alarm: calls are cut because the far exchange is overloaded. */
    FAR_END_OVERLOAD
  }
}
