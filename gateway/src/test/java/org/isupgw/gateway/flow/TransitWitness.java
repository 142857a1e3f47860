package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.TappedCall.WRITE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.IDR;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.gateway.flow.TappedCall.Leg;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;

/** Sees that each message of an answered call is either passed on or acknowledged, and once. */
final class TransitWitness {
  private static final Duration T_CHGE = Duration.ofSeconds(6);

  private final Weather weather;
  private final TappedCall call;

  private TransitWitness(Weather weather, TappedCall call) {
    this.weather = weather;
    this.call = call;
  }

  static void check(Weather weather, TappedCall call) {
    TransitWitness witness = new TransitWitness(weather, call);
    witness.checkPassing(call.callee(), call.caller());
    witness.checkPassing(call.caller(), call.callee());
    if (call.callee().hasBands() && !call.caller().hasBands()) {
      witness.checkAsOrigin();
    } else if (call.caller().kind().equals(TappedCall.GERMAN) && !call.callee().hasBands()) {
      witness.checkAsDestination();
    }
  }

  private void checkPassing(Leg from, Leg to) {
    for (Seen it : to.seen()) {
      if (it.sent() && passes(it) && it.at().isAfter(call.callee().seen().get(0).at())) {

        Check.TRANSIT.that(
            count(to, true, on -> isCopy(on, it) && isCopy(it, on))
                <= count(from, false, original -> isCopy(it, original))
                    + (to.isSip() || precedesAnswer(it, from) ? restarts() : 0),
            call.record().id(),
            () -> "has sent " + it.isup() + " more often than it came");
      }
    }
    for (Seen it : from.seen()) {
      if (!it.sent() && passes(it) && isDue(it, from, to)) {
        Check.TRANSIT.that(
            count(to, true, on -> isCopy(on, it) && isPrompt(on, it)) > 0,
            call.record().id(),
            () -> "has not passed on the " + it.isup() + " of " + it.at());
        weather.checked(it.isup().type() + " in transit", isAfterRestart(it));
        if (from.isSip() || to.isSip()) {
          weather.checked(
              "a message " + (to.isSip() ? "to" : "from") + " SIP-I", isAfterRestart(it));
        }
      }
    }
  }

  /** 163 TR 75.98 2.1.9.4. */
  private void checkAsOrigin() {
    Leg callee = call.callee();
    for (Seen it : callee.seen()) {
      if (it.sent() && it.is(CHGEA)) {
        Check.BANDS.that(
            count(callee, true, ack -> ack.is(CHGEA) && ChargeWitness.acknowledges(ack, it))
                <= count(callee, false, on -> on.is(CHGE) && ChargeWitness.acknowledges(it, on))
                    + (callee.isSip() ? restarts() : 0),
            call.record().id(),
            () -> "has a CHGEA too many, " + Signals.change(it.isup()));
      } else if (!it.sent() && it.is(CHGE) && isDue(it, callee, callee)) {
        boolean known = it.setting().tariffs().price(Signals.band(it.isup())).isPresent();
        int result = known ? Signals.CHANGED : Signals.NOT_CHANGED;
        Predicate<Seen> right =
            ack -> ChargeWitness.acknowledges(ack, it) && Signals.result(ack.isup()) == result;
        Check.BANDS.that(
            count(callee, true, right.and(ack -> isPrompt(ack, it))) > 0,
            call.record().id(),
            () -> "has not the right CHGEA to " + Signals.change(it.isup()));
        weather.checked("our CHGEA", isAfterRestart(it));
      }
    }
  }

  /** Annex A: without its CHGEA a call does not outlast T_CHGE, unless it has priority. */
  private void checkAsDestination() {
    Leg caller = call.caller();
    IsupMessage iam = caller.seen().get(0).isup();
    for (Seen it : caller.seen()) {
      Instant limit = it.at().plus(T_CHGE).plus(WRITE);
      if (it.sent()
          && it.is(CHGE)
          && !iam.has(Parameters.PRIORITY_CLASS)
          && weather.tap.isCalm(it.at().minus(WRITE), limit)) {
        Predicate<Seen> accepts =
            ack ->
                ack.is(CHGEA)
                    && Signals.sequence(ack.isup()) == Signals.sequence(it.isup())
                    && Signals.result(ack.isup()) == Signals.CHANGED
                    && ack.at().isBefore(limit);
        Check.BANDS.that(
            call.record().releaseTime().isBefore(limit) || count(caller, false, accepts) > 0,
            call.record().id(),
            () -> "goes on without a CHGEA to " + Signals.change(it.isup()));
        weather.checked("our CHGE", isAfterRestart(it));
      }
    }
  }

