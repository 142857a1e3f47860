package org.isupgw.call;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.isupgw.call.CallState.Event;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.routing.Router;
import org.isupgw.call.trace.LiveCall;
import org.isupgw.call.trace.Trace;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.service.Detour;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.mapping.CauseTable;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * An incoming leg and, one after another, its outgoing ones. A leg that has been released is no
 * longer heard.
 */
public final class Call implements Trace.Subject {
  private final transient Calls calls;
  @Saved private final Recorder recorder;
  private final transient Trace trace;
  @Saved private final Routing routing;
  @Saved private final Callees callees;
  private final transient Dialling dialling;
  private final transient CallerPath path = new CallerPath();
  private final transient LateFacts lateFacts = new LateFacts();
  @Saved private @Nullable Steering steering;
  @Saved private CallState state = new CallState.New();

  Call(Calls calls, Recorder recorder, Trace trace) {
    this.trace = trace;
    this.calls = calls;
    this.recorder = recorder;
    routing = new Routing(calls);
    callees = new Callees(this, calls, recorder, routing);
    dialling = new Dialling(this, recorder, routing);
  }

  public String id() {
    return recorder.id();
  }

  /** The one that it is routed by, which a reload may have replaced for new calls. */
  public Router router() {
    return callees.router();
  }

  /** Long calls must not keep the tables of each configuration that has run meanwhile. */
  void dropFormerRoutes() {
    if (isAnswered()) {
      routing.dropRouter();
      callees.dropFormerRouter();
    }
  }

  public Trace trace() {
    return trace;
  }

  @Override
  public LiveCall status() {
    return recorder.status(incoming(), callees.current());
  }

  @Override
  public void releaseByOperator() {
    abort(Ending.ours(CauseValue.NORMAL_CLEARING, "an operator released the call"));
  }

  /** Whether the call came by plain SIP, so that the gateway has made up its IAM. */
  public boolean hasMadeUpIam() {
    Leg.Incoming in = incoming();
    return in != null && in.madeUpIam();
  }

  public CallerPath path() {
    return path;
  }

  public LateFacts lateFacts() {
    return lateFacts;
  }

  public Scheduler scheduler() {
    return calls.scheduler();
  }

  /** On which the deadlines of its saved timers lie. */
  public Timeline timeline() {
    return recorder.timeline();
  }

  /** What the call costs. It is made at the first asking, which an ordinary call is spared. */
  public Meter meter() {
    return recorder.meter(calls, this);
  }

  /** The charging tables in force. */
  public Tariffs tariffs() {
    return calls.tariffs();
  }

  /** Something that is saved of the call may change in this task. To be said before any message. */
  public void changing() {
    calls.checkpoints().changing(this);
  }

  public CircuitHolds holds() {
    return calls.holds();
  }

  public OtherWays otherWays() {
    return callees.otherWays();
  }

  public boolean took(Detour detour) {
    return callees.took(detour);
  }

  @Override
  public Optional<TraceReport> identify() {
    return Optional.ofNullable(incoming()).flatMap(Leg.Incoming::identify);
  }

  /** Has a shutdown end something that outlasts this call. The result takes that back. */
  public Runnable endAtShutdown(Runnable end) {
    return calls.endAtShutdown(end);
  }

  /** Whether the gateway is shutting down, so that nothing may outlast the call. */
  public boolean isStopping() {
    return calls.isStopped();
  }

  public Precedence precedence() {
    return routing.precedence();
  }

  /** The called number by which it was routed, before any rewriting. */
  public Optional<PartyNumber> routedNumber() {
    return routing.called();
  }

  /** Takes the verdict on what was dialled, before any procedure or rule changes the number. */
  public void rank(Precedence dialled) {
    routing.dialled(dialled);
    if (precedence().isEmergency()) {
      recorder.detail("emergency", "true");
    }
  }

  /** The role that the routes give this call, from that trunk group and with that IAM. */
  public Role roleByRoutes(String from, Side side, IsupMessage iam) {
    return routing.role(from, side, iam);
  }

  /** The incoming leg has understood what is asked for. */
  public void setUp(IsupMessage received) {
    Leg.Incoming from = incoming();
    if (from != null) {
      new Dispatch(this, calls, recorder, routing).take(from, received);
    }
  }

