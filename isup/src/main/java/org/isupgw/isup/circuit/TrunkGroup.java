package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.circuit.CircuitEvent.OwnCheck;
import org.isupgw.isup.circuit.CircuitEvent.OwnRelease;
import org.isupgw.isup.circuit.CircuitEvent.OwnReset;
import org.isupgw.isup.circuit.CircuitEvent.Seize;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.screen.Screens;
import org.isupgw.isup.screen.Verdict;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Circuits to one exchange that share a profile and are hunted together. A method that takes CICs
 * throws {@link IllegalArgumentException}, and does nothing, if one of them is not in the group.
 */
public final class TrunkGroup {
  /** Circuits whose bearers share their equipment, such as a media gateway. */
  public interface Pool {
    boolean isCongested();
  }

  private static final int TIMESLOTS = 32;

  final Relation relation;
  final IsupCodec codec;
  final IdleCircuits idle;
  final List<Circuit> circuits = new ArrayList<>();

  /** The CICs that are busy, or idle while the far exchange can be reached. */
  final BitSet serving = new BitSet();

  final Departures departures = new Departures(this);
  final Drain drain = new Drain(this);
  final Adoption adoption = new Adoption(this);
  final Doubts doubts = new Doubts();
  final CallAudit audit;
  final Congestion congestion;
  final Pause pause;
  final Availability availability;

  Screens screens;
  @Nullable CheckEquipment checkEquipment;
  Function<Cic, ?> spanOf = cic -> cic.value() / TIMESLOTS;

  private final String name;
  private Profile profile;
  private final List<Notice> alarms = new ArrayList<>();

  TrunkGroup(Relation relation, String name, Profile profile, Cic label) {
    this.relation = relation;
    this.name = name;
    this.profile = profile;
    codec = new IsupCodec(profile.dialect());
    screens = new Screens(profile, relation.own);
    idle = new IdleCircuits(profile.hunting());
    // The group's own notices keep their CIC, whichever circuits come and go.
    Circuit first = new Circuit(this, label);
    audit = new CallAudit(this);
    congestion = new Congestion(first);
    pause = new Pause(first, circuits);
    availability = new Availability(first, circuits);
  }

  /**
   * Adds circuits that are in no trunk group. They are reset as soon as the relation is resumed, or
   * at once if it is.
   *
   * @param blocked whether a circuit has a stored block, of which the far exchange is then told
   */
  public void add(Collection<Cic> cics, Predicate<Cic> hasBearer, Predicate<Cic> blocked) {
    relation.requireFree(cics);
    List<Circuit> added = cics.stream().sorted().distinct().map(c -> new Circuit(this, c)).toList();
    circuits.addAll(added);
    circuits.sort(Comparator.comparing(circuit -> circuit.cic));
    relation.handle(
        () -> {
          for (Circuit circuit : added) {
            relation.place(circuit.cic, circuit);
            circuit.setBearer(
                hasBearer.test(circuit.cic) ? BearerStatus.AVAILABLE : BearerStatus.AWAITED);
            circuit.setReason(BlockReason.OPERATOR, blocked.test(circuit.cic));
          }
          availability.judgeSoon();
          if (!relation.isPaused()) {
            Reset.startOwed(added);
          }
        });
  }

  /**
   * Gives up all other circuits: the idle ones at once, and the busy ones when their calls have
   * been released. Until then a further call of this method can keep them.
   */
  public void keepOnly(Predicate<Cic> kept) {
    relation.handle(
        () -> circuits.forEach(circuit -> departures.set(circuit, !kept.test(circuit.cic))));
  }

  /** How many circuits that were given up still wait for their calls to end. */
  public int leaving() {
    return departures.size();
  }

  /** Whether circuits that were given up still wait for their calls to end. */
  public boolean isDraining() {
    return departures.any();
  }

  public boolean has(Cic cic) {
    Circuit circuit = relation.circuit(cic.value());
    return circuit != null && equals(circuit.group);
  }

  /** Changes the profile to one of the same dialect. Timers that run keep their time. */
  public void setProfile(Profile next) {
    if (next.dialect() != profile.dialect()) {
      throw new IllegalArgumentException("trunk group " + name + " cannot change its dialect");
    }
    profile = next;
    screens = new Screens(next, relation.own);
    idle.setHunting(next.hunting());
    relation.handle(availability::judgeSoon);
  }

  public String name() {
    return name;
  }

  public Relation relation() {
    return relation;
  }

  public PointCode farPointCode() {
    return relation.far;
  }

  public Profile profile() {
    return profile;
  }

  /**
   * Reserves a circuit, and sends nothing. The IAM follows by {@link IsupCall#send}, within T7.
   * Congestion control does not cut a call with priority.
   *
   * @return empty if no call can be made now; {@link #whyNotSeized} tells why
   */
  public Optional<IsupCall> seize(CallUser user) {
    if (relation.reachable() && idle.isEmpty() && user.isEmergency()) {
      return drain.take().map(circuit -> reserve(circuit, user));
    }
    if (!relation.reachable()
        || idle.isEmpty()
        || !(user.outranksCongestion() || congestion.admits())) {
      return Optional.empty();
    }
    return Optional.of(reserve(idle.next(), user));
  }

