package org.isupgw.gateway.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.isupgw.call.core.Estate;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A member's time as the active one: it carries the calls until something ends that. */
final class Active implements Post {
  private static final Logger LOG = LoggerFactory.getLogger(Active.class);
  private static final Duration TICK = Duration.ofMillis(20);

  /** By then keepalived has found out that the other member's priority is out of date. */
  private static final Duration TAKING = Duration.ofSeconds(10);

  /** Two ASPs that both insist must not keep a peer busy. */
  private static final Duration BETWEEN_RECLAIMS = Duration.ofSeconds(1);

  private static final Duration BETWEEN_CHECKS = Duration.ofMillis(200);

  /** So many checks after the adoption, its calls have not crashed this member. */
  private static final int SETTLING_CHECKS = 5;

  /** An adoption keeps the loop from answering, and so gets far longer than another task. */
  private static final int LEASES_FOR_ADOPTION = 20;

  /** Why it ends. */
  enum End {
    /** Another member may be active. Nothing more can be sent. */
    DEPOSED,
    /** The call loop has not run for two leases, and a standby is ready. */
    HUNG,
    /** The operator has asked for a switchover, or for the end of the process. */
    ASKED
  }

  private final Site site;
  private final Duties duties;
  private final Fence fence;
  private final Surmises surmises;
  private final Mirror mirror;
  private final BooleanSupplier addressLost;
  private final long began = System.nanoTime();
  private final AtomicBoolean loopAsked = new AtomicBoolean();
  private long reclaimed = began - BETWEEN_RECLAIMS.toNanos();
  private long checked = began;
  private final AtomicInteger checks = new AtomicInteger();

  /** Counted in checks, so that a pause of the whole process is not held against the loop. */
  private Duration loopSilent = Duration.ZERO;

  /** Counted in ticks, for the same reason. */
  private Duration inDoubt = Duration.ZERO;

  Active(Site site, Duties duties, Term term, Mirror mirror, BooleanSupplier addressLost) {
    this.site = site;
    this.duties = duties;
    fence = term.fence();
    surmises = term.surmises();
    this.mirror = mirror;
    this.addressLost = addressLost;
  }

  @Override
  public PairRole role() {
    return PairRole.ACTIVE;
  }

  @Override
  public ServiceAddress.Want want() {
    if (fence.isLost()) {
      return ServiceAddress.Want.NONE;
    }
    if (Waits.since(began).compareTo(site.lease()) > 0 && !fence.isCertain()) {
      return ServiceAddress.Want.UNCONFIRMED;
    }
    return Waits.since(began).compareTo(TAKING) < 0
        ? ServiceAddress.Want.TAKING
        : ServiceAddress.Want.HELD;
  }

  @Override
  public Optional<String> problem() {
    return Optional.of(
            "This member sends nothing, as neither the database nor a signalling link"
                + " confirms that it is still the active one.")
        .filter(any -> isSilenced());
  }

  boolean isSilenced() {
    return mirror.failure().isPresent() && !fence.isOpen();
  }

  @Override
  public Optional<String> unfit() {
    return mirror
        .failure()
        .map(why -> "the database cannot be written (" + why + ")")
        .or(() -> Optional.of("the calls are being saved").filter(any -> !mirror.isCurrent()));
  }

  Mirror mirror() {
    return mirror;
  }

  boolean hasSettled() {
    return checks.get() == SETTLING_CHECKS;
  }

  /** The operator says that no other member is active. */
  void vouch() {
    fence.vouch();
  }

  /** The lease is being renewed meanwhile, so an adoption that hangs must end the process. */
  void adopt(Estate estate, BooleanSupplier hasStandby) throws IOException {
    AtomicBoolean over = new AtomicBoolean();
    var unused = Waits.start("pair-adoption", () -> watchAdoption(over::get, hasStandby));
    try {
      duties.activate(estate);
    } finally {
      over.set(true);
    }
  }

  private void watchAdoption(BooleanSupplier over, BooleanSupplier hasStandby) {
    long allowed = site.lease().multipliedBy(LEASES_FOR_ADOPTION).dividedBy(BETWEEN_CHECKS);
    for (long waited = 0; !over.getAsBoolean(); waited++) {
      if (waited >= allowed && hasStandby.getAsBoolean()) {
        abdicate();
        return;
      }
      Waits.pause(BETWEEN_CHECKS);
    }
  }

  /** For a member whose call loop hangs. */
  void abdicate() {
    fence.lose("its call loop hangs");
    duties.die("its call loop hangs, and the standby takes over");
  }

  End await(BooleanSupplier asked, BooleanSupplier hasStandby) {
    while (true) {
      watchAddress();
      Optional<String> loss = fence.loss();
      if (loss.isPresent()) {
        LOG.warn("Member {} stands down, as {}", site.member(), loss.get());
        return End.DEPOSED;
      }
      if (asked.getAsBoolean()) {
        return End.ASKED;
      }
      if (Waits.since(checked).compareTo(BETWEEN_CHECKS) >= 0) {
        checked = System.nanoTime();
        check();
        // A standby is ready only when it has delivered its journal.
        if (hasStandby.getAsBoolean() || Waits.since(began).compareTo(Surmises.LONGEST) >= 0) {
          surmises.settle();
        }
        if (loopSilent.compareTo(site.lease().multipliedBy(2)) >= 0 && hasStandby.getAsBoolean()) {
          return End.HUNG;
        }
      }
      Waits.pause(TICK);
    }
  }

  /**
   * The other member sends as soon as it has the address, so this cannot wait for a statement to
   * time out. A member that has only just woken gets the time to renew its lease first.
   */
  private void watchAddress() {
    inDoubt = fence.isCertain() ? Duration.ZERO : inDoubt.plus(TICK);
    boolean cutOff =
        !inDoubt.isZero()
            && (mirror.failure().isPresent() || inDoubt.compareTo(site.lease().dividedBy(3)) >= 0);
    if (cutOff && addressLost.getAsBoolean()) {
      fence.lose("the service address has gone, and the database is out of reach");
    }
  }

  private void check() {
    checks.updateAndGet(done -> Math.min(done + 1, SETTLING_CHECKS));
    if (Waits.since(reclaimed).compareTo(BETWEEN_RECLAIMS) >= 0 && fence.takeVindication()) {
      LOG.warn("Another ASP has taken the traffic. This member has the lease, and takes it back");
      reclaimed = System.nanoTime();
      duties.reclaim();
    }
    if (loopAsked.getAndSet(true)) {
      loopSilent = loopSilent.plus(BETWEEN_CHECKS);
    } else {
      loopSilent = Duration.ZERO;
      duties.post(() -> loopAsked.set(false));
    }
  }
}
