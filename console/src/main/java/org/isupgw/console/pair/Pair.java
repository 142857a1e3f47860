package org.isupgw.console.pair;

import java.util.Optional;

/** The pair that this gateway is a member of. For any thread. */
public interface Pair {
  /** It never waits, so the call loop may ask. */
  PairStatus status();

  /** Whether this member is the active one, and yet may send nothing. It never waits. */
  boolean isSilenced();

  /**
   * Has the members change roles, whichever of them is asked. It returns before they have.
   *
   * @param force lets a member that cannot reach the database carry calls without the lease. The
   *     operator vouches that the other does not
   * @return why not, as a sentence for the operator; empty if the switchover has begun
   */
  Optional<String> switchover(boolean force);
}
