package org.isupgw.sigtran;

import java.util.Set;
import java.util.concurrent.Executor;
import org.isupgw.sigtran.LinkStatus.State;

/**
 * What a reload has taken from the links, and still serves as a last resort: a whole link, or a
 * link's former destinations and routing contexts. It may be used from any thread.
 */
public final class Leftover {
  /** How it came to be left over. */
  public enum Kind {
    REMOVED_LINK,
    /** The link's association with its former address. */
    FORMER_ADDRESS,
    /** The link's association from before another change that needs a new one. */
    FORMER_ASSOCIATION,
    FORMER_ROUTES
  }

  private final Kind kind;
  private final Link link;
  private final Executor loop;
  private final Runnable close;

  Leftover(Kind kind, Link link, Executor loop, Runnable close) {
    this.kind = kind;
    this.link = link;
    this.loop = loop;
    this.close = close;
  }

  public Kind kind() {
    return kind;
  }

  public String link() {
    return link.settings().name();
  }

  public boolean isActive() {
    return link.status().state() == State.ACTIVE;
  }

  /** The destinations that have no better way now. */
  public Set<Destination> needed() {
    return link.mayCarry() ? link.plan().needed() : Set.of();
  }

  /** Has it hand over what it still carries, and take its leave of the peer. It does not wait. */
  public void close() {
    loop.execute(close);
  }
}
