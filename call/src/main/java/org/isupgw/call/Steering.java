package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.SCF_ID;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.routing.Plan;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.media.Signal;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/** What a {@link Control} can do with its call. All of it is harmless once the call has ended. */
public final class Steering {
  private final transient Call call;
  private final transient Callees callees;
  private final transient Recorder recorder;
  private final transient Leg.Incoming caller;
  @Saved private @Nullable Control control;
  private transient @Nullable Resource resource;

  Steering(Call call, Callees callees, Recorder recorder, Leg.Incoming caller) {
    this.call = call;
    this.callees = callees;
    this.recorder = recorder;
    this.caller = caller;
  }

  public Call call() {
    return call;
  }

  public boolean isOver() {
    return call.incoming() == null;
  }

  public Leg.Kind callerKind() {
    return caller.kind();
  }

  /** Whether the caller's side can be told of an answer although no media has been agreed. */
  public boolean answersWithoutMedia() {
    return caller.kind() == Leg.Kind.ISUP;
  }

  /** Adds a detail to the record. */
  public void note(String key, String value) {
    recorder.detail(key, value);
    call.checkpoint();
  }

  /** The digits that have come since the control began. */
  public String laterDigits() {
    return call.dialling().digits();
  }

  /** Whether there were further digits to come, and the last of them has. */
  public boolean hasDiallingEnded() {
    return call.dialling().hasEnded();
  }

  /** Takes no further digits. */
  public void closeDialling() {
    call.dialling().close();
  }

  /**
   * Makes an outgoing leg, by the routes of the caller's side.
   *
   * @param iam with numbers as routes see them
   * @param soundOnly the call has fallen back, so that no clear channel is to be offered
   */
  public void route(IsupMessage iam, boolean soundOnly) {
    if (isOver()) {
      return;
    }
    disconnectResource();
    Plan plan = callees.planAnew(caller, iam, isAsDialled(iam));
    if (plan.refused().isPresent()) {
      Plan.Refused refused = plan.refused().get();
      Ending ending = Ending.ours(refused.cause(), refused.reason());
      recorder.unrouted(iam, ending);
      control().calleeEnded(ending);
      return;
    }
    callees.follow(plan, soundOnly);
  }

  /** Releases the outgoing leg, if there is one, and keeps the caller. */
  public void dropCallee(Ending ending) {
    call.changing();
    if (callees.drop(ending) && !isOver()) {
      caller.calleeGone();
    }
  }

  public void toCaller(IsupMessage message) {
    call.toCaller(message);
  }

  /** A T-ISUP caller gets it in CHGE or CHG, and must acknowledge a CHGE. */
  public void orderChargeBand(int band) {
    Optional.ofNullable(call.incoming()).ifPresent(in -> in.orderChargeBand(band));
  }

  /** A caller's exchange that has APM gets this message of ES 201 296. Its crga ends with us. */
  public void orderTariff(Octets message) {
    Optional.ofNullable(call.incoming()).ifPresent(in -> in.orderTariff(message));
  }

  public void toCallee(IsupMessage message) {
    call.toCallee(message);
  }

  /** Lets a caller who has had an answer already hear that the next callee is being rung. */
  public void ringBack() {
    if (!isOver()) {
      caller.ringBack();
    }
  }

  /**
   * Joins the caller to a resource: that of its own B-channel, or else one from the source.
   *
   * @return empty if there is neither
   */
  public Optional<Resource> connectResource(
      Optional<Resource.Source> source, Resource.Listener listener) {
    if (isOver()) {
      return Optional.empty();
    }
    disconnectResource();
    Optional<Resource> made =
        caller.resource(listener).or(() -> source.map(from -> from.make(call, caller, listener)));
    resource = made.orElse(null);
    made.ifPresent(Resource::connect);
    return made;
  }

  /**
   * Plays to the caller in place of the callee's speech, until the result is closed.
   *
   * @return empty if the caller has no B-channel, or is at a resource
   */
  public Optional<Resource> playOverSpeech(Signal signal) {
    Optional<Resource> own =
        isOver() || resource != null ? Optional.empty() : caller.resource(Resource.Listener.NONE);
    own.ifPresent(player -> player.play(signal, false));
    return own;
  }

  public void disconnectResource() {
    Resource connected = resource;
    resource = null;
    if (connected != null) {
      connected.close();
    }
  }

  /** Ends the call. An ending by a far end counts as the callee's. */
  public void release(Ending ending) {
    call.finish(false, ending);
  }

  void take(Function<Steering, Control> logic) {
    control = logic.apply(this);
  }

  Control control() {
    return Objects.requireNonNull(control);
  }

  @Nullable Resource resource() {
    return resource;
  }

  /** The ids are the SCP's, so the caller's side has no say in whether they can be passed on. */
  static IsupMessage withoutIds(IsupMessage iam) {
    return iam.without(CORRELATION_ID).without(SCF_ID);
  }

  /** Why a leg is of no use: an assisting SSP cannot do without the ids (ETR 164 9.5.2.1.1.2). */
  static Optional<Ending> objection(IsupMessage iam, Leg leg) {
    return iam.parameters().stream()
        .filter(raw -> raw.code() == CORRELATION_ID.code() || raw.code() == SCF_ID.code())
        .filter(raw -> !leg.carries(iam, raw))
        .findFirst()
        .map(
            raw ->
                Ending.ours(
                    CauseValue.SERVICE_NOT_IMPLEMENTED,
                    leg.name() + " cannot carry the correlation id and SCF id"));
  }

  Ending forCallee(Ending ending) {
    return control == null ? ending : ending.with(control.onward(ending.rel()));
  }

  void ended(Ending ending, boolean atIncoming) {
    try {
      disconnectResource();
    } finally {
      if (control != null) {
        control.ended(ending, atIncoming);
      }
    }
  }

  /**
   * What the caller's side says of portability and trunk groups is about the number that it
   * dialled.
   */
  private static boolean isAsDialled(IsupMessage iam) {
    return iam.get(CALLED_NUMBER)
        .map(PartyNumber::digits)
        .equals(iam.get(CALLED_IN_NUMBER).map(PartyNumber::digits));
  }
}
