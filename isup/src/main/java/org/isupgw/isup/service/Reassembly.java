package org.isupgw.isup.service;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.isupgw.isup.ApplicationTransport;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;

/** Joins the segments of one application's messages (163 TR 75.98 3.83 and Annex X 2.1). */
final class Reassembly {
  /** Annex X 2.1 gives the range of Q.765 as 10 to 18 s. */
  private static final Duration T_REASS = Duration.ofSeconds(15);

  /** 3.83. */
  private static final int MOST_TO_FOLLOW = 9;

  /** One for each operator that may send a tariff. */
  private static final int MOST_SEQUENCES = 6;

  private record Sequence(ApplicationTransport latest, ApplicationMessage sofar, Timer timer) {}

  private final Scheduler scheduler;
  private final BiConsumer<ApplicationTransport, String> failed;

  /** By their local references. */
  private final Map<Integer, Sequence> open = new HashMap<>();

  /** {@code failed} is given a segment of a sequence that is lost, and the reason. */
  Reassembly(Scheduler scheduler, BiConsumer<ApplicationTransport, String> failed) {
    this.scheduler = scheduler;
    this.failed = failed;
  }

  /** The message that this segment completes, if any. */
  Optional<ApplicationMessage> add(ApplicationTransport app) {
    if (app.newSequence() && app.segmentsToFollow() == 0 && app.localReference().isEmpty()) {
      return Optional.of(ApplicationMessage.first(app));
    }
    int reference = app.localReference().orElse(-1);
    Sequence before = open.remove(reference);
    if (before != null && !app.newSequence()) {
      return next(reference, before, app);
    } else if (!app.newSequence()) {
      return fail(app, "a segment came without its first");
    }
    Optional<ApplicationMessage> whole = begin(reference, app);
    if (before != null) {
      before.timer().stop();
      failed.accept(before.latest(), "a new sequence began before the last segment");
    }
    return whole;
  }

  boolean isWaiting() {
    return !open.isEmpty();
  }

  void stop() {
    open.values().forEach(sequence -> sequence.timer().stop());
    open.clear();
  }

  private Optional<ApplicationMessage> begin(int reference, ApplicationTransport app) {
    if (app.segmentsToFollow() > MOST_TO_FOLLOW || open.size() >= MOST_SEQUENCES) {
      return fail(app, "there are too many segments or sequences");
    }
    Timer timer = new Timer(scheduler);
    timer.start(T_REASS, () -> expired(reference));
    return keep(reference, new Sequence(app, ApplicationMessage.first(app), timer));
  }

  private Optional<ApplicationMessage> next(
      int reference, Sequence before, ApplicationTransport app) {
    if (app.segmentsToFollow() != before.latest().segmentsToFollow() - 1) {
      before.timer().stop();
      return fail(app, "a segment is out of order");
    }
    return keep(reference, new Sequence(app, before.sofar().followedBy(app), before.timer()));
  }

  private Optional<ApplicationMessage> keep(int reference, Sequence sequence) {
    if (sequence.latest().segmentsToFollow() > 0) {
      open.put(reference, sequence);
      return Optional.empty();
    }
    sequence.timer().stop();
    return Optional.of(sequence.sofar());
  }

  private void expired(int reference) {
    Sequence lost = open.remove(reference);
    if (lost != null) {
      failed.accept(lost.latest(), "no last segment within T-reass");
    }
  }

  private Optional<ApplicationMessage> fail(ApplicationTransport app, String why) {
    failed.accept(app, why);
    return Optional.empty();
  }
}
