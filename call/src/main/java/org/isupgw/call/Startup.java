package org.isupgw.call;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The first moments of a start or a takeover. A new call waits in them for what is still coming up,
 * such as a link, a reset or a media gateway, and is not refused for the lack of it.
 */
public final class Startup {
  public static final Duration LONGEST = Duration.ofSeconds(2);
  public static final int MOST_HELD = 2000;

  /** What is waited for has many sources, and the wait is too short to have each of them tell. */
  private static final Duration LOOK = Duration.ofMillis(5);

  private static final Logger LOG = LoggerFactory.getLogger(Startup.class);

  private final Scheduler clock;
  private final Timer look;
  private final AtomicLong heldCalls;

  /** By what they wait for, each in the order of arrival. */
  private final Map<BooleanSupplier, Queue<Runnable>> held = new LinkedHashMap<>();

  private int size;
  private long end;

  Startup(Environment environment) {
    clock = environment.scheduler();
    look = new Timer(clock);
    heldCalls = environment.counters().named("restart.held");
    end = clock.nanos();
  }

  /** The gateway is about to take messages, and to start its links. */
  public void begin() {
    end = clock.nanos() + LONGEST.toNanos();
  }

  public boolean isUnderWay() {
    return clock.nanos() - end < 0;
  }

  /**
   * Puts off a step of a call while something is starting, and at most until the start is over. The
   * step must see for itself whether its call has ended by then.
   *
   * @return false if the step is not held, and so is to be taken at once
   */
  public boolean holds(BooleanSupplier starting, Runnable step) {
    if (!isUnderWay() || size >= MOST_HELD || !starting.getAsBoolean()) {
      return false;
    }
    held.computeIfAbsent(starting, first -> new ArrayDeque<>()).add(step);
    size++;
    heldCalls.incrementAndGet();
    look.startUnlessRunning(LOOK, this::release);
    return true;
  }

  /** It asks anew for each call, since the one before may have taken the only circuit so far. */
  private void release() {
    for (var waiting : List.copyOf(held.entrySet())) {
      Queue<Runnable> steps = waiting.getValue();
      while (!steps.isEmpty() && !(isUnderWay() && waiting.getKey().getAsBoolean())) {
        size--;
        run(steps.remove());
      }
    }
    held.values().removeIf(Queue::isEmpty);
    if (!held.isEmpty()) {
      look.startUnlessRunning(LOOK, this::release);
    }
  }

  private static void run(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      LOG.error("A call that had waited for the start could not go on", e);
    }
  }
}
