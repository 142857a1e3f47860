package org.isupgw.db.pair;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code pair_lease}, where its columns are explained.
 *
 * @param claimed whether a standby is about to take over
 * @param connected false if the last writer's connection is known to have closed
 * @param silentMs since the owner's last sign of life, by the server's clock
 * @param takeover null until the lease has gone from one member to another
 */
public record Lease(
    long epoch,
    @Nullable String owner,
    @Nullable String term,
    boolean released,
    boolean claimed,
    long beat,
    boolean connected,
    long clockMs,
    long silentMs,
    int unsettled,
    @Nullable Takeover takeover) {
  /** The last change of the owner. */
  public record Takeover(Instant time, String from, boolean planned, long gapMs) {}

  /** The pair's clock at the moment of reading. */
  public long nowMs() {
    return clockMs + silentMs;
  }

  public boolean isOfAnother(String member) {
    return owner != null && !owner.equals(member);
  }
}
