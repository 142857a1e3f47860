package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.isupgw.call.Announcement;
import org.isupgw.call.Control;
import org.isupgw.call.Ending;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.Operation;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Saved;
import org.isupgw.ssp.map.Setup;
import org.jspecify.annotations.Nullable;

/** The call model of ETR 164, clause 9: a call passes its detection points, and waits at some. */
final class InCall implements Control {
  /** Ends an SCF that would try numbers for ever. */
  static final int MOST_LEGS = 32;

  /** Where a call can stand still. */
  enum Point {
    /** Its number is known, and it has not been routed. */
    NUMBER,
    /** Further digits are being collected for the SCF. */
    COLLECTING,
    /** The callee has answered, and the caller has yet to hear of it. */
    ANSWER,
    /** The outgoing leg has gone. */
    CALLEE_GONE
  }

  /**
   * How the dialogue of a call begins.
   *
   * @param first null if the SCF has begun it, and the call
   */
  record Opening(Function<Conversation.User, Conversation> opener, @Nullable Operation first) {}

  /** The call waits, and {@code resume} is what Continue does. */
  private record Pause(Point at, Runnable resume) {}

  final transient Service service;
  @Saved final CallerSide caller;
  final transient Relationship scf;
  final transient Interaction interaction;
  @Saved final ChargingOperations charging;
  private final transient Steering steering;
  private final transient Opening opening;
  private final transient Digits digits;
  private final transient Deque<Connect> alternatives = new ArrayDeque<>();
  @Saved private @Nullable CalleeSide callee;
  private transient @Nullable Pause pause;
  private transient int legs;

  InCall(Service service, Steering steering, IsupMessage iam, Opening opening) {
    this.service = service;
    this.steering = steering;
    this.opening = opening;
    caller = new CallerSide(steering, service.trigger().interactions(), iam);
    digits = new Digits(steering, caller);
    Instructions instructions = new Instructions(this, steering);
    scf = new Relationship(service, steering, instructions);
    charging = new ChargingOperations(this, steering);
    interaction =
        new Interaction(
            service, steering, caller, scf, charging.prepayment, instructions::applyDefault);
  }

  @Override
  public void begin() {
    scf.begin(opening.opener());
    boolean analysed = isInitiated() || service.trigger().detectionPoint() != 2;
    waitAt(Point.NUMBER, () -> whenDialled(iam -> iam, analysed ? this::route : this::analyse));
    if (opening.first() != null) {
      scf.conversation().invoke(opening.first());
      scf.settle();
    }
  }

  /** A call that the SCP has made has no caller, and could not go on without it. */
  @Override
  public Optional<SavedControl> saved() {
    CalleeSide leg = callee;
    if (leg == null || !leg.isAnswered() || isInitiated()) {
      return Optional.empty();
    }
    Optional<CauseValue> release = pause == null ? Optional.empty() : defaultRelease();
    Optional<SavedControl.Open> open =
        scf.isOpen()
            ? Optional.of(new SavedControl.Open(release, service.ssp().abortOf(scf.conversation())))
            : Optional.empty();
    return Optional.of(
        new SavedControl(
            service.name(),
            caller.saved(),
            leg.suspendedUntil(),
            open,
            charging.prepayment.saved()));
  }

  /**
   * The cause, if the call is to be released for want of an instruction. A caller whose callee has
   * gone gets the callee's cause, and an emergency call goes on, whatever the trigger's default.
   */
  Optional<CauseValue> defaultRelease() {
    return steering.call().precedence().isEmergency() || point() == Point.CALLEE_GONE
        ? Optional.empty()
        : service
            .trigger()
            .defaultRelease()
            .or(() -> charging.prepayment.objection().map(any -> CauseValue.NORMAL_UNSPECIFIED));
  }

  @Override
  public void forward(IsupMessage message) {
    caller.forward(message);
  }

  @Override
  public void backward(IsupMessage message) {
    CalleeSide leg = callee;
    if (interaction.isTemporary()) {
      interaction.backward(message);
      return;
    } else if (leg == null) {
      return;
    }
    boolean wasAnswered = leg.isAnswered();
    if (!leg.passes(message)) {
      return;
    }
    if (!wasAnswered && CallProgress.isAnswer(message)) {
      answered(leg, message);
    } else if (!wasAnswered && Announcement.isBegunBy(message) && cutsShort(message)) {
      Cause cause = message.get(CAUSE).orElseThrow();
      Ending ending = Ending.of(cause, true, "an announcement began for cause " + cause.value());
      steering.dropCallee(ending);
      calleeEnded(ending);
    } else if (point() == Point.ANSWER) {
      leg.keep(message);
    } else {
      caller.tell(message);
    }
  }

