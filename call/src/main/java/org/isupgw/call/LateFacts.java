package org.isupgw.call;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** Details of a record that come only after the call has ended, as a media gateway's figures do. */
public final class LateFacts {
  /** A record cannot be found or exported while it waits. */
  static final Duration PATIENCE = Duration.ofMillis(250);

  private final Map<String, String> facts = new LinkedHashMap<>();
  private int awaited;
  private int round;
  private Duration patience = PATIENCE;
  private @Nullable Consumer<Map<String, String>> waiting;
  private Scheduler.@Nullable Timeout timeout;

  /**
   * Announces facts, and returns what takes them.
   *
   * @param prevail whether they replace others of the same name, or yield to them
   */
  public Consumer<Map<String, String>> expect(boolean prevail) {
    awaited++;
    int announcedIn = round;
    return arrived -> {
      if (announcedIn == round) {
        arrived.forEach(prevail ? facts::put : facts::putIfAbsent);
      }
      if (--awaited == 0) {
        deliver();
      }
    };
  }

  /** The same, for facts that are worth a longer wait. */
  public Consumer<Map<String, String>> expect(Duration within) {
    allow(within);
    return expect(true);
  }

  /** Lets the record wait at least so long. */
  void allow(Duration wait) {
    patience = wait.compareTo(patience) > 0 ? wait : patience;
  }

  /** What has been announced so far is of a leg that another one replaces. */
  void discard() {
    round++;
    facts.clear();
  }

  boolean isComplete() {
    return awaited == 0;
  }

  /** Hands the facts over once: when all have come, or time is up. */
  void collect(Scheduler scheduler, Consumer<Map<String, String>> to) {
    waiting = to;
    if (awaited == 0) {
      deliver();
    } else {
      timeout = scheduler.schedule(patience, this::deliver);
    }
  }

  /** Hands over what there is, if anyone is waiting. */
  void deliver() {
    Consumer<Map<String, String>> to = waiting;
    waiting = null;
    if (timeout != null) {
      timeout.cancel();
    }
    if (to != null) {
      to.accept(facts);
    }
  }
}
