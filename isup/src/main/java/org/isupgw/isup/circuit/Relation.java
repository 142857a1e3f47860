package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.CircuitEvent.Unreachable;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * All circuits to one far point code. It starts paused. It is not thread-safe: it, its trunk
 * groups, their calls and its scheduler belong to one loop.
 */
public final class Relation {
  /**
   * The decision to release a call as it comes, with cause 42.
   *
   * @param recorded whether {@link Listener#refused} is to hear of it
   */
  public record Shed(String why, boolean recorded) {}

  /** What a relation emits. Any of these may call back into the relation. */
  public interface Listener {
    /** Sends a message, whose octets start at the CIC. Messages come during a pause too. */
    void send(Cic cic, IsupMessage message, byte[] octets);

    /**
     * Whether the node has only just started. The first resets then wait for what the network has
     * kept for us, and an IAM is taken although its circuit owes a reset or awaits its bearer.
     */
    default boolean isStarting() {
      return false;
    }

    /** Whether the IAM is that of an emergency call, or may be once its number is complete. */
    default boolean mayBeEmergency(TrunkGroup trunkGroup, IsupMessage iam) {
      return false;
    }

    /** The role of the call at the first of its targets that carries ISUP, if there is one. */
    default Role roleAtBest(TrunkGroup trunkGroup, IsupMessage iam) {
      return Role.END;
    }

    /**
     * Asked before an IAM is screened, and amid its handling: it may only set the congestion level.
     */
    default Optional<Shed> sheds(TrunkGroup trunkGroup, Cic cic, IsupMessage iam) {
      return Optional.empty();
    }

    /** Takes a call, whose mandatory parameters are sound. If this throws, it is released. */
    CallUser incoming(IsupCall call, IsupMessage iam);

    /** Tells of a call that was released as it came, without {@link #incoming}, for its record. */
    default void refused(TrunkGroup trunkGroup, Cic cic, IsupMessage iam, Release release) {}

    void notice(Notice notice);

    /** Tells that circuits which {@link TrunkGroup#keepOnly} gave up are gone. */
    default void circuitsLeft(TrunkGroup trunkGroup, List<Cic> cics) {}
  }

  private static final IsupCodec PLAIN_CODEC = new IsupCodec(Dialect.ITU);

  final Scheduler scheduler;
  final Listener listener;
  final Window window;

  /**
   * Paces what clears up after a start, which between adopted calls can be an RSC for every other
   * circuit. It is a window of its own, so that the REL of a call does not wait behind all that.
   */
  final Window clearing;

  final Unequipped unequipped = new Unequipped(this);

  final PointCode own;
  final PointCode far;
  private final @Nullable Circuit[] circuits = new Circuit[Cic.MAX + 1];
  private final List<TrunkGroup> groups = new ArrayList<>();
  private final Outbox outbox;
  private final UserPartTest userPartTest;
  private final StrayCalls strays;
  private final Map<Counter, long[]> counts = new EnumMap<>(Counter.class);
  private boolean paused = true;
  private int interruptions;
  private int congestionLevel;

  public Relation(PointCode own, PointCode far, Scheduler scheduler, Listener listener) {
    if (own.equals(far)) {
      throw new IllegalArgumentException("the far point code, " + far + ", is our own");
    }
    this.own = own;
    this.far = far;
    outbox = new Outbox(scheduler);
    this.scheduler = outbox.scheduler();
    window = new Window(this);
    clearing = new Window(this);
    userPartTest = new UserPartTest(new Timer(this.scheduler));
    strays = new StrayCalls(this);
    this.listener = listener;
    for (Counter counter : Counter.values()) {
      counts.put(counter, new long[1]);
    }
  }

  /**
   * Adds circuits. They are reset as soon as the relation is resumed, or at once if it is.
   *
   * @throws IllegalArgumentException if there are none, or one is in another trunk group
   */
  public TrunkGroup addTrunkGroup(String name, Profile profile, Collection<Cic> cics) {
    if (cics.isEmpty()) {
      throw new IllegalArgumentException("trunk group " + name + " has no circuits");
    }
    requireFree(cics);
    TrunkGroup group = addEmptyTrunkGroup(name, profile, Collections.min(cics));
    group.add(cics, cic -> true, cic -> false);
    return group;
  }

