package org.isupgw.isup.service;

import static org.isupgw.isup.service.ChainState.TABLE;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.service.ChainState.Answered;
import org.isupgw.isup.service.ChainState.Arriving;
import org.isupgw.isup.service.ChainState.Clearing;
import org.isupgw.isup.service.ChainState.Ended;
import org.isupgw.isup.service.ChainState.Event;
import org.isupgw.isup.service.ChainState.Held;
import org.isupgw.isup.service.ChainState.HeldAnswered;
import org.isupgw.isup.service.ChainState.HeldUnanswered;
import org.isupgw.isup.service.ChainState.NoCircuit;
import org.isupgw.isup.service.ChainState.OnCircuit;
import org.isupgw.isup.service.ChainState.Unanswered;
import org.isupgw.runtime.Saved;

/**
 * Takes a chain from state to state, with one method for each event. The state changes before the
 * circuit or the user hears of it, as either may call straight back.
 */
final class Lifecycle {
  private final transient ServiceUser user;
  private final transient Links links;
  @Saved private ChainState state = new NoCircuit();

  Lifecycle(ServiceUser user, Links links) {
    this.user = user;
    this.links = links;
  }

  ChainState state() {
    return state;
  }

  void arrived(IsupCall circuit) {
    enter(Event.ARRIVAL, new Arriving(circuit));
  }

  void admitted() {
    enter(Event.ADMISSION, new Unanswered(circuit()));
  }

  void seized(IsupCall circuit) {
    enter(Event.SEIZURE, new Unanswered(circuit));
  }

  void adopted(IsupCall circuit) {
    enter(Event.ADOPTION, new Answered(circuit));
  }

  /** Only the first answer counts. */
  void answered() {
    if (state instanceof Unanswered call) {
      enter(Event.ANSWER, new Answered(call.circuit()));
    } else if (state instanceof HeldUnanswered held) {
      enter(Event.ANSWER, new HeldAnswered(held.circuit(), held.rel()));
    }
  }

  void circuitLost() {
    if (state instanceof Unanswered || state instanceof NoCircuit) {
      enter(Event.CIRCUIT_LOST, new NoCircuit());
    } else {
      enter(Event.CIRCUIT_LOST, state.hasUser() ? new Clearing() : new Ended());
    }
  }

  /** Releases the circuit, if there is one. The user hears nothing of it. */
  void release(IsupMessage rel) {
    ChainState before = state;
    enter(Event.RELEASE, new Ended());
    if (before instanceof OnCircuit call) {
      call.circuit().release(rel);
    }
  }

  /** Releases the circuit, and then tells the user, if it is still there. */
  void clear(Release release) {
    IsupCall circuit = circuit();
    enter(Event.CLEAR, state.hasUser() ? new Clearing() : new Ended());
    circuit.release(release.rel());
    tellUser(release);
  }

  void hold(IsupMessage rel) {
    enter(
        Event.HOLD,
        state.isAnswered() ? new HeldAnswered(circuit(), rel) : new HeldUnanswered(circuit(), rel));
    user.holdBegan();
  }

  /** Tells the user, if it is still there, that the circuit is gone. */
  void tellUser(Release release) {
    if (state.hasUser()) {
      enter(Event.USER_TOLD, new Ended());
      user.released(release);
    }
  }

  private IsupCall circuit() {
    if (state instanceof OnCircuit call) {
      return call.circuit();
    }
    throw new IllegalStateException("ServiceChain: there is no circuit in " + state);
  }

  private void enter(Event event, ChainState next) {
    ChainState before = state;
    TABLE.next(before.getClass(), event, next.getClass());
    state = next;
    if (next instanceof Clearing || next instanceof Ended) {
      links.stop();
      if (before instanceof Held) {
        user.holdEnded();
      }
    }
  }
}
