package org.isupgw.isup.circuit;

import static org.isupgw.isup.circuit.Phase.AWAITING_CCR;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Profile;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * The state of one circuit. The procedures act on it; it keeps the hunting order up to date. What
 * is transient is of no use in an answered call, or is found out or sent anew at a start.
 */
final class Circuit {
  @Saved final TrunkGroup group;
  @Saved final Cic cic;

  /** Its place in the hunting order, or {@link IdleCircuits#ABSENT}. */
  transient long rank = IdleCircuits.ABSENT;

  final transient CheckPoint checkPoint = new CheckPoint(this);

  /** What answers the REL in hand. */
  transient IsupMessage rlc = IsupMessage.of(MessageType.RLC);

  @Saved private Phase phase = RESETTING;
  @Saved private @Nullable IsupCall call;
  @Saved private final Map<IsupTimer, Timer> timers = new HashMap<>();
  private transient @Nullable PendingRelease release;

  /** The row whose event is being handled. */
  private transient Transitions.@Nullable Row row;

  /** A new process has its own reasons. What they made the far exchange hold is saved. */
  private final transient Set<BlockReason> reasons = EnumSet.noneOf(BlockReason.class);

  /** The blocks of an earlier process that the far exchange may still hold. */
  @Saved private List<Block> formerBlocks = List.of();

  @Saved private int remoteBlocks;
  private transient BearerStatus bearer = BearerStatus.AVAILABLE;
  private transient boolean unequipped;

  private transient @Nullable Request reset;
  private transient @Nullable Request maintenance;
  private transient @Nullable Request hardware;

  Circuit(TrunkGroup group, Cic cic) {
    this.group = group;
    this.cic = cic;
  }

  Relation relation() {
    return group.relation;
  }

  Profile profile() {
    return group.profile();
  }

  Phase phase() {
    return phase;
  }

  /** Does what the table says for this event. */
  void take(CircuitEvent event) {
    Transitions.apply(this, event);
  }

  /** Takes a row in hand, and returns the one that was. */
  Transitions.@Nullable Row swapRow(Transitions.@Nullable Row next) {
    Transitions.Row before = row;
    row = next;
    return before;
  }

  /** The phase in which the event in hand found the circuit. */
  Phase phaseBefore() {
    return row().from();
  }

  /**
   * Changes the phase, and ends what belongs to the old one: its timers, any loop or tone, and the
   * wait for RLC.
   *
   * @throws IllegalStateException unless the row in hand names that phase
   */
  void enter(Phase next) {
    row().check(next);
    timers.values().forEach(Timer::stop);
    timers.clear();
    checkPoint.entering(next);
    phase = next;
    changed();
    PendingRelease ended = release;
    release = null;
    if (ended != null) {
      CallRelease.ended(this, ended, row().event().equals(MessageType.RLC));
    }
  }

  private Transitions.Row row() {
    if (row == null) {
      throw new IllegalStateException(this + " changes its phase only by a row of its table");
    }
    return row;
  }

  /** Our REL that awaits its RLC. There must be one. */
  PendingRelease pendingRelease() {
    return Objects.requireNonNull(release);
  }

  void setPendingRelease(PendingRelease pending) {
    release = pending;
  }

  /** Keeps this idle circuit from our own calls until TRR, or until its phase changes. */
  void keepForFarExchange() {
    start(IsupTimer.TRR);
    changed();
  }

  /** Starts a timer of this phase, or starts it anew. Its expiry is an event of the table. */
  void start(IsupTimer which) {
    start(which, profile().timer(which));
  }

  void start(IsupTimer which, Duration left) {
    timers
        .computeIfAbsent(which, first -> group.newTimer())
        .start(left, () -> Transitions.expire(this, which));
  }

  /** Stops a timer, and says whether it was running. */
  boolean stop(IsupTimer which) {
    boolean wasRunning = isRunning(which);
    Timer timer = timers.remove(which);
    if (timer != null) {
      timer.stop();
    }
    return wasRunning;
  }

  /** When each running timer of this phase expires. */
  Map<IsupTimer, Instant> deadlines(Timeline timeline) {
    Map<IsupTimer, Instant> all = new HashMap<>();
    timers.forEach(
        (which, timer) -> timeline.deadlineOf(timer).ifPresent(at -> all.put(which, at)));
    return all;
  }

  boolean isRunning(IsupTimer which) {
    Timer timer = timers.get(which);
    return timer != null && timer.isRunning();
  }

  void send(IsupMessage message) {
    group.send(cic, message);
  }

  void send(MessageType type) {
    send(IsupMessage.of(type));
  }

  void count(Counter counter) {
    relation().count(counter);
  }

  void notice(Notice.Kind kind, Notice.Status status, String text) {
    group.notice(new Notice(kind, status, cic, text));
  }

  void event(Notice.Kind kind, String text) {
    notice(kind, Notice.Status.EVENT, text);
  }

  /** The circuit at this offset in a group message, or null if the relation has none there. */
  @Nullable Circuit plus(int offset) {
    return relation().circuit(cic.value() + offset);
  }

  @Nullable IsupCall call() {
    return call;
  }

  IsupCall beginCall(boolean incoming) {
    call = new IsupCall(this, incoming);
    return call;
  }

  /** Warns the call, if there is one, that its saved state may change or a message may go out. */
  void changing() {
    if (call != null) {
      call.changing();
    }
  }

