package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CCSS;

import org.isupgw.isup.IsupMessage;

/**
 * CCBS and CCNR run over TCAP between local exchanges. We take their calls as ordinary ones, and
 * never say that they are possible (ETS 300 356-1 3.12A, 163 TR 75.98 2.18 and 6.9).
 */
final class CallCompletion extends Procedure {
  CallCompletion(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == IAM && message.get(CCSS).orElse(false)) {
      call.facts.note("callCompletion", true);
    }
    super.received(message);
  }

  @Override
  void send(IsupMessage message) {
    boolean alerts = (message.type() == ACM || message.type() == CPG) && call.role().isEnd();
    super.send(alerts ? Ccbs.withoutCcnr(message) : message);
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    IsupMessage refusing = Ccbs.notPossible(rel);
    super.release(refusing.equals(rel) || call.role().isIntermediate() ? rel : refusing, hungUp);
  }
}
