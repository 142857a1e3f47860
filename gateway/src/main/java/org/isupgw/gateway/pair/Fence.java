package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.isupgw.sigtran.Tenure;

/**
 * Whether the active member may send. It may for one lease after the database or a link last showed
 * that no other has taken over. So a member that wakes, or is cut off from all, is silent without
 * having to notice anything first. For any thread.
 */
public final class Fence implements Tenure {
  /** How long a sender waits for a confirmation, once in each lapse, before its message is lost. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** How long the operator's word stands for the lease: long enough for the links to come up. */
  private static final Duration VOUCHED = Duration.ofSeconds(10);

  private enum State {
    NOT_BEGUN,
    HELD,
    /** A peer has named another ASP, and the database has not been asked since. */
    CHALLENGED,
    /** It has, and the lease holds. The links have yet to take the traffic back. */
    VINDICATED,
    LOST
  }

  private final long lease;
  private final LongSupplier nanos;
  private volatile State state = State.NOT_BEGUN;

  /** When the last renewal that succeeded was sent. */
  private volatile long renewed;

  /** The latest of that and the links' proofs. */
  private volatile long confirmed;

  private long challenged;
  private long waitedAfter;
  private String why = "";

  Fence(Duration lease, LongSupplier nanos) {
    this.lease = lease.toNanos();
    this.nanos = nanos;
    renewed = nanos.getAsLong() - this.lease;
    confirmed = renewed;
    waitedAfter = renewed - 1;
  }

  /** It is open from now on, once it is confirmed. */
  synchronized void begin() {
    if (state == State.NOT_BEGUN) {
      state = State.HELD;
    }
  }

  /** The database has taken a renewal that was sent at that time. */
  synchronized void renewed(long sent) {
    renewed = later(renewed, sent);
    if (state == State.CHALLENGED && sent - challenged > 0) {
      state = State.VINDICATED;
    }
    proven(sent);
  }

  /** The operator says that no other member is active. */
  void vouch() {
    renewed(nanos.getAsLong() + VOUCHED.toNanos());
  }

  @Override
  public synchronized void proven(long sent) {
    confirmed = later(confirmed, sent);
    notifyAll();
  }

  @Override
  public synchronized void overridden(String link) {
    if (isHeld()) {
      state = State.CHALLENGED;
      challenged = nanos.getAsLong();
      why = "the peer of link " + link + " says that an alternate ASP is active";
    }
  }

  /** A standby takes over a third of a lease after the owner's connection has closed. */
  @Override
  public boolean isCertain() {
    return isHeld() && nanos.getAsLong() - renewed < lease / 3;
  }

  /** True once for each challenge that the database has refuted. */
  synchronized boolean takeVindication() {
    boolean vindicated = state == State.VINDICATED;
    state = vindicated ? State.HELD : state;
    return vindicated;
  }

  /** For good. The first reason stands. */
  synchronized void lose(String reason) {
    why = state == State.LOST ? why : reason;
    state = State.LOST;
    notifyAll();
  }

  /** Why it is lost. That includes a challenge that has stood for as long as a sender waits. */
  synchronized Optional<String> loss() {
    if (state == State.CHALLENGED && nanos.getAsLong() - challenged >= PATIENCE.toNanos()) {
      lose(why);
    }
    return state == State.LOST ? Optional.of(why) : Optional.empty();
  }

  boolean isLost() {
    return state == State.LOST;
  }

  boolean isOpen() {
    return isHeld() && nanos.getAsLong() - confirmed < lease;
  }

  /**
   * Whether a message may leave. This is the one place where the call loop waits: after a pause of
   * the process, the verdict takes milliseconds, and all that the loop would do depends on it.
   */
  public boolean maySend() {
    return isOpen() || awaitVerdict();
  }

  private synchronized boolean awaitVerdict() {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!isOpen()
        && state != State.LOST
        && state != State.NOT_BEGUN
        && waitedAfter != confirmed) {
      long left = deadline - System.nanoTime();
      if (left <= 0 || !Waits.on(this, left)) {
        waitedAfter = confirmed;
      }
    }
    return isOpen();
  }

  private boolean isHeld() {
    State now = state;
    return now == State.HELD || now == State.VINDICATED;
  }

  private static long later(long one, long other) {
    return other - one > 0 ? other : one;
  }
}
