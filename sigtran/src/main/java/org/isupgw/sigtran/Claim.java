package org.isupgw.sigtran;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * This process's claim to the traffic of its point codes. It gathers the links' proof for a {@link
 * Tenure}, and says when a link may ask for traffic. Until it is shared, nothing can contest it.
 */
final class Claim {
  static final Duration POLL = Duration.ofMillis(100);

  /** A longer gap between two polls means that the thread has not run. */
  private static final Duration PAUSE = Duration.ofMillis(400);

  /** After a pause, the time for reading what waits in the sockets. */
  private static final Duration CATCH_UP = Duration.ofMillis(500);

  /** How long one link's proof lets another ask for traffic. */
  private static final Duration PROOF_LIFE = Duration.ofMillis(500);

  /** How long the start counts as a takeover, for which calls are waiting. */
  private static final Duration TAKEOVER = Duration.ofSeconds(5);

  /** An adjacent point that saw no outage in a takeover sends neither a link test nor TRA. */
  private static final Duration TAKEOVER_WAIT = Duration.ofMillis(100);

  /** A little over T(ack). In polls, so that a pause does not count. */
  private static final int BID_POLLS = 25;

  private record Shared(Tenure tenure, Scheduler clock, Timer poll, long since) {}

  private final Router router;

  /** The poll at which each link last sent ASPAC, or had it acknowledged. */
  private final Map<LinkPlan, Long> bids = new HashMap<>();

  /** The latest proof of each association. */
  private final Map<Wire, Long> proofs = new HashMap<>();

  private @Nullable Shared shared;
  private boolean overridden;
  private long polls;
  private long lastPoll;
  private long caughtUpAt;

  Claim(Router router) {
    this.router = router;
  }

  void share(Tenure tenure, Scheduler clock) {
    lastPoll = clock.nanos();
    caughtUpAt = lastPoll;
    shared = new Shared(tenure, clock, new Timer(clock), lastPoll);
    poll(shared);
  }

  void stop() {
    if (shared != null) {
      shared.poll.stop();
    }
  }

  boolean isShared() {
    return shared != null;
  }

  /** Whether a peer has given the traffic to another process, and it has not been reclaimed. */
  boolean isOverridden() {
    return overridden;
  }

  /** Whether no other process can have taken over. */
  boolean isCertain() {
    return shared == null || (!overridden && shared.tenure.isCertain());
  }

  /** Whether a link may ask for traffic without knowing who has it. */
  boolean holds() {
    return isCertain()
        || (!overridden
            && router.active().stream()
                .map(session -> proofs.get(session.wire()))
                .anyMatch(proof -> proof != null && age(proof) < PROOF_LIFE.toNanos()));
  }

  /** Whether what the peers last said can be acted on: nothing newer has long been waiting. */
  boolean isCurrent() {
    return !overridden && age(lastPoll) <= PAUSE.toNanos() && age(caughtUpAt) >= 0;
  }

  /** The time since a takeover began, or null if none is under way. */
  @Nullable Duration takeover() {
    return shared != null && age(shared.since) < TAKEOVER.toNanos()
        ? Duration.ofNanos(age(shared.since))
        : null;
  }

  /** How long to wait for a message that the peer need not send. */
  Duration patience(Duration usual) {
    return takeover() != null && usual.compareTo(TAKEOVER_WAIT) > 0 ? TAKEOVER_WAIT : usual;
  }

  /** The peer still had this association as an active one at that time. */
  void proven(Wire wire, long nanos) {
    if (shared != null && !overridden) {
      proofs.put(wire, nanos);
      shared.tenure.proven(nanos);
    }
  }

  /** An association is active, and its peer cannot be asked for more than that. */
  void presumed(Wire wire) {
    if (isCurrent()) {
      proven(wire, wire.clock().nanos());
    }
  }

  /** An association has sent ASPAC or had it acknowledged, which may displace another of ours. */
  void bid(Wire wire) {
    if (shared != null) {
      bids.put(wire.plan(), polls);
    }
  }

  /**
   * Takes "alternate ASP active". The notice and the other association's ASPAC ACK come in either
   * order, and an association that has long been active displaces nobody.
   *
   * @return whether the traffic went to another process
   */
  boolean displaced(Wire wire) {
    bids.remove(wire.plan());
    boolean foreign = shared != null && bids.isEmpty();
    if (foreign) {
      override(wire);
    }
    return foreign;
  }

  /** A peer says that the AS is active. */
  void served(Wire wire) {
    if (!isCertain() && !overridden && bids.isEmpty() && router.active().isEmpty()) {
      override(wire);
    }
  }

  void reclaim() {
    overridden = false;
    router.sessions().forEach(Session::networkChanged);
  }

  private void override(Wire wire) {
    if (shared != null) {
      overridden = true;
      shared.tenure.overridden(wire.settings().name());
    }
  }

  private void poll(Shared with) {
    with.poll.start(POLL, () -> poll(with));
    long now = with.clock.nanos();
    if (now - lastPoll > PAUSE.toNanos()) {
      caughtUpAt = now + CATCH_UP.toNanos();
    }
    lastPoll = now;
    polls++;
    bids.values().removeIf(poll -> polls - poll > BID_POLLS);
    proofs.values().removeIf(proof -> now - proof > PROOF_LIFE.toNanos());
    if (!overridden && !with.tenure.isCertain()) {
      router.active().forEach(Session::prove);
    }
    router.sessions().forEach(Session::networkChanged);
  }

  private long age(long nanos) {
    return shared == null ? 0 : shared.clock.nanos() - nanos;
  }
}
