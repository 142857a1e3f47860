package org.isupgw.call;

import java.util.Optional;
import org.isupgw.runtime.Restart;

/** A call that an earlier process left, between its restoring and its activation. */
public final class Adopted {
  private final Calls calls;
  private final Call call;
  private final SavedCall.Standing standing;
  private final Restart restart;

  Adopted(Calls calls, Call call, SavedCall.Standing standing, Restart restart) {
    this.calls = calls;
    this.call = call;
    this.standing = standing;
    this.restart = restart;
  }

  public Call call() {
    return call;
  }

  /** Puts the call into the state that it had. Nothing is sent. */
  public void join(Leg.Incoming caller, Leg.Outgoing callee) {
    call.restore(caller, callee, standing.precedence());
  }

  /** Lets its timers run on, and has each leg make sure of its far end. */
  public void activate() {
    standing.control().ifPresent(saved -> call.steer(each -> calls.heirs().of(each, saved)));
    call.checkpoint();
    // Each step may end the call.
    Optional.ofNullable(call.incoming()).ifPresent(leg -> leg.activate(restart));
    Optional.ofNullable(call.callees().current()).ifPresent(leg -> leg.activate(restart));
    call.control().filter(any -> call.isAnswered()).ifPresent(Control::begin);
  }

  /** Ends it, in place of the activation or after it. */
  public void end(Ending ending) {
    call.abort(ending);
  }
}
