package org.isupgw.media.control;

/** Which commands go first when the gateway cannot take all at once, the most urgent first. */
public enum Urgency {
  /** The supervision's audit. It never waits, and takes no place in the window. */
  AT_ONCE,
  /** A change to a call that has its connection: answer, hold, a tone, fax. */
  CHANGE,
  /**
   * A creation, or a removal that a new call waits for. These go before the releases so that an
   * emergency call gets through a backlog, which has other calls shed before they come this far.
   */
  NEW_CALL,
  /** The removal of a connection whose call has ended. */
  RELEASE,
  /** Audits and sweeps that no call waits for. */
  BULK;

  Urgency orAtLeast(Urgency other) {
    return compareTo(other) <= 0 ? this : other;
  }
}
