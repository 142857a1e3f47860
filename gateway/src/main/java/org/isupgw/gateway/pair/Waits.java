package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waiting, on the threads of a pair. */
final class Waits {
  private static final Duration LOOK_EVERY = Duration.ofMillis(10);

  private Waits() {}

  /** Waits on a monitor that the caller holds. False at an interrupt, which stays set. */
  static boolean on(Object monitor, long nanos) {
    try {
      TimeUnit.NANOSECONDS.timedWait(monitor, nanos);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  static void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
  }

  /** Whether a condition came true in time. */
  static boolean until(BooleanSupplier condition, Duration limit) {
    long began = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (since(began).compareTo(limit) >= 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      pause(LOOK_EVERY);
    }
    return true;
  }

  static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }

  static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
