package org.isupgw.media.control;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.runtime.Timer;

/** What is yet to be removed from one gateway, and the removals that must be tried again. */
final class Removals {
  /** The pause before removals and changes that have failed are tried again. */
  static final Duration PAUSE = Duration.ofSeconds(2);

  private final Lines lines;
  private final Timer retry;

  /** Connections that no call needs any more, until they are gone from the gateway. */
  private final Set<Occupant> ending = new HashSet<>();

  private final Set<Cleanup> stuck = new LinkedHashSet<>();

  Removals(Lines lines, Timer retry) {
    this.lines = lines;
    this.retry = retry;
  }

  int size() {
    return ending.size();
  }

  void ending(Occupant connection) {
    ending.add(connection);
  }

  void gone(Occupant occupant) {
    ending.remove(occupant);
  }

  /** A removal has failed, and no call should be kept waiting behind it. */
  void stuck(Cleanup removal) {
    lines.on(removal.endpoint()).forEach(Occupant::giveUpWaiting);
    stuck.add(removal);
    retry.startUnlessRunning(PAUSE, this::retryStuck);
  }

  void stop() {
    ending.clear();
    stuck.clear();
    retry.stop();
  }

  private void retryStuck() {
    List<Cleanup> due = List.copyOf(stuck);
    stuck.clear();
    due.forEach(Cleanup::takeTurn);
  }
}
