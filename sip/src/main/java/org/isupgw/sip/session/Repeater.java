package org.isupgw.sip.session;

import java.time.Duration;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;

/**
 * Repeats a response, ever more slowly, until it is acknowledged (RFC 3261 13.3.1.4, RFC 3262 3).
 */
final class Repeater {
  static final Duration T1 = Duration.ofMillis(500);
  static final Duration T2 = Duration.ofSeconds(4);
  static final Duration GIVE_UP = T1.multipliedBy(64);

  // A later process begins anew.
  private final transient Timer timer;
  private final transient Duration longest;

  Repeater(Scheduler scheduler, Duration longest) {
    timer = new Timer(scheduler);
    this.longest = longest;
  }

  /** The response has just been sent. */
  void start(Runnable send, Runnable giveUp) {
    await(T1, GIVE_UP, send, giveUp);
  }

  void stop() {
    timer.stop();
  }

  private void await(Duration interval, Duration left, Runnable send, Runnable giveUp) {
    if (interval.compareTo(left) >= 0) {
      timer.start(left, giveUp);
      return;
    }
    Duration doubled = interval.multipliedBy(2);
    timer.start(
        interval,
        () -> {
          await(
              doubled.compareTo(longest) < 0 ? doubled : longest,
              left.minus(interval),
              send,
              giveUp);
          send.run();
        });
  }
}
