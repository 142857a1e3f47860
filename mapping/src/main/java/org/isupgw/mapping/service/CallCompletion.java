package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.CAUSE;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * CCBS and CCNR. Requests go by TCAP on one side and by SUBSCRIBE on the other (RFC 6910), and the
 * gateway joins neither. So "possible" never crosses to or from plain SIP, and a busy callee there
 * is marked, which spares the caller a request that must fail.
 */
public final class CallCompletion implements Service {
  private static final Octets NOT_POSSIBLE = Octets.of(0x02);

  @Override
  public IsupMessage apply(
      IsupMessage message, SipHeaders headers, IsupMessage iam, SipTrunk trunk) {
    return message
        .get(CAUSE)
        .filter(cause -> !trunk.carriesIsup() && cause.value().equals(CauseValue.USER_BUSY))
        .map(cause -> message.with(CAUSE, cause.withDiagnostics(NOT_POSSIBLE)))
        .orElse(message);
  }
}