  /** Adds a trunk group whose circuits come later. Its own notices name the CIC {@code label}. */
  public TrunkGroup addEmptyTrunkGroup(String name, Profile profile, Cic label) {
    TrunkGroup group = new TrunkGroup(this, name, profile, label);
    groups.add(group);
    if (!paused) {
      handle(group::resume);
    }
    return group;
  }

  /** Forgets a trunk group that all circuits have left. */
  public void removeTrunkGroup(TrunkGroup group) {
    if (!group.circuits.isEmpty()) {
      throw new IllegalArgumentException("trunk group " + group + " still has circuits");
    }
    group.pause.stop();
    groups.remove(group);
  }

  /** The circuits of its trunk groups, and the CICs whose saved calls are yet to be released. */
  public int circuitsInUse() {
    return strays.size() + groups.stream().mapToInt(group -> group.circuits.size()).sum();
  }

  /** Whether it has no trunk group, and nothing to release. */
  public boolean isVacant() {
    return groups.isEmpty() && strays.size() == 0;
  }

  /** Whether the CIC is in one of the trunk groups. */
  public boolean has(Cic cic) {
    return circuit(cic.value()) != null;
  }

  /**
   * Ends, at the far exchange, a saved call that cannot be adopted. Its CIC gets a REL once the
   * relation is resumed. If the CIC is in a trunk group, this is left to the reset.
   *
   * @param pointCodeInRel see {@link SavedCircuit}
   */
  public void releaseUnequipped(Cic cic, CauseValue cause, boolean pointCodeInRel) {
    IsupMessage rel =
        groups.isEmpty()
            ? IsupMessage.of(REL).with(CAUSE, Cause.of(cause, Location.TRANSIT))
            : groups.get(0).screenedRel(cause);
    handle(() -> strays.release(cic, pointCodeInRel ? rel.with(SIGNALLING_POINT_CODE, own) : rel));
  }

  void requireFree(Collection<Cic> cics) {
    for (Cic cic : cics) {
      Circuit taken = circuit(cic.value());
      if (taken != null) {
        throw new IllegalArgumentException(taken + " is already in trunk group " + taken.group);
      }
    }
  }

  void place(Cic cic, @Nullable Circuit circuit) {
    circuits[cic.value()] = circuit;
  }

  /** Whether no MTP resume has come since the start, or since the last pause. */
  public boolean isPaused() {
    return paused;
  }

  /** Takes a message that starts at the CIC. What is no message is counted and dropped. */
  public void receive(byte[] octets) {
    count(Counter.RECEIVED);
    // The trunk group of the CIC says what national codes mean.
    Circuit circuit =
        octets.length < 2 ? null : circuit((octets[0] & 0xFF) | ((octets[1] & 0x0F) << 8));
    IsupCodec codec = circuit == null ? PLAIN_CODEC : circuit.group.codec;
    if (codec.decode(octets) instanceof Decoded.Ok<CircuitMessage> ok) {
      handle(() -> dispatch(circuit, ok.value().cic(), ok.value().message()));
    } else {
      count(Counter.MALFORMED);
    }
  }

  private void dispatch(@Nullable Circuit circuit, Cic cic, IsupMessage message) {
    if (userPartTest.running()) {
      messagesInDoubt(any -> true);
    }
    userPartTest.stop("the ISUP of the far exchange is available again");
    if (circuit == null) {
      if (!strays.takes(cic, message.type())) {
        unequipped.received(cic, message);
      }
    } else if (!circuit.profile().allows(message.type()) || isSound(message)) {
      Screening.receive(circuit, message);
    } else {
      count(Counter.MALFORMED);
      // To drop these would leave the far end of the circuit busy.
      if (message.type() == IAM || message.type() == REL) {
        Screening.receive(circuit, message);
      }
    }
  }

  private static boolean isSound(IsupMessage message) {
    return message.type().mandatory().stream().noneMatch(message::isMalformed);
  }