  /** Takes what {@link Leg.Incoming#prepare} has made ready: null if that side has no offer. */
  public void prepared(@Nullable Media offer) {
    Resource resource = resource();
    if (!callees.prepared(offer) && resource != null) {
      resource.callerPrepared(offer);
    }
  }

  /** {@link Leg.Incoming#isJoined} may have become true. */
  public void callerJoined() {
    Resource resource = resource();
    if (resource != null) {
      resource.callerJoined();
    }
  }

  /** Hands the call to service logic, in place of routing it. */
  public void steerBy(Function<Steering, Control> logic) {
    enter(Event.STEER, new CallState.Proceeding(Objects.requireNonNull(incoming())));
    steer(logic).control().begin();
    checkpoint();
  }

  public boolean isSteered() {
    return steering != null;
  }

  /** The Request-URI for the present attempt, given the one that its IAM alone would have. */
  public String requestUri(String usual) {
    return callees.requestUri(usual);
  }

  /** Whether that Request-URI is the Contact of a redirection. */
  public boolean isAtContact() {
    return callees.isAtContact();
  }

  /** The operator's cause tables for a SIP leg of this call, and for the trunk group it faces. */
  public List<CauseTable> causeTables(Leg sip) {
    return callees.causeTables(sip);
  }

  /** Notes what chose the failure response for the caller. */
  public void noteStatusRule(String rule) {
    recorder.statusRule(rule);
  }

  /** Gives the record a detail that outlasts the leg which knows it. */
  public void note(String key, String value) {
    recorder.detail(key, value);
  }

  /** Notes the numbers of a call that is not to be set up. */
  public void noteNumbers(IsupMessage iam) {
    recorder.numbers(iam);
  }

  /** Notes the numbers of a call that could not be set up, as far as they are known. */
  public void noteNumbers(Invitation invite, SipTrunk trunk) {
    recorder.numbers(invite, trunk);
  }

  public Dialling dialling() {
    return dialling;
  }

  /** The caller's circuit is sending an ACM of its own, as at T10 or T11. */
  public void acmSentByCircuit() {
    if (steering != null) {
      steering.control().addressCompleted();
    }
  }

  /** Passes a message to the other leg. */
  public void pass(Leg from, IsupMessage message) {
    changing();
    Leg to = other(from);
    if (path.withholds(message) && from == callees.current()) {
      path.withhold(message, () -> pass(from, message));
      return;
    } else if (to != null && !from.mayPassOn(message, to)) {
      return;
    }
    if (from == callees.current()) {
      passBack(from, message);
    } else if (from == incoming() && steering != null) {
      steering.control().forward(callees.vetted(from, message));
    } else if (from == incoming()) {
      toCallee(callees.vetted(from, message));
    }
  }

  /** Has the journal keep what is known of the call, in case the gateway dies during it. */
  public void checkpoint() {
    calls.checkpoints().recordChanged(this);
  }

  /**
   * The other end of a leg's RTP: the other leg's, or that of the resource which stands in for it.
   */
  public MediaParty partnerOf(Leg leg) {
    Leg to = other(leg);
    Resource resource = leg == incoming() ? resource() : null;
    return to != null ? to.media() : resource != null ? resource.media() : MediaParty.NOBODY;
  }

  /** A leg has been released by its far end, or cannot go on. */
  public void end(Leg from, Ending ending) {
    if (from == callees.current()) {
      callees.ended(from, ending);
    } else if (from == incoming()) {
      finish(true, ending.beyondItsCircuit());
    }
  }

