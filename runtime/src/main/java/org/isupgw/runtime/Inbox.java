package org.isupgw.runtime;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one queue of ISUP and SIP in front of the call loop, where their delay can be measured. It is
 * worked off in slices, between which the loop reads its sockets and runs its timers.
 */
public final class Inbox implements Backlog {
  private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);
  private static final long SLICE = Duration.ofMillis(1).toNanos();

  /** What a waiting message takes of the heap besides its octets. */
  private static final int OVERHEAD = 256;

  private record Item(long arrived, int weight, Runnable task) {}

  private final Executor loop;
  private final Scheduler clock;
  private final long capacity;
  private final Queue<Item> items = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicLong weight = new AtomicLong();
  private final AtomicBoolean working = new AtomicBoolean();
  private long delay;

  /** The capacity is in octets. */
  public Inbox(Executor loop, Scheduler clock, long capacity) {
    this.loop = loop;
    this.clock = clock;
    this.capacity = capacity;
  }

  /**
   * Lets messages gather, before the first has come.
   *
   * @return what has them worked off
   */
  public Runnable hold() {
    working.set(true);
    return () -> loop.execute(this::work);
  }

  /** Takes a message from any thread. False if the queue is full, and it was dropped. */
  public boolean offer(int octets, Runnable task) {
    boolean fits = weight.get() + octets + OVERHEAD <= capacity;
    if (fits) {
      add(octets, task);
    }
    return fits;
  }

  /** Takes a rare event that must keep its place among the messages, and not be lost. */
  public void post(Runnable task) {
    add(0, task);
  }

  /**
   * Takes a message that the loop itself has read. Near the limit the loop first works off as much,
   * which slows its reading and leaves the last quarter to those who cannot wait.
   */
  public void put(int octets, Runnable task) {
    long owed = (long) octets + OVERHEAD;
    while (owed > 0 && weight.get() > capacity / 4 * 3 && !items.isEmpty()) {
      owed -= run(items.remove(), clock.nanos());
    }
    add(octets, task);
  }

  @Override
  public long delayNanos() {
    return delay;
  }

  @Override
  public int waiting() {
    return count.get();
  }

  @Override
  public boolean isHalfFull() {
    return weight.get() > capacity / 2;
  }

  private void add(int octets, Runnable task) {
    Item item = new Item(clock.nanos(), octets + OVERHEAD, task);
    weight.addAndGet(item.weight());
    count.incrementAndGet();
    items.add(item);
    if (working.compareAndSet(false, true)) {
      loop.execute(this::work);
    }
  }

  private void work() {
    long start = clock.nanos();
    try {
      for (long now = start; now - start < SLICE && !items.isEmpty(); now = clock.nanos()) {
        run(items.remove(), now);
      }
    } finally {
      working.set(false);
      if (!items.isEmpty() && working.compareAndSet(false, true)) {
        // As a timer, since Netty runs plain tasks for up to a second before it reads again.
        clock.schedule(Duration.ZERO, this::work);
      }
    }
  }

  private int run(Item item, long now) {
    weight.addAndGet(-item.weight());
    count.decrementAndGet();
    delay = now - item.arrived();
    try {
      item.task().run();
    } catch (RuntimeException e) {
      LOG.error("A message could not be handled", e);
    }
    return item.weight();
  }
}