  /**
   * MTP resume: the far exchange can be reached. The first one resets all circuits but the adopted.
   */
  public void resume() {
    if (paused) {
      paused = false;
      handle(
          () -> {
            groups.forEach(TrunkGroup::resume);
            strays.resume();
          });
    }
  }

  /** MTP pause: no circuit is seized until the next resume. Calls go on. */
  public void pause() {
    if (!paused) {
      paused = true;
      interruptions++;
      handle(
          () -> {
            userPartTest.stop("the user part test ended with the route to the far exchange");
            groups.forEach(group -> group.pause.pause());
            dropReservations();
          });
    }
  }

  /**
   * Messages on these CICs may have been lost without a pause, as when one link of several breaks.
   * Those that await an acknowledgement are sent again, unless it comes within a second.
   */
  public void messagesInDoubt(Predicate<Cic> affected) {
    interruptions++;
    handle(() -> groups.forEach(group -> group.pause.doubt(affected)));
  }

  /** MTP status: the route to the far exchange is congested. */
  public void congested() {
    handle(() -> groups.forEach(group -> group.congestion.signallingCongested()));
  }

  /**
   * MTP status: the ISUP of the far exchange is down. No circuit is seized until it sends
   * something. Ignored if no profile of the relation has the user part test, as nothing would end
   * that state.
   */
  public void userPartUnavailable() {
    TrunkGroup group = groupAllowing(UPT);
    if (group != null && reachable()) {
      handle(
          () -> {
            userPartTest.start(group.circuits.get(0));
            dropReservations();
          });
    }
  }

  /** Sets our own overload, which every REL then reports: level 1 or 2, or 0 for none. */
  public void setCongestionLevel(int level) {
    if (level < 0 || level > 2) {
      throw new IllegalArgumentException("a congestion level is 0, 1 or 2, not " + level);
    }
    congestionLevel = level;
  }

  /** Every counter, as it stands now. */
  public Map<Counter, Long> counters() {
    Map<Counter, Long> snapshot = new EnumMap<>(Counter.class);
    counts.forEach((counter, count) -> snapshot.put(counter, count[0]));
    return snapshot;
  }

  private void dropReservations() {
    for (TrunkGroup group : groups) {
      for (Circuit circuit : group.circuits) {
        circuit.take(new Unreachable());
      }
    }
  }

  /** Rises whenever messages to or from the far exchange may have been lost. */
  public int interruptions() {
    return interruptions;
  }

  public boolean reachable() {
    return !paused && !userPartTest.running();
  }

  boolean hasHigherPointCode() {
    return own.compareTo(far) > 0;
  }

  @Nullable Circuit circuit(int cic) {
    return cic <= Cic.MAX ? circuits[cic] : null;
  }

  @Nullable TrunkGroup groupAllowing(MessageType type) {
    return groups.stream()
        .filter(group -> !group.circuits.isEmpty() && group.profile().allows(type))
        .findFirst()
        .orElse(null);
  }

  IsupMessage withOwnCongestionLevel(IsupMessage rel) {
    return congestionLevel == 0 ? rel : rel.with(CONGESTION_LEVEL, congestionLevel);
  }

  /** Other levels are spare, and dropped (Q.767 Table 9). */
  void farEndOverloaded(int level) {
    if (level == 1 || level == 2) {
      groups.forEach(group -> group.congestion.farEndOverloaded(level));
    }
  }

  /** Every event that can emit anything comes through here. */
  void handle(Runnable event) {
    outbox.handle(event);
  }

  /** Calls outside code, once the event in hand is done. */
  void later(Runnable effect) {
    outbox.add(effect);
  }

  void send(Cic cic, Encoder.Encoded encoded) {
    count(Counter.SENT);
    if (encoded.shortened()) {
      count(Counter.SHORTENED);
    }
    later(() -> listener.send(cic, encoded.message(), encoded.octets()));
  }

  /** Sends, without a trunk group, a message that is the same in every profile. */
  void sendPlain(Cic cic, IsupMessage message) {
    send(cic, Encoder.encode(PLAIN_CODEC, cic, message));
  }

  void notice(Notice notice) {
    later(() -> listener.notice(notice));
  }

  void count(Counter counter) {
    Objects.requireNonNull(counts.get(counter))[0]++;
  }
}