  /** By docs/charge-bands.md, docs/tariff-information.md, docs/call-trace.md and transit.md. */
  private boolean passes(Seen seen) {
    Leg caller = call.caller();
    Leg callee = call.callee();
    if (seen.isup() == null || (seen.sip() != null && !seen.isRequest("INFO"))) {
      return false;
    }
    boolean national =
        !caller.abroad()
            && !callee.abroad()
            && List.of(caller, callee).stream()
                .noneMatch(leg -> leg.kind().equals("q767") || leg.kind().equals(TappedCall.SIP));
    boolean alike = national && (caller.kind().equals(callee.kind()) || call.passesBands());
    return switch (seen.isup().type()) {
      case CHG, CHGE, CHGEA -> call.passesBands() && !isZonedHere();
      case APM -> call.passesApplications();
      // Screening may give the IRS of a peer another number.
      case IDR, IRS ->
          alike
              && !(weather.screens && caller.isSip())
              && !caller.kind().equals("hu-n3")
              && !isRedirectedGerman()
              && !isTracedHere();
      case EHZA, NANA -> national && call.passesBands() && !isTracedHere();
      case UNKNOWN -> national && Signals.hasTransitInterpretation(seen.isup());
      default -> false;
    };
  }

  /** Whether nothing can have kept the gateway from dealing with a message at once. */
  private boolean isDue(Seen seen, Leg from, Leg to) {
    Instant done = seen.at().plus(WRITE);
    boolean answered = seen.at().isAfter(call.record().answerTime());
    return done.isBefore(call.record().releaseTime())
        && weather.tap.isCalm(seen.at().minus(WRITE), done)
        && (answered || (!from.isSip() && !to.isSip() && hasRung(seen)))
        && (!from.isSip() || isAccepted(seen, from))
        && (!to.isSip() || isFreeForInfo(to, seen));
  }

  /** The gateway stands in for a SIP-I callee without a band, or for an earlier attempt's. */
  private boolean isZonedHere() {
    return (call.callee().isSip() || call.record().attempts() > 1)
        && call.record().details().containsKey("chargeBandsSent");
  }

  /** After a 3xx the gateway answers a request for holding itself, and passes the rest on. */
  private boolean isRedirectedGerman() {
    return call.caller().kind().equals(TappedCall.GERMAN)
        && call.record().details().containsKey("redirection1");
  }

  /** Each may repeat an INFO that had no response, and an answer with what went before it. */
  private long restarts() {
    return Long.parseLong(call.record().details().getOrDefault("restarts", "0"));
  }

  private boolean precedesAnswer(Seen sent, Leg from) {
    return from.equals(call.callee())
        && from.seen().stream().limit(Math.max(0, from.answer())).anyMatch(it -> isCopy(sent, it));
  }

  /** The gateway is the destination of a trace that its lists or its operator have begun. */
  private boolean isTracedHere() {
    String traced = call.record().details().get("traced");
    return (traced != null && !Instant.parse(traced).isAfter(call.record().attemptTime()))
        || (call.caller().kind().equals(TappedCall.GERMAN)
            && RandomConfig.TRACED.stream().anyMatch(call.record().called()::startsWith));
  }

  private boolean hasRung(Seen seen) {
    return count(call.callee(), false, it -> it.is(ACM) && it.at().isBefore(seen.at())) > 0;
  }

  /** It may be of a fork that has lost, or out of order. */
  private static boolean isAccepted(Seen info, Leg leg) {
    String transaction = RandomPeer.transaction(info.sip());
    return leg.answer() >= 0
        && dialogOf(leg.seen().get(leg.answer())).equals(dialogOf(info))
        && count(
                leg,
                true,
                it ->
                    it.sip().status() == 200
                        && RandomPeer.transaction(it.sip()).equals(transaction))
            > 0;
  }

  private static List<String> dialogOf(Seen seen) {
    return List.of("From", "To").stream()
        .map(party -> RandomPeer.tag(seen.sip().header(party)))
        .sorted()
        .toList();
  }

  /** One INFO is out at a time, so a message is due only if each other one had its response. */
  private static boolean isFreeForInfo(Leg leg, Seen cause) {
    Instant time = cause.at();
    Predicate<Seen> other =
        it ->
            it.isRequest("INFO")
                && !it.at().isAfter(time.plus(WRITE))
                && !(isPrompt(it, cause) && isCopy(it, cause));
    return count(leg, true, other)
            == count(leg, false, it -> it.isFinalResponse("INFO") && it.at().isBefore(time))
        && leg.seen().stream().anyMatch(it -> it.isRequest("ACK") && it.at().isBefore(time));
  }

  private boolean isAfterRestart(Seen seen) {
    return weather.tap.had(Wiretap.Outage.PROCESS, call.record().answerTime(), seen.at());
  }

  private static boolean isPrompt(Seen effect, Seen cause) {
    return !effect.at().isBefore(cause.at()) && !effect.at().isAfter(cause.at().plus(WRITE));
  }

  /** A profile may add its compatibility instructions. */
  private static boolean isCopy(Seen copy, Seen original) {
    return copy.isup() != null
        && original.isup() != null
        && copy.isup().typeCode() == original.isup().typeCode()
        && copy.isup().parameters().containsAll(original.isup().parameters());
  }

  private static long count(Leg leg, boolean sent, Predicate<Seen> which) {
    return leg.seen().stream().filter(it -> it.sent() == sent).filter(which).count();
  }
}
