package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.circuit.CircuitEvent.FarBlock;
import org.isupgw.isup.circuit.CircuitEvent.HardwareBlock;
import org.isupgw.isup.circuit.CircuitEvent.OwnBlock;
import org.jspecify.annotations.Nullable;

/**
 * Blocking and unblocking of circuits and circuit groups (Q.767 D.2.9.2). Roman numerals are the
 * abnormal cases of D.2.9.2.3. Lists of circuits are in rising order.
 */
final class Blocking {
  private Blocking() {}

  static void declare(Transitions table) {
    table
        .supervise(BLO, (circuit, blo) -> answer(circuit, BLA, true))
        .supervise(UBL, (circuit, ubl) -> answer(circuit, UBA, false))
        .supervise(CGB, (circuit, cgb) -> answerGroup(circuit, cgb, CGBA, true))
        .supervise(CGU, (circuit, cgu) -> answerGroup(circuit, cgu, CGUA, false))
        .supervise(BLA, BlockingAcknowledgement::single)
        .supervise(UBA, BlockingAcknowledgement::single)
        .supervise(CGBA, BlockingAcknowledgement::group)
        .supervise(CGUA, BlockingAcknowledgement::group);
    // D.2.9.2.1: calls go on, but a seizure that has had no backward message is attempted again.
    table
        .in(RESERVED)
        .on(
            OwnBlock.class,
            (circuit, block) -> CallRelease.repeatAttempt(circuit, block.why()),
            IDLE)
        .on(
            FarBlock.class,
            (circuit, block) -> CallRelease.repeatAttempt(circuit, block.why()),
            IDLE);
    table.in(AWAITING_ACM).on(FarBlock.class, Blocking::releaseAndRepeat, AWAITING_RLC);
    table.except(RESERVED).ignore(OwnBlock.class);
    table.except(RESERVED, AWAITING_ACM).ignore(FarBlock.class);
    // D.2.9.2.2: both ends are freed with no release messages. So a circuit whose call is gone
    // waits no longer either: not for its RLC, nor for the far exchange's priority call.
    table.except(RESETTING).on(HardwareBlock.class, Blocking::dropCall, IDLE);
    table.in(RESETTING).ignore(HardwareBlock.class);
  }

  /** The operator blocks or unblocks. Calls go on. */
  static void byOperator(List<Circuit> circuits, boolean blocked) {
    for (Circuit circuit : circuits) {
      circuit.group.drain.forget(circuit);
      if (blocked) {
        circuit.take(new OwnBlock("the operator blocked " + circuit));
      }
    }
    circuits.forEach(circuit -> circuit.setReason(BlockReason.OPERATOR, blocked));
    announce(
        filter(circuits, circuit -> circuit.locallyBlocked(Block.MAINTENANCE) == blocked),
        Block.MAINTENANCE,
        blocked);
  }

  private static void releaseAndRepeat(Circuit circuit, FarBlock block) {
    IsupMessage rel = circuit.group.rel(circuit.profile().lostCircuitCause());
    CallRelease.awaitRlc(circuit, new PendingRelease(rel, null));
    CallRelease.repeatAttempt(circuit, block.why());
  }

  private static void dropCall(Circuit circuit, HardwareBlock block) {
    CallRelease.drop(circuit, block.byFarExchange(), block.why());
  }

  /** Gives or takes a reason, and tells the far exchange where that changes the block. */
  static void setReason(List<Circuit> circuits, BlockReason reason, boolean stands) {
    Block block = reason.block;
    List<Circuit> other = filter(circuits, circuit -> circuit.locallyBlocked(block) != stands);
    circuits.forEach(circuit -> circuit.setReason(reason, stands));
    announce(filter(other, circuit -> circuit.locallyBlocked(block) == stands), block, stands);
  }

  /** Tells maintenance and the far exchange that we have blocked or unblocked. */
  static void announce(List<Circuit> circuits, Block block, boolean blocked) {
    if (circuits.isEmpty()) {
      return;
    }
    report("we", circuits, block, blocked);
    // The far exchange learns of earlier blocks after the first reset, or from Adoption.
    if (circuits.get(0).group.started()) {
      request(circuits, block, blocked);
    }
  }

  /** Tells the far exchange again of our blocks on these circuits. */
  static void remind(List<Circuit> circuits) {
    remind(circuits, Block.MAINTENANCE);
    remind(circuits, Block.HARDWARE);
  }

  static void remind(List<Circuit> circuits, Block block) {
    List<Circuit> blocked = filter(circuits, circuit -> circuit.locallyBlocked(block));
    // What is pending keeps its timers, so that reminders cannot put off its alarm.
    blocked.stream()
        .map(circuit -> circuit.pending(block))
        .filter(Objects::nonNull)
        .distinct()
        .forEach(Request::send);
    request(filter(blocked, circuit -> circuit.pending(block) == null), block, true);
  }

