package org.isupgw.isup.circuit;

/** What is known of the media gateway and the span of a circuit. */
enum BearerStatus {
  /** It has not been up since the circuit joined. The far exchange is told nothing. */
  AWAITED,
  AVAILABLE,
  /** It is silent. The circuit is blocked for maintenance, which leaves its call alone. */
  IN_DOUBT,
  /** It has failed. The circuit is blocked for a hardware failure, which ends its call. */
  DOWN
}
