package org.isupgw.runtime;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a reload has removed, and is kept until nothing uses it. Each has a user, so there are no
 * more of them than the calls can hold. It belongs to the call loop.
 */
public final class Drains {
  private static final Logger LOG = LoggerFactory.getLogger(Drains.class);
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  /**
   * One thing that drains.
   *
   * @param kind in the manual's words, such as "link" or "media gateway"
   * @param users the calls, circuits or dialogues that keep it
   */
  public record Status(String kind, String name, int users) {}

  private final Set<Drain> draining = new LinkedHashSet<>();
  private final Timer timer;

  public Drains(Scheduler scheduler) {
    timer = new Timer(scheduler);
  }

  /** Runs {@code close} on the loop once there is no user, which may be at once. */
  public Drain add(String kind, String name, IntSupplier users, Runnable close) {
    Drain drain = new Drain(kind, name, users, close);
    draining.add(drain);
    if (!drain.closeIfUnused()) {
      LOG.info("The removed {} {} drains; {} still use it", kind, name, users.getAsInt());
      timer.startUnlessRunning(INTERVAL, this::review);
    }
    return drain;
  }

  public List<Status> status() {
    return draining.stream().map(it -> new Status(it.kind, it.name, it.users.getAsInt())).toList();
  }

  private void review() {
    List.copyOf(draining).forEach(Drain::closeIfUnused);
    if (!draining.isEmpty()) {
      timer.start(INTERVAL, this::review);
    }
  }

  /** The owner's hold on one of them. At a stop the owner closes it, with all else that it has. */
  public final class Drain {
    private final String kind;
    private final String name;
    private final IntSupplier users;
    private final Runnable close;

    private Drain(String kind, String name, IntSupplier users, Runnable close) {
      this.kind = kind;
      this.name = name;
      this.users = users;
      this.close = close;
    }

    /** Keeps it open for a reload that wants it again; false if it has been closed. */
    public boolean takeBack() {
      return draining.remove(this);
    }

    private boolean closeIfUnused() {
      if (users.getAsInt() > 0 || !draining.remove(this)) {
        return false;
      }
      LOG.info("The removed {} {} is closed", kind, name);
      close.run();
      return true;
    }
  }
}
