package org.isupgw.gateway.pair;

/**
 * What makes a member the active one, with the pair's clock. That clock is monotonic, and each
 * owner takes it up where the last one left it, so the clocks of the hosts need not agree.
 *
 * @param term names this time in office
 * @param originNanos when the pair's clock was at zero, by {@link System#nanoTime}
 */
record Title(String term, long epoch, Basis basis, long originNanos) {
  /** Where it comes from. */
  enum Basis {
    /** The database has just given or confirmed the lease. */
    LEASE,
    /** The member had the lease, and could not hand it over. */
    HABIT,
    /** The operator's command, while the database is out of reach. */
    FORCE
  }

  static Title at(long clockMs, String term, long epoch, Basis basis) {
    return new Title(term, epoch, basis, System.nanoTime() - clockMs * 1_000_000);
  }

  long nowMs() {
    return (System.nanoTime() - originNanos) / 1_000_000;
  }

  Title leased(long next) {
    return new Title(term, next, Basis.LEASE, originNanos);
  }

  Title byHabit() {
    return new Title(term, epoch, basis == Basis.FORCE ? basis : Basis.HABIT, originNanos);
  }
}
