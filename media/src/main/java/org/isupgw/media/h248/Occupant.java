package org.isupgw.media.h248;

/** What waits in the line of a TDM termination. Only the first in a line sends requests. */
interface Occupant {
  String termination();

  /** Whether no call needs it any more. */
  boolean ended();

  /** Whether it has yet to clear all that its line stands for, so that no other need do so. */
  default boolean isWaitingSweep() {
    return false;
  }

  /** It is first in line. May be called again at any time. */
  void takeTurn();

  /** The termination cannot be cleared for now, and nobody is to be kept waiting for that. */
  void giveUpWaiting();
}
