package org.isupgw.gateway.call;

import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.isupgw.gateway.routing.Plan;
import org.isupgw.gateway.routing.Redirection;
import org.isupgw.gateway.routing.Router;
import org.isupgw.gateway.routing.Step;
import org.isupgw.gateway.trace.LiveCall;
import org.isupgw.gateway.trace.Trace;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Scheduler;
import org.isupgw.mapping.CauseTable;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.SipTrunk;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * An incoming leg and, one after another, its outgoing ones. A leg that has been released is no
 * longer heard.
 */
public final class Call implements Trace.Subject {
  private final Calls calls;
  private final Recorder recorder;
  private final Trace trace;
  private Router router;
  private Map<String, Function<Call, Leg.Outgoing>> targets;
  private final Dialling dialling = new Dialling();
  private final LateFacts lateFacts = new LateFacts();
  private @Nullable Itinerary itinerary;
  private @Nullable Announcement announcement;
  private Scheduler.@Nullable Timeout interimTimer;
  private boolean answered;
  private Leg.@Nullable Incoming incoming;
  private Leg.@Nullable Outgoing outgoing;

  Call(Calls calls, Recorder recorder, Trace trace) {
    this.trace = trace;
    this.calls = calls;
    router = calls.router();
    targets = calls.targets();
    this.recorder = recorder;
  }

  public String id() {
    return recorder.id();
  }

  public Trace trace() {
    return trace;
  }

  @Override
  public LiveCall status() {
    return recorder.status(incoming, outgoing);
  }

  @Override
  public void releaseByOperator() {
    abort(Ending.ours(CauseValue.NORMAL_CLEARING, "an operator released the call"));
  }

  /** Whether the call came by plain SIP, so that the gateway has made up its IAM. */
  public boolean hasMadeUpIam() {
    return incoming != null && incoming.madeUpIam();
  }

  public LateFacts lateFacts() {
    return lateFacts;
  }

  public Scheduler scheduler() {
    return calls.scheduler();
  }

  /** Has a shutdown end something that outlasts this call. The result takes that back. */
  public Runnable endAtShutdown(Runnable end) {
    return calls.endAtShutdown(end);
  }

  /** Whether the gateway is shutting down, so that nothing may outlast the call. */
  public boolean isStopping() {
    return calls.isStopped();
  }

  /** The incoming leg has understood what is asked for. */
  public void setUp(IsupMessage iam) {
    Leg.Incoming from = incoming;
    if (from == null) {
      return;
    }
    recorder.numbers(iam);
    if (!calls.isAccepting()) {
      finish(from, Ending.ours(TEMPORARY_FAILURE, "the gateway is not taking new calls"));
      return;
    }
    // A reload while the digits were collected counts, unless it has removed the caller's side.
    if (calls.router().knows(from.name())) {
      router = calls.router();
      targets = calls.targets();
    }
    Plan plan = router.plan(from.name(), iam, from.isLookedUp());
    recorder.planned(plan);
    if (plan.refused().isPresent()) {
      finish(from, Ending.ours(plan.refused().get().cause(), plan.refused().get().reason()));
    } else {
      List<Step> steps = plan.draw(calls.random());
      from.prepare(offer -> attempt(new Itinerary(steps, offer)));
    }
  }

  /** The Request-URI for the present attempt, given the one that its IAM alone would have. */
  public String requestUri(String usual) {
    return Objects.requireNonNull(itinerary).current().requestUri(usual);
  }

  /** The operator's cause tables for a SIP leg of this call, and for the trunk group it faces. */
  public List<CauseTable> causeTables(Leg sip) {
    Leg in = incoming;
    String opposite =
        in != null && in != sip
            ? in.name()
            : itinerary == null ? null : itinerary.current().target();
    return router.causeTables(sip.name(), opposite);
  }

  /** Notes what chose the failure response for the caller. */
  public void noteStatusRule(String rule) {
    recorder.statusRule(rule);
  }

  /** Notes the numbers of a call that is not to be set up. */
  public void noteNumbers(IsupMessage iam) {
    recorder.numbers(iam);
  }

  /** Notes the numbers of a call that could not be set up, as far as they are known. */
  public void noteNumbers(Optional<PartyNumber> calling, String called) {
    recorder.numbers(calling, called);
  }

  /** Whether what this leg passes on reaches a further ISUP node. */
  public boolean otherCarriesIsup(Leg from) {
    Leg to = other(from);
    return to != null && (to.kind() == Leg.Kind.ISUP || to.enclosesIsup());
  }

  /** Lets the call go on with part of its number, if all its targets take that (RFC 3578). */
  public boolean beginOverlap(IsupMessage iam) {
    boolean possible = incoming != null && calls.takeOverlap(incoming.name(), iam);
    if (possible) {
      dialling.begin();
    }
    return possible;
  }

  /** Whether more digits may come. */
  public boolean isDialling() {
    return dialling.isOpen();
  }

  /** Takes further address signals. */
  public void dial(String signals) {
    boolean added = dialling.add(signals);
    recorder.dialledOn(dialling.digits());
    if (added && outgoing != null && itinerary != null) {
      IsupMessage iam = dialling.extend(itinerary.current().iam());
      recorder.attempting(iam);
      outgoing.redial(iam);
    }
  }

