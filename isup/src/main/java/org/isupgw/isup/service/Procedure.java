package org.isupgw.isup.service;

import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.Release;

/**
 * One link of a {@link ServiceChain}. Each method passes its event on to the next link; a procedure
 * overrides those that it answers, absorbs, changes or delays.
 */
abstract class Procedure {
  final transient ServiceCall call;

  Procedure(ServiceCall call) {
    this.call = call;
  }

  /** A message from the exchange, the IAM too. */
  void received(IsupMessage message) {
    call.links.towardUser(this).received(message);
  }

  /** What our role makes of an incoming IAM. Empty if that has cleared the call. */
  Optional<IsupMessage> byRole(IsupMessage iam) {
    return Optional.of(iam);
  }

  /** Passes an incoming IAM on. If its route leaves the role open, each attempt settles it. */
  final void offerByRole(IsupMessage iam) {
    Optional<IsupMessage> onward = call.leavesRoleOpen() ? Optional.of(iam) : byRole(iam);
    onward.ifPresent(call.links.towardUser(this)::received);
  }

  /** The exchange or the circuit has ended the call. */
  void released(Release release) {
    call.links.towardUser(this).released(release);
  }

  /** A message for the exchange, the IAM too. */
  void send(IsupMessage message) {
    call.links.towardExchange(this).send(message);
  }

  /**
   * The user ends the call.
   *
   * @param hungUp whether the other party ended it, and not the gateway
   */
  void release(IsupMessage rel, boolean hungUp) {
    call.links.towardExchange(this).release(rel, hungUp);
  }

  /** The call is over, for whatever reason: timers are to stop. */
  void stop() {}
}
