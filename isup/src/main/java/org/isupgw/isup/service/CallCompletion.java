package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.NATIONAL_CCNR_POSSIBLE;

import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;

/**
 * CCBS and CCNR run over TCAP between local exchanges. We take their calls as ordinary ones, and
 * never say that they are possible (ETS 300 356-1 3.12A, 163 TR 75.98 2.18 and 6.9).
 */
final class CallCompletion extends Procedure {
  private static final Octets POSSIBLE = Octets.of(0x81);
  private static final Octets NOT_POSSIBLE = Octets.of(0x82);
  private static final Set<CauseValue> BUSY =
      Set.of(CauseValue.USER_BUSY, CauseValue.NO_CIRCUIT_AVAILABLE);

  CallCompletion(ServiceChain call) {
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
    boolean alerts = (message.type() == ACM || message.type() == CPG) && !call.isRelayed();
    super.send(alerts ? message.without(CCNR_POSSIBLE).without(NATIONAL_CCNR_POSSIBLE) : message);
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    super.release(
        rel.get(CAUSE)
            .filter(cause -> BUSY.contains(cause.value()) && cause.diagnostics().equals(POSSIBLE))
            .filter(cause -> !call.isRelayed())
            .map(cause -> rel.with(CAUSE, cause.withDiagnostics(NOT_POSSIBLE)))
            .orElse(rel),
        hungUp);
  }
}
