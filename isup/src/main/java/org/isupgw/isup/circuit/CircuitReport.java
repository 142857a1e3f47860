package org.isupgw.isup.circuit;

import java.util.EnumSet;
import java.util.Set;
import org.isupgw.isup.Cic;
import org.isupgw.isup.profile.IsupTimer;
import org.jspecify.annotations.Nullable;

/**
 * How one circuit stands, and why.
 *
 * @param conditions empty if it is idle
 * @param call the id of the call on it
 */
public record CircuitReport(
    Cic cic, CircuitState state, Set<Condition> conditions, @Nullable String call) {

  /** What keeps a circuit from a new call. */
  public enum Condition {
    SETTING_UP("A call is being set up."),
    ANSWERED("A call is answered."),
    RELEASING("Our REL awaits its RLC."),
    KEPT("It is kept for the far exchange's priority call."),
    CHECKING("A continuity check is under way."),
    OUR_CHECK_FAILED("Our continuity check failed, and will be repeated."),
    THEIR_CHECK_FAILED("The far exchange's continuity check failed."),
    BLOCKED_BY_OPERATOR("An operator blocked it."),
    BLOCKED_FOR_MAINTENANCE("The far exchange blocked it for maintenance."),
    BLOCKED_FOR_HARDWARE("The far exchange blocked it for a hardware failure."),
    NO_BEARER("Its media gateway or span is down."),
    BEARER_IN_DOUBT("Its media gateway is silent."),
    OUT_OF_REACH("The far exchange cannot be reached."),
    UNEQUIPPED("The far exchange does not have it."),
    LEAVING("A reload has changed or removed it, and it leaves when it is free."),
    RESETTING("Our reset awaits its acknowledgement."),
    BLOCKING("Our blocking awaits its acknowledgement."),
    UNBLOCKING("Our unblocking awaits its acknowledgement.");

    private final String text;

    Condition(String text) {
      this.text = text;
    }

    /** A sentence for the operator. */
    public String text() {
      return text;
    }
  }

  static CircuitReport of(Circuit circuit) {
    CircuitState state = circuit.state();
    IsupCall call = circuit.call();
    return new CircuitReport(
        circuit.cic,
        state,
        state == CircuitState.IDLE ? Set.of() : conditionsOf(circuit),
        call == null ? null : call.id());
  }

  private static Set<Condition> conditionsOf(Circuit circuit) {
    Set<Condition> all = EnumSet.noneOf(Condition.class);
    switch (circuit.phase()) {
      case RESERVED, AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE ->
          all.add(Condition.SETTING_UP);
      case ANSWERED -> all.add(Condition.ANSWERED);
      case AWAITING_RLC -> all.add(Condition.RELEASING);
      case LOOPED, CHECK_PASSED, CHECKING -> all.add(Condition.CHECKING);
      case AWAITING_RECHECK -> all.add(Condition.OUR_CHECK_FAILED);
      case AWAITING_CCR -> all.add(Condition.THEIR_CHECK_FAILED);
      case RESETTING -> addIf(circuit.pendingReset() != null, Condition.RESETTING, all);
      case IDLE -> addIf(circuit.isRunning(IsupTimer.TRR), Condition.KEPT, all);
    }
    addIf(circuit.isBlockedByOrder(), Condition.BLOCKED_BY_OPERATOR, all);
    addIf(circuit.remotelyBlocked(Block.MAINTENANCE), Condition.BLOCKED_FOR_MAINTENANCE, all);
    addIf(circuit.remotelyBlocked(Block.HARDWARE), Condition.BLOCKED_FOR_HARDWARE, all);
    addIf(circuit.lacksBearer(), Condition.NO_BEARER, all);
    addIf(circuit.bearer() == BearerStatus.IN_DOUBT, Condition.BEARER_IN_DOUBT, all);
    addIf(!circuit.relation().reachable(), Condition.OUT_OF_REACH, all);
    addIf(circuit.isUnequipped(), Condition.UNEQUIPPED, all);
    addIf(circuit.group.departures.includes(circuit), Condition.LEAVING, all);
    for (Block block : Block.values()) {
      Condition pending = circuit.locallyBlocked(block) ? Condition.BLOCKING : Condition.UNBLOCKING;
      addIf(circuit.pending(block) != null, pending, all);
    }
    return all;
  }

  private static void addIf(boolean holds, Condition condition, Set<Condition> all) {
    if (holds) {
      all.add(condition);
    }
  }
}
