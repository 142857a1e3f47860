package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.INCOMING;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.circuit.CircuitEvent.Admit;
import org.isupgw.isup.circuit.CircuitEvent.UserRelease;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * One call on one circuit. Once it has ended, by either side, its methods do nothing. What is
 * transient matters only before the answer, or is set by the adoption.
 */
public final class IsupCall {
  /** How sure we are that the far exchange has the call. */
  private enum Standing {
    /** It is adopted, and its timers have not been started. */
    RESTORED,
    /** It is adopted, and the far exchange has given no sign of it since. */
    UNCONFIRMED,
    CONFIRMED
  }

  @Saved private final Circuit circuit;
  @Saved final boolean incoming;

  /** Null until an incoming call is taken, and again once the user is done with the call. */
  private transient @Nullable CallUser user;

  private transient boolean releasedByUser;

  /**
   * After the answer it serves only a line of the log, for which the signalled one does as well.
   */
  private transient @Nullable IsupMessage iam;

  @Saved final Segmentation segmentation;
  final transient Admission admission;
  @Saved final LastSent lastSent;

  /** The deadlines with which the call was adopted. */
  @Saved final Map<IsupTimer, Instant> timersOfEarlierProcess = new HashMap<>();

  private transient Standing standing = Standing.CONFIRMED;

  transient OutgoingCheck.Stage check = OutgoingCheck.Stage.NONE;

  /** Whether a CCR came, and was dropped, while this call was up. */
  @Saved boolean droppedCcr;

  /** Whether its IAM holds what only an exchange of type B lets pass. */
  transient boolean admittedForTransit;

  /** Whether an IAM of the far exchange was disregarded in favour of this call. */
  transient boolean wonDualSeizure;

  /** Whether the other member of a pair may have passed on a SUS that we do not know of. */
  transient boolean mayBeSuspended;

  IsupCall(Circuit circuit, boolean incoming) {
    this.circuit = circuit;
    this.incoming = incoming;
    segmentation = new Segmentation(circuit, this);
    admission = new Admission(circuit, this);
    lastSent = new LastSent(circuit);
  }

  public Cic cic() {
    return circuit.cic;
  }

  public TrunkGroup trunkGroup() {
    return circuit.group;
  }

  /**
   * The IAM as sent; or as received, with the digits of the SAMs so far.
   *
   * @throws NullPointerException if the call is outgoing and has sent none yet
   */
  public IsupMessage iam() {
    return Objects.requireNonNull(iam);
  }

  /** Whether our IAM has left with user-to-user information, the first to go of a long one. */
  public boolean hasSentUserData() {
    return iam().has(USER_TO_USER)
        && (circuit.profile().sends(SGM) || circuit.group.fits(circuit.cic, iam(), role()));
  }

  void setIam(IsupMessage message) {
    iam = message;
  }

  /** Whether the call came at a start, and its media gateway has yet to be heard of. */
  public boolean awaitsBearer() {
    return isCurrent() && circuit.bearer() == BearerStatus.AWAITED;
  }

  /**
   * Waits until an incoming call may go on: its number is complete, and a continuity check has
   * passed. This also starts T11.
   */
  public void admit(Admission.Gate gate) {
    if (isCurrent() && circuit.phase() == INCOMING) {
      circuit.relation().handle(() -> circuit.take(new Admit(gate)));
    }
  }

  /**
   * Asks for {@link CallUser#vacated} once the circuit's former user has let go of the B-channel,
   * unless this call is over by then. A group message frees many circuits at once, and their users
   * are told one by one; the first may seize the circuit of the last.
   */
  public void awaitVacancy() {
    circuit.relation().handle(() -> tell(this::tellVacated));
  }

  private void tellVacated(CallUser waiting) {
    if (isCurrent()) {
      waiting.vacated();
    }
  }

