package org.isupgw.config;

import java.time.Duration;
import java.util.Optional;

/**
 * What a new process does with the calls of the last one.
 *
 * @param keepCalls the longest time without a process that a call outlives; empty if none does
 */
public record RestartConfig(Optional<Duration> keepCalls) {
  public static final RestartConfig DEFAULT = new RestartConfig(Optional.of(Duration.ofMinutes(5)));
}
