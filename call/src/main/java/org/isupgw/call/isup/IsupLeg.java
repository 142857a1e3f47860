package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.UID_ACTION;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.call.Call;
import org.isupgw.call.CircuitHolds;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.call.SavedCall;
import org.isupgw.call.Signalled;
import org.isupgw.call.tariff.ChargingApplication;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.UserDialogue;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.service.Detour;
import org.isupgw.isup.service.SavedIsupCall;
import org.isupgw.isup.service.ServiceChain;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.isup.service.ServiceUser;
import org.isupgw.isup.service.TariffApplication;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Direction;
import org.isupgw.sigtran.SignallingPoint;
import org.jspecify.annotations.Nullable;

/** A circuit and its bearer, as one side of a call. */
abstract class IsupLeg implements Leg, ServiceUser, Bearer.Owner {
  final transient Call call;
  final transient Trunk trunk;
  @Saved final ServiceChain services;
  @Saved final Path path;
  @Saved private @Nullable IsupCall circuit;
  @Saved private @Nullable Cic cic;
  @Saved private @Nullable Bearer bearer;
  private transient @Nullable TariffApplication tariffApplication;
  private transient Optional<Role> role = Optional.empty();
  private transient CircuitHolds.@Nullable Hold forTrace;

  IsupLeg(Call call, Trunk trunk) {
    this.call = call;
    this.trunk = trunk;
    ServiceTrunk shared = trunk.services().forCall(call.id());
    services =
        this instanceof Leg.Incoming
            ? ServiceChain.incoming(shared, this)
            : ServiceChain.outgoing(shared, this);
    path = new Path(trunk.profile());
  }

  /** What goes to the exchange for a message of the other leg. */
  IsupMessage outward(IsupMessage message) {
    return message;
  }

  /** What goes to the other leg for a message of the exchange. */
  IsupMessage inward(IsupMessage message) {
    return message;
  }

  @Override
  public final Kind kind() {
    return Kind.ISUP;
  }

  @Override
  public final String name() {
    return trunk.group().name();
  }

  @Override
  public final String callId() {
    return call.id();
  }

  @Override
  public final Optional<Side> side() {
    return Optional.of(trunk.side());
  }

  @Override
  public void face(Leg other) {
    List<Side> beyond = other.side().map(List::of).orElse(List.of());
    Role bySides = Role.of(trunk.side(), this instanceof Leg.Incoming, beyond, call.isSteered());
    role = Optional.of(call.router().marked(bySides, name(), List.of(other.name())));
    if (circuit != null) {
      circuit.roleChanged();
    }
  }

  @Override
  public final Optional<Role> role() {
    return role;
  }

  @Override
  public final void chargeBandTaken() {
    call.checkpoint();
  }

  @Override
  public final Meter meter() {
    return call.meter();
  }

  @Override
  public final Tariffs tariffs() {
    return call.tariffs();
  }

  @Override
  public final TariffApplication tariffApplication() {
    if (tariffApplication == null) {
      tariffApplication =
          new ChargingApplication(trunk.tariffNetwork(), call.id(), call::meter, call::isSteered);
    }
    return tariffApplication;
  }

  @Override
  public final void holdBegan() {
    forTrace = call.holds().begin(call.id(), services, Points.of(trunk.network()), call.timeline());
  }

  @Override
  public final void holdEnded() {
    Optional.ofNullable(forTrace).ifPresent(CircuitHolds.Hold::end);
    forTrace = null;
  }

  @Override
  public final boolean took(Detour detour) {
    return call.took(detour);
  }

  @Override
  public final Role roleByRoutes(IsupMessage iam) {
    return call.roleByRoutes(name(), trunk.side(), iam);
  }

  @Override
  public final boolean isEmergency() {
    return call.precedence().isEmergency();
  }

  @Override
  public final boolean hasPriority() {
    return call.precedence().hasPriority();
  }

  /** ETR 164 9.1.1.1.1. */
  @Override
  public final CauseValue timeoutCause(CauseValue usual) {
    return call.isSteered() ? CauseValue.NORMAL_UNSPECIFIED : usual;
  }

  @Override
  public void send(IsupMessage message) {
    connectThrough(message, this instanceof Leg.Incoming);
    services.send(outward(message));
  }

  @Override
  public final void received(IsupMessage message) {
    noteEchoControl(message);
    connectThrough(message, this instanceof Leg.Outgoing);
    // The other leg gets the whole number in the IAM.
    if (message.type() != MessageType.SAM) {
      call.pass(this, inward(message));
    }
  }

  @Override
  public final boolean carries(IsupMessage message, RawParameter parameter) {
    return trunk.group().carries(message, parameter, role.orElse(Role.END));
  }

  @Override
  public final boolean mayPassOn(IsupMessage message, Leg to) {
    return screened(message, to).isPresent();
  }

  final Optional<IsupMessage> screened(IsupMessage message, Leg to) {
    return circuit == null
        ? Optional.of(message)
        : circuit.passOn(message, raw -> to.carries(message, raw));
  }

  @Override
  public final MediaParty media() {
    return bearer != null ? bearer : MediaParty.NOBODY;
  }

  @Override
  public void release(Ending ending) {
    trace(null);
    closeBearerForGood();
    services.release(located(ending), ending.byFarEnd());
  }

  @Override
  public final void bearerFailed(Ending ending) {
    if (bearer != null && bearer.isUnconfirmed()) {
      // The last process may even have deleted it, for a release that it did not live to save.
      call.endedInGap(this, ending);
    } else {
      call.end(this, ending);
    }
  }

