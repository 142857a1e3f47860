package org.isupgw.call.core;

import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Prospect;
import org.isupgw.call.overload.Overload;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.routing.Router;
import org.isupgw.call.sip.Admission;
import org.isupgw.call.sip.RefusedLeg;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/** Decides whether a peer's new call is taken, for its INVITE and for OPTIONS (RFC 3261 11.2). */
record SipIntake(Calls calls, Sessions sessions, Overload overload) {
  private static final Ending LISTENER_REMOVED =
      Ending.ours(CauseValue.TEMPORARY_FAILURE, "it came to a SIP listener that has been removed");
  private static final Ending STOPPING =
      Ending.ours(CauseValue.TEMPORARY_FAILURE, "the gateway is shutting down");

  /**
   * Why a request is turned away before it becomes a call, if it is.
   *
   * @param limits gives what the peer's limits say of it
   */
  Optional<Ending> atTheDoor(
      SipMessage request, Precedence dialled, Function<Precedence, Optional<Ending>> limits) {
    if (!dialled.isEmergency() && sessions.isForRemovedListener(request)) {
      return Optional.of(LISTENER_REMOVED);
    }
    Optional<Ending> limit = limits.apply(dialled);
    return limit.isEmpty() && calls.isStopped() && !calls.accepts(dialled)
        ? Optional.of(STOPPING)
        : limit;
  }

  /**
   * The headers of the 503 to an OPTIONS; empty if an ordinary call could be taken. It asks those
   * who would refuse that call, in the same order, and counts nothing.
   */
  Optional<SipHeaders> refusesOptions(String peer, Admission admission, SipMessage options) {
    Precedence ordinary = Precedence.ORDINARY;
    return overload
        .wouldShed()
        .map(why -> Ending.ours(CauseValue.SWITCHING_EQUIPMENT_CONGESTION, why.reason()))
        .or(() -> atTheDoor(options, ordinary, admission::incomingLimit))
        .or(() -> calls.refusal(ordinary).filter(why -> gives503(why, peer, null)))
        .or(() -> noWayOn(peer))
        .map(this::headers);
  }

  /** Only trunk groups count, so the answer never depends on how another SIP node answers us. */
  private Optional<Ending> noWayOn(String peer) {
    Router router = calls.router();
    Optional<Ending> found = Optional.empty();
    for (String name : router.allTargets(peer)) {
      Calls.Target target = calls.target(name);
      if (!router.isTrunkGroup(name)
          || !(target.prospect().apply(Precedence.ORDINARY) instanceof Prospect.Closed closed)
          || !gives503(closed.ending(), peer, name)
          || (calls.startup().isUnderWay() && target.starting().getAsBoolean())) {
        return Optional.empty();
      }
      found = Optional.of(closed.ending());
    }
    return found;
  }

  private boolean gives503(Ending why, String peer, @Nullable String target) {
    return ReleaseMapping.status(why.cause(), calls.router().causeTables(peer, target))
        .value()
        .equals(SipStatus.SERVICE_UNAVAILABLE);
  }

  /** Retry-After could make the peer shun the listeners that stay (RFC 3261 21.5.4). */
  private SipHeaders headers(Ending why) {
    SipHeaders all = RefusedLeg.headers(calls, why);
    return why.equals(LISTENER_REMOVED) && !calls.isStopped() ? all.without("Retry-After") : all;
  }
}
