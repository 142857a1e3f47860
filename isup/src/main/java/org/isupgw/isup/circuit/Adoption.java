package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.circuit.Blocking.filter;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.CircuitEvent.Adopt;
import org.isupgw.runtime.Timeline;

/**
 * The answered calls that a trunk group takes over from an earlier process. Their circuits leave
 * RESETTING before the first resume, so the first reset passes them by. What that reset would have
 * settled with the far exchange is settled here.
 */
final class Adoption {
  /** Within this time an exchange repeats a reset or blocking that came while no process ran. */
  private static final Duration REPETITION = Duration.ofMinutes(1);

  private final TrunkGroup group;
  private OptionalLong firstResume = OptionalLong.empty();

  Adoption(TrunkGroup group) {
    this.group = group;
  }

  static void declare(Transitions table) {
    table.in(RESETTING).on(Adopt.class, ANSWERED);
    table.in(ANSWERED).may(IAM, Adoption::seizedAgain, IDLE, INCOMING, AWAITING_RLC);
  }

  Optional<IsupCall> adopt(SavedCircuit saved, Timeline timeline) {
    Circuit circuit = group.relation.circuit(saved.cic().value());
    if (circuit == null
        || !group.has(saved.cic())
        || !group.farPointCode().equals(saved.farPointCode())
        || circuit.phase() != RESETTING
        || circuit.bearer() == BearerStatus.DOWN
        || group.started()) {
      return Optional.empty();
    }
    IsupCall call = circuit.beginCall(saved.incoming());
    call.restore(saved, timeline);
    group.relation.handle(
        () -> {
          circuit.take(new Adopt());
          circuit.setFormerBlocks(saved.localBlocks());
          saved.remoteBlocks().forEach(block -> circuit.setRemoteBlock(block, true));
        });
    return Optional.of(call);
  }

  /** The far exchange can be reached. */
  void resume() {
    if (firstResume.isPresent()) {
      return;
    }
    firstResume = OptionalLong.of(group.relation.scheduler.nanos());
    List<Circuit> adopted = filter(group.circuits, circuit -> circuit.phase() != RESETTING);
    // The answer goes first: a block before any backward message would end the call (D.2.9.2.1).
    adopted.stream()
        .map(Circuit::call)
        .filter(Objects::nonNull)
        .forEach(call -> call.lastSent.repeatIfOwed());
    for (Block block : Block.values()) {
      List<Circuit> held = filter(adopted, circuit -> circuit.mayBeBlockedThere(block));
      Blocking.request(filter(held, circuit -> circuit.locallyBlocked(block)), block, true);
      Blocking.request(filter(held, circuit -> !circuit.locallyBlocked(block)), block, false);
    }
    group.circuits.forEach(circuit -> circuit.setFormerBlocks(List.of()));
    group.audit.begin(adopted);
  }

  /** Whether what the far exchange sends now may be a repetition from before this process. */
  boolean isRecent() {
    long now = group.relation.scheduler.nanos();
    return now - firstResume.orElse(now) <= REPETITION.toNanos();
  }

  /** An exchange seizes only a circuit that it holds to be idle. */
  private static void seizedAgain(Circuit circuit, IsupMessage iam) {
    if (!Objects.requireNonNull(circuit.call()).isUnconfirmed()) {
      Unexpected.discard(circuit, iam);
      return;
    }
    circuit.enter(IDLE);
    CallRelease.tellReleased(
        circuit, gone(circuit, "the far exchange has seized the circuit anew"));
    CallSetup.offer(circuit, iam);
  }

  static Release gone(Circuit circuit, String proof) {
    return circuit.group.refusal(circuit.profile().lostCircuitCause(), proof).asFoundGone();
  }
}
