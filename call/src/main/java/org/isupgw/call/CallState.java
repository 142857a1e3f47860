package org.isupgw.call;

import java.util.Optional;
import org.isupgw.runtime.StateTable;
import org.jspecify.annotations.Nullable;

/**
 * Where a call stands, as its caller sees it. Its callees have {@link CalleeState} of their own.
 */
sealed interface CallState {
  /** What moves it on. */
  enum Event {
    BEGIN,
    /** An earlier process has left it. */
    ADOPT,
    ROUTE,
    /** Service logic takes the call, and routes it when and as often as it likes. */
    STEER,
    ANSWER,
    RELEASE
  }

  StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("Call")
          .in(New.class)
          .on(Event.BEGIN, Received.class)
          .on(Event.ADOPT, Answered.class)
          .in(Received.class)
          .on(Event.ROUTE, Proceeding.class)
          .on(Event.STEER, Proceeding.class)
          .in(Proceeding.class)
          .on(Event.ANSWER, Answered.class)
          .in(Received.class, Proceeding.class, Answered.class)
          .on(Event.RELEASE, Ended.class)
          .table();

  /** Null before its leg is made, and after the end. */
  default Leg.@Nullable Incoming caller() {
    return null;
  }

  record New() implements CallState {}

  /** The incoming leg is finding out what is asked for. */
  record Received(Leg.Incoming caller) implements CallState {}

  record Proceeding(Leg.Incoming caller) implements CallState {}

  /** The caller has had an answer, from a callee or from a resource. */
  record Answered(Leg.Incoming caller, Optional<Interims> interims) implements CallState {}

  record Ended() implements CallState {}
}
