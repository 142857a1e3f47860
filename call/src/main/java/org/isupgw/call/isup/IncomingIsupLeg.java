package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;

import java.util.Optional;
import org.isupgw.call.Announcement;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.Resource;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Admission;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.Overlap;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.media.Signal;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/** A call that an exchange offers. */
public final class IncomingIsupLeg extends IsupLeg implements Leg.Incoming {
  sealed interface State {}

  /** The circuit is collecting digits, or waits for a continuity check. */
  record Admitting(IsupCall circuit) implements State {}

  /** The service procedures have the IAM, and may ask the caller's side for more. */
  record Screening() implements State {}

  /** The call has been set up with that IAM, and the caller has had no answer. */
  record Proceeding(IsupMessage iam) implements State {}

  record Answered(IsupMessage iam) implements State {}

  /** The call is over, and the caller is being told why. */
  record Treating(Treatment treatment) implements State {}

  record Released() implements State {}

  enum Event {
    ADMITTED,
    SET_UP,
    ANSWER,
    /** By the call. */
    RELEASE,
    /** By the exchange, or by a procedure of the circuit. */
    CLEARED
  }

  static final StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("IncomingIsupLeg")
          .in(Admitting.class)
          .on(Event.ADMITTED, Screening.class)
          .in(Screening.class)
          .on(Event.SET_UP, Proceeding.class)
          .in(Proceeding.class)
          .on(Event.ANSWER, Answered.class)
          .on(Event.RELEASE, Treating.class, Released.class)
          .in(Admitting.class, Screening.class, Answered.class, Released.class)
          .on(Event.RELEASE, Released.class)
          .in(
              Admitting.class,
              Screening.class,
              Proceeding.class,
              Answered.class,
              Treating.class,
              Released.class)
          .on(Event.CLEARED, Released.class)
          .table();

  private final transient Fallback fallback;
  @Saved private State state;

  /** Whether the caller's exchange has been told of an announcement of the callee's side. */
  private transient boolean announced;

  private IncomingIsupLeg(Call call, Trunk trunk, IsupMessage iam, State first) {
    super(call, trunk);
    fallback = new Fallback(iam);
    state = first;
  }

  /** Begins the call for an IAM. It is routed once its circuit admits it. */
  public static CallUser accept(Calls calls, Trunk trunk, IsupCall circuit, IsupMessage iam) {
    IncomingIsupLeg leg =
        calls.begin(call -> new IncomingIsupLeg(call, trunk, iam, new Admitting(circuit)));
    leg.hold(circuit);
    leg.services.expect(circuit, iam);
    Runnable admit = () -> circuit.admit(leg.new Gate());
    if (!calls.startup().holds(circuit::awaitsBearer, admit)) {
      admit.run();
    }
    return leg.services;
  }

  /** The leg that an earlier process has left. Empty if its circuit cannot be had. */
  public static Optional<Leg> adopt(Call call, Trunk trunk, SavedIsupLeg saved) {
    IsupMessage iam = saved.call().iam();
    IncomingIsupLeg leg = new IncomingIsupLeg(call, trunk, iam, new Answered(iam));
    leg.fallback.settle();
    return leg.adopt(saved) ? Optional.of(leg) : Optional.empty();
  }

  /** Leaves the record of a call that the circuit has released by itself. */
  public static void record(Calls calls, Trunk trunk, Cic cic, IsupMessage iam, Release release) {
    IncomingIsupLeg leg =
        calls.begin(call -> new IncomingIsupLeg(call, trunk, iam, new Screening()));
    leg.setCic(cic);
    leg.services.noteIam(iam);
    leg.call.noteNumbers(iam);
    leg.released(release);
  }

  /** A procedure may release the call before it is set up. */
  @Override
  public void released(Release release) {
    State was = state;
    enter(Event.CLEARED, new Released());
    if (was instanceof Treating treating) {
      treating.treatment().end();
    } else if (was instanceof Admitting admitting) {
      call.noteNumbers(admitting.circuit().iam());
    } else if (services.iam().has(CALLED_NUMBER)) {
      call.noteNumbers(services.iam());
    }
    super.released(release);
  }

