package org.isupgw.config;

import java.util.List;

/**
 * What is done to the calls of one trunk group or peer, whichever route they take.
 *
 * @param causes the earlier win
 * @param in for calls from it, before they are routed
 * @param out for calls to it, last of all
 * @param portabilityLookup whether its calls are looked up before they are routed
 * @param redirections how often a call may have been redirected, once this peer's 3xx is followed
 * @param otherNetwork whether we are a gateway toward it, whatever its profile and SS7 network
 */
public record NeighbourRules(
    List<CauseRows> causes,
    Rewriting in,
    Rewriting out,
    boolean portabilityLookup,
    int redirections,
    boolean otherNetwork) {
  public NeighbourRules {
    causes = List.copyOf(causes);
  }
}
