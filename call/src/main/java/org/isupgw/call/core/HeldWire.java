package org.isupgw.call.core;

import java.util.function.Consumer;
import org.isupgw.call.Checkpoints;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** A wire on which a message leaves only when the journal has what led to it. */
record HeldWire(SipWire wire, Checkpoints checkpoints) implements SipWire {
  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    checkpoints.send(() -> wire.send(flow, message, failed));
  }

  @Override
  public void unanswered(Flow flow) {
    wire.unanswered(flow);
  }
}