  /** Whether the far exchange is checking this circuit, so that its B-channel must be looped. */
  public boolean isLooped() {
    return isCurrent()
        && IncomingCheck.isPending(circuit)
        && IncomingCheck.askedBy(iam()) == ContinuityCheck.THIS_CIRCUIT;
  }

  /** Frees the B-channel of the circuit's own loop, for a connection of the call that loops it. */
  public void handOverLoop(Runnable connect) {
    circuit
        .relation()
        .handle(
            () -> {
              circuit.checkPoint.detach();
              tell(
                  waiting -> {
                    if (isCurrent()) {
                      connect.run();
                    }
                  });
            });
  }

  /**
   * Has the circuit checked when the IAM is sent. The outcome is {@link CallUser#checkPassed} or a
   * repeat attempt.
   */
  public void checkContinuity() {
    check = OutgoingCheck.Stage.WANTED;
  }

  /**
   * Sends a message of the call. ACM, CPG, CON and ANM are changed into one another as the order
   * demands. What has no place in the state of the call is counted and not sent.
   *
   * @throws IllegalArgumentException if the message cannot be encoded; the call is then as it was
   */
  public void send(IsupMessage message) {
    if (message.type() == REL) {
      release(message);
    } else if (isCurrent()) {
      circuit.relation().handle(() -> Screening.send(circuit, message));
    }
  }

  /** Ends the call. A REL without a usable cause goes out with cause 31. */
  public void release(IsupMessage rel) {
    if (rel.type() != REL) {
      throw new IllegalArgumentException("a call is released with REL, not " + rel.type());
    }
    Role last = role();
    releasedByUser = true;
    user = null;
    segmentation.discard();
    if (isCurrent()) {
      circuit.relation().handle(() -> circuit.take(new UserRelease(rel, last)));
    }
  }

  /**
   * A message of this call as it goes on to a leg that carries only some parameters. Empty if the
   * sender's instruction for one that we do not recognise says no; the call may then be released.
   */
  public Optional<IsupMessage> passOn(IsupMessage message, Predicate<RawParameter> carried) {
    boolean instructed =
        message.has(PARAMETER_COMPATIBILITY) && circuit.profile().allows(message.type());
    if (!isCurrent()
        || !(instructed || (admittedForTransit && message.type() == MessageType.IAM))) {
      return Optional.of(message);
    }
    List<IsupMessage> passed = new ArrayList<>(1);
    circuit
        .relation()
        .handle(() -> Screening.passOn(circuit, message, carried).ifPresent(passed::add));
    return passed.stream().findAny();
  }

  /** The call has another leg than before, and so perhaps another role. */
  public void roleChanged() {
    if (isCurrent() && circuit.phase() == INCOMING) {
      admission.roleChanged();
    }
  }

  /** The routes of a call that has not been admitted are not asked. */
  Role role() {
    return user == null || (incoming && circuit.phase() == INCOMING && !admission.isOpen())
        ? Role.END
        : user.role();
  }

  boolean has(Duty duty) {
    return role().has(duty, circuit.profile());
  }

  /** The state of this call as a value; empty unless it is answered and still has its circuit. */
  public Optional<SavedCircuit> saved(Timeline timeline) {
    return circuit.phase() == ANSWERED
        ? saved(timeline, lastSent.saved(timeline))
        : Optional.empty();
  }

  /**
   * The same in any phase, for a circuit that is held and has only its release to come. Nothing is
   * repeated on it.
   */
  public Optional<SavedCircuit> savedAsAnswered(Timeline timeline) {
    return saved(timeline, Optional.empty());
  }

