package org.isupgw.gateway.pair;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.isupgw.call.core.Estate;
import org.isupgw.config.Config;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.RecordStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gateway as one member of a pair. Its thread goes from {@link Standby} to {@link Active} and
 * back, until the process is to end.
 */
public final class Member implements Pair {
  private static final Logger LOG = LoggerFactory.getLogger(Member.class);
  private static final Duration ADDRESS_UPKEEP = Duration.ofMillis(100);

  /** A member that has only just started, or stood down, is ready in less. */
  private static final Duration FOR_READINESS = Duration.ofSeconds(5);

  private static final Duration FOR_SWITCHOVER = Duration.ofSeconds(5);

  /** What the process does with its calls when it ends. */
  private enum Exit {
    DETACH,
    STOP
  }

  /** How near the process is to its end. */
  private enum Phase {
    RUNNING,
    /** It takes over no more, and carries its calls until they end or are handed over. */
    DRAINING,
    /** It is to carry none. */
    LEAVING
  }

  private final Site site;
  private final Duties duties;
  private final ServiceAddress address;
  private final Standing standing;
  private final Liaison liaison;
  private final Orders orders = new Orders();
  private final CompletableFuture<Exit> exit = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final CompletableFuture<Void> retired = new CompletableFuture<>();
  private final List<Thread> threads = new ArrayList<>();
  private volatile Post post;
  private volatile Phase phase = Phase.RUNNING;
  private Term term;

  /**
   * Makes a member that stands by, and does nothing before {@link #start}.
   *
   * @param own what the last process has left in the journal
   * @param version that of isupgw
   */
  public Member(
      Config config,
      PairDatabase database,
      RecordStore records,
      Estate own,
      Duties duties,
      String version) {
    this.duties = duties;
    site = new Site(config.node().name(), config.pair().orElseThrow(), database, records);
    address = new ServiceAddress(config);
    standing = new Standing(site, duties, version);
    liaison = new Liaison(site, duties, () -> post, this::report);
    term = new Term(site);
    post = new Standby(site, new Hosting(), own, null);
  }

  /** That for which the first service is to be made. */
  public Term firstTerm() {
    return term;
  }

  public void start() {
    threads.add(Waits.start("pair-liaison", liaison::run));
    threads.add(Waits.start("pair-address", this::keepAddress));
    threads.add(Waits.start("pair-member", this::run));
    var unused = Waits.start("pair-rehearsal", this::rehearse);
  }

  /** Takes a reload, whose sockets are from now on those that it must be able to bind. */
  public void configure(Config next) {
    address.configure(next);
  }

  @Override
  public PairStatus status() {
    return standing.status(post, liaison, address.problem());
  }

  @Override
  public boolean isSilenced() {
    return post instanceof Active active && active.isSilenced();
  }

  @Override
  public Optional<String> switchover(boolean force) {
    if (isStopping()) {
      return Optional.of("This member is stopping.");
    }
    if (force && liaison.failure().isPresent()) {
      if (post instanceof Active active) {
        active.vouch();
      } else {
        orders.give(Orders.Kind.FORCE, 0, Optional.empty());
      }
      return Optional.empty();
    }
    Optional<String> why = awaitReadiness();
    if (why.isEmpty()) {
      orderSwitchover();
    }
    return why.map(clause -> "The members cannot change roles, as " + clause + ".");
  }

  /**
   * The process is to end, and takes over no more. An active member hands its calls to the standby,
   * if there is one.
   *
   * @param idle runs once it is no longer active
   * @return whether it is still active, with nobody to hand its calls to
   */
  public boolean retire(Runnable idle) {
    var unused = retired.thenRun(idle);
    if (isStopping()) {
      return phase == Phase.DRAINING && post instanceof Active;
    }
    phase = post instanceof Active ? Phase.DRAINING : Phase.LEAVING;
    if (phase == Phase.DRAINING && awaitReadiness().isEmpty()) {
      orderSwitchover();
      return !Waits.until(retired::isDone, FOR_SWITCHOVER);
    }
    return phase == Phase.DRAINING && post instanceof Active;
  }

  /** Closes the service, with its answered calls left for the standby or the next process. */
  public void detach() {
    end(Exit.DETACH);
  }

  /** Closes the service, and releases its calls. */
  public void stop() {
    end(Exit.STOP);
  }

  private void end(Exit way) {
    exit.complete(way);
    phase = Phase.LEAVING;
    if (threads.isEmpty()) {
      duties.detach();
    } else {
      threads.forEach(LockSupport::unpark);
      ended.join();
      threads.forEach(LockSupport::unpark);
      var unused =
          Waits.until(() -> threads.stream().noneMatch(Thread::isAlive), Duration.ofMillis(500));
    }
    address.close();
  }

  private boolean isStopping() {
    return phase != Phase.RUNNING;
  }

  private void orderSwitchover() {
    orders.give(Orders.Kind.SWITCH_OVER, Standing.epoch(post, liaison.view()), liaison.other());
  }

  /** It does not wait for a member that is not there. */
  private Optional<String> awaitReadiness() {
    var unused = Waits.until(() -> liaison.other().isPresent(), Duration.ofSeconds(1));
    unused = Waits.until(() -> hasStandby() || liaison.other().isEmpty(), FOR_READINESS);
    return Standing.unprotected(post, liaison);
  }

