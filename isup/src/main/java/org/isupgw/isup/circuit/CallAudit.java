package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.isupgw.isup.CircuitState;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.circuit.CircuitEvent.OwnRelease;
import org.isupgw.runtime.Timer;

/**
 * Asks the far exchange whether it still has the adopted calls of a trunk group, with one circuit
 * group query at a time (Q.764 2.8.3). Only an answer of "idle" or "unequipped" ends a call.
 */
final class CallAudit {
  /** T28, and also the time between rounds. */
  private static final Duration WAIT = Duration.ofSeconds(10);

  /** How often a circuit is asked for, while its state is transient or no answer comes. */
  private static final int ROUNDS = 3;

  /** After so many queries in a row without an answer, the exchange is taken to have no CQM. */
  private static final int MOST_UNANSWERED = 3;

  private final TrunkGroup group;
  private final Timer timer;
  private final Queue<List<Circuit>> waiting = new ArrayDeque<>();
  private List<Circuit> adopted = List.of();

  /** The circuits of the query that awaits its answer. */
  private List<Circuit> asked = List.of();

  private int rounds;
  private int unanswered;

  CallAudit(TrunkGroup group) {
    this.group = group;
    timer = group.newTimer();
  }

  /** Takes circuits in rising order. */
  void begin(List<Circuit> circuits) {
    if (group.profile().sends(CQM)) {
      adopted = circuits;
      beginRound();
    }
  }

  static void answered(Circuit label, IsupMessage cqr) {
    label.group.audit.take(label, cqr);
  }

  private void beginRound() {
    rounds++;
    waiting.addAll(Runs.withGaps(unconfirmed(adopted)));
    askNext();
  }

  private void askNext() {
    timer.stop();
    asked = List.of();
    while (asked.isEmpty() && !waiting.isEmpty()) {
      asked = unconfirmed(waiting.remove());
    }
    if (!asked.isEmpty()) {
      ask();
    } else if (rounds < ROUNDS && !unconfirmed(adopted).isEmpty()) {
      timer.start(WAIT, this::beginRound);
    } else {
      end();
    }
  }

  private void ask() {
    asked.get(0).send(IsupMessage.of(CQM).with(RANGE_AND_STATUS, RangeAndStatus.of(range())));
    timer.start(WAIT, this::noAnswer);
  }

  private void noAnswer() {
    if (++unanswered < MOST_UNANSWERED) {
      askNext();
    } else {
      end();
    }
  }

  private void end() {
    waiting.clear();
    adopted = List.of();
    asked = List.of();
  }

  private void take(Circuit label, IsupMessage cqr) {
    List<Indicators<CircuitState>> states = cqr.get(CIRCUIT_STATE).orElseThrow();
    if (asked.isEmpty()
        || !asked.get(0).equals(label)
        || cqr.get(RANGE_AND_STATUS).orElseThrow().range() != range()
        || states.size() <= range()) {
      Unexpected.discard(label, cqr);
      return;
    }
    unanswered = 0;
    for (Circuit circuit : unconfirmed(asked)) {
      judge(circuit, states.get(circuit.cic.value() - label.cic.value()));
    }
    askNext();
  }

  /** A circuit that is busy the wrong way round proves nothing. The REL aligns the two ends. */
  private static void judge(Circuit circuit, Indicators<CircuitState> state) {
    IsupCall call = Objects.requireNonNull(circuit.call());
    CircuitState.Call there = state.get(CircuitState.CALL);
    boolean unequipped =
        there == CircuitState.Call.NONE
            && state.get(CircuitState.MAINTENANCE) == CircuitState.Blocking.BOTH;
    if (there == CircuitState.Call.IDLE || unequipped) {
      circuit.take(new OwnRelease(Adoption.gone(circuit, "the far exchange's CQR shows no call")));
    } else if (there
        == (call.incoming ? CircuitState.Call.OUTGOING_BUSY : CircuitState.Call.INCOMING_BUSY)) {
      call.confirm();
    }
  }

  private int range() {
    return asked.get(asked.size() - 1).cic.value() - asked.get(0).cic.value();
  }

  private static List<Circuit> unconfirmed(List<Circuit> circuits) {
    return Blocking.filter(
        circuits,
        circuit -> {
          IsupCall call = circuit.call();
          return call != null && call.isUnconfirmed();
        });
  }
}
