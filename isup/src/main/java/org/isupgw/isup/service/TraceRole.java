package org.isupgw.isup.service;

import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Role;

/** What a circuit's exchange is in a call trace (163 TR 75.98 6.2). */
enum TraceRole {
  /** The origin or the destination, also where the other leg cannot carry the request. */
  END,
  /** 6.2: all messages of the trace pass. */
  TRANSIT,
  /** 6.2.1.7: it passes a request for the number, and holds by itself. */
  GATEWAY,
  /** After 6.2.1.8: it answers at once, and passes the request too. */
  DIVERTING;

  static TraceRole of(ServiceCall call) {
    Role role = call.role();
    if (!role.passes(call.isIncoming() ? MessageType.IRS : MessageType.IDR)) {
      return END;
    } else if (call.user.took(Detour.DIVERSION) && call.hasNationalParameters()) {
      return DIVERTING;
    }
    // Figure 6.2.1.8-1b: between two foreign networks nothing is changed.
    boolean abroad =
        role.exchange() == Role.Exchange.INTERNATIONAL_TRANSIT && !call.hasNationalParameters();
    return role.isGateway() && !abroad ? GATEWAY : TRANSIT;
  }
}
