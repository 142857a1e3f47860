package org.isupgw.call.sip;

import static org.isupgw.isup.CauseValue.NETWORK_OUT_OF_ORDER;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.isupgw.call.Ending;
import org.isupgw.call.Prospect;
import org.isupgw.call.routing.Precedence;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.SipConfig.Limits;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Environment;
import org.isupgw.sip.session.IncomingSession;
import org.isupgw.sip.session.OutgoingSession;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.trunk.PeerAddress;
import org.isupgw.sip.trunk.SipPeer;

/** Decides whether a peer can have one more call. */
public final class Admission {
  private final SipPeer peer;
  private final int maxCalls;
  private final Allowance in;
  private final Allowance out;
  private final AtomicLong limited;

  public Admission(SipPeer peer, Sessions sessions, Environment environment) {
    this.peer = peer;
    Limits limits = peer.config().limits();
    maxCalls = limits.calls();
    in =
        new Allowance(
            limits.callsIn(),
            limits.rateIn(),
            () -> sessions.callsFrom(peer.name()),
            environment.scheduler());
    out =
        new Allowance(
            limits.callsOut(),
            limits.rateOut(),
            () -> sessions.callsTo(peer.name()),
            environment.scheduler());
    limited = environment.counters().named("sip.limited");
  }

  /** Has the calls of the last second count against the rates. */
  public void keepPaceOf(Admission former) {
    in.keepPaceOf(former.in);
    out.keepPaceOf(former.out);
  }

  /** Why a call from the peer cannot be taken now, if it cannot. That is counted. */
  public Optional<Ending> refusesIncoming(Precedence call) {
    return counted(incomingLimit(call));
  }

  /** The same, for one who only asks. */
  public Optional<Ending> incomingLimit(Precedence call) {
    return overLimit(in, "In", call);
  }

  /**
   * Why a call cannot go to the peer now, if it cannot. A limit is counted.
   *
   * @param causeOf503 what the call would make of a 503 with those headers
   */
  public Optional<Ending> refusesOutgoing(
      Precedence call, Function<SipHeaders, CauseValue> causeOf503) {
    return outOfService(call, causeOf503).or(() -> counted(overLimit(out, "Out", call)));
  }

  public Prospect prospect(Precedence call) {
    Optional<Ending> refusal =
        outOfService(call, any -> CauseValue.TEMPORARY_FAILURE)
            .or(() -> overLimit(out, "Out", call));
    if (refusal.isPresent()) {
      return new Prospect.Closed(refusal.get());
    }
    String why = "";
    for (PeerAddress address : peer.targets().addresses()) {
      if (address.isOpen(call.isEmergency())) {
        if (!address.isDoubtful(call.isEmergency())) {
          return Prospect.READY;
        }
        why = (address.health().isDown() ? " is down: " : " is suspect: ") + address.why();
      }
    }
    return new Prospect.Doubtful(peer.name() + why);
  }

  private Optional<Ending> outOfService(
      Precedence call, Function<SipHeaders, CauseValue> causeOf503) {
    if (peer.targets().all().isEmpty()) {
      return outOfOrder("has no address: its name is not resolved");
    }
    PeerAddress.Hold hold = null;
    for (PeerAddress address : peer.targets().addresses()) {
      if (address.isOpen(call.isEmergency())) {
        return Optional.empty();
      } else if (!address.health().isDown()) {
        hold = address.hold().orElse(hold);
      }
    }
    if (hold == null) {
      return outOfOrder("is down: it failed its OPTIONS probe");
    }
    // A cause that spoke of the one call would be wrong for the next.
    CauseValue cause = causeOf503.apply(hold.reason());
    return Optional.of(
        Ending.ours(
            RouteConfig.REROUTE_ON.contains(cause) ? cause : CauseValue.TEMPORARY_FAILURE,
            "%s gets no calls for %d s: it answered 503 with Retry-After"
                .formatted(peer.name(), hold.asked().toSeconds())));
  }

  private Optional<Ending> counted(Optional<Ending> limit) {
    if (limit.isPresent()) {
      limited.incrementAndGet();
    }
    return limit;
  }

  public IncomingSession counted(IncomingSession session) {
    in.charge();
    return session;
  }

  public OutgoingSession counted(OutgoingSession session) {
    out.charge();
    return session;
  }

  private Optional<Ending> overLimit(Allowance way, String keySuffix, Precedence call) {
    boolean tooFast = way.isTooFast();
    if (call.isEmergency()) {
      // It counts against the limits, but only the circuits bound such calls.
      return Optional.empty();
    }
    if (isFull()) {
      return limit(NO_CIRCUIT_AVAILABLE, "calls", maxCalls);
    }
    if (way.calls() >= way.maxCalls) {
      return limit(NO_CIRCUIT_AVAILABLE, "calls" + keySuffix, way.maxCalls);
    }
    return tooFast
        ? limit(SWITCHING_EQUIPMENT_CONGESTION, "rate" + keySuffix, way.maxRate)
        : Optional.empty();
  }

  private boolean isFull() {
    return in.calls() + out.calls() >= maxCalls;
  }

  private Optional<Ending> limit(CauseValue cause, String key, int value) {
    return Optional.of(
        Ending.ours(cause, peer.name() + " has reached limits." + key + " of " + value));
  }

  private Optional<Ending> outOfOrder(String why) {
    return Optional.of(Ending.ours(NETWORK_OUT_OF_ORDER, peer.name() + " " + why));
  }
}
