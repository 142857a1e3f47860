package org.isupgw.gateway.pair;

import java.time.Duration;
import org.isupgw.db.pair.Lease;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a standby may claim the lease. Only a silence that it has watched without a break
 * counts, by its own monotonic clock: a lease that is old when the database returns says nothing
 * about its owner.
 */
final class Vigil {
  /** Added after a break. The owner needs about a second to reach a database that is back. */
  static final Duration CAUTION = Duration.ofSeconds(5);

  /** An owner that stands by has newer calls than the database, so its caution is shorter. */
  private static final Duration HEAD_START = Duration.ofSeconds(1);

  /** The first write after an outage may be one that the owner sent before it, and gave up. */
  private static final int RENEWALS_AFTER_BREAK = 2;

  private final String member;
  private final Duration lease;
  private final @Nullable String ownTerm;
  private @Nullable Lease last;
  private long lastSeen;
  private long silentSince;

  /** The caution lasts until so many more have been seen. */
  private int renewalsAwaited;

  private boolean yielding;

  /** {@code ownTerm} is the one that this process has just ended, if any. */
  Vigil(String member, Duration lease, @Nullable String ownTerm) {
    this.member = member;
    this.lease = lease;
    this.ownTerm = ownTerm;
  }

  /** The watch is broken. */
  void interrupt() {
    last = null;
    renewalsAwaited = RENEWALS_AFTER_BREAK;
  }

  /** This member could not take over, and leaves the next try to the other. */
  void yieldTurn() {
    interrupt();
    yielding = true;
  }

  /**
   * Takes a reading of the lease, and says whether to claim it.
   *
   * @param fit false if a takeover would do harm that some seconds of waiting may avoid
   */
  boolean isDue(Lease now, long nanos, boolean fit) {
    if (last != null && nanos - lastSeen > lease.toNanos()) {
      interrupt();
    }
    if (last == null) {
      renewalsAwaited = Math.max(renewalsAwaited, now.isOfAnother(member) ? 1 : 0);
      silentSince = nanos;
    } else if (now.beat() != last.beat()) {
      renewalsAwaited = Math.max(0, renewalsAwaited - 1);
      yielding = false;
      silentSince = nanos;
    } else {
      // What has held up this reading may have held up the owner's renewal too.
      silentSince += Math.max(0, nanos - lastSeen - lease.toNanos() / 3);
    }
    last = now;
    lastSeen = nanos;
    return nanos - silentSince >= patience(now).plus(fit ? Duration.ZERO : CAUTION).toNanos();
  }

  private Duration patience(Lease now) {
    boolean ours = ownTerm != null && ownTerm.equals(now.term());
    if (!now.claimed() && !yielding && (now.owner() == null || (now.released() && !ours))) {
      return Duration.ZERO;
    }
    Duration plain = now.connected() || (ours && now.released()) ? lease : lease.dividedBy(3);
    Duration caution = now.isOfAnother(member) || yielding ? CAUTION : CAUTION.minus(HEAD_START);
    return renewalsAwaited > 0 ? plain.plus(caution) : plain;
  }
}
