package org.isupgw.call;

import org.isupgw.runtime.StateTable;
import org.jspecify.annotations.Nullable;

/** Where the outgoing side of a call stands. It goes round once for each outgoing leg. */
sealed interface CalleeState {
  /** What moves it on. */
  enum Event {
    ROUTE,
    /** The incoming leg has its offer ready. */
    PREPARED,
    /** The next target is still starting. */
    HOLD,
    /** It has started, or has had its time. */
    STARTED,
    ATTEMPT,
    /** An earlier process has left the leg. */
    ADOPT,
    /** A backward message has a cause and in-band information. */
    ANNOUNCEMENT,
    ANSWER,
    /** The leg has ended, or it or the route is given up. */
    DROP
  }

  StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("Callees")
          .in(None.class, Preparing.class, Held.class)
          .on(Event.ROUTE, Preparing.class)
          .in(Preparing.class)
          .on(Event.PREPARED, None.class)
          .in(Held.class)
          .on(Event.STARTED, None.class)
          .in(None.class)
          .on(Event.HOLD, Held.class)
          .on(Event.ATTEMPT, Calling.class)
          .on(Event.ADOPT, Connected.class)
          .in(Calling.class)
          .on(Event.ANNOUNCEMENT, Announcing.class)
          .in(Calling.class, Announcing.class)
          .on(Event.ANSWER, Connected.class)
          .in(Preparing.class, Held.class, Calling.class, Announcing.class, Connected.class)
          .on(Event.DROP, None.class)
          .table();

  default Leg.@Nullable Outgoing leg() {
    return null;
  }

  record None() implements CalleeState {}

  /** The next of these ways waits for an offer of the incoming leg, with its target's codecs. */
  record Preparing(Itinerary ways) implements CalleeState {}

  /** The next of these ways leads to a target that is still starting. */
  record Held(Itinerary ways) implements CalleeState {}

  record Calling(Leg.Outgoing leg) implements CalleeState {}

  record Announcing(Leg.Outgoing leg, Announcement announcement) implements CalleeState {}

  record Connected(Leg.Outgoing leg) implements CalleeState {}
}
