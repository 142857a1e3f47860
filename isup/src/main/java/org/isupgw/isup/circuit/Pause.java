package org.isupgw.isup.circuit;

import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;
import static org.isupgw.isup.profile.IsupTimer.PAUSE;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitEvent.LongPause;
import org.isupgw.isup.circuit.CircuitEvent.Unreachable;
import org.isupgw.runtime.Timer;

/**
 * What MTP pause and resume do to a trunk group. Calls and procedures go on under their own timers
 * (Q.767 4.1.10), unless the profile limits how long (163 TR 75.98 §2.14).
 */
final class Pause {
  /**
   * The time for the messages that an STP has queued during a takeover (RFC 4666 4.3.2). A reset
   * that crossed one of its IAMs would cost that attempt.
   */
  private static final Duration KEPT_MESSAGES = Duration.ofMillis(50);

  private final Circuit first;
  private final List<Circuit> circuits;
  private final Timer timer;
  private boolean started;

  Pause(Circuit first, List<Circuit> circuits) {
    this.first = first;
    this.circuits = circuits;
    timer = first.group.newTimer();
  }

  static void declare(Transitions table) {
    table.in(RESERVED).on(Unreachable.class, Pause::giveUpReservation, IDLE);
    table.except(RESERVED).ignore(Unreachable.class);
    table
        .always()
        .on(
            LongPause.class,
            (circuit, pause) -> CallRelease.tellReleased(circuit, pause.release()),
            RESETTING);
  }

  private static void giveUpReservation(Circuit circuit, Unreachable event) {
    CallRelease.repeatAttempt(circuit, "the far exchange cannot be reached");
  }

  /** Whether the far exchange has ever been reachable. */
  boolean started() {
    return started;
  }

  void pause() {
    TrunkGroup group = first.group;
    stop();
    if (!group.profile().timer(PAUSE).isZero()) {
      timer.start(group.profile().timer(PAUSE), this::expired);
    }
  }

  /** What went unanswered in the pause is sent now, as its next repetition may be minutes away. */
  void resume() {
    boolean listens = !started && first.relation().listener.isStarting();
    started = true;
    stop();
    forEachUnacknowledged(circuits, first.relation().window::repeat);
    if (listens) {
      timer.start(KEPT_MESSAGES, () -> Reset.startOwed(circuits));
    } else {
      Reset.startOwed(circuits);
    }
  }

  /** Messages on these CICs may have been lost, though there was no pause. */
  void doubt(Predicate<Cic> affected) {
    forEachUnacknowledged(
        Blocking.filter(circuits, circuit -> affected.test(circuit.cic)),
        first.relation().window::repeatUnlessAcknowledged);
  }

  /** Gives the sender of each message that awaits its acknowledgement, and what sends it again. */
  private static void forEachUnacknowledged(List<Circuit> some, BiConsumer<Object, Runnable> to) {
    for (Circuit circuit : some) {
      if (circuit.phase() == AWAITING_RLC) {
        to.accept(circuit, () -> CallRelease.sendInTurn(circuit));
      }
      circuit.pendingRequests().forEach(request -> to.accept(request, request::send));
    }
  }

  void stop() {
    timer.stop();
  }

  private void expired() {
    String why = "the far exchange was unreachable for too long";
    Release release = first.group.refusal(CauseValue.TEMPORARY_FAILURE, why);
    circuits.forEach(circuit -> circuit.take(new LongPause(release)));
    first.event(Notice.Kind.LONG_PAUSE, why + ": its calls are ended, its circuits will be reset");
  }
}
