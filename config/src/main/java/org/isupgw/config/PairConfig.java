package org.isupgw.config;

import java.time.Duration;
import java.util.List;

/**
 * This gateway as one member of an active and standby pair.
 *
 * @param member what tells it from the other
 * @param lease how long the active member may be silent before the standby takes over
 * @param hook the absolute path of a program and its arguments, run at each change of role; empty
 *     if there is none
 */
public record PairConfig(String member, Duration lease, List<String> hook) {
  public static final Duration LEASE = Duration.ofMillis(1500);

  public PairConfig {
    hook = List.copyOf(hook);
  }
}
