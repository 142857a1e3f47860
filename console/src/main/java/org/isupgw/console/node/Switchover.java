package org.isupgw.console.node;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.PairRole;

/** A switchover that an operator asks for, as the member that was asked sees it. */
final class Switchover {
  static final String NO_PAIR =
      "This gateway is no member of a pair, so there is none to switch over to.";
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration POLL = Duration.ofMillis(20);

  /** How it has ended, with a sentence for the operator. */
  record Outcome(boolean done, String text) {}

  private final Pair pair;
  private final PairStatus before;

  /** To be made before the pair is asked. */
  Switchover(Pair pair) {
    this.pair = pair;
    before = pair.status();
  }

  /** An active member that is forced while it has no standby goes on without the lease. */
  Outcome awaitForced() {
    PairStatus now = pair.status();
    return !before.standsBy() && !now.standsBy() && now.unprotected() != null
        ? new Outcome(true, "Member " + now.member() + " stays active, without the lease.")
        : await(PATIENCE);
  }

  /** Waits until the roles have changed, or it is clear that they will not. */
  Outcome await(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      PairStatus now = pair.status();
      Optional<Outcome> outcome = outcome(now);
      if (outcome.isPresent()) {
        return outcome.get();
      }
      if (System.nanoTime() - deadline >= 0) {
        return failed("The roles have not changed within " + patience.toSeconds() + " s.", now);
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** What was last heard of the other member may be of the epoch before. */
  private Optional<Outcome> outcome(PairStatus now) {
    boolean wasActive = before.role() == PairRole.ACTIVE;
    if (now.role() == PairRole.ACTIVE && !wasActive) {
      return Optional.of(done(now.member()));
    }
    if (now.epoch() == before.epoch()) {
      return Optional.empty();
    }
    if (now.role() == PairRole.ACTIVE) {
      return Optional.of(failed("The other member has not taken over.", now));
    }
    PairStatus.Other other = now.other();
    return wasActive && other != null && other.role() == PairRole.ACTIVE
        ? Optional.of(done(other.member()))
        : Optional.empty();
  }

  private static Outcome done(String active) {
    return new Outcome(true, "Member " + active + " is active now.");
  }

  private static Outcome failed(String what, PairStatus now) {
    String why = now.problem() == null ? "See the logs of both members." : now.problem();
    return new Outcome(
        false, "%s Member %s %s. %s".formatted(what, now.member(), now.role().doing(), why));
  }
}
