package org.isupgw.db;

import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * The journal's milliseconds. They are monotonic within a process, and the wall clock bridges the
 * time between two, so that the time of a note still holds when another process adopts its call.
 */
final class JournalClock {
  private final InstantSource wall;
  private final long startMs;
  private final long startNanos = System.nanoTime();

  JournalClock(InstantSource wall, @Nullable Sign last) {
    this.wall = wall;
    startMs = last == null ? 0 : last.clockMs() + last.ageMs(wall.millis());
  }

  long nowMs() {
    return startMs + (System.nanoTime() - startNanos) / 1_000_000;
  }

  Sign sign(boolean detached) {
    return new Sign(nowMs(), wall.millis(), detached);
  }
}
