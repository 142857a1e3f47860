package org.isupgw.gateway.pair;

import java.io.Closeable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.isupgw.config.Config;
import org.isupgw.config.PairConfig;
import org.jspecify.annotations.Nullable;

/**
 * The address at which the neighbours reach a pair. Keepalived or {@code pair.hook} moves it; this
 * class tells them what the member wants, and finds out whether the address is here. See
 * docs/pair-address.md.
 */
public final class ServiceAddress implements Closeable {
  /** A member's title to the address. Each outranks those before it. */
  public enum Want {
    /** A standby, which must not have the address. */
    NONE(-254),
    /** The active member, while the database does not confirm that. */
    UNCONFIRMED(50),
    /** The active member. */
    HELD(100),
    /** A member that claims the lease, or has lately become active. */
    TAKING(150);

    private final int priority;

    Want(int priority) {
      this.priority = priority;
    }
  }

  /**
   * The priority from the start of {@link Want#TAKING} until the address is here. It beats a member
   * that died at TAKING, and the tie that follows leaves the address where it is (RFC 5798 6.4.2).
   */
  private static final int FETCHING = 200;

  /** How long that lasts if the address seems to be here from the start, as a wildcard does. */
  private static final Duration BLIND_FETCH = Duration.ofSeconds(1);

  private static final Duration HOOK_LIMIT = Duration.ofSeconds(10);

  private enum Fetch {
    BEGUN,
    AWAITED,
    OVER
  }

  private volatile ServiceSockets sockets;
  private final BooleanSupplier absent;
  private final LongSupplier nanos;
  private final PriorityFile file;
  private final RoleHook hook;

  private Want wanted = Want.NONE;
  private Fetch fetch = Fetch.OVER;
  private long fetchBegan;
  private boolean closed;

  /** Starts at {@link Want#NONE}, whatever an earlier process has left. */
  public ServiceAddress(Config config) {
    this(config, null, System::nanoTime);
  }

  /** Without {@code absent}, the sockets are tried. */
  ServiceAddress(Config config, @Nullable BooleanSupplier absent, LongSupplier nanos) {
    this.sockets = new ServiceSockets(config);
    this.absent = absent != null ? absent : () -> sockets.isAnyAbsent();
    this.nanos = nanos;
    file = new PriorityFile(config.dataDir());
    hook = new RoleHook(config.pair().map(PairConfig::hook).orElse(List.of()), HOOK_LIMIT);
    file.write(Want.NONE.priority);
    hook.run(RoleHook.STANDBY);
  }

  /**
   * Says what the member wants now, and does not wait for the disk or the hook. It is to be called
   * about every 100 ms in every role, also while the database does not answer: after 2 s without a
   * call, keepalived takes the member for dead and gives up the address.
   */
  public synchronized void want(Want want) {
    if (closed) {
      return;
    }
    if ((want == Want.NONE) != (wanted == Want.NONE)) {
      hook.run(want == Want.NONE ? RoleHook.STANDBY : RoleHook.ACTIVE);
    }
    if (want != Want.TAKING) {
      fetch = Fetch.OVER;
    } else if (wanted == Want.NONE) {
      fetch = Fetch.BEGUN;
      fetchBegan = nanos.getAsLong();
    }
    wanted = want;
    if (fetch != Fetch.OVER) {
      if (absent.getAsBoolean()) {
        fetch = Fetch.AWAITED;
      } else if (fetch == Fetch.AWAITED
          || nanos.getAsLong() - fetchBegan >= BLIND_FETCH.toNanos()) {
        fetch = Fetch.OVER;
      }
    }
    file.write(fetch == Fetch.OVER ? want.priority : FETCHING);
  }

  /** Goes by the sockets of a reload from now on. */
  void configure(Config next) {
    sockets = new ServiceSockets(next);
  }

  /** Why the SIP, signalling and media addresses could not all be bound now. */
  public Optional<String> obstacle() {
    return sockets.obstacle();
  }

  /** Whether one of those addresses is not on this host. They may be bound meanwhile. */
  public boolean isLost() {
    return absent.getAsBoolean();
  }

  /** What went wrong at the last write of the file, or else at the last run of the hook. */
  public Optional<String> problem() {
    return file.problem().or(hook::problem);
  }

  /** Gives up the address, and waits a bounded time for the file and the hook. */
  @Override
  public void close() {
    synchronized (this) {
      want(Want.NONE);
      closed = true;
    }
    file.close();
    hook.close();
  }
}
