package org.isupgw.config;

import java.time.Duration;
import java.util.Optional;

/**
 * When a call leaves a SIP peer for another target.
 *
 * @param responseTimeout how long an INVITE may get no response at all; empty if it is off
 */
public record Failover(Optional<Duration> responseTimeout) {
  public static final Failover DEFAULT = new Failover(Optional.of(Duration.ofSeconds(4)));

  /** Reads the keys of {@code sip} or of a peer; those that are absent are as in {@code usual}. */
  static Failover read(Section keys, Failover usual) {
    return new Failover(
        keys.optional("responseTimeout")
            .or(usual.responseTimeout(), PeerOptions.orOff(Parsers::interval)));
  }
}