  /** A leg has proof that its far end left while no process ran. The gap is then not billed. */
  public void endedInGap(Leg from, Ending ending) {
    if (other(from) != null) {
      recorder.endAtLastSignOfLife();
      end(from, ending);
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
    callees.redirect(from, headers, trunk, ending, forwarding);
  }

  void begin(Leg.Incoming leg) {
    enter(Event.BEGIN, new CallState.Received(leg));
  }

  void routeBy(Plan plan) {
    enter(Event.ROUTE, new CallState.Proceeding(Objects.requireNonNull(incoming())));
    callees.follow(plan, false);
  }

  Steering steer(Function<Steering, Control> logic) {
    recorder.timeEachLeg();
    steering = new Steering(this, callees, recorder, Objects.requireNonNull(incoming()));
    callees.introduce();
    steering.take(logic);
    return steering;
  }

  /** Whether it has come far enough to leave a record if the gateway dies. */
  boolean isUnderWay() {
    Leg in = incoming();
    // A caller from SIP has had its 100, and would wait for ever.
    return in != null && (in.kind() == Leg.Kind.SIP || !(state instanceof CallState.Received));
  }

  CallRecord interrupted() {
    return recorder.interrupted(Objects.requireNonNull(incoming()), callees.last());
  }

  boolean isAnswered() {
    return state instanceof CallState.Answered;
  }

  Optional<Meter.State> savedMeter() {
    return recorder.savedMeter();
  }

  boolean hasEnded() {
    return state instanceof CallState.Ended;
  }

  Callees callees() {
    return callees;
  }

  Optional<Control> control() {
    return Optional.ofNullable(steering).map(Steering::control);
  }

  void restore(Leg.Incoming caller, Leg.Outgoing callee, Precedence precedence) {
    routing.restore(precedence);
    callees.adopt(callee);
    enter(Event.ADOPT, answered(caller));
    callees.introduce();
  }

  /** Ends the call by the gateway's decision. */
  void abort(Ending ending) {
    finish(true, ending);
  }

  /** Null once the call has ended. */
  Leg.@Nullable Incoming incoming() {
    return state.caller();
  }

  void toCaller(IsupMessage message) {
    Leg.Incoming in = incoming();
    if (in == null) {
      return;
    } else if (path.withholds(message)) {
      path.withhold(message, () -> toCaller(message));
      return;
    }
    boolean answers = state instanceof CallState.Proceeding && CallProgress.isAnswer(message);
    recorder.backward(message);
    if (answers) {
      checkpoint();
      enter(Event.ANSWER, answered(in));
    }
    in.send(message);
  }

  void toCallee(IsupMessage message) {
    callees.send(message);
  }

  void finish(boolean atIncoming, Ending ending) {
    Leg in = incoming();
    Leg out = callees.current();
    Leg last = callees.last();
    if (in == null) {
      return;
    }
    if (state instanceof CallState.Answered answered) {
      answered.interims().ifPresent(Interims::stop);
    }
    changing();
    enter(Event.RELEASE, new CallState.Ended());
    recorder.ending();
    callees.close();
    trace.ending(ending.byFarEnd());
    // Whatever goes wrong on one leg, the other is freed and the record is written.
    try {
      if (steering != null) {
        steering.ended(ending, atIncoming);
      }
    } finally {
      try {
        in.release(ending);
      } finally {
        try {
          if (out != null) {
            out.release(steering == null ? ending : steering.forCallee(ending));
          }
        } finally {
          calls.finished(this, recorder.finish(in, last, atIncoming, ending));
        }
      }
    }
  }

  private void passBack(Leg from, IsupMessage message) {
    dialling.heard(message);
    callees.heard(from, message);
    if (steering == null) {
      toCaller(message);
    } else {
      steering.control().backward(message);
    }
  }

  /** The outgoing leg has ended, and its route has no other way. */
  void calleeEnded(Ending ending) {
    if (steering == null) {
      finish(false, ending);
    } else {
      steering.dropCallee(ending);
      if (incoming() != null) {
        steering.control().calleeEnded(ending);
      }
    }
  }

  void timeInterimsAnew() {
    if (state instanceof CallState.Answered before) {
      before.interims().ifPresent(Interims::stop);
      state = answered(before.caller());
    }
  }

  private CallState.Answered answered(Leg.Incoming in) {
    Supplier<CallRecord> soFar = () -> recorder.interim(in, callees.last());
    return new CallState.Answered(
        in, calls.interim().map(period -> new Interims(calls, period, recorder.duration(), soFar)));
  }

  private void enter(Event event, CallState next) {
    CallState.TABLE.next(state.getClass(), event, next.getClass());
    state = next;
  }

  private @Nullable Resource resource() {
    return steering == null ? null : steering.resource();
  }

  private @Nullable Leg other(Leg leg) {
    Leg outgoing = callees.current();
    return leg == incoming() ? outgoing : leg == outgoing ? incoming() : null;
  }
}