  @Override
  public void dialled() {
    digits.dialled();
    scf.settle();
  }

  @Override
  public void addressCompleted() {
    caller.addressCompleted();
  }

  @Override
  public void calleeEnded(Ending ending) {
    CalleeSide leg = callee;
    if (interaction.isTemporary()) {
      interaction.temporaryEnded(ending);
    } else if (leg != null && leg.isAnswered()) {
      calleeGone(Event.CALLEE_DISCONNECT, ending);
    } else if (leg != null) {
      Event event = eventOf(ending.cause());
      if (event == Event.ROUTE_FAILURE && !leg.hasAddressComplete() && !alternatives.isEmpty()) {
        leg.stop();
        whenDialled(translation(alternatives.remove()), this::route);
      } else {
        calleeGone(event, ending);
      }
    }
  }

  @Override
  public boolean goesOnAfter(CauseValue cause) {
    Event event = eventOf(Cause.of(cause, Location.TRANSIT));
    return event != null
        && !interaction.isTemporary()
        && ((event == Event.ROUTE_FAILURE && !alternatives.isEmpty())
            || scf.armed.get(event).filter(it -> it.mode() == MonitorMode.INTERRUPTED).isPresent());
  }

  @Override
  public IsupMessage onward(IsupMessage rel) {
    return caller.plain(rel);
  }

  @Override
  public void ended(Ending ending, boolean atIncoming) {
    boolean active = callee != null && callee.isAnswered();
    boolean instructionDue = isInstructionDue();
    boolean reports = charging.needsScf();
    leavePause();
    forgetCallee();
    charging.callEnded(ending.cause());
    Event due = active ? Event.CALLER_DISCONNECT : Event.ABANDON;
    // After a resource's answer or between two callees, an SCF may expect either.
    Event event = scf.armed.get(due).isPresent() ? due : Event.CALLER_DISCONNECT;
    scf.callEnded(atIncoming ? event : null, ending, instructionDue, reports);
  }

  /** Null while the call does not wait. */
  @Nullable Point point() {
    return pause == null ? null : pause.at();
  }

  /** While digits are collected, it is the caller's turn. */
  boolean isInstructionDue() {
    return pause != null && pause.at() != Point.COLLECTING;
  }

  /** Whether the SCF has made the call, so that there is no caller. */
  boolean isInitiated() {
    return opening.first() == null;
  }

  boolean isAnswered() {
    return callee != null && callee.isAnswered();
  }

  void rearmed() {
    if (callee != null) {
      callee.watchReply();
    }
  }

  /** Continue (9.1.1.1.2). */
  void resume() {
    Pause at = Objects.requireNonNull(pause);
    leavePause();
    at.resume().run();
  }

  /** Connect (9.1.1.1.1, 9.4.1.1.1). */
  void connect(Connect connect) {
    boolean followsOn = legs > 0 || interaction.hasBegun();
    leavePause();
    alternatives.clear();
    connect.destinations().stream()
        .skip(1)
        .forEach(number -> alternatives.add(connect.withDestinations(List.of(number))));
    if (connect.cutAndPaste() == null) {
      steering.closeDialling();
      if (!followsOn && mayGoOn()) {
        caller.addressComplete(false);
      }
    }
    whenDialled(translation(connect), this::analyse);
  }

  /** CollectInformation (9.2). The number of digits counts from the last that the SCF has had. */
  void collect(BcsmEvent armedAs) {
    leavePause();
    Runnable goOn = () -> whenDialled(iam -> iam, this::analyse);
    pause = new Pause(Point.COLLECTING, goOn);
    String tooFew = service.name() + " wants more digits than were dialled";
    digits.collect(
        Objects.requireNonNullElse(armedAs.numberOfDigits(), 1),
        number -> {
          leavePause();
          pass(Event.COLLECTED, number, goOn);
        },
        () -> release(Ending.ours(CauseValue.INVALID_NUMBER_FORMAT, tooFew)));
  }

  /** Ends the call on the SCF's word, or for want of it. */
  void release(Ending ending) {
    leavePause();
    caller.release(ending);
  }

  private UnaryOperator<IsupMessage> translation(Connect connect) {
    return iam -> {
      IsupMessage translated = Setup.connected(iam, connect);
      PartyNumber number = translated.get(CALLED_NUMBER).orElseThrow();
      steering.note("translated", service.ssp().numbers().text(number));
      return translated;
    };
  }

  /** An IN call goes on en bloc, so that a number which keeps dialled digits waits for them all. */
  private void whenDialled(UnaryOperator<IsupMessage> change, Consumer<IsupMessage> next) {
    digits.awaitAll(() -> next.accept(change.apply(caller.iam())));
  }

