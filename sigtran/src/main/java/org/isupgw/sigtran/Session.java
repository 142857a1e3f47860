package org.isupgw.sigtran;

import java.util.Set;
import java.util.function.BooleanSupplier;
import org.isupgw.sigtran.LinkStatus.State;

/** The protocol on one connection. It does no I/O but through its {@link Wire}. */
interface Session {
  Wire wire();

  void start();

  /** Takes one message as the transport framed it, well-formed or not. */
  void receive(byte[] message);

  /** Tells the peer that this node is shutting down. */
  void leave();

  /** The connection is gone. */
  void stop();

  State state();

  /** The state in an operator's words. */
  String detail();

  /** What the peer last said of the destination, if it takes traffic for it at all. */
  RouteState route(Destination destination);

  void transfer(Msu msu);

  /** Whether it shares the load with older associations of its link, or else replaces them. */
  boolean sharesLoad();

  /** Some session, maybe this one, has come into service or left it. */
  void networkChanged();

  /** Finds out for the {@link Claim} whether the peer still has this session as an active one. */
  void prove();

  /** The plan of some link, maybe of this one, has changed. The router is updated afterwards. */
  void reconfigure();

  /**
   * Gives up its traffic in order and for good, and then runs {@code done}, unless it is stopped.
   */
  void withdraw(Runnable done);

  default LinkPlan.Tier tier(Destination destination) {
    return wire().plan().tier(destination);
  }

  /** Whether a reload moves the destination's traffic away from here, with nothing lost. */
  default boolean handsOver(Destination destination) {
    return state() == State.ACTIVE
        && route(destination) != RouteState.PROHIBITED
        && tier(destination) != LinkPlan.Tier.CONFIGURED;
  }

  /**
   * Makes ready for another association to ask for its traffic, and says whether it is ready. If
   * not, all sessions hear {@link #networkChanged} when it is.
   */
  default boolean yieldTo(BooleanSupplier answered) {
    return true;
  }

  /** Whether the peer takes user messages as fast as they come. May be asked from any thread. */
  default boolean keepsUp() {
    return wire().writable();
  }

  /**
   * Whether traffic that moves from here to another session must wait, lest it overtake what is
   * still on its way. If so, the session ends the wait with {@link Router#release}.
   */
  default boolean holdsBack(Destination destination) {
    return false;
  }

  /** Traffic that is held back is to go to these sessions. */
  default void diverted(Set<Session> successors) {}
}
