package org.isupgw.gateway.pair;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Steps that may block, done in order on a thread of their own. Each outdates those before it. */
final class Chore {
  private static final Logger LOG = LoggerFactory.getLogger(Chore.class);

  private final ThreadPoolExecutor thread;
  private volatile Optional<String> problem = Optional.empty();

  /** When more than {@code backlog} steps wait, the oldest is left out. */
  Chore(String name, int backlog) {
    thread =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            MILLISECONDS,
            new ArrayBlockingQueue<>(backlog),
            work -> {
              Thread made = new Thread(work, name);
              made.setDaemon(true);
              return made;
            },
            new ThreadPoolExecutor.DiscardOldestPolicy());
  }

  /** The step gives what went wrong. */
  void submit(Supplier<Optional<String>> step) {
    thread.execute(
        () -> {
          Optional<String> outcome = step.get();
          if (!outcome.equals(problem)) {
            outcome.ifPresent(LOG::warn);
          }
          problem = outcome;
        });
  }

  /** What went wrong in the last step. */
  Optional<String> problem() {
    return problem;
  }

  /** Lets the waiting steps run, and interrupts them after {@code patience}. */
  void close(Duration patience) {
    thread.shutdown();
    try {
      if (!thread.awaitTermination(patience.toMillis(), MILLISECONDS)) {
        thread.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
