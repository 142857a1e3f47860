package org.isupgw.call;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.StateTable;

/**
 * Whether the speech path from the caller is known to be there: by a COT, or by preconditions that
 * are met. Until then nobody is rung, and the caller hears of no progress (Q.767 D.2.1.9.2; RFC
 * 3312 6). The incoming leg bounds the wait.
 */
public final class CallerPath {
  private static final int MOST_WITHHELD = 32;

  enum State {
    PROVEN,
    AWAITED,
    /** A callee has not waited. Its further messages keep their place behind that one. */
    WITHHOLDING
  }

  enum Event {
    AWAIT,
    /** An ACM, a CPG or an answer. */
    PROGRESS,
    PROOF
  }

  static final StateTable<State, Event> TABLE =
      new StateTable<State, Event>("CallerPath")
          .in(State.PROVEN)
          .on(Event.AWAIT, State.AWAITED)
          .in(State.AWAITED, State.WITHHOLDING)
          .on(Event.PROGRESS, State.WITHHOLDING)
          .on(Event.PROOF, State.PROVEN)
          .table();

  private State state = State.PROVEN;
  private List<Runnable> steps = List.of();

  CallerPath() {}

  public boolean isProven() {
    return state == State.PROVEN;
  }

  /** To be said before the call is set up. */
  public void await() {
    state = TABLE.next(state, Event.AWAIT);
  }

  /** Takes the steps that have waited, in their order. */
  public void prove() {
    state = TABLE.next(state, Event.PROOF);
    List<Runnable> due = steps;
    steps = List.of();
    due.forEach(Runnable::run);
  }

  /**
   * Takes a step now, or at the proof. It must see for itself whether its leg has ended by then.
   */
  public void then(Runnable step) {
    if (isProven()) {
      step.run();
    } else {
      steps = Stream.concat(steps.stream(), Stream.of(step)).toList();
    }
  }

  /** Whether a backward message has to wait. */
  boolean withholds(IsupMessage message) {
    MessageType type = message.type();
    return state == State.WITHHOLDING
        || (state == State.AWAITED
            && (type == MessageType.ACM
                || type == MessageType.CPG
                || CallProgress.isAnswer(message)));
  }

  /** Keeps what passes such a message on. An answer always finds room. */
  void withhold(IsupMessage message, Runnable pass) {
    state = TABLE.next(state, Event.PROGRESS);
    if (steps.size() < MOST_WITHHELD || CallProgress.isAnswer(message)) {
      then(pass);
    }
  }
}
