package org.isupgw.media.h248;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Predicate;
import org.isupgw.media.BChannel;
import org.isupgw.media.control.Timer;

/** Which of our TDM terminations are in service, by their names as configured (RFC 3525 7.2.8). */
final class ServiceStates {
  private final Controller controller;
  private final ScheduledExecutorService loop;

  /** With the reason. */
  private final Map<String, String> out = new HashMap<>();

  /** Those that are to go out of service when their call ends, with the reason. */
  private final Map<String, String> draining = new HashMap<>();

  private final Map<String, Timer> delays = new HashMap<>();
  private final Timer publication;
  private Set<String> published = Set.of();

  ServiceStates(Controller controller, ScheduledExecutorService loop) {
    this.controller = controller;
    this.loop = loop;
    publication = new Timer(loop);
  }

  boolean takesCalls(String termination) {
    return !out.containsKey(termination) && !draining.containsKey(termination);
  }

  void take(ServiceChange change) {
    for (String termination : controller.terminations()) {
      if (change.covers(termination)) {
        take(change, termination);
      }
    }
  }

  void audited(String termination, String state) {
    if (Token.OUT_OF_SERVICE.matches(state)) {
      out.putIfAbsent(termination, "out of service at the gateway");
      changed();
    }
  }

  /** The termination has no connection any more. */
  void idle(String termination) {
    String reason = draining.get(termination);
    if (reason != null) {
      takeOut(termination, reason);
    }
  }

  /** Forgets all; the survey before the gateway is up again finds what is still out of service. */
  void reset() {
    delays.values().forEach(Timer::stop);
    publication.stop();
    out.clear();
    draining.clear();
    published = Set.of();
  }

  /** Forgets the others, and tells again of those that are out of service. */
  void keepOnly(Set<String> ours) {
    publish();
    out.keySet().retainAll(ours);
    draining.keySet().retainAll(ours);
    published = Set.of();
    publish();
  }

  /** Tells the listener what has changed. */
  void publish() {
    if (!controller.isUp()) {
      return;
    }
    Set<String> back = new HashSet<>(published);
    back.removeAll(out.keySet());
    if (!back.isEmpty()) {
      controller.tell(listener -> listener.channelsUp(among(back)));
    }
    Map<String, Set<String>> byReason = new HashMap<>();
    out.forEach(
        (termination, reason) -> {
          if (!published.contains(termination)) {
            byReason.computeIfAbsent(reason, any -> new HashSet<>()).add(termination);
          }
        });
    byReason.forEach(
        (reason, names) ->
            controller.tell(listener -> listener.channelsDown(among(names), reason)));
    published = Set.copyOf(out.keySet());
  }

  private void take(ServiceChange change, String termination) {
    String reason = change.describe();
    if (change.is(Token.RESTART)) {
      after(change.delayMillis(), termination, () -> putBack(termination));
    } else if (change.is(Token.GRACEFUL) && controller.isInUse(termination)) {
      draining.put(termination, reason);
      delay(termination).stop();
      if (change.delayMillis() > 0) {
        after(change.delayMillis(), termination, () -> takeOut(termination, reason));
      }
    } else if (change.is(Token.GRACEFUL) || change.is(Token.FORCED)) {
      takeOut(termination, reason);
    }
  }

  private void takeOut(String termination, String reason) {
    delay(termination).stop();
    draining.remove(termination);
    out.put(termination, reason);
    controller.failOn(termination, reason);
    changed();
  }

  private void putBack(String termination) {
    draining.remove(termination);
    out.remove(termination);
    changed();
  }

  private void after(long millis, String termination, Runnable step) {
    if (millis == 0) {
      delay(termination).stop();
      step.run();
    } else {
      delay(termination).start(millis, step);
    }
  }

  private Timer delay(String termination) {
    return delays.computeIfAbsent(termination, any -> new Timer(loop));
  }

  /** A span's worth of changes makes one report. */
  private void changed() {
    publication.start(0, this::publish);
  }

  private static Predicate<BChannel> among(Set<String> terminations) {
    return channel -> terminations.contains(channel.endpoint());
  }
}