  @Override
  public void offered(IsupMessage offered) {
    enter(Event.SET_UP, new Proceeding(offered));
    // The code of a national operator has no meaning abroad (163 TR 75.98 Annex E 3).
    boolean foreignOperator =
        trunk.side().isInternational()
            && offered.all(CALLING_CATEGORY).contains(Category.NATIONAL_OPERATOR);
    call.setUp(
        path.received(
            foreignOperator ? offered.with(CALLING_CATEGORY, Category.ORDINARY) : offered));
  }

  @Override
  public Optional<TraceReport> identify() {
    call.checkpoint();
    return services.identify(call.dialling().isOpen());
  }

  @Override
  public void completeAddress() {
    call.acmSentByCircuit();
    send(Admission.EARLY_ACM);
  }

  @Override
  public void prepare(CodecList codecs) {
    announced = false;
    services
        .circuit()
        .filter(circuit -> !call.path().isProven() && circuit.isLooped())
        .ifPresentOrElse(
            circuit -> circuit.handOverLoop(() -> openLooped(codecs)),
            () -> ownBearer().openFor(codecs));
  }

  /** The check tone lasts until it returns, so the moment without a loop does no harm. */
  private void openLooped(CodecList codecs) {
    Resource loop = resource(Resource.Listener.NONE).orElseThrow();
    loop.play(Signal.Check.LOOP, false);
    call.path().then(loop::close);
    ownBearer().openFor(codecs);
  }

  @Override
  public void face(Leg other) {
    super.face(other);
    Bearer open = bearer();
    if (open != null && state instanceof Proceeding) {
      open.setThrough(beforeAnswer(Direction.RECVONLY));
    }
  }

  @Override
  public Optional<IsupMessage> onward(IsupMessage iam, Leg to) {
    return screened(iam, to).flatMap(services::onward);
  }

  @Override
  public void bearerOpened(Media local) {
    call.prepared(local);
  }

  @Override
  public Optional<Resource> resource(Resource.Listener listener) {
    Bearer own = ownBearer();
    return Optional.of(
        new BearerResource(this, listener) {
          @Override
          Bearer bearer() {
            return own;
          }
        });
  }

  @Override
  public void calleeGone() {
    Optional.ofNullable(bearer()).ifPresent(Bearer::detach);
  }

  @Override
  public void orderChargeBand(int band) {
    services.orderChargeBand(band);
  }

  @Override
  public void orderTariff(Octets message) {
    services.orderTariff(message);
  }

  @Override
  public void ringBack() {
    Optional.ofNullable(bearer()).ifPresent(Bearer::alerted);
  }

  @Override
  IsupMessage outward(IsupMessage message) {
    if (state instanceof Proceeding proceeding && CallProgress.isAnswer(message)) {
      enter(Event.ANSWER, new Answered(proceeding.iam()));
    } else if (state instanceof Proceeding && CallProgress.isAlerting(message)) {
      ringBack();
    }
    announced |= state instanceof Proceeding && Announcement.isBegunBy(message);
    return path.backward(fallback.report(withOurIndicators(message), agreedOnSound()));
  }

  private IsupMessage withOurIndicators(IsupMessage message) {
    Profile profile = trunk.profile();
    Bearer open = bearer();
    boolean rings =
        profile.get(CallOptions.INDICATES_RINGING_TONE) && open != null && open.playsRingingTone();
    IsupMessage told = rings ? BackwardIndicators.inBand(message) : message;
    return profile.interworksWithSip() && message.has(BACKWARD_CALL) && facesPlainSip()
        ? BackwardIndicators.interworked(told)
        : told;
  }

