package org.isupgw.sip.transaction;

/**
 * What tells the call of a message. A request and its responses can share one, so a message of ours
 * need not be read again to be traced.
 *
 * @param served whether the request is the peer's
 * @param fromTag empty if there is none, as are the other texts
 */
public record Label(boolean served, String callId, String fromTag, String toTag, long sequence) {
  /** About how many octets of the heap it takes. */
  int weight() {
    return 160 + callId.length() + fromTag.length() + toTag.length();
  }
}
