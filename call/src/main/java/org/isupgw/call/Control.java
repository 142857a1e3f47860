package org.isupgw.call;

import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.routing.Router;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;

/**
 * Service logic that stands between the legs of a call, and acts through its {@link Steering}.
 * Nothing passes from one leg to the other unless it says so.
 */
public interface Control {
  /** Says which calls get one. */
  interface Triggers {
    /** What makes the control of this call, if it is to have one. */
    Optional<Function<Steering, Control>> match(Router router, String from, IsupMessage iam);

    /** Whether an SCP or the circuits are not in service yet; see {@link Startup}. */
    boolean isStarting();

    boolean claims(Router router, String from, IsupMessage iam);

    /** Whether further digits could bring the number to a trigger, or to another one. */
    boolean mayClaimLater(Router router, String from, IsupMessage iam);

    /** Whether a trigger takes this number without waiting for the end of dialling. */
    boolean takesParts(Router router, String from, IsupMessage iam);
  }

  /** Makes the control with which an adopted call goes on. It begins at the activation. */
  interface Heirs {
    Control of(Steering steering, SavedControl saved);
  }

  void begin();

  /** Empty unless the call could go on between its present legs without this logic. */
  default Optional<SavedControl> saved() {
    return Optional.empty();
  }

  /** A message of the caller's side. There may be no outgoing leg. */
  default void forward(IsupMessage message) {}

  /** A message of the outgoing leg. */
  default void backward(IsupMessage message) {}

  /** The caller has dialled on, or has stopped. */
  default void dialled() {}

  /** The caller's circuit has sent an ACM of its own. */
  default void addressCompleted() {}

  /** The outgoing leg has ended, or none could be made. The caller is still there. */
  default void calleeEnded(Ending ending) {}

  /** Whether the logic has, or would ask for, another way if the outgoing leg ended like that. */
  default boolean goesOnAfter(CauseValue cause) {
    return false;
  }

  /** What the callee gets of the REL that ends the call. */
  default IsupMessage onward(IsupMessage rel) {
    return rel;
  }

  /** The call has ended, by whoever's doing. The record is made next. */
  void ended(Ending ending, boolean atIncoming);
}
