package org.isupgw.sip.transaction;

import org.isupgw.sip.wire.Flow;

/** A message of a kind that can come in thousands, from its making until its transaction ends. */
final class PacedMessage {
  /** How it is treated. */
  enum Kind {
    /** A BYE, a CANCEL or the failure response to an INVITE. */
    FAREWELL,
    /** A farewell that the peer's own request has just caused. So the peer sets its pace. */
    REPLY,
    /** An OPTIONS within a dialog. */
    PROBE
  }

  /** Its transaction. */
  interface Sender {
    /** Sends it for the first time, and starts its timers. */
    void start();

    /** Sends another copy. */
    void sendAgain();

    /** It will never be sent. */
    void giveUp(String reason);
  }

  final Kind kind;
  final Flow flow;
  final byte[] octets;
  final Sender sender;

  PacedMessage(Kind kind, Flow flow, byte[] octets, Sender sender) {
    this.kind = kind;
    this.flow = flow;
    this.octets = octets;
    this.sender = sender;
  }

  SavedFarewell saved() {
    return SavedFarewell.of(flow, octets);
  }
}
