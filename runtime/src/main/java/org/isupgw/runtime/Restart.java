package org.isupgw.runtime;

import java.time.Duration;

/**
 * What a saved call has been through.
 *
 * @param detached whether the last process left on purpose, having sent and saved all that it had
 * @param gap how long no process ran
 * @param quiet how long the call had been unchanged when the last process ended. If that is short
 *     and it crashed, the last messages of the call may be saved and yet not sent
 */
public record Restart(boolean detached, Duration gap, Duration quiet) {}
