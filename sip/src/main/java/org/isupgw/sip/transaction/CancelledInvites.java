package org.isupgw.sip.transaction;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Scheduler;

/**
 * The INVITEs of an earlier process whose CANCEL we repeat. Their transactions are gone, but the
 * CANCEL holds all that the ACK of their failure needs (RFC 3261 9.1, 17.1.1.3).
 */
final class CancelledInvites {
  /** The peer's timer H. */
  private static final Duration REMEMBERED = Duration.ofSeconds(32);

  private record Cancel(SipMessage request, Consumer<SipMessage> outcomes) {}

  private final Outlet outlet;
  private final Scheduler clock;
  private final Map<String, Cancel> cancels = new HashMap<>();

  CancelledInvites(Outlet outlet, Scheduler clock) {
    this.outlet = outlet;
    this.clock = clock;
  }

  /** Remembers the INVITE of this CANCEL, and returns the listener for the CANCEL. */
  ClientTransaction.Listener expect(
      String branch, SipMessage cancel, Consumer<SipMessage> outcomes) {
    cancels.put(branch, new Cancel(cancel, outcomes));
    return new ClientTransaction.Listener() {
      @Override
      public void response(SipMessage response) {
        if (!response.status().isProvisional()) {
          var unused = clock.schedule(REMEMBERED, () -> cancels.remove(branch));
          outcomes.accept(response);
        }
      }

      @Override
      public void failed(SipStatus as, String reason) {
        cancels.remove(branch);
      }
    };
  }

  /** False unless the response is the failure of such an INVITE. */
  boolean acknowledge(String branch, SipMessage response) {
    Cancel known = cancels.get(branch);
    SipStatus status = response.status();
    if (known == null
        || !response.method().equals("INVITE")
        || status.isProvisional()
        || status.isSuccess()) {
      return false;
    }
    known.outcomes().accept(response);
    outlet.acknowledge(known.request(), response);
    return true;
  }
}
