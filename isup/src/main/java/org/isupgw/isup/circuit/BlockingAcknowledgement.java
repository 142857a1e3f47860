package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;

/**
 * One BLA, UBA, CGBA or CGUA, judged circuit by circuit. Roman numerals are the abnormal cases of
 * Q.767 D.2.9.2.3. Where the ends disagree, maintenance is told; and if the profile says so, the
 * far exchange is put right.
 */
final class BlockingAcknowledgement {
  private final Circuit label;
  private final MessageType type;
  private final Block block;
  private final int range;
  private final boolean saysBlocked;

  /** Asked for and not acknowledged (iv). */
  private final List<Circuit> missing = new ArrayList<>();

  /** Acknowledged unasked, and against our own state (v to viii, xii, xiii). */
  private final List<Circuit> contrary = new ArrayList<>();

  /** Several requests can share a CIC and range. These are the ones whose circuits it names. */
  private final Set<Request> named = new HashSet<>();

  private boolean expected;

  private BlockingAcknowledgement(Circuit label, MessageType type, Block block, int range) {
    this.label = label;
    this.type = type;
    this.block = block;
    this.range = range;
    saysBlocked = type == BLA || type == CGBA;
  }

  static void single(Circuit circuit, IsupMessage message) {
    new BlockingAcknowledgement(circuit, message.type(), Block.MAINTENANCE, 0).apply(at -> true);
  }

  static void group(Circuit label, IsupMessage message) {
    Block block = Blocking.blockOfSound(label, message);
    if (block != null) {
      RangeAndStatus status = message.get(RANGE_AND_STATUS).orElseThrow();
      new BlockingAcknowledgement(label, message.type(), block, status.range())
          .apply(status::isSet);
    }
  }

  private void apply(IntPredicate acknowledged) {
    noteNamed(acknowledged);
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = label.plus(offset);
      if (circuit != null) {
        judge(circuit, acknowledged.test(offset));
      }
    }
    if (!expected) {
      label.count(Counter.UNEXPECTED);
    }
    report(missing, "leaves out %s");
    report(contrary, "names %s, which we have " + (saysBlocked ? "not blocked" : "blocked"));
    Blocking.request(
        Blocking.filter(contrary, circuit -> circuit.profile().correctsBlocking()),
        block,
        !saysBlocked);
  }

  private void noteNamed(IntPredicate acknowledged) {
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = acknowledged.test(offset) ? label.plus(offset) : null;
      Request pending = circuit == null ? null : circuit.pending(block);
      if (pending != null && pending.isAnsweredBy(type, label, range)) {
        named.add(pending);
      }
    }
  }

  private void judge(Circuit circuit, boolean acknowledged) {
    Request pending = circuit.pending(block);
    if (pending == null) {
      if (acknowledged && circuit.locallyBlocked(block) != saysBlocked) {
        contrary.add(circuit);
      }
    } else if (named.isEmpty()
        ? pending.isAnsweredBy(type, label, range)
        : named.contains(pending)) {
      expected = true;
      if (!acknowledged) {
        missing.add(circuit);
      }
      if (acknowledged || !circuit.profile().correctsBlocking()) {
        circuit.setPending(block, null);
      }
    }
    // Otherwise a later request has overtaken the one that this answers, and will settle the state.
  }

  private void report(List<Circuit> circuits, String what) {
    if (!circuits.isEmpty()) {
      circuits
          .get(0)
          .event(
              Notice.Kind.BLOCKING_MISMATCH,
              "the far exchange's " + type + " " + what.replace("%s", Circuit.name(circuits)));
    }
  }
}
