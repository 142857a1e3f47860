package org.isupgw.db;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** How far the journal and the database have come, for the threads that wait on each other. */
final class Progress {
  private volatile Unsynced.Point journalled;
  private volatile long loaded;

  Progress(Unsynced.Point journalled) {
    this.journalled = journalled;
  }

  Mark journalled() {
    return journalled.end();
  }

  /** The oldest segment that open calls need. */
  long needed() {
    return journalled.needs();
  }

  /** How many of the journal's records the database has, counted as in {@link Mark}. */
  long loaded() {
    return loaded;
  }

  synchronized void setJournalled(Unsynced.Point end) {
    journalled = end;
    notifyAll();
  }

  synchronized void setLoaded(long records) {
    loaded = records;
    notifyAll();
  }

  /** Has the waiting threads look at their conditions again. */
  synchronized void wake() {
    notifyAll();
  }

  /** Whether the condition came true in time. An interrupt ends the wait and stays set. */
  synchronized boolean await(BooleanSupplier condition, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      while (!condition.getAsBoolean()) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