  private void analyse(IsupMessage iam) {
    pass(Event.ANALYSED, iam.get(CALLED_NUMBER).orElseThrow(), () -> route(iam));
  }

  private void pass(Event event, PartyNumber number, Runnable goOn) {
    if (scf.meet(event, number, null)) {
      waitAt(Point.NUMBER, goOn);
    } else {
      goOn.run();
    }
  }

  private void route(IsupMessage iam) {
    scf.armed.routed();
    if (++legs > MOST_LEGS) {
      String why = service.name() + " asked for more than " + MOST_LEGS + " legs";
      caller.release(Ending.ours(CauseValue.NORMAL_UNSPECIFIED, why));
    } else if (mayGoOn()) {
      callee =
          new CalleeSide(
              steering.call(),
              scf.armed,
              service.trigger().interactions().suspend(),
              this::timerExpired);
      if (isInitiated() || caller.isAnswered()) {
        callee.limitRinging(ending -> giveUpCallee(Event.NO_ANSWER, ending));
      }
      caller.newLeg();
      charging.calling(iam.get(CALLED_NUMBER).orElseThrow());
      IsupMessage named = isInitiated() ? iam : Setup.withCalledIn(iam, caller.dialled());
      steering.route(caller.onward(named), caller.hasFallenBack());
    }
  }

  /** False if the call has ended, or ends now because its callee may change (9.3.2). */
  private boolean mayGoOn() {
    return !steering.isOver() && (!scf.armed.interruptsLater() || caller.restrict());
  }

  private void answered(CalleeSide leg, IsupMessage answer) {
    charging.answered();
    boolean waits = scf.meet(Event.ANSWER, null, null);
    scf.armed.answered();
    if (waits && !isInitiated()) {
      leg.keep(answer);
      waitAt(Point.ANSWER, () -> leg.takeKept().forEach(caller::tell));
    } else {
      caller.tell(answer);
      if (waits) {
        waitAt(Point.ANSWER, () -> {});
      }
    }
    steering.call().checkpoint();
    scf.settle();
    hangUpIfUnattended();
  }

  /** Nobody is left who could speak to the callee of such a call, or release it. */
  void hangUpIfUnattended() {
    if (isInitiated() && isAnswered() && pause == null && !scf.isOpen()) {
      String why = service.name() + " had nothing more for the call that it made";
      caller.release(Ending.ours(CauseValue.NORMAL_CLEARING, why));
    }
  }

  /** A failure that is only being announced is the SCF's at once, if it waits for such a one. */
  private boolean cutsShort(IsupMessage announcing) {
    Event event = eventOf(announcing.get(CAUSE).orElseThrow());
    return event != null && scf.armed.interrupts(event);
  }

  /** A notification of no answer lets the callee ring on (9.3.1). */
  private void timerExpired(Event event, Ending ending) {
    if (event == Event.NO_ANSWER && !scf.armed.interrupts(event)) {
      scf.meet(event, null, null);
      scf.settle();
    } else {
      giveUpCallee(event, ending);
    }
  }

  private void giveUpCallee(Event event, Ending ending) {
    steering.dropCallee(ending);
    calleeGone(event, ending);
  }

  /** 9.3.1.3. */
  private void calleeGone(@Nullable Event event, Ending ending) {
    boolean crossed = point() == Point.ANSWER && !isInitiated();
    leavePause();
    forgetCallee();
    charging.calleeGone(ending.cause());
    boolean waits = event != null && scf.meet(event, null, ending.cause());
    scf.armed.calleeGone();
    if (waits) {
      waitAt(Point.CALLEE_GONE, () -> continueWithoutCallee(ending, crossed));
      steering.call().checkpoint();
      scf.settle();
    } else {
      caller.release(ending);
    }
  }

  /** If the report has crossed the instruction for the answer, the first Continue is that one. */
  private void continueWithoutCallee(Ending ending, boolean crossed) {
    if (crossed && scf.isOpen()) {
      waitAt(Point.CALLEE_GONE, () -> caller.release(ending));
    } else {
      caller.release(ending);
    }
  }

  private @Nullable Event eventOf(Cause cause) {
    OptionalInt point = service.config().detectionPoint(cause.value());
    return point.isPresent() ? Event.ofFailure(point.getAsInt()) : null;
  }

  private void waitAt(Point at, Runnable resume) {
    if (!steering.isOver()) {
      pause = new Pause(at, resume);
      scf.guard(service.trigger().guard());
    }
  }

  private void leavePause() {
    pause = null;
    digits.stop();
    scf.stopGuard();
    interaction.stop();
  }

  private void forgetCallee() {
    if (callee != null) {
      callee.stop();
      callee = null;
    }
  }
}
