package org.isupgw.runtime;

import java.time.Duration;

/**
 * What a saved call has been through.
 *
 * @param detached whether the last process left on purpose, having sent and saved all that it had
 * @param gap how long no process ran
 * @param quiet how long the call had been unchanged when the last process ended. If that is short
 *     and it crashed, the last messages of the call may be saved and yet not sent
 * @param mayBeBehind whether the last process may have gone on for a while after it saved the call,
 *     as a member of a pair does that has lost the database
 */
public record Restart(boolean detached, Duration gap, Duration quiet, boolean mayBeBehind) {
  /** From the last process's own journal. */
  public Restart(boolean detached, Duration gap, Duration quiet) {
    this(detached, gap, quiet, false);
  }
}
