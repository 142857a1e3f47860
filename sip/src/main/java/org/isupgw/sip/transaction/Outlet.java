package org.isupgw.sip.transaction;

import java.util.function.Consumer;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** The way of our messages to the wire, past whoever traces them. */
record Outlet(SipWire wire, Transactions.Tap tap) {
  void send(Flow flow, byte[] octets, Label label) {
    tap.sent(flow, octets, label);
    wire.send(flow, octets);
  }

  /** See {@link SipWire#send(Flow, byte[], Consumer)}. */
  void send(Flow flow, byte[] octets, Label label, Consumer<String> failed) {
    tap.sent(flow, octets, label);
    wire.send(flow, octets, failed);
  }

  /** Acknowledges a failure, by its INVITE or by the CANCEL of that (RFC 3261 17.1.1.3). */
  void acknowledge(SipMessage request, SipMessage failure) {
    Label label =
        new Label(false, request.callId(), request.fromTag(), failure.toTag(), request.sequence());
    send(request.flow(), SipWriter.ack(request, failure), label);
  }

  void unanswered(Flow flow) {
    wire.unanswered(flow);
  }
}
