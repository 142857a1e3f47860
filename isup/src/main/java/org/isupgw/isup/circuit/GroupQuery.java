package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_CCR;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.CHECKING;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.LOOPED;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitState;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.jspecify.annotations.Nullable;

/** Answers a circuit group query with the state of each circuit in its range. */
final class GroupQuery {
  private GroupQuery() {}

  static void declare(Transitions table) {
    table
        .supervise(CQM, (circuit, cqm) -> answer(circuit.group, circuit.cic, cqm))
        .supervise(CQR, CallAudit::answered);
  }

  /** Answers in the manner of a trunk group, which need not have the CIC. */
  static void answer(TrunkGroup group, Cic label, IsupMessage cqm) {
    Relation relation = group.relation;
    int range = cqm.get(RANGE_AND_STATUS).map(RangeAndStatus::range).orElse(Runs.MOST);
    if (range >= Runs.MOST) {
      relation.count(Counter.MALFORMED);
      return;
    }
    List<Indicators<CircuitState>> states =
        IntStream.rangeClosed(0, range)
            .mapToObj(offset -> stateOf(relation.circuit(label.value() + offset)))
            .toList();
    IsupMessage cqr =
        IsupMessage.of(CQR)
            .with(RANGE_AND_STATUS, RangeAndStatus.of(range))
            .with(CIRCUIT_STATE, states);
    group.send(label, cqr);
  }

  private static Indicators<CircuitState> stateOf(@Nullable Circuit circuit) {
    if (circuit == null) {
      return CircuitState.UNEQUIPPED;
    }
    CircuitState.Call call = callOn(circuit);
    if (call == CircuitState.Call.NONE || circuit.pendingRequests().findAny().isPresent()) {
      return CircuitState.TRANSIENT;
    }
    return CircuitState.EMPTY
        .with(CircuitState.CALL, call)
        .with(CircuitState.MAINTENANCE, blocking(circuit, Block.MAINTENANCE))
        .with(CircuitState.HARDWARE, blocking(circuit, Block.HARDWARE));
  }

  /** None while a message is under way that will change the state. */
  private static CircuitState.Call callOn(Circuit circuit) {
    return switch (circuit.phase()) {
      case RESETTING, AWAITING_ACM, INCOMING, AWAITING_RLC -> CircuitState.Call.NONE;
      case AWAITING_CCR, LOOPED, CHECK_PASSED, CHECKING, AWAITING_RECHECK -> CircuitState.Call.NONE;
      case IDLE, RESERVED -> CircuitState.Call.IDLE;
      case AWAITING_ANM, ADDRESS_COMPLETE, ANSWERED ->
          Objects.requireNonNull(circuit.call()).incoming
              ? CircuitState.Call.INCOMING_BUSY
              : CircuitState.Call.OUTGOING_BUSY;
    };
  }

  private static CircuitState.Blocking blocking(Circuit circuit, Block block) {
    boolean remote = circuit.remotelyBlocked(block);
    if (circuit.locallyBlocked(block)) {
      return remote ? CircuitState.Blocking.BOTH : CircuitState.Blocking.LOCAL;
    }
    return remote ? CircuitState.Blocking.REMOTE : CircuitState.Blocking.NONE;
  }
}
