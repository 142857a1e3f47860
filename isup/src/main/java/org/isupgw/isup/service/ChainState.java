package org.isupgw.isup.service;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.runtime.StateTable;

/** Where a {@link ServiceChain} stands between its circuit and its user. */
sealed interface ChainState {
  enum Event {
    /** An IAM has come. */
    ARRIVAL,
    /** The circuit has admitted the incoming call. */
    ADMISSION,
    /** The user has seized a circuit. */
    SEIZURE,
    /** An answered call of an earlier process goes on. */
    ADOPTION,
    /** An ANM or CON has passed. */
    ANSWER,
    /** The circuit has ended the call or asks for a repeat attempt, or none could be had. */
    CIRCUIT_LOST,
    /** The user's release has passed the procedures, or a hold is over. */
    RELEASE,
    /** A procedure ends the call both ways. */
    CLEAR,
    /** The caller is gone, and the callee has asked for holding. */
    HOLD,
    /** The news of the end has passed the procedures. */
    USER_TOLD
  }

  StateTable<Class<? extends ChainState>, Event> TABLE =
      new StateTable<Class<? extends ChainState>, Event>("ServiceChain")
          .in(NoCircuit.class)
          .on(Event.ARRIVAL, Arriving.class)
          .on(Event.SEIZURE, Unanswered.class)
          .on(Event.ADOPTION, Answered.class)
          .stay(Event.CIRCUIT_LOST)
          .in(Arriving.class)
          .on(Event.ADMISSION, Unanswered.class)
          .in(Unanswered.class)
          .on(Event.ANSWER, Answered.class)
          .on(Event.CIRCUIT_LOST, NoCircuit.class)
          .on(Event.HOLD, HeldUnanswered.class)
          .in(Answered.class)
          .on(Event.HOLD, HeldAnswered.class)
          .in(Arriving.class, Answered.class)
          .on(Event.CIRCUIT_LOST, Clearing.class)
          .in(Arriving.class, Unanswered.class, Answered.class)
          .on(Event.CLEAR, Clearing.class)
          .on(Event.RELEASE, Ended.class)
          .in(HeldUnanswered.class)
          .on(Event.ANSWER, HeldAnswered.class)
          .in(HeldUnanswered.class, HeldAnswered.class)
          .on(Event.CIRCUIT_LOST, Ended.class)
          .on(Event.CLEAR, Ended.class)
          .on(Event.RELEASE, Ended.class)
          .in(NoCircuit.class, Clearing.class)
          .on(Event.RELEASE, Ended.class)
          .on(Event.USER_TOLD, Ended.class)
          .in(Ended.class)
          // A pre-emption may fail after its caller has left.
          .stay(Event.CIRCUIT_LOST)
          .table();

  /** The states in which the call has a circuit. */
  sealed interface OnCircuit extends ChainState {
    IsupCall circuit();
  }

  /** The user is gone, and the circuit is kept for a trace (163 TR 75.98 6.2.1.4). */
  sealed interface Held extends OnCircuit {
    /** What EHZA stood in for, and what is sent when the hold ends. */
    IsupMessage rel();
  }

  /** Before the first circuit, or after the loss of an unanswered one. Another may follow. */
  record NoCircuit() implements ChainState {}

  /** The IAM of an incoming call waits for digits or a continuity check. */
  record Arriving(IsupCall circuit) implements OnCircuit {}

  record Unanswered(IsupCall circuit) implements OnCircuit {}

  record Answered(IsupCall circuit) implements OnCircuit {}

  record HeldUnanswered(IsupCall circuit, IsupMessage rel) implements Held {}

  record HeldAnswered(IsupCall circuit, IsupMessage rel) implements Held {}

  /** The circuit is gone for good, and the user is about to be told. */
  record Clearing() implements ChainState {}

  record Ended() implements ChainState {}

  default boolean hasUser() {
    return !(this instanceof Held || this instanceof Ended);
  }

  default boolean isAnswered() {
    return this instanceof Answered || this instanceof HeldAnswered;
  }
}
