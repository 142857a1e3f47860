package org.isupgw.inap.sccp;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.Scheduler;

/** What is known of another signalling point: its route, its SCCP and its subsystems. */
final class RemoteNode {
  static final Duration TEST_INTERVAL = Duration.ofSeconds(10);

  /** How long reported congestion takes to sink by one level. */
  static final Duration CONGESTION_STEP = Duration.ofSeconds(1);

  private static final int CONGESTION_LEVELS = 8;

  private final PointCode pointCode;
  private final Scheduler scheduler;
  private final IntConsumer sendTest;
  private final Runnable changed;
  private final Set<Integer> watched = new HashSet<>(Set.of(Management.SSN));

  /** The prohibited subsystems, each with the timer of its next test. */
  private final Map<Integer, Scheduler.Timeout> prohibited = new HashMap<>();

  private boolean paused;

  /** Whether the last test of the node's SCCP has brought no new user-part-unavailable. */
  private boolean testUnrefused;

  private int congestion;
  private long congestedAt;
  private int turn;

  RemoteNode(PointCode pointCode, Scheduler scheduler, IntConsumer sendTest, Runnable changed) {
    this.pointCode = pointCode;
    this.scheduler = scheduler;
    this.sendTest = sendTest;
    this.changed = changed;
  }

  void watch(int ssn) {
    watched.add(ssn);
  }

  /** Stops watching and testing all other subsystems. */
  void keepOnly(List<Integer> subsystems) {
    watched.removeIf(ssn -> ssn != Management.SSN && !subsystems.contains(ssn));
    List.copyOf(prohibited.keySet()).stream()
        .filter(ssn -> !watched.contains(ssn))
        .forEach(this::allow);
  }

  Optional<String> whyUnreachable(int ssn) {
    if (paused) {
      return Optional.of("there is no route to point code " + pointCode);
    }
    if (prohibited.containsKey(Management.SSN)) {
      return Optional.of("SCCP is unavailable at point code " + pointCode);
    }
    return prohibited.containsKey(ssn)
        ? Optional.of("subsystem " + ssn + " at point code " + pointCode + " is prohibited")
        : Optional.empty();
  }

  /**
   * MTP has lost or found the route. What was known of the subsystems is void either way: one that
   * is still out of service says so at the next message.
   */
  void route(boolean available) {
    paused = !available;
    prohibited.values().forEach(Scheduler.Timeout::cancel);
    prohibited.clear();
    changed.run();
  }

  void prohibit(int ssn) {
    if (ssn == Management.SSN) {
      testUnrefused = false;
    }
    if (!paused && watched.contains(ssn) && !prohibited.containsKey(ssn)) {
      testLater(ssn);
      changed.run();
    }
  }

  void allow(int ssn) {
    Scheduler.Timeout test = prohibited.remove(ssn);
    if (test != null) {
      test.cancel();
      changed.run();
    }
  }

  private void testLater(int ssn) {
    prohibited.put(ssn, scheduler.schedule(TEST_INTERVAL, () -> test(ssn)));
  }

  private void test(int ssn) {
    if (ssn == Management.SSN) {
      // An older SCCP does not answer a test of itself, but its MTP stops refusing it.
      if (testUnrefused) {
        allow(ssn);
        return;
      }
      testUnrefused = true;
    }
    testLater(ssn);
    sendTest.accept(ssn);
  }

  void congested(int level) {
    congestion = Math.min(level, CONGESTION_LEVELS);
    congestedAt = scheduler.nanos();
  }

  /** MTP names no level, but repeats its indication while the congestion lasts. */
  void moreCongested() {
    congested(level() + 1);
  }

  /** Whether a new dialogue may start: at congestion level n, n of each eight may not. */
  boolean admits() {
    turn = (turn + 1) % CONGESTION_LEVELS;
    return turn >= level();
  }

  private int level() {
    long steps = (scheduler.nanos() - congestedAt) / CONGESTION_STEP.toNanos();
    return congestion == 0 ? 0 : (int) Math.max(0, congestion - steps);
  }
}
