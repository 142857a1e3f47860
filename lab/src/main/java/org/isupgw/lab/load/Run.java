package org.isupgw.lab.load;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;

/** A load under way. Its public methods are for any thread. */
public final class Run {
  private static final long LATE = Duration.ofMillis(50).toNanos();

  /** Multiples of it spread evenly over 0 to 1, so shares hold in short runs too. */
  private static final double GOLDEN = 0.6180339887498949;

  /** The most calls begun before the sockets are read again. */
  private static final int BURST = 32;

  private final Load load;
  private final Calls calls;
  private final long start;
  private final Set<Call> up = new LinkedHashSet<>();
  private final Delays delays = new Delays();
  private final Map<String, Long> failures = new TreeMap<>();
  private final CompletableFuture<LoadResult> setUp = new CompletableFuture<>();
  private final CompletableFuture<LoadResult> done = new CompletableFuture<>();
  private long begun;
  private long answered;
  private long unanswered;
  private long completed;
  private long urgent;
  private long urgentFailed;
  private long late;
  private boolean stopped;

  Run(Load load, Calls calls) {
    this.load = load;
    this.calls = calls;
    start = calls.timers().nanos();
  }

  /** Waits until every call has ended, which the load's patience bounds. */
  public LoadResult await() throws InterruptedException {
    return get(done);
  }

  /** Waits until every call has been answered or has failed. */
  public LoadResult awaitSetUp() throws InterruptedException {
    return get(setUp);
  }

  /** Begins no more calls, and hangs up those that stand, at the load's rate. */
  public Run stop() {
    synchronized (calls) {
      if (!stopped) {
        stopped = true;
        long index = 0;
        for (Call call : List.copyOf(up)) {
          calls.timers().schedule(Duration.ofNanos(offset(index++)), call::hangUp);
        }
        settle();
      }
    }
    return this;
  }

  /** The counts until now. */
  public LoadResult result() {
    synchronized (calls) {
      return new LoadResult(
          begun,
          answered,
          completed,
          Collections.unmodifiableMap(new TreeMap<>(failures)),
          urgent,
          urgentFailed,
          delays.percentile(50),
          delays.percentile(99),
          late);
    }
  }

  /** Begins the calls that are due, and gives the nanoseconds until the next. */
  long offer(Consumer<Call> dial) {
    for (int burst = 0; offering(); burst++) {
      long scheduled = start + offset(begun);
      long lag = calls.timers().nanos() - scheduled;
      if (lag < 0 || burst == BURST) {
        return Math.max(0, -lag);
      }
      late += lag > LATE ? 1 : 0;
      Call call = calls.begin(this, fromSip(), kind(), scheduled);
      urgent += call.kind == Kind.ORDINARY ? 0 : 1;
      begun++;
      up.add(call);
      dial.accept(call);
    }
    return Long.MAX_VALUE;
  }

  /** Takes in a call that another program has made from SIP. */
  Call admit(int id) {
    Call call = new Call(this, id, true, Kind.ORDINARY, calls.timers().nanos(), calls);
    begun++;
    up.add(call);
    return call;
  }

  Duration patience() {
    return load.patience();
  }

  Duration ring() {
    return load.ring();
  }

  Duration hold() {
    return stopped ? Duration.ZERO : load.hold();
  }

  boolean isDone() {
    return done.isDone();
  }

  void answered(long scheduled) {
    answered++;
    delays.add(calls.timers().nanos() - scheduled);
    settle();
  }

  void ended(Call call, EndedCall outcome) {
    up.remove(call);
    unanswered += outcome.answered() ? 0 : 1;
    String failure = outcome.failure();
    if (failure == null) {
      completed++;
    } else {
      failures.merge(failure, 1L, Long::sum);
      urgentFailed += call.kind == Kind.ORDINARY ? 0 : 1;
    }
    calls.ended(outcome);
    settle();
  }

  void abort(Throwable cause) {
    setUp.completeExceptionally(cause);
    done.completeExceptionally(cause);
  }

  private boolean offering() {
    return !stopped && begun < load.calls();
  }

  private long offset(long index) {
    return Math.round(index * 1e9 / load.rate());
  }

  private boolean fromSip() {
    return switch (load.origin()) {
      case SIP -> true;
      case ISUP -> false;
      case BOTH -> begun % 2 == 0 || !calls.throughGateway();
    };
  }

  private Kind kind() {
    double lot = ((begun + 1) * GOLDEN) % 1;
    if (lot < load.priorityShare()) {
      return Kind.PRIORITY;
    }
    return lot < load.priorityShare() + load.emergencyShare() ? Kind.EMERGENCY : Kind.ORDINARY;
  }

  private void settle() {
    if (!offering() && answered + unanswered == begun && !setUp.isDone()) {
      setUp.complete(result());
    }
    if (!offering() && up.isEmpty()) {
      done.complete(result());
    }
  }

  private static LoadResult get(CompletableFuture<LoadResult> result) throws InterruptedException {
    try {
      return result.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("the load generator has stopped", e);
    }
  }
}