  /**
   * Puts an answered call of an earlier process on its circuit, which is then not reset. This sends
   * nothing and starts no timer; {@link IsupCall#activate} follows.
   *
   * @return empty if the circuit is not here or is taken, or the relation has been resumed
   */
  public Optional<IsupCall> adopt(
      SavedCircuit saved, IsupMessage iam, CallUser user, Timeline timeline) {
    Optional<IsupCall> adopted = adoption.adopt(saved, timeline);
    adopted.ifPresent(call -> call.setIam(iam));
    adopted.ifPresent(call -> call.attach(user));
    return adopted;
  }

  private static IsupCall reserve(Circuit circuit, CallUser user) {
    circuit.take(new Seize(user));
    return Objects.requireNonNull(circuit.call());
  }

  /**
   * Releases an ordinary call for one with priority that {@link #seize} has just refused.
   *
   * @param emergency whether it may take a circuit that only {@link #drain} has blocked
   */
  public void preempt(boolean emergency, Claimant claimant) {
    relation.handle(() -> Preemption.start(this, emergency, claimant));
  }

  /** Whether {@link #seize} lets any ordinary calls through now. */
  public boolean maySeize() {
    return relation.reachable() && !idle.isEmpty() && !congestion.cutsAll();
  }

  /** The cause and the reason for a call that {@link #seize} has just refused. */
  public Release whyNotSeized() {
    if (!relation.reachable()) {
      return refusal(CauseValue.NO_CIRCUIT_AVAILABLE, "the far exchange cannot be reached");
    }
    return idle.isEmpty()
        ? refusal(CauseValue.NO_CIRCUIT_AVAILABLE, "no circuit is idle")
        : congestion.refusal();
  }

  /**
   * Tells that the media gateway of these circuits is down or up. Going down ends their calls, and
   * blocks them for hardware failure unless they have never been in service.
   */
  public void setBearerAvailable(Collection<Cic> cics, boolean available) {
    List<Circuit> selected = select(cics);
    relation.handle(available ? () -> Bearers.back(selected) : () -> Bearers.lost(selected));
  }

  /**
   * Tells that the media gateway of these circuits is silent. Their calls go on, and they are
   * blocked for maintenance until {@link #setBearerAvailable}. One that is down stays so.
   */
  public void setBearerInDoubt(Collection<Cic> cics) {
    List<Circuit> selected = select(cics);
    relation.handle(() -> Bearers.inDoubt(selected));
  }

  /**
   * Blocks circuits for maintenance; their calls go on. Before the first resume this restores a
   * stored block, of which the far exchange is told after the reset.
   */
  public void block(Collection<Cic> cics) {
    List<Circuit> selected = select(cics);
    relation.handle(() -> Blocking.byOperator(selected, true));
  }

  /** Blocks all circuits for maintenance before a stop. Emergency calls can still have them. */
  public void drain() {
    relation.handle(drain::begin);
  }

  /** Removes our maintenance block. The far exchange is told even if there was none. */
  public void unblock(Collection<Cic> cics) {
    List<Circuit> selected = select(cics);
    relation.handle(() -> Blocking.byOperator(selected, false));
  }

  /** Ends the calls on these circuits and resets them. Our blocks stay. */
  public void reset(Collection<Cic> cics) {
    List<Circuit> selected = select(cics);
    String why = "the operator reset the circuit";
    relation.handle(
        started()
            ? () -> Reset.start(selected, why)
            : () -> selected.forEach(circuit -> circuit.take(new OwnReset(why))));
  }

  /**
   * Ends the calls on these circuits with REL, those held for a trace too.
   *
   * @return the circuits that had a call
   */
  public List<Cic> release(Collection<Cic> cics) {
    List<Circuit> busy = Blocking.filter(select(cics), circuit -> circuit.call() != null);
    Release release = refusal(CauseValue.NORMAL_CLEARING, "an operator released the call");
    relation.handle(() -> busy.forEach(circuit -> circuit.take(new OwnRelease(release))));
    return busy.stream().map(circuit -> circuit.cic).toList();
  }

  /**
   * Has hunting pass over the circuits of a congested pool while others are idle. To be called
   * before any are added.
   */
  public void huntAround(Function<Cic, Pool> poolOf) {
    idle.setPools(poolOf);
  }

  /** Says which circuits share a PCM system: those with equal values. By default 32 CICs do. */
  public void setSpans(Function<Cic, ?> spanOf) {
    this.spanOf = spanOf;
  }

  /** Gives the circuits their loops and check tones. Without them every check fails. */
  public void equip(CheckEquipment equipment) {
    checkEquipment = equipment;
  }

