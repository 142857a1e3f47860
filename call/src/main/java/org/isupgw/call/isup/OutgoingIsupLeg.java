package org.isupgw.call.isup;

import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.UID_CAPABILITY;

import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.Sequel;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.UserDialogue;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Transit;
import org.isupgw.isup.service.Onward;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * A call that we offer to an exchange. The IAM leaves once the bearer is ready. With a continuity
 * check, whose tone needs the B-channel first, it is the COT that waits for the bearer. The COT
 * also waits for the caller's path, and is announced for its sake (Q.767 4.1.6).
 */
public final class OutgoingIsupLeg extends IsupLeg implements Leg.Outgoing {
  private static final IsupMessage CHECK_PASSED = IsupMessage.of(COT).with(CONTINUITY, true);

  enum State {
    IDLE,
    /** It waits for a circuit, for that to be vacated, or for its continuity check. */
    SEIZING,
    OPENING_FOR_IAM,
    OPENING_FOR_COT,
    /** The IAM waits for the caller's path, since the exchange would not. */
    HOLDING_IAM,
    /** Our answer to the caller's offer can still change. */
    AWAITING_BACKWARD,
    PROCEEDING,
    RELEASED
  }

  enum Event {
    /** An earlier process has left it. */
    ADOPT,
    SEIZE,
    VACATED,
    CHECK_PASSED,
    BEARER_OPENED,
    PATH_PROVEN,
    /** ACM, CPG, CON or ANM. */
    BACKWARD,
    RELEASE
  }

  static final StateTable<State, Event> TABLE =
      new StateTable<State, Event>("OutgoingIsupLeg")
          .in(
              State.IDLE,
              State.SEIZING,
              State.OPENING_FOR_IAM,
              State.OPENING_FOR_COT,
              State.HOLDING_IAM,
              State.AWAITING_BACKWARD,
              State.PROCEEDING)
          .on(Event.SEIZE, State.SEIZING)
          .on(Event.RELEASE, State.RELEASED)
          .in(State.IDLE)
          .on(Event.ADOPT, State.PROCEEDING)
          .in(State.SEIZING)
          .on(Event.VACATED, State.OPENING_FOR_IAM)
          .on(Event.CHECK_PASSED, State.OPENING_FOR_COT)
          .in(State.OPENING_FOR_IAM)
          .on(Event.BEARER_OPENED, State.AWAITING_BACKWARD, State.HOLDING_IAM)
          .in(State.OPENING_FOR_COT)
          .on(Event.BEARER_OPENED, State.AWAITING_BACKWARD)
          .in(State.HOLDING_IAM)
          .on(Event.PATH_PROVEN, State.AWAITING_BACKWARD)
          .in(State.AWAITING_BACKWARD)
          .on(Event.BACKWARD, State.PROCEEDING)
          .table();

  /** Says why a call is not to have a circuit that ends there, if it is not. */
  public interface Gate {
    Optional<String> sheds(Call call, IsupMessage iam, Trunk.Termination end);
  }

  /**
   * What every seizure begins with.
   *
   * @param fallenBack present if the call has fallen back here
   */
  private record Setup(IsupMessage iam, @Nullable Media offer, Optional<Fallback> fallenBack) {}

  @Saved private State state = State.IDLE;
  private transient @Nullable Setup setup;
  private transient int seizures;
  private final transient Sequel sequel = new Sequel();

  private final transient Gate gate;

  public OutgoingIsupLeg(Call call, Trunk trunk, Gate gate) {
    super(call, trunk);
    this.gate = gate;
  }

  /** The leg that an earlier process has left. Empty if its circuit cannot be had. */
  public static Optional<Leg> adopt(Call call, Trunk trunk, SavedIsupLeg saved) {
    OutgoingIsupLeg leg = new OutgoingIsupLeg(call, trunk, (any, iam, end) -> Optional.empty());
    leg.setup = new Setup(saved.call().iam(), null, Optional.empty());
    leg.state = TABLE.next(leg.state, Event.ADOPT);
    return leg.adopt(saved) ? Optional.of(leg) : Optional.empty();
  }

