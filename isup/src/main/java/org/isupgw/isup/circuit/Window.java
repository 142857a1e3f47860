package org.isupgw.isup.circuit;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isupgw.runtime.Timer;

/**
 * Paces, by the far exchange's acknowledgements, what can come for all circuits at once: RELs, and
 * the repetitions after a loss of signalling. A burst of them would overflow the link's queue, and
 * outlast T1 at a slow exchange. A message is known by its sender, a circuit or a {@link Request},
 * so the circuits bound the window.
 */
final class Window {
  /** An exchange that takes nine messages a second works these off within T1. */
  static final int SIZE = 128;

  /** How many go beyond the window for each {@link #PATIENCE} without any acknowledgement. */
  private static final int TRIALS = 16;

  /** Time for an acknowledgement that is merely on another link. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final Relation relation;
  private final Timer silence;
  private final Timer doubt;
  private final Map<Object, Runnable> waiting = new LinkedHashMap<>();
  private final Map<Object, Runnable> doubted = new LinkedHashMap<>();

  /** When each that holds a place was sent, the oldest first. */
  private final Map<Object, Long> sent = new LinkedHashMap<>();

  private boolean willProceed;

  Window(Relation relation) {
    this.relation = relation;
    silence = new Timer(relation.scheduler);
    doubt = new Timer(relation.scheduler);
  }

  /** Sends a message now, or in its turn. */
  void add(Object sender, Runnable send) {
    waiting.put(sender, send);
    if (waiting.size() == 1) {
      proceed();
    }
  }

  /** Whether the message waits for its turn, so that no timer need repeat it. */
  boolean holds(Object sender) {
    return waiting.containsKey(sender);
  }

  /** Sends a message that waits, whether there is a place or not. */
  void hurry(Object sender) {
    Runnable send = waiting.remove(sender);
    if (send != null) {
      sent.put(sender, relation.scheduler.nanos());
      send.run();
    }
  }

  /** Sends a message again in its turn, since it was lost. */
  void repeat(Object sender, Runnable send) {
    doubted.remove(sender);
    sent.remove(sender);
    waiting.put(sender, send);
    proceedAfterEvent();
  }

  /**
   * The same for a message that may have arrived. It is first given time for its acknowledgement,
   * since a second RLC would end the next call on the circuit (Q.767 D.2.10.5.1 c).
   */
  void repeatUnlessAcknowledged(Object sender, Runnable send) {
    if (!holds(sender)) {
      doubted.put(sender, send);
      doubt.start(PATIENCE, () -> List.copyOf(doubted.keySet()).forEach(this::repeatDoubted));
    }
  }

  /** Also frees the places of those sent well before it: the exchange has passed them over. */
  void acknowledged(Object sender) {
    Long at = sent.get(sender);
    if (at != null) {
      silence.stop();
      while (at - sent.values().iterator().next() >= PATIENCE.toNanos()) {
        sent.remove(sent.keySet().iterator().next());
      }
    }
    remove(sender);
  }

  /** The message needs no acknowledgement any more. */
  void remove(Object sender) {
    waiting.remove(sender);
    sent.remove(sender);
    if (doubted.remove(sender) != null && doubted.isEmpty()) {
      doubt.stop();
    }
    proceedAfterEvent();
  }

  private void repeatDoubted(Object sender) {
    repeat(sender, Objects.requireNonNull(doubted.get(sender)));
  }

  /** The event in hand may yet free the circuits whose turn it would be. */
  private void proceedAfterEvent() {
    if (waiting.isEmpty()) {
      silence.stop();
    } else if (!willProceed) {
      willProceed = true;
      relation.later(this::proceed);
    }
  }

  private void proceed() {
    willProceed = false;
    send(SIZE - sent.size());
  }

  private void send(int most) {
    for (int i = 0; i < most && !waiting.isEmpty(); i++) {
      hurry(waiting.keySet().iterator().next());
    }
    if (waiting.isEmpty()) {
      silence.stop();
    } else {
      silence.startUnlessRunning(PATIENCE, () -> send(TRIALS));
    }
  }
}