  /**
   * Checks, by CCR, those of these circuits that are idle, blocked or not, or wait for a recheck.
   * Each result comes as a notice.
   *
   * @return the circuits whose check has begun
   */
  public List<Cic> checkContinuity(Collection<Cic> cics) {
    List<Circuit> ready = Blocking.filter(select(cics), OutgoingCheck::canRequest);
    relation.handle(() -> ready.forEach(circuit -> circuit.take(new OwnCheck())));
    return ready.stream().map(circuit -> circuit.cic).toList();
  }

  /** The state of every circuit, in rising order of CIC. */
  public Map<Cic, CircuitState> states() {
    Map<Cic, CircuitState> states = new LinkedHashMap<>();
    circuits.forEach(circuit -> states.put(circuit.cic, circuit.state()));
    return states;
  }

  /** How many circuits are in each state, for every state. */
  public Map<CircuitState, Integer> census() {
    Map<CircuitState, Integer> census = new EnumMap<>(CircuitState.class);
    for (CircuitState state : CircuitState.values()) {
      census.put(state, 0);
    }
    circuits.forEach(circuit -> census.merge(circuit.state(), 1, Integer::sum));
    return census;
  }

  /** Whether any circuit is idle or busy. A call that outlives the signalling does not count. */
  public boolean isInService() {
    return relation.reachable() && !serving.isEmpty();
  }

  /** Whether no circuit can be seized yet, and a link, a reset or a bearer may soon change that. */
  public boolean isStarting() {
    return !started()
        || (idle.isEmpty()
            && circuits.stream()
                .anyMatch(c -> c.phase() == Phase.RESETTING || c.bearer() == BearerStatus.AWAITED));
  }

  /** How every circuit stands and why, in rising order of CIC. */
  public List<CircuitReport> inspect() {
    return circuits.stream().map(CircuitReport::of).toList();
  }

  /** The notices that were raised and are not yet cleared, the oldest first. */
  public List<Notice> alarms() {
    return List.copyOf(alarms);
  }

  /** Whether a parameter of this message would go out with it on these circuits. */
  public boolean carries(IsupMessage message, RawParameter parameter, Role role) {
    return screens.outgoing(role).carries(message, parameter);
  }

  /** As {@link Screens#enclosed}. */
  public Verdict judgeEnclosed(IsupMessage message, Role role) {
    return screens.enclosed(message, role);
  }

  /** The message with what the profile lets it hold. */
  public IsupMessage asSent(IsupMessage message) {
    return screens.outgoing(Role.END).screen(message).message();
  }

  void notice(Notice notice) {
    if (notice.status() == Notice.Status.RAISED) {
      alarms.add(notice);
    } else if (notice.status() == Notice.Status.CLEARED) {
      alarms.stream()
          .filter(raised -> raised.kind() == notice.kind() && raised.cic().equals(notice.cic()))
          .findFirst()
          .ifPresent(alarms::remove);
    }
    relation.notice(notice);
  }

  void resume() {
    pause.resume();
    adoption.resume();
  }

  boolean started() {
    return pause.started();
  }

  Timer newTimer() {
    return new Timer(relation.scheduler);
  }

  /** All that the group sends comes through here, and so nothing that its profile forbids. */
  void send(Cic cic, IsupMessage message) {
    send(cic, message, Role.END);
  }

  /** The same for what may have come from the other leg of a call. */
  void send(Cic cic, IsupMessage message, Role role) {
    Verdict verdict = screens.outgoing(role).screen(message);
    if (verdict.isAccepted()) {
      relation.send(cic, Encoder.encode(codec, cic, verdict.message()));
    } else {
      relation.count(Counter.WITHHELD);
    }
  }

  /** Whether a message can go out whole. */
  boolean fits(Cic cic, IsupMessage message, Role role) {
    return !Encoder.encode(codec, cic, screens.outgoing(role).screen(message).message())
        .shortened();
  }

  Cause cause(CauseValue value) {
    return Cause.of(value, profile.location());
  }

  IsupMessage rel(CauseValue value) {
    return IsupMessage.of(REL).with(CAUSE, cause(value));
  }

  /** With all that the profile demands of a REL, for a CIC that is no longer in this group. */
  IsupMessage screenedRel(CauseValue value) {
    return screens.outgoing(Role.END).screen(rel(value)).message();
  }

  Release refusal(CauseValue cause, String why) {
    return new Release(rel(cause), false, why);
  }

  private List<Circuit> select(Collection<Cic> cics) {
    return cics.stream().sorted().distinct().map(this::circuit).toList();
  }

  private Circuit circuit(Cic cic) {
    Circuit circuit = relation.circuit(cic.value());
    if (circuit == null || !equals(circuit.group)) {
      throw new IllegalArgumentException("trunk group " + name + " has no CIC " + cic);
    }
    return circuit;
  }

  @Override
  public String toString() {
    return name;
  }
}