  private Optional<SavedCircuit> saved(Timeline timeline, Optional<SavedCircuit.Sent> toRepeat) {
    if (!isCurrent()) {
      return Optional.empty();
    }
    Map<IsupTimer, Instant> timers = circuit.deadlines(timeline);
    segmentation.deadline(timeline).ifPresent(at -> timers.put(IsupTimer.T34, at));
    return Optional.of(
        new SavedCircuit(
            circuit.group.name(),
            circuit.group.farPointCode(),
            circuit.cic,
            incoming,
            standing == Standing.RESTORED ? timersOfEarlierProcess : timers,
            segmentation.firstSegment(),
            droppedCcr,
            circuit.profile().get(Formatting.POINT_CODE_IN_REL),
            Stream.of(Block.values()).filter(circuit::mayBeBlockedThere).toList(),
            Stream.of(Block.values()).filter(circuit::remotelyBlocked).toList(),
            toRepeat));
  }

  void restore(SavedCircuit saved, Timeline timeline) {
    standing = Standing.RESTORED;
    timersOfEarlierProcess.putAll(saved.timers());
    saved.firstSegment().ifPresent(segmentation::restore);
    droppedCcr = saved.droppedCcr();
    saved.lastSent().ifPresent(sent -> lastSent.restore(sent, timeline));
  }

  /** Starts the timers of a call that {@link TrunkGroup#adopt} gave, before the first resume. */
  public void activate(Restart restart, Timeline timeline) {
    if (!isCurrent() || standing != Standing.RESTORED) {
      return;
    }
    changing();
    standing = Standing.UNCONFIRMED;
    mayBeSuspended = restart.mayBeBehind();
    if (restart.mayBeBehind() && Stream.of(Block.values()).anyMatch(circuit::remotelyBlocked)) {
      // Nothing but a reset asks whether that block has been lifted.
      circuit.group.doubts.doubt(circuit);
    }
    lastSent.activate(restart);
    timersOfEarlierProcess.forEach(
        (timer, deadline) -> {
          switch (timer) {
            case T2, T6 -> Suspension.runOn(circuit, timer, timeline.until(deadline));
            case T34 -> segmentation.await(timeline.until(deadline));
            default -> {} // No other runs in an answered call.
          }
        });
  }

  /** Whether the far exchange may have ended the call while no process ran. */
  boolean isUnconfirmed() {
    return standing == Standing.UNCONFIRMED;
  }

  /** The far exchange has shown that it has had the call until now. */
  void confirm() {
    standing = isUnconfirmed() ? Standing.CONFIRMED : standing;
  }

  void changing() {
    if (user != null) {
      user.changing();
    }
  }

  void attach(CallUser taker) {
    user = releasedByUser ? null : taker;
  }

  /** Tells the user something when its turn comes, unless the user has released by then. */
  void tell(Consumer<CallUser> news) {
    segmentation.stopWaiting();
    circuit
        .relation()
        .later(
            () -> {
              // Its turn can come in a later task than the event.
              changing();
              if (user != null) {
                news.accept(user);
              }
            });
  }

  void tellReleased(Release release) {
    boolean earlier =
        isUnconfirmed() && release.byFarExchange() && circuit.group.adoption.isRecent();
    tell(told -> told.released(earlier ? release.asFoundGone() : release));
  }

  @Nullable String id() {
    return user == null ? null : user.callId();
  }

  CauseValue timeoutCause() {
    CauseValue usual = profileOfCauses().timeoutCause();
    return user == null ? usual : user.timeoutCause(usual);
  }

  /** Where either side is international, the causes are an international exchange's (Table 10). */
  Profile profileOfCauses() {
    for (Side side : user == null ? List.<Side>of() : user.role().beyond()) {
      if (side instanceof Side.Circuits other && other.isInternational()) {
        return circuit.profile().location() == Location.INTERNATIONAL
            ? circuit.profile()
            : other.profile();
      }
    }
    return circuit.profile();
  }

  boolean isEmergency() {
    return user != null && user.isEmergency();
  }

  boolean isPreemptable() {
    return user != null && user.isPreemptable();
  }

  boolean isKeptDespite(Release timeout) {
    return user != null && user.keepsCircuit(timeout);
  }

  boolean isCurrent() {
    return equals(circuit.call());
  }

  @Override
  public String toString() {
    return circuit.group.name() + " " + circuit;
  }
}