  /** Sends blocking or unblocking, in place of what was pending for these circuits. */
  static void request(List<Circuit> circuits, Block block, boolean blocked) {
    for (List<Circuit> run : Runs.withGaps(circuits)) {
      Request.Kind single = blocked ? Request.Kind.BLOCK : Request.Kind.UNBLOCK;
      Request.Kind group = blocked ? Request.Kind.GROUP_BLOCK : Request.Kind.GROUP_UNBLOCK;
      Request request =
          new Request(run.size() == 1 && block == Block.MAINTENANCE ? single : group, block, run);
      run.forEach(circuit -> circuit.setPending(block, request));
      request.start();
    }
  }

  /** Stops repeating anything for one circuit. The others of a group message get a new one. */
  static void abandon(Circuit circuit) {
    for (Block block : Block.values()) {
      Request pending = circuit.pending(block);
      if (pending != null) {
        circuit.setPending(block, null);
        request(pending.circuits(), block, circuit.locallyBlocked(block));
      }
    }
  }

  /** Whether an IAM may go on (D.2.9.2.1, xiv). If not, the far exchange is reminded of why. */
  static boolean admits(Circuit circuit, IsupMessage iam) {
    boolean test = iam.get(CALLING_CATEGORY).filter(Category.TEST_CALL::equals).isPresent();
    boolean emergency =
        circuit.group.drain.aloneBlocks(circuit)
            && circuit.relation().listener.mayBeEmergency(circuit.group, iam);
    if (!emergency && (test ? circuit.locallyBlocked(Block.HARDWARE) : circuit.locallyBlocked())) {
      circuit.count(Counter.UNEXPECTED);
      remind(List.of(circuit));
      return false;
    }
    if (!test) {
      for (Block block : Block.values()) {
        if (circuit.remotelyBlocked(block)) {
          setRemote(List.of(circuit), block, false);
        }
      }
      circuit.forgetFarState();
    }
    return true;
  }

  /** BLO or UBL. It is acknowledged even if it changes nothing (x, xi). */
  private static void answer(Circuit circuit, MessageType acknowledgement, boolean blocked) {
    circuit.send(acknowledgement);
    setRemote(List.of(circuit), Block.MAINTENANCE, blocked);
  }

  /** CGB or CGU. Every circuit that we have is acknowledged (i, ii), and no other (iii). */
  private static void answerGroup(
      Circuit label, IsupMessage message, MessageType acknowledgement, boolean blocked) {
    Block block = blockOfSound(label, message);
    if (block == null) {
      return;
    }
    RangeAndStatus asked = message.get(RANGE_AND_STATUS).orElseThrow();
    RangeAndStatus done =
        RangeAndStatus.of(asked.range(), at -> asked.isSet(at) && label.plus(at) != null);
    label.send(
        IsupMessage.of(acknowledgement)
            .with(SUPERVISION_TYPE, block.type)
            .with(RANGE_AND_STATUS, done));
    setRemote(
        done.setOffsets().stream().map(at -> Objects.requireNonNull(label.plus(at))).toList(),
        block,
        blocked);
  }

  /** The kind of block in a group message; or null, counted, if it must be discarded (ix). */
  static @Nullable Block blockOfSound(Circuit label, IsupMessage message) {
    RangeAndStatus status = message.get(RANGE_AND_STATUS).orElseThrow();
    Block block = Block.of(message);
    if (block == null
        || status.range() == 0
        || !status.hasStatus()
        || status.setOffsets().size() > Runs.MOST) {
      label.count(Counter.MALFORMED);
      return null;
    }
    return block;
  }

  /** The far exchange has blocked or unblocked. */
  static void setRemote(List<Circuit> circuits, Block block, boolean blocked) {
    List<Circuit> changed = filter(circuits, circuit -> circuit.remotelyBlocked(block) != blocked);
    for (Circuit circuit : circuits) {
      circuit.setRemoteBlock(block, blocked);
      if (blocked) {
        String why = "the far exchange blocked " + circuit + " for " + block.reason;
        circuit.take(block == Block.HARDWARE ? new HardwareBlock(true, why) : new FarBlock(why));
      }
    }
    if (!changed.isEmpty()) {
      report("the far exchange", changed, block, blocked);
    }
  }

  private static void report(String who, List<Circuit> circuits, Block block, boolean blocked) {
    circuits
        .get(0)
        .event(
            blocked ? Notice.Kind.BLOCKED : Notice.Kind.UNBLOCKED,
            "%s %s %s (%s)"
                .formatted(
                    who, blocked ? "blocked" : "unblocked", Circuit.name(circuits), block.reason));
  }

  static List<Circuit> filter(List<Circuit> circuits, Predicate<Circuit> test) {
    return circuits.stream().filter(test).toList();
  }
}