  @Override
  public void start(IsupMessage given, @Nullable Media offered) {
    IsupMessage toSend = call.hasMadeUpIam() ? asOrigin(given) : given;
    Fallback fallback = new Fallback(toSend);
    boolean fallsBack = fallback.isAllowed() && !canPrefer64k(offered);
    IsupMessage iam = path.toSend(fallsBack ? fallback.fallenBack() : toSend);
    if (role().filter(now -> now.isIntermediate() && !now.facesSipI()).isPresent()) {
      path.leaveBackwardEchoIndicator();
    }
    setup = new Setup(iam, offered, fallsBack ? Optional.of(fallback) : Optional.empty());
    if (!call.path().isProven()) {
      call.path().then(this::pathProven);
    }
    seize();
  }

  /** Nothing overtakes the IAM or its COT, and a repeat attempt loses nothing. */
  @Override
  public void send(IsupMessage message) {
    if (state != State.PROCEEDING) {
      sequel.add(message);
    }
    if (state == State.AWAITING_BACKWARD || state == State.PROCEEDING) {
      super.send(message);
    }
  }

  /** The signals that our IAM lacks follow it, or join it if it has yet to leave (D.2.1.2.2). */
  @Override
  public void redial(IsupMessage longer) {
    Setup was = setup();
    PartyNumber before = was.iam().get(CALLED_NUMBER).orElseThrow();
    PartyNumber now = longer.get(CALLED_NUMBER).orElseThrow();
    if (before.endsWithSt() || now.signals().length() <= before.signals().length()) {
      return;
    }
    setup = new Setup(was.iam().with(CALLED_NUMBER, now), was.offer(), was.fallenBack());
    if (now.digits().length() > trunk.profile().maxDigits()) {
      String reason = name() + ": the called number has grown too long for its profile";
      call.end(this, Ending.ours(CauseValue.INVALID_NUMBER_FORMAT, reason));
    } else if (hasSentIam()) {
      String more = now.signals().substring(before.signals().length());
      super.send(IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(more)));
    }
  }

  /** With a continuity check it leaves as soon as there is a circuit. */
  private boolean hasSentIam() {
    return state == State.AWAITING_BACKWARD || trunk.profile().get(CallOptions.CONTINUITY_CHECK);
  }

  @Override
  public void release(Ending ending) {
    state = TABLE.next(state, Event.RELEASE);
    super.release(ending);
  }

  @Override
  public Onward onward() {
    return services.onward();
  }

  @Override
  IsupMessage inward(IsupMessage message) {
    sequel.close();
    followFallback(message);
    return path.backward(
        setup().fallenBack().map(here -> here.report(message, true)).orElse(message));
  }

  @Override
  public void repeatAttempt(String why) {
    closeBearer();
    hold(null);
    if (seizures <= trunk.profile().get(CallOptions.REPEAT_ATTEMPTS)) {
      seize();
    } else {
      String reason = name() + ": " + why + ", on the last of " + seizures + " circuits tried";
      call.end(this, Ending.ours(CauseValue.NO_CIRCUIT_AVAILABLE, reason));
    }
  }

  /** After pre-emption, which does not count as a repeat attempt. */
  @Override
  public void seizeAgain() {
    closeBearer();
    hold(null);
    seizures--;
    seize();
  }

  /** As the origin we can connect both ways and stop T9 for a user interactive dialogue. */
  private IsupMessage asOrigin(IsupMessage madeUp) {
    IsupMessage iam = trunk.profile().withIamDefaults(madeUp);
    return trunk.profile().get(Transit.OFFERS_DIALOGUE)
        ? iam.with(
            UID_CAPABILITY,
            UserDialogue.EMPTY
                .with(UserDialogue.THROUGH_CONNECTION, true)
                .with(UserDialogue.STOP_T9, true))
        : iam;
  }

  private void seize() {
    IsupMessage toSend = setup().iam();
    state = TABLE.next(state, Event.SEIZE);
    seizures++;
    Optional<IsupCall> seized = services.seize(toSend);
    if (seized.isEmpty()) {
      return;
    }
    hold(seized.get());
    Optional<String> shed = gate.sheds(call, toSend, trunk.termination(seized.get().cic()));
    if (shed.isPresent()) {
      String reason = name() + ": " + shed.get();
      call.end(this, Ending.ours(CauseValue.SWITCHING_EQUIPMENT_CONGESTION, reason));
    } else if (trunk.profile().get(CallOptions.CONTINUITY_CHECK)) {
      seized.get().checkContinuity();
      super.send(toSend);
    } else {
      seized.get().awaitVacancy();
    }
  }

  @Override
  public void vacated() {
    openBearer(Event.VACATED);
  }

  @Override
  public void checkPassed() {
    openBearer(Event.CHECK_PASSED);
  }

  @Override
  public void bearerOpened(Media local) {
    // This may prove the path, or end the call.
    partner().describe(local);
    boolean proven = call.path().isProven();
    if (state == State.OPENING_FOR_COT) {
      goOn(Event.BEARER_OPENED, proven ? CHECK_PASSED : null);
    } else if (state == State.OPENING_FOR_IAM && (proven || takesCot())) {
      goOn(Event.BEARER_OPENED, proven ? setup().iam() : Path.awaitingCot(setup().iam()));
    } else if (state == State.OPENING_FOR_IAM) {
      state = TABLE.next(state, Event.BEARER_OPENED, State.HOLDING_IAM);
    }
  }

  /** An IAM that has left before now has announced a COT. */
  private void pathProven() {
    Optional.ofNullable(bearer()).ifPresent(open -> open.resume(beforeAnswer(Direction.SENDONLY)));
    if (state == State.HOLDING_IAM) {
      goOn(Event.PATH_PROVEN, setup().iam());
    } else if (state == State.AWAITING_BACKWARD || state == State.PROCEEDING) {
      super.send(CHECK_PASSED);
    }
  }

  private void goOn(Event event, @Nullable IsupMessage first) {
    state = TABLE.next(state, event, State.AWAITING_BACKWARD);
    if (first != null) {
      super.send(first);
    }
    if (state == State.AWAITING_BACKWARD) {
      sequel.replay(super::send);
    }
  }

  private boolean takesCot() {
    return trunk.profile().get(CallOptions.CHECK_ON_PREVIOUS_CIRCUIT) && trunk.profile().sends(COT);
  }

  private void openBearer(Event event) {
    state = TABLE.next(state, event);
    Bearer made = newBearer(setup().iam(), Direction.SENDONLY);
    if (!call.path().isProven()) {
      // No RTP while the set-up is suspended (RFC 3312 6).
      made.setThrough(Direction.INACTIVE);
    }
    made.open(setup().offer());
  }

  private Setup setup() {
    return Objects.requireNonNull(setup);
  }

  /**
   * Our answer leaves with the first backward message at the earliest, so until then it can change.
   * After a later fallback the clear channel stays, and carries the sound as it is.
   */
  private void followFallback(IsupMessage message) {
    if (state != State.AWAITING_BACKWARD || !Fallback.BACKWARD.contains(message.type())) {
      return;
    }
    state = TABLE.next(state, Event.BACKWARD);
    Media offer = setup().offer();
    if (offer != null && Fallback.isReportedBy(message)) {
      Objects.requireNonNull(bearer()).fallBack(offer).ifPresent(partner()::describe);
    }
  }

  /** It takes a profile with fallback, and a clear channel on the way here. */
  private boolean canPrefer64k(@Nullable Media offered) {
    return trunk.profile().get(CallOptions.FALLBACK)
        && offered != null
        && offered.firstCodec().filter(Codec.CLEARMODE::sameAs).isPresent()
        && trunk.hasClearChannels();
  }
}
