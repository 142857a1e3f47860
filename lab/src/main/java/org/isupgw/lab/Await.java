package org.isupgw.lab;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for a condition that no message announces. */
public final class Await {
  private static final long POLL_NANOS = 10_000_000;

  private Await() {}

  /** Whether the condition came true within {@link Inbox#PATIENCE}. */
  public static boolean eventually(BooleanSupplier condition) {
    long deadline = System.nanoTime() + Inbox.PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return true;
  }

  /** Returns once the condition holds, or fails with what {@code otherwise} says then. */
  public static void until(BooleanSupplier condition, Supplier<String> otherwise) {
    if (!eventually(condition)) {
      throw new UnmetExpectation(otherwise.get());
    }
  }
}
