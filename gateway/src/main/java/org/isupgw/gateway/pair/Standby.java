package org.isupgw.gateway.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongPredicate;
import org.isupgw.call.core.Estate;
import org.isupgw.call.core.SavedForms;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.pair.Lease;
import org.isupgw.db.pair.Leases;
import org.isupgw.db.pair.PairConnection;
import org.isupgw.db.pair.PairRow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A member's time as the standby: it follows the saved calls, until it has taken over. */
final class Standby implements Post {
  private static final Logger LOG = LoggerFactory.getLogger(Standby.class);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration RETRY = Duration.ofMillis(200);
  private static final Duration FOR_ADDRESS = Duration.ofMillis(20);

  /** An address that takes longer is reported. */
  private static final Duration SLOW_ADDRESS = Duration.ofSeconds(3);

  /** After this, a member that cannot get the address lets the other try, if that stands by. */
  private static final Duration LONGEST_CLAIM = Duration.ofSeconds(12);

  /** A saved call may be what kills each member that adopts it. */
  private static final int MOST_UNSETTLED = 10;

  /**
   * A takeover whose addresses are bound.
   *
   * @param isOwn whether some of the calls come from this member, and not from the database
   */
  record Succession(Title title, Estate estate, boolean isOwn) {}

  /** The member, as its standby needs it. */
  interface Host {
    boolean isLeaving();

    /** Whether the operator's command to take over without the lease stands. */
    boolean isForced();

    Optional<Report> other();

    /** The role has changed, so the service address is to be fetched. */
    void claimed();

    /** Why the service's addresses are not bound; empty once they are. */
    Optional<String> bind();

    /** Frees them again. */
    void unbind();
  }

  /** The lease as it was read, and when. */
  private record Sight(Lease lease, long nanos) {}

  private final Site site;
  private final Host host;
  private final Holdings holdings;
  private final Vigil vigil;
  private final Follower follower = new Follower();
  private final PairConnection connection;
  private volatile PairRole role = PairRole.STANDBY;
  private volatile @Nullable Sight followed;
  private volatile int calls;
  private volatile Optional<String> failure = Optional.empty();
  private volatile Optional<String> obstacle = Optional.empty();

  /** {@code ownTerm} is the one that this process has just ended, if any. */
  Standby(Site site, Host host, Estate own, @Nullable String ownTerm) {
    this.site = site;
    this.host = host;
    // The last process may have detached while the database was out of reach.
    holdings = new Holdings(site.records(), own, ownTerm != null && own.detached());
    vigil = new Vigil(site.member(), site.lease(), ownTerm);
    connection = site.connection(PairConnection.Commits.DURABLE);
  }

  @Override
  public PairRole role() {
    return role;
  }

  @Override
  public ServiceAddress.Want want() {
    return role == PairRole.STANDBY ? ServiceAddress.Want.NONE : ServiceAddress.Want.TAKING;
  }

  @Override
  public Optional<String> problem() {
    return obstacle
        .map(why -> "This member cannot take over: " + why + ".")
        .or(() -> failure.map(why -> "This member cannot follow the calls (" + why + ")."));
  }

  @Override
  public Optional<String> unfit() {
    if (failure.isPresent() || followed == null) {
      return Optional.of("member " + site.member() + " has not read the saved calls");
    }
    return harm();
  }

  /** The age of the newest state that it has; 0 before it has any. */
  long lagMs() {
    Sight sight = followed;
    return sight == null ? 0 : sight.lease().silentMs() + Waits.since(sight.nanos()).toMillis();
  }

  int calls() {
    return calls;
  }

  /** Empty if the process is to end first. */
  Optional<Succession> await() {
    try (connection) {
      while (!host.isLeaving()) {
        Optional<Succession> taken = host.isForced() ? force() : watch();
        if (taken.isPresent()) {
          return taken;
        }
        role = PairRole.STANDBY;
        Waits.pause(failure.isPresent() ? RETRY : POLL);
      }
      return Optional.empty();
    }
  }

  /** For a member that could not hand over: gets the addresses back, unless that takes too long. */
  Optional<Succession> resume(Succession own) {
    return fetch(since -> Waits.since(since).compareTo(SLOW_ADDRESS) < 0)
        ? Optional.of(own)
        : Optional.empty();
  }

  /** Records that wait would count as the owner's, and win over the true ones of adopted calls. */
  private Optional<String> harm() {
    if (site.records().status().backlog() > 0) {
      return Optional.of("member " + site.member() + " has call records to deliver first");
    }
    return host.other()
        .filter(other -> other.writes() > SavedForms.newest())
        .map(other -> "member " + site.member() + " cannot read the saved calls of that release");
  }