  /** Parts the circuit from its call, whose handle is dead from now on. */
  @Nullable IsupCall takeCall() {
    checkPoint.detach();
    IsupCall taken = call;
    call = null;
    return taken;
  }

  boolean locallyBlocked() {
    return !reasons.isEmpty();
  }

  boolean locallyBlocked(Block block) {
    return !reasons.isEmpty() && reasons.stream().anyMatch(reason -> reason.block == block);
  }

  boolean isBlockedFor(BlockReason reason) {
    return reasons.contains(reason);
  }

  /** Whether the operator has blocked it, or has stopped the gateway. */
  boolean isBlockedByOrder() {
    return isBlockedFor(BlockReason.OPERATOR) || isBlockedFor(BlockReason.STOP);
  }

  /** Whether the far exchange may hold this block of ours. */
  boolean mayBeBlockedThere(Block block) {
    return locallyBlocked(block) || pending(block) != null || formerBlocks.contains(block);
  }

  void setFormerBlocks(List<Block> blocks) {
    formerBlocks = blocks;
  }

  boolean remotelyBlocked(Block block) {
    return (remoteBlocks & block.bit()) != 0;
  }

  void setReason(BlockReason reason, boolean stands) {
    if (stands ? reasons.add(reason) : reasons.remove(reason)) {
      changed();
    }
  }

  void setRemoteBlock(Block block, boolean blocked) {
    remoteBlocks = blocked ? remoteBlocks | block.bit() : remoteBlocks & ~block.bit();
    changed();
  }

  /** Forgets the far exchange's blocks, and that it called the circuit unequipped. */
  void forgetFarState() {
    remoteBlocks = 0;
    if (unequipped) {
      unequipped = false;
      notice(Notice.Kind.UNEQUIPPED, Notice.Status.CLEARED, this + " is no longer unequipped");
    }
    changed();
  }

  boolean isUnequipped() {
    return unequipped;
  }

  void markUnequipped() {
    if (!unequipped) {
      unequipped = true;
      notice(Notice.Kind.UNEQUIPPED, Notice.Status.RAISED, "the far exchange has no " + this);
    }
    changed();
  }

  BearerStatus bearer() {
    return bearer;
  }

  boolean bearerAvailable() {
    return bearer == BearerStatus.AVAILABLE;
  }

  boolean lacksBearer() {
    return bearer == BearerStatus.AWAITED || bearer == BearerStatus.DOWN;
  }

  void setBearer(BearerStatus next) {
    if (bearer != next) {
      bearer = next;
      changed();
    }
  }

  /** Our RSC or GRS that awaits its acknowledgement. */
  @Nullable Request pendingReset() {
    return reset;
  }

  void setPendingReset(@Nullable Request request) {
    reset = request;
    changed();
  }

  /** Our blocking or unblocking that awaits its acknowledgement. */
  @Nullable Request pending(Block block) {
    return block == Block.MAINTENANCE ? maintenance : hardware;
  }

  /** Replaces the pending blocking or unblocking, which is then no longer repeated for us. */
  void setPending(Block block, @Nullable Request request) {
    Request old = pending(block);
    if (old != null) {
      old.drop(this);
    }
    if (block == Block.MAINTENANCE) {
      maintenance = request;
    } else {
      hardware = request;
    }
    changed();
  }

  Stream<Request> pendingRequests() {
    return Stream.of(reset, maintenance, hardware).filter(Objects::nonNull);
  }

  CircuitState state() {
    if (isBusy()) {
      return CircuitState.BUSY;
    }
    if (isBlockedByOrder()) {
      return CircuitState.BLOCKED;
    }
    if (!usable() || !relation().reachable()) {
      return CircuitState.UNAVAILABLE;
    }
    return blocked() ? CircuitState.BLOCKED : CircuitState.IDLE;
  }

  private boolean isBusy() {
    boolean faulty = phase == AWAITING_CCR || phase == AWAITING_RECHECK;
    return (phase != IDLE && phase != RESETTING && !faulty) || isRunning(IsupTimer.TRR);
  }

  boolean usable() {
    return phase == IDLE && bearerAvailable() && !unequipped;
  }

  /** Service resumes only with the acknowledgement of our unblocking (Q.767 D.2.9.2). */
  private boolean blocked() {
    return locallyBlocked() || remoteBlocks != 0 || maintenance != null || hardware != null;
  }

  /** Tells the trunk group how the circuit stands now. */
  void changed() {
    changing();
    boolean free = usable() && !blocked() && !isRunning(IsupTimer.TRR);
    boolean spared = group.departures.includes(this) || group.doubts.includes(this);
    group.idle.update(this, free && !spared);
    group.serving.set(cic.value(), free || isBusy());
    group.departures.changed(this);
    group.drain.changed(this);
    group.doubts.changed(this);
    boolean resetOverdue = reset != null && reset.isAlarmed();
    group.availability.update(this, locallyBlocked() || remoteBlocks != 0 || resetOverdue);
  }

  /** Names circuits for people, in ranges: "CIC 1-15,17". They must be in rising order. */
  static String name(List<Circuit> circuits) {
    List<String> ranges = new ArrayList<>();
    for (List<Circuit> run : Runs.withoutGaps(circuits, Integer.MAX_VALUE)) {
      ranges.add(run.get(0).cic + (run.size() == 1 ? "" : "-" + run.get(run.size() - 1).cic));
    }
    return "CIC " + String.join(",", ranges);
  }

  @Override
  public String toString() {
    return "CIC " + cic;
  }
}