  /** Until an IN call has a callee, its ACM is the SSP's own (ETR 164 9.1.1.1.1). */
  private boolean facesPlainSip() {
    return role()
        .map(Role::isEnd)
        .orElseGet(() -> !call.isSteered() && roleByRoutes(services.iam()).isEnd());
  }

  /** The record of a call that was never admitted has the digits that had come. */
  @Override
  public void release(Ending ending) {
    if (state instanceof Admitting admitting) {
      call.noteNumbers(admitting.circuit().iam());
    }
    boolean heard = announced && state instanceof Proceeding;
    boolean oursToTell = !ending.byFarEnd() || has(Duty.ANNOUNCES_FAILURE);
    Optional<Signal> signal =
        state instanceof Proceeding proceeding
                && !heard
                && !call.isStopping()
                && oursToTell
                && call.path().isProven()
            ? Treatment.signalFor(ending, proceeding.iam(), trunk.profile())
            : Optional.empty();
    if (signal.isEmpty()) {
      enter(Event.RELEASE, new Released());
      super.release(heard && oursToTell ? Treatment.closing(ending, trunk.profile()) : ending);
    } else {
      closeBearerForGood();
      enter(Event.RELEASE, new Treating(new Treatment(this, signal.get(), ending)));
    }
  }

  /** Tells of an announcement of our own, for which a call of 64 kbit/s falls back. */
  void announce(IsupMessage notice) {
    services.send(path.backward(fallback.report(notice, true)));
  }

  /** Made at its first use, which for an IN call can be after the answer. */
  private Bearer ownBearer() {
    Bearer made = bearer();
    if (made != null) {
      return made;
    }
    IsupMessage iam =
        state instanceof Answered answered ? answered.iam() : ((Proceeding) state).iam();
    Bearer first = newBearer(iam, Direction.RECVONLY);
    noteEchoControl(iam);
    return first;
  }

  private void enter(Event event, State next) {
    TABLE.next(state.getClass(), event, next.getClass());
    state = next;
  }

  @Override
  public void repeatAttempt(String why) {
    throw new IllegalStateException("an incoming call has no seizure to lose");
  }

  private final class Gate implements Admission.Gate {
    private final Optional<Overlap> overlap = trunk.profile().get(CallOptions.OVERLAP);

    private boolean inParts;

    @Override
    public Overlap.Verdict judge(PartyNumber called) {
      return overlap
          .map(rule -> call.router().judge(name(), called, rule))
          .orElse(Overlap.Verdict.COMPLETE);
    }

    /** ST spares the next exchange a wait of its own for more digits (Q.767 D.2.1.1.1). */
    @Override
    public void open(IsupMessage whole) {
      enter(Event.ADMITTED, new Screening());
      call.rank(call.router().emergency().of(whole));
      PartyNumber called = whole.get(CALLED_NUMBER).orElseThrow();
      boolean addSt = overlap.isPresent() && !inParts && !called.endsWithSt();
      services.offer(addSt ? whole.with(CALLED_NUMBER, called.withSt()) : whole);
    }

    @Override
    public boolean takesParts(IsupMessage soFar) {
      inParts = !services.mayBeTraced(soFar) && call.dialling().begin(soFar);
      return inParts;
    }

    @Override
    public boolean goesAheadOfCot(IsupMessage whole) {
      boolean ahead = !services.mayBeTraced(whole) && call.dialling().mayPrecedePath(whole);
      if (ahead) {
        call.path().await();
      }
      return ahead;
    }

    @Override
    public void checkPassed() {
      call.path().prove();
    }

    @Override
    public void dialled(String signals) {
      call.dialling().add(signals);
    }

    @Override
    public void dialledLate(IsupMessage before, String signals) {
      call.dialling().addLate(before, signals);
    }

    @Override
    public boolean forwardsDigits() {
      return call.dialling().goesToTrunkGroup();
    }

    @Override
    public void sendEarly(IsupMessage acm) {
      call.acmSentByCircuit();
      send(acm);
    }
  }
}