  @Override
  public final MediaParty partner() {
    return call.partnerOf(this);
  }

  @Override
  public void released(Release release) {
    Ending ending =
        new Ending(release.rel(), release.byFarExchange(), name() + ": " + release.why());
    if (release.foundGone()) {
      call.endedInGap(this, ending);
    } else {
      call.end(this, ending);
    }
  }

  @Override
  public final void note(CallRecord.Builder record) {
    record.trunkGroup(name()).cic(cic == null ? null : cic.value());
    services.facts().forEach(record::detail);
  }

  @Override
  public final Signalled signalled() {
    return Signalled.in(services.signalledIam());
  }

  @Override
  public final Optional<SavedCall.Leg> saved() {
    Bearer open = bearer;
    if (open == null || cic == null) {
      return Optional.empty();
    }
    Trunk.Termination end = trunk.termination(cic);
    Optional<SignallingPoint> own = Optional.of(Points.of(trunk.network()));
    boolean marks = path.marksEchoControl();
    Optional<SavedIsupCall> chain = services.saved(call.timeline());
    return chain
        .flatMap(any -> open.saved())
        .map(
            media ->
                new SavedIsupLeg(
                    chain.orElseThrow(), own, marks, end.gatewayName(), end.channel(), media));
  }

  @Override
  public final void changing() {
    call.changing();
    if (forTrace != null) {
      forTrace.changing();
    }
  }

  @Override
  public final void activate(Restart restart) {
    services.activate(restart);
  }

  /**
   * Takes over the circuit and the connection of an earlier process. False if the circuit is taken.
   */
  final boolean adopt(SavedIsupLeg saved) {
    if (!services.adopt(saved.call(), call.timeline())) {
      return false;
    }
    circuit = services.circuit().orElseThrow();
    cic = circuit.cic();
    call.trace().adopted(trunk.group(), cic, this instanceof Leg.Incoming);
    path.restore(saved.marksEchoControl());
    bearer = new Bearer(termination(), saved.bearer(), this);
    return true;
  }

  @Override
  public final Optional<Cic> heldCic() {
    return Optional.ofNullable(cic);
  }

  /** Names the circuit for the record, where there is none to hold. */
  final void setCic(Cic used) {
    cic = used;
    call.trace().arrivedOn(trunk.group(), used);
  }

  final void hold(@Nullable IsupCall seized) {
    trace(seized);
    circuit = seized;
    cic = seized == null ? null : seized.cic();
  }

  /** Gives the circuit a bearer for what the IAM asks. */
  final Bearer newBearer(IsupMessage iam, Direction backward) {
    Medium medium = iam.get(TRANSMISSION_MEDIUM).orElse(Medium.SPEECH);
    boolean echoControl = trunk.profile().get(CallOptions.ECHO_CONTROL);
    bearer = new Bearer(termination(), medium, echoControl, beforeAnswer(backward), this);
    return bearer;
  }

  /** Between two circuits both ways are open at once (Q.767 D.2.1.1.2 c). */
  final Direction beforeAnswer(Direction backward) {
    return has(Duty.WITHHOLDS_FORWARD_PATH) || services.role().facesSipI()
        ? backward
        : Direction.SENDRECV;
  }

  final boolean has(Duty duty) {
    return call.isSteered() || services.role().has(duty, trunk.profile());
  }

  final @Nullable Bearer bearer() {
    return bearer;
  }

  final boolean agreedOnSound() {
    return bearer != null && bearer.agreedOnSound();
  }

  final void noteEchoControl(IsupMessage received) {
    if (bearer != null && path.hasFarEchoControl(received)) {
      bearer.leaveEchoToFarEnd();
    }
  }

  /** Drops the bearer of an attempt that is to be repeated. */
  final void closeBearer() {
    closeBearer(statistics -> {});
  }

  /** Drops the call's last bearer, whose figures go into the record. */
  final void closeBearerForGood() {
    Consumer<Map<String, String>> record = call.lateFacts().expect(this instanceof Leg.Incoming);
    closeBearer(statistics -> record.accept(Figures.of(statistics)));
  }

  final Trunk.Termination termination() {
    Trunk.Termination end = trunk.termination(Objects.requireNonNull(cic));
    String name = end.gatewayName();
    return new Trunk.Termination(name, call.trace().through(name, end.gateway()), end.channel());
  }

  private void trace(@Nullable IsupCall next) {
    if (next != null && this instanceof Leg.Incoming) {
      call.trace().arrivedOn(trunk.group(), next.cic());
    } else if (next != null) {
      call.trace().seized(trunk.group(), next.cic());
    } else if (cic != null) {
      call.trace().left(trunk.group(), cic);
    }
  }

  private void closeBearer(Consumer<Statistics> report) {
    Bearer open = bearer;
    bearer = null;
    if (open == null) {
      report.accept(Statistics.NONE);
    } else {
      open.close(report);
    }
  }

  final IsupMessage located(Ending ending) {
    return OnwardRelease.of(ending, trunk.profile(), role.orElse(Role.END));
  }

  private void connectThrough(IsupMessage message, boolean backward) {
    if (bearer != null && CallProgress.isAnswer(message)) {
      bearer.connectThrough();
    } else if (bearer != null && backward && asksForBothWays(message)) {
      bearer.setThrough(Direction.SENDRECV);
    }
  }

  /** For a user interactive dialogue (HIF-004). */
  private boolean asksForBothWays(IsupMessage message) {
    return message
        .get(UID_ACTION)
        .filter(action -> action.get(UserDialogue.THROUGH_CONNECTION))
        .isPresent();
  }
}
