package org.isupgw.console.monitor;

import static org.isupgw.console.monitor.Severity.MAJOR;
import static org.isupgw.console.monitor.Severity.MINOR;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.Switchover;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Scheduler;

/** What is wrong with a pair, as one of its members sees it. On the call loop. */
final class PairFaults {
  /** The time that the other member gets to become a ready standby when this one becomes active. */
  static final Duration GRACE = Duration.ofSeconds(10);

  /** The lag that is an alarm, in leases. That of a sound standby stays below one. */
  private static final int LEASES_BEHIND = 2;

  private static final String SOURCE = "pair";

  private final Environment environment;
  private final Scheduler clock;
  private PairStatus last;
  private long graceEnds;
  private long takeoverEnds;
  private Set<String> seenLastTime = Set.of();

  PairFaults(PairStatus first, Environment environment) {
    this.environment = environment;
    clock = environment.scheduler();
    last = first;
    graceEnds = fromNow(GRACE);
    takeoverEnds = lingersUntil(first);
  }

  List<Fault> find(PairStatus pair, Duration lease) {
    follow(pair);
    List<Fault> found = lasting(states(pair, lease));
    Switchover change = pair.lastSwitchover();
    if (change != null
        && !change.planned()
        && change.to().equals(pair.member())
        && isAhead(takeoverEnds)) {
      String text =
          "Member %s has taken over from member %s, %d ms after its last sign of life."
              .formatted(change.to(), change.from(), change.gapMs());
      found.add(new Fault("takeover", MINOR, SOURCE, text));
    }
    return found;
  }

  private void follow(PairStatus pair) {
    if (pair.standsBy() || last.standsBy()) {
      graceEnds = fromNow(GRACE);
    } else if (pair.unprotected() == null) {
      graceEnds = clock.nanos();
    }
    Switchover change = pair.lastSwitchover();
    if (change != null && !change.equals(last.lastSwitchover())) {
      takeoverEnds = last.epoch() > 0 ? fromNow(Faults.LINGER) : lingersUntil(pair);
    }
    last = pair;
  }

  /** For a takeover that was not seen to happen, only the database's clock tells its age. */
  private long lingersUntil(PairStatus pair) {
    Switchover change = pair.lastSwitchover();
    if (change == null) {
      return clock.nanos();
    }
    Duration age =
        Duration.between(Instant.parse(change.time()), environment.wallClock().instant()).abs();
    return age.compareTo(Faults.LINGER) < 0 ? fromNow(Faults.LINGER.minus(age)) : clock.nanos();
  }

  private List<Fault> states(PairStatus pair, Duration lease) {
    List<Fault> found = new ArrayList<>();
    if (pair.unprotected() != null && !isAhead(graceEnds)) {
      found.add(
          new Fault("no-standby", MAJOR, SOURCE, "There is no standby. " + pair.unprotected()));
    }
    if (!pair.differences().isEmpty()) {
      String parts = String.join(", ", pair.differences());
      String text = "The configurations of the members differ in: " + parts + ".";
      found.add(new Fault("configuration-differs", MINOR, SOURCE, text));
    }
    Long lag = pair.lagMs();
    if (lag != null && lag >= LEASES_BEHIND * lease.toMillis()) {
      String text = "The standby lags: its saved calls are " + lag + " ms old.";
      found.add(new Fault("standby-lags", MINOR, SOURCE, text));
    }
    if (pair.problem() != null) {
      found.add(new Fault("pair-member", MAJOR, "member " + pair.member(), pair.problem()));
    }
    return found;
  }

  /** The members hear of each other with a delay, so what shows at one check alone is no fault. */
  private List<Fault> lasting(List<Fault> found) {
    Set<String> before = seenLastTime;
    seenLastTime = new HashSet<>(found.stream().map(Fault::key).toList());
    found.removeIf(fault -> !before.contains(fault.key()));
    return found;
  }

  private long fromNow(Duration time) {
    return clock.nanos() + time.toNanos();
  }

  private boolean isAhead(long nanos) {
    return nanos - clock.nanos() > 0;
  }
}