  /** Passes a message to the other leg. */
  public void pass(Leg from, IsupMessage message) {
    Leg to = other(from);
    if (to != null && from.mayPassOn(message, to)) {
      boolean wasAnswered = answered;
      if (from == outgoing) {
        Objects.requireNonNull(itinerary).settle();
        dialling.close();
        recorder.backward(message);
        followAnnouncement(from, message);
      }
      to.send(message);
      if (answered && !wasAnswered) {
        checkpoint();
        awaitInterim();
      }
    }
  }

  /** Has the journal keep what is known of the call, in case the gateway dies during it. */
  public void checkpoint() {
    if (incoming != null && outgoing != null) {
      calls.records().note(recorder.interrupted(incoming, outgoing));
    }
  }

  /** Passes a leg's stream to the other leg. */
  public void describe(Leg from, Media stream) {
    Leg to = other(from);
    if (to != null) {
      to.describe(stream);
    }
  }

  /** Passes a further offer to the other leg. */
  public void reoffer(Leg from, Media offer, Consumer<Optional<Media>> reply) {
    Leg to = other(from);
    if (to != null) {
      to.reoffer(offer, reply);
    } else {
      reply.accept(Optional.empty());
    }
  }

  /** A leg has been released by its far end, or cannot go on. */
  public void end(Leg from, Ending ending) {
    Itinerary ways = itinerary;
    if (from == outgoing && ways != null && ways.goesOnAfter(ending.cause().value())) {
      giveUp(from, ending);
      recorder.failedAttempt(from, ending);
      attempt(ways);
    } else if (from == outgoing && announcement != null) {
      finish(from, announcement.explain(ending));
    } else if (from == outgoing || from == incoming) {
      finish(from, ending.beyondItsCircuit());
    }
  }

  /**
   * The outgoing leg's peer has answered with a 3xx.
   *
   * @param ending of the leg, and of the call if the 3xx cannot be followed
   * @param forwarding tells the caller that the call goes to another callee
   */
  public void redirect(
      Leg from, SipHeaders headers, SipTrunk trunk, Ending ending, Runnable forwarding) {
    Itinerary ways = itinerary;
    Leg in = incoming;
    if (from != outgoing || in == null || ways == null) {
      return;
    }
    Redirection redirection =
        Redirection.of(
            router, in.name(), ways.current(), headers, trunk, ways.redirections(), calls.random());
    if (redirection.steps().isEmpty()) {
      String why = redirection.obstacle().orElse("it has no Contact");
      end(from, ending.because(", which is not followed: " + why));
      return;
    }
    if (redirection.forwards()) {
      forwarding.run();
    }
    if (from == outgoing) {
      ways.redirect(redirection.steps());
      giveUp(from, ending);
      recorder.redirected(ways.redirections(), ending, redirection.steps().get(0));
      attempt(ways);
    }
  }

  void begin(Leg.Incoming leg) {
    incoming = leg;
  }

  /** Ends the call by the gateway's decision. */
  void abort(Ending ending) {
    if (incoming != null) {
      finish(incoming, ending);
    }
  }

  private void giveUp(Leg attempt, Ending ending) {
    outgoing = null;
    stopAnnouncement();
    attempt.release(ending);
    recorder.gaveUp(attempt);
  }

  private void attempt(Itinerary ways) {
    if (incoming != null) {
      itinerary = ways;
      Step step = ways.next();
      IsupMessage iam = dialling.extend(step.iam());
      recorder.attempting(iam);
      Leg.Outgoing leg = Objects.requireNonNull(targets.get(step.target())).apply(this);
      if (incoming.mayPassOn(iam, leg)) {
        outgoing = leg;
        recorder.attemptBegun();
        leg.start(iam, ways.offer());
        checkpoint();
      }
    }
  }

  private void finish(Leg from, Ending ending) {
    Leg in = incoming;
    Leg out = outgoing;
    if (in == null) {
      return;
    }
    incoming = null;
    outgoing = null;
    stopAnnouncement();
    if (interimTimer != null) {
      interimTimer.cancel();
    }
    trace.ending(ending.byFarEnd());
    // Whatever goes wrong on one leg, the other is freed and the record is written.
    try {
      in.release(ending);
    } finally {
      try {
        if (out != null) {
          out.release(ending);
        }
      } finally {
        calls.finished(this, recorder.finish(in, out, from == in, ending));
      }
    }
  }

  private void awaitInterim() {
    if (incoming != null) {
      interimTimer =
          calls
              .interim()
              .map(period -> scheduler().schedule(period, this::recordInterim))
              .orElse(null);
    }
  }

  private void recordInterim() {
    if (incoming != null && outgoing != null) {
      calls.records().appendInterim(recorder.interim(incoming, outgoing));
      awaitInterim();
    }
  }

  private void followAnnouncement(Leg from, IsupMessage backward) {
    if (ProgressMapping.isAnswer(backward)) {
      answered = true;
      stopAnnouncement();
    } else if (!answered && announcement == null && Announcement.isBegunBy(backward)) {
      announcement = new Announcement(from, backward, calls.scheduler(), end -> finish(from, end));
    }
  }

  private void stopAnnouncement() {
    if (announcement != null) {
      announcement.stop();
      announcement = null;
    }
  }

  private @Nullable Leg other(Leg leg) {
    return leg == incoming ? outgoing : leg == outgoing ? incoming : null;
  }
}