  private Optional<Succession> watch() {
    try {
      Lease lease = follow();
      if (lease.isOfAnother(site.member())) {
        holdings.giveUp(connection.calls(), Versions.forOther(host.other()));
      }
      if (vigil.isDue(lease, System.nanoTime(), harm().isEmpty())) {
        return claim(lease);
      }
      follower.readRipe(lease.nowMs());
    } catch (IOException e) {
      if (failure.isEmpty()) {
        LOG.error("The standby cannot follow the calls: {}", e.getMessage());
      }
      failure = Optional.of(PairDatabase.describe(e));
      vigil.interrupt();
      follower.doubt();
    }
    return Optional.empty();
  }

  private Lease follow() throws IOException {
    Sight sight = new Sight(connection.leases().read(), System.nanoTime());
    follower.catchUp(connection.calls(), sight.lease());
    calls = follower.calls();
    followed = sight;
    if (failure.isPresent()) {
      LOG.info("The standby follows the calls again");
      failure = Optional.empty();
    }
    if (sight.lease().isOfAnother(site.member()) && sight.lease().silentMs() < POLL.toMillis()) {
      obstacle = Optional.empty();
    }
    return sight.lease();
  }

  /** Nothing is sent before the lease is taken, so an owner that returns in time loses nothing. */
  private Optional<Succession> claim(Lease seen) throws IOException {
    String term = UUID.randomUUID().toString();
    Leases leases = connection.leases();
    if (!leases.claim(seen, term)) {
      return Optional.empty();
    }
    // Before the address moves: an owner that cannot write stands down when it loses that.
    Set<String> billed = connection.calls().billedButOpen();
    role = PairRole.TAKING_OVER;
    host.claimed();
    LOG.info("Member {} is taking over, as {}", site.member(), occasion(seen));
    // No row can change while the claim stands, and the address takes its time anyway.
    Map<PairRow.Key, Saved> saved = follower.without(billed);
    if (!bindWhileClaiming(term)) {
      leases.dropClaim(term);
      return Optional.empty();
    }
    Optional<Long> epoch = Optional.empty();
    try {
      epoch = leases.take(site.member(), term);
    } finally {
      if (epoch.isEmpty()) {
        host.unbind();
      }
    }
    return epoch.map(next -> succession(saved, term, next, Title.Basis.LEASE));
  }

  private boolean bindWhileClaiming(String term) throws IOException {
    long began = System.nanoTime();
    while (!host.isLeaving()) {
      if (!connection.leases().renewClaim(term)) {
        LOG.info("Member {} stands by again, as the other has the lease", site.member());
        return false;
      }
      if (bind(began)) {
        return true;
      }
      if (Waits.since(began).compareTo(LONGEST_CLAIM) > 0
          && host.other().filter(other -> other.role() == PairRole.STANDBY).isPresent()) {
        vigil.yieldTurn();
        return false;
      }
    }
    return false;
  }

  private Optional<Succession> force() {
    LOG.warn("Member {} is taking over without the lease, at an operator's word", site.member());
    if (!fetch(since -> host.isForced())) {
      return Optional.empty();
    }
    Sight sight = followed;
    long epoch = sight == null ? 1 : sight.lease().epoch() + 1;
    String term = UUID.randomUUID().toString();
    return Optional.of(succession(follower.without(Set.of()), term, epoch, Title.Basis.FORCE));
  }

  /** Binds the addresses without a claim. {@code goOn} is told when the first try was. */
  private boolean fetch(LongPredicate goOn) {
    role = PairRole.TAKING_OVER;
    host.claimed();
    long began = System.nanoTime();
    while (!bind(began)) {
      if (host.isLeaving() || !goOn.test(began)) {
        role = PairRole.STANDBY;
        return false;
      }
    }
    return true;
  }

  /** One try, with a pause if it fails. */
  private boolean bind(long since) {
    Optional<String> why = host.bind();
    if (why.isPresent()) {
      if (Waits.since(since).compareTo(SLOW_ADDRESS) > 0 && !why.equals(obstacle)) {
        LOG.error("Member {} cannot take over: {}", site.member(), why.get());
        obstacle = why;
      }
      Waits.pause(FOR_ADDRESS);
    }
    return why.isEmpty();
  }

  private Succession succession(
      Map<PairRow.Key, Saved> saved, String term, long epoch, Title.Basis basis) {
    Sight sight = followed;
    long lastSign = sight == null ? 0 : sight.lease().clockMs();
    long gapMs = lagMs();
    boolean detached = sight != null && sight.lease().released();
    Estate estate = Saved.estate(saved, lastSign, detached, Duration.ofMillis(gapMs));
    estate = holdings.with(estate);
    if (sight != null && sight.lease().unsettled() >= MOST_UNSETTLED) {
      LOG.error("{} takeovers in a row have died, so this one adopts no call", MOST_UNSETTLED);
      estate = estate.withoutStates();
    }
    return new Succession(
        Title.at(lastSign + gapMs, term, epoch, basis), estate, !holdings.isEmpty());
  }

  private static String occasion(Lease lease) {
    if (lease.owner() == null) {
      return "no member has the lease";
    }
    return lease.released()
        ? "member " + lease.owner() + " has released the lease"
        : "member " + lease.owner() + " has been silent for " + lease.silentMs() + " ms";
  }
}
