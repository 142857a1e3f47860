package org.isupgw.sip.trunk;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.trunk.Health.Event;
import org.jspecify.annotations.Nullable;

/** One address of a peer, and how it has fared. */
public final class PeerAddress {
  /** How long one that failed a call is the last choice among its peer's. */
  private static final long SHUNNED = Duration.ofMinutes(2).toNanos();

  /** How long one is suspect at least, since a peer that drops INVITEs may still answer OPTIONS. */
  static final Duration CHECK_EVERY = Duration.ofSeconds(10);

  /** How often a suspect one gets a call all the same, since a peer may ignore OPTIONS. */
  private static final long TRIAL_EVERY = Duration.ofSeconds(30).toNanos();

  /**
   * A 503 has asked for no new calls (RFC 3261 21.5.4).
   *
   * @param reason the Reason headers of that response
   */
  public record Hold(long until, Duration asked, SipHeaders reason) {}

  private final InetSocketAddress socket;
  private final Scheduler clock;
  private final BiConsumer<PeerAddress, Health> changed;

  /** They stand for INVITEs that are open, so the calls bound them. */
  private final Set<Runnable> awaitingDown = new LinkedHashSet<>();

  private Health health = Health.UNPROVEN;
  private String why = "";
  private long since;
  private long lastTried;
  private long responses;
  private @Nullable Long failedAt;
  private @Nullable Hold hold;

  /** {@code changed} hears each change of health, with the former one. */
  PeerAddress(InetSocketAddress socket, Scheduler clock, BiConsumer<PeerAddress, Health> changed) {
    this.socket = socket;
    this.clock = clock;
    this.changed = changed;
  }

  public InetSocketAddress socket() {
    return socket;
  }

  public Health health() {
    return health;
  }

  /** What has brought it into that state. */
  public String why() {
    return why;
  }

  /** Empty unless the time of a Retry-After is running. */
  public Optional<Hold> hold() {
    if (hold != null && clock.nanos() - hold.until() >= 0) {
      hold = null;
    }
    return Optional.ofNullable(hold);
  }

  /**
   * Notes an INVITE that leaves now.
   *
   * @return the mark for {@link #missed}
   */
  public long invited() {
    if (health == Health.SUSPECT) {
      lastTried = clock.nanos();
    }
    return responses;
  }

  /** Notes the first response to an INVITE. */
  public void responded() {
    responses++;
    if (health == Health.SUSPECT) {
      failedAt = null;
    }
    take(Event.RESPONSE, "it responded to an INVITE");
  }

  /** Notes an INVITE that has had no response, or found no connection. */
  public void missed(long mark, String reason) {
    failedAt = clock.nanos();
    if (mark == responses) {
      take(Event.MISS, reason);
    }
  }

  /** Notes a 503 to an INVITE. */
  public void unavailable(SipHeaders headers) {
    if (holdFor(headers).isEmpty()) {
      failedAt = clock.nanos();
    }
  }

  /** Runs that task when a probe finds the address down, unless the result is run before. */
  public Runnable whenDown(Runnable task) {
    awaitingDown.add(task);
    return () -> awaitingDown.remove(task);
  }

  /** Whether a new call may be sent here. One that answers 503 may still take an emergency call. */
  public boolean isOpen(boolean emergency) {
    return emergency ? health != Health.DOWN : !health.isDown() && hold().isEmpty();
  }

  /** Whether a call had better take any other way first. */
  public boolean isDoubtful(boolean emergency) {
    if (health == Health.SUSPECT) {
      return emergency || clock.nanos() - lastTried < TRIAL_EVERY;
    }
    return health == Health.REFUSING && hold().isEmpty();
  }

  /** Whether nothing speaks against it. */
  public boolean isSound() {
    return isOpen(false)
        && !isDoubtful(false)
        && (failedAt == null || clock.nanos() - failedAt >= SHUNNED);
  }

  /** The order among those that are not sound: the lowest is the best hope. */
  int rank() {
    if (!isOpen(false)) {
      return isOpen(true) ? 2 : 3;
    }
    return health == Health.SUSPECT ? 1 : 0;
  }

  long nanosSinceFailure() {
    return failedAt == null ? 0 : clock.nanos() - failedAt;
  }

  /** Keeps to the Retry-After of a 503, and returns its time. */
  Optional<Duration> holdFor(SipHeaders headers) {
    Optional<Duration> asked = RetryAfter.of(headers);
    asked
        .map(time -> new Hold(clock.nanos() + time.toNanos(), time, headers.only("Reason")))
        .filter(next -> hold().filter(now -> now.until() - next.until() > 0).isEmpty())
        .ifPresent(next -> hold = next);
    return asked;
  }

  void optionsAnswered(String reason) {
    if (health != Health.SUSPECT || clock.nanos() - since >= CHECK_EVERY.toNanos()) {
      failedAt = null;
      take(Event.OPTIONS_ANSWERED, reason);
    }
  }

  void take(Event event, String reason) {
    if (!Health.TABLE.takes(health, event)) {
      return;
    }
    Health former = health;
    health = Health.TABLE.next(health, event);
    why = reason;
    since = clock.nanos();
    lastTried = since;
    changed.accept(this, former);
    if (health.isDown()) {
      // One call that moves may end another's wait.
      List.copyOf(awaitingDown).stream().filter(awaitingDown::contains).forEach(Runnable::run);
    }
  }

  @Override
  public String toString() {
    return NetUtil.toSocketAddressString(socket);
  }
}