  private boolean hasStandby() {
    return Standing.unprotected(post, liaison).isEmpty();
  }

  private void run() {
    try {
      while (post instanceof Standby standby && !exit.isDone()) {
        Optional<Standby.Succession> taken = standby.await();
        while (taken.isPresent()) {
          taken = serve(taken.get());
        }
        if (isStopping()) {
          retired.complete(null);
          exit.join();
        }
      }
      duties.detach();
    } catch (IOException | RuntimeException | Error e) {
      LOG.error("The member's thread has failed", e);
      term.fence().lose("it has failed");
      duties.die("it cannot go on as a member of the pair");
    } finally {
      ended.complete(null);
    }
  }

  /** Returns how it is to go on if it could not hand over. */
  private Optional<Standby.Succession> serve(Standby.Succession succession) throws IOException {
    orders.clear();
    Mirror mirror = term.begin(succession, Versions.forOther(liaison.view().other()));
    Active active = new Active(site, duties, term, mirror, address::isLost);
    assume(active);
    LOG.info("Member {} is active in epoch {}", site.member(), mirror.title().epoch());
    active.adopt(succession.estate(), this::hasStandby);
    Active.End end =
        active.await(() -> phase == Phase.LEAVING || isToSwitch(mirror), this::hasStandby);
    if (end == Active.End.HUNG) {
      active.abdicate();
      return Optional.empty();
    }
    if (end == Active.End.ASKED && exit.getNow(Exit.DETACH) == Exit.STOP) {
      duties.stop();
    } else {
      duties.detach();
    }
    term.surmises().settle();
    boolean deposed = term.fence().isLost();
    boolean released = !deposed && mirror.release();
    Estate remains = term.remains(released);
    // Else no member would be active until the database is back.
    boolean goesOn = !deposed && !released && mirror.failure().isPresent() && !isStopping();
    orders.clear();
    Standby standby = new Standby(site, new Hosting(), remains, mirror.title().term());
    assume(standby);
    if (exit.isDone()) {
      return Optional.empty();
    }
    renew();
    if (goesOn) {
      LOG.warn("The switchover has failed with the database, so this member goes on");
      return standby.resume(new Standby.Succession(mirror.title().byHabit(), remains, true));
    }
    LOG.info("Member {} stands by", site.member());
    return Optional.empty();
  }

  /** The standby must have reported since the order, as it may have died just before. */
  private boolean isToSwitch(Mirror mirror) {
    Optional<Report> other = liaison.other();
    boolean asked =
        other.filter(it -> it.asks() == mirror.title().epoch()).isPresent()
            || orders
                .standing(Orders.Kind.SWITCH_OVER)
                .filter(order -> !order.seen().equals(other))
                .isPresent();
    return asked && hasStandby();
  }

  private Report report() {
    long asks = orders.standing(Orders.Kind.SWITCH_OVER).map(Orders.Order::epoch).orElse(0L);
    Post now = post;
    boolean gone = ended.isDone() || (isStopping() && now instanceof Standby);
    return standing.report(now, gone ? PairRole.ABSENT : now.role(), asks);
  }

  private void assume(Post next) {
    post = next;
    tellAddress();
  }

  private synchronized void tellAddress() {
    address.want(post.want());
  }

  private void keepAddress() {
    while (!ended.isDone()) {
      tellAddress();
      Waits.pause(ADDRESS_UPKEEP);
    }
  }

  /**
   * A member that becomes active warms up on its calls. A claim that comes to nothing, as when both
   * start together, only puts the rehearsal off.
   */
  private void rehearse() {
    BooleanSupplier busy = () -> post.role() != PairRole.STANDBY || isStopping();
    while (post.role() != PairRole.ACTIVE && !isStopping()) {
      if (!busy.getAsBoolean() && liaison.other().isPresent()) {
        AtomicBoolean cutShort = new AtomicBoolean();
        duties.rehearse(
            () -> {
              if (busy.getAsBoolean()) {
                cutShort.set(true);
              }
              return cutShort.get();
            });
        if (!cutShort.get()) {
          return;
        }
      }
      Waits.pause(ADDRESS_UPKEEP);
    }
  }

  private Optional<String> bind() {
    Optional<String> obstacle = address.obstacle();
    if (obstacle.isPresent()) {
      return obstacle;
    }
    try {
      duties.bind();
      return Optional.empty();
    } catch (IOException e) {
      unbind();
      Waits.pause(ADDRESS_UPKEEP);
      return Optional.of(PairDatabase.describe(e));
    }
  }

  private void unbind() {
    duties.detach();
    renew();
  }

  private void renew() {
    term = new Term(site);
    try {
      duties.renew(term);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Hosting implements Standby.Host {
    @Override
    public boolean isLeaving() {
      return isStopping();
    }

    @Override
    public boolean isForced() {
      return orders.standing(Orders.Kind.FORCE).isPresent();
    }

    @Override
    public Optional<Report> other() {
      return liaison.other();
    }

    @Override
    public void claimed() {
      tellAddress();
    }

    @Override
    public Optional<String> bind() {
      return Member.this.bind();
    }

    @Override
    public void unbind() {
      Member.this.unbind();
    }
  }
}
