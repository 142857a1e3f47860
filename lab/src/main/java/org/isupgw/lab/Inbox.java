package org.isupgw.lab;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** What has arrived for a script and has not been looked at yet. When full, the oldest goes. */
public final class Inbox<T> {
  /** How long a script waits: ample on a loaded machine, and only spent when something is wrong. */
  public static final Duration PATIENCE = Duration.ofSeconds(20);

  private static final int CAPACITY = 4096;

  private final BlockingQueue<T> items = new LinkedBlockingQueue<>(CAPACITY);

  /** Never blocks. */
  public void add(T item) {
    while (!items.offer(item)) {
      items.poll();
    }
  }

  /** The oldest item; empty if none comes in time or the thread is interrupted. */
  public Optional<T> poll(Duration wait) {
    try {
      return Optional.ofNullable(items.poll(wait.toNanos(), TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  /** The oldest item, or a failure that starts with {@code expectation}. */
  public T take(String expectation, Duration wait) {
    return poll(wait)
        .orElseThrow(
            () ->
                new UnmetExpectation(
                    expectation + ", but nothing came in " + wait.toMillis() + " ms"));
  }
}
