package org.isupgw.call;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.routing.Router;
import org.isupgw.call.trace.Tracer;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.transaction.SavedFarewell;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls in progress. Overload control bounds them by the size of the heap. */
public final class Calls {
  private static final Logger LOG = LoggerFactory.getLogger(Calls.class);

  private static final Ending SHUT_DOWN =
      Ending.ours(CauseValue.TEMPORARY_FAILURE, "the gateway was shut down");

  private static final Ending NOT_ACCEPTING =
      Ending.ours(CauseValue.TEMPORARY_FAILURE, "the gateway is not taking new calls");

  /** How many calls a stop releases in one task. */
  private static final int SLICE = 100;

  /** The pause between two slices while records come faster than they are made safe. */
  private static final Duration FOR_THE_JOURNAL = Duration.ofMillis(100);

  /** Longer than any stop, whose end hands over the records that still wait. */
  private static final Duration FACTS_AT_STOP = Duration.ofHours(1);

  /** Where records go. */
  public interface RecordSink {
    /** False while a further record might be lost. */
    boolean isAccepting();

    /** True while records come faster than they are made safe. */
    default boolean isBehind() {
      return false;
    }

    /** Takes the one record of a call that has ended. */
    void append(CallRecord record);

    /** Takes an interim record of a call that goes on. */
    default void appendInterim(CallRecord record) {}

    /**
     * Takes the record that a call is to get if the gateway dies now, and what it is to go on from.
     */
    default void note(CallRecord record, @Nullable SavedCall state) {}

    /** Keeps a SIP release for the next process to repeat, or with null forgets it. */
    default void keep(String id, @Nullable SavedFarewell farewell) {}

    /** Keeps a held circuit for the next process, or with null forgets it. */
    default void keepHold(String id, @Nullable SavedHold hold) {}

    /** Runs a task on the loop once all that was noted would survive a kill. */
    default void whenWritten(Runnable task) {
      task.run();
    }
  }

  /**
   * A trunk group or a peer.
   *
   * @param legs makes an outgoing leg on it
   * @param starting whether it can take no call yet, but soon may; see {@link Startup}
   * @param prospect how it would meet a call of that precedence now
   */
  public record Target(
      Function<Call, Leg.Outgoing> legs,
      BooleanSupplier starting,
      Supplier<Optional<Side>> side,
      Function<Precedence, Prospect> prospect) {}

  /** How far a stop has come. */
  private enum Stage {
    OPEN,
    /** Only emergency calls are taken. */
    DRAINING,
    CLOSED
  }

  private final Environment environment;
  private final Tracer tracer;
  private final RecordSink records;
  private final Checkpoints checkpoints;
  private final Startup startup;
  private final Set<String> overlapping = new HashSet<>();
  private final Set<Call> active = new LinkedHashSet<>();
  private final Set<Runnable> outlasting = new LinkedHashSet<>();
  private final CircuitHolds holds = new CircuitHolds(this);
  private final Set<LateFacts> unrecorded = new LinkedHashSet<>();
  private final AtomicLong begun;
  private final AtomicLong answered;
  private final AtomicLong plans;
  private final AtomicLong barred;
  private final AtomicLong defaultNumbers;
  private Router router;
  private Map<String, Target> targets = new HashMap<>();
  private final List<Consumer<CallRecord>> endListeners = new ArrayList<>();
  private Optional<Duration> interim = Optional.empty();
  private Control.@Nullable Triggers triggers;
  private Control.@Nullable Heirs heirs;
  private Stage stage = Stage.OPEN;

  /** {@code keepsCalls} says whether the journal gets their state, or only their records. */
  public Calls(Environment environment, Router router, RecordSink records, boolean keepsCalls) {
    this.environment = environment;
    this.router = router;
    this.records = records;
    checkpoints = new Checkpoints(environment, records, keepsCalls);
    startup = new Startup(environment);
    tracer = new Tracer(environment);
    Counters counters = environment.counters();
    begun = counters.named("calls.begun");
    answered = counters.named("calls.answered");
    plans = counters.named("calls.plans");
    barred = counters.named("screening.barred");
    defaultNumbers = counters.named("screening.defaults");
  }

  /** Routes new calls by this; its targets are to be added. The others keep what they have. */
  public void reroute(Router next) {
    router = next;
    targets = new HashMap<>();
    overlapping.clear();
    active.forEach(Call::dropFormerRoutes);
  }

  /** Says which new calls are steered by service logic; null for none. */
  public void setTriggers(Control.@Nullable Triggers next) {
    triggers = next;
  }

  /** Says what takes the place of the service logic in an adopted call. */
  public void setHeirs(Control.Heirs next) {
    heirs = next;
  }

  /** Says how often answered calls get an interim record, those in progress too. */
  public void setInterim(Optional<Duration> period) {
    if (!period.equals(interim)) {
      interim = period;
      active.forEach(Call::timeInterimsAnew);
    }
  }

  /** Says whether the journal gets the calls' state, that of those in progress too. */
  public void setKeepsCalls(boolean keep) {
    checkpoints.keepCalls(keep, active);
  }

  public void addTarget(String name, Target target) {
    targets.put(name, target);
  }

  /** One that is configured. */
  public Target target(String name) {
    return Objects.requireNonNull(targets.get(name));
  }

  /** Has a listener told of each call as it ends. The record lacks the media figures. */
  public void onEnded(Consumer<CallRecord> listener) {
    endListeners.add(listener);
  }

  /** Notes that a target takes a number in parts. */
  public void allowOverlap(String target) {
    overlapping.add(target);
  }

  /** Begins a call, which from now on leaves a record however it ends. */
  public <L extends Leg.Incoming> L begin(Function<Call, L> incoming) {
    return begin(newId(), incoming);
  }

  /** The same, for one whose {@link #newId} has been needed before. */
  public <L extends Leg.Incoming> L begin(String id, Function<Call, L> incoming) {
    Instant now = environment.wallClock().instant();
    Recorder recorder = new Recorder(id, numbers(), environment.scheduler(), now);
    Call call = tracer.begin(id, now, trace -> new Call(this, recorder, trace));
    call.changing();
    L leg = incoming.apply(call);
    call.begin(leg);
    active.add(call);
    begun.incrementAndGet();
    return leg;
  }

  /**
   * Makes a call that an earlier process left. It has no legs until {@link Adopted#join}.
   *
   * @param record as of that process's last sign of life
   */
  public Adopted adopt(CallRecord record, SavedCall state, Restart restart) {
    Recorder recorder = Recorder.after(record, restart, numbers(), scheduler());
    Call call =
        tracer.adopt(
            record, recorder.timeline(), restart, trace -> new Call(this, recorder, trace));
    state
        .standing()
        .flatMap(SavedCall.Standing::meter)
        .ifPresent(meter -> recorder.adopt(call.meter(), meter));
    active.add(call);
    checkpoints.adopted(call, state);
    return new Adopted(this, call, state.standing().orElseThrow(), restart);
  }

  public Checkpoints checkpoints() {
    return checkpoints;
  }

  public CircuitHolds holds() {
    return holds;
  }

  public Startup startup() {
    return startup;
  }

  public Tracer tracer() {
    return tracer;
  }

  public NumberPlan numbers() {
    return router.numbers();
  }

  /** The state of each call that has one, by its id. It looks at every call. */
  public Map<String, SavedCall> saved() {
    Map<String, SavedCall> all = new LinkedHashMap<>();
    active.forEach(call -> SavedCall.of(call).ifPresent(state -> all.put(call.id(), state)));
    return all;
  }

  public int size() {
    return active.size();
  }

  /** Refuses new calls from now on, but for emergency calls. Those in progress go on. */
  public void refuseNew() {
    if (stage == Stage.OPEN) {
      stage = Stage.DRAINING;
    }
  }

  /** Whether no call is in progress, and nothing that outlasts one, such as a held circuit. */
  public boolean isIdle() {
    return active.isEmpty() && outlasting.isEmpty();
  }

  /** Releases every call, refuses new ones, and hands over every record at once. */
  public void stop() {
    releaseAll();
    handOver();
  }

  /** Refuses new calls, and ends all that the next process could not go on with. */
  public void detach() {
    holds.bequeath();
    stage = Stage.CLOSED;
    for (Call call : List.copyOf(active)) {
      shutDown(
          () -> {
            if (SavedCall.of(call).flatMap(SavedCall::standing).isEmpty()) {
              call.abort(Ending.RESTARTED);
            }
          });
    }
    List.copyOf(outlasting).forEach(Calls::shutDown);
  }

  /** Gives the journal at once all that it is still to get. */
  public void handOver() {
    checkpoints.flush();
    List.copyOf(unrecorded).forEach(LateFacts::deliver);
  }

  /**
   * Refuses new calls, and releases the others in slices, between which the loop serves the
   * replies. Their records wait for the media gateways' figures until {@link #stop}.
   *
   * @param then runs after the last slice
   */
  public void releaseInSlices(Runnable then) {
    stage = Stage.CLOSED;
    releaseSlice(new ArrayDeque<>(active), then);
  }

  /** How many calls have ended, and wait for the last facts of their records. */
  public int unrecorded() {
    return unrecorded.size();
  }

  private void releaseSlice(Queue<Call> rest, Runnable then) {
    for (int i = 0; i < SLICE && !rest.isEmpty(); i++) {
      Call call = rest.remove();
      call.lateFacts().allow(FACTS_AT_STOP);
      shutDown(() -> call.abort(SHUT_DOWN));
    }
    if (rest.isEmpty()) {
      List.copyOf(outlasting).forEach(Calls::shutDown);
      then.run();
    } else {
      Duration pause = records.isBehind() ? FOR_THE_JOURNAL : Duration.ZERO;
      var unused = scheduler().schedule(pause, () -> releaseSlice(rest, then));
    }
  }

  private void releaseAll() {
    stage = Stage.CLOSED;
    List.copyOf(active).forEach(call -> shutDown(() -> call.abort(SHUT_DOWN)));
    List.copyOf(outlasting).forEach(Calls::shutDown);
  }

  /** A fault in one call must not keep the others, or the process, from ending. */
  private static void shutDown(Runnable end) {
    try {
      end.run();
    } catch (RuntimeException e) {
      LOG.error("A call did not end cleanly at the stop", e);
    }
  }

  Control.@Nullable Triggers triggers() {
    return triggers;
  }

  Control.Heirs heirs() {
    return Objects.requireNonNull(heirs);
  }

  /** The targets that take a number in parts. */
  Set<String> overlapping() {
    return overlapping;
  }

  void countPlan() {
    plans.incrementAndGet();
  }

  void countBarred() {
    barred.incrementAndGet();
  }

  void countDefaultNumber() {
    defaultNumbers.incrementAndGet();
  }

  Runnable endAtShutdown(Runnable end) {
    outlasting.add(end);
    return () -> outlasting.remove(end);
  }

  Optional<Duration> interim() {
    return interim;
  }

  public RecordSink records() {
    return records;
  }

  public boolean isStopped() {
    return stage != Stage.OPEN;
  }

  /** Whether ordinary calls are taken. */
  public boolean isAccepting() {
    return stage == Stage.OPEN && records.isAccepting();
  }

  /** An emergency call matters more than its record, and is taken until the last calls end. */
  public boolean accepts(Precedence call) {
    return call.isEmergency() ? stage != Stage.CLOSED : isAccepting();
  }

  /** How a call ends that is not accepted. */
  public Optional<Ending> refusal(Precedence call) {
    return accepts(call) ? Optional.empty() : Optional.of(NOT_ACCEPTING);
  }

  Scheduler scheduler() {
    return environment.scheduler();
  }

  public Router router() {
    return router;
  }

  Tariffs tariffs() {
    return router.config().charging();
  }

  RandomGenerator random() {
    return environment.random();
  }

  /** For an IAM of that trunk group that is yet to become a call. */
  public Role roleAtBest(String from, Side side, IsupMessage iam, boolean mayGrow) {
    return router().knows(from) ? new Routing(this).roleAtBest(from, side, iam, mayGrow) : Role.END;
  }

  Map<String, Target> targets() {
    return targets;
  }

  void finished(Call call, CallRecord record) {
    active.remove(call);
    tracer.ended(call.trace(), record);
    if (record.answerTime() != null) {
      answered.incrementAndGet();
    }
    LateFacts late = call.lateFacts();
    unrecorded.add(late);
    Consumer<Map<String, String>> close =
        facts -> {
          unrecorded.remove(late);
          records.append(record.withDetails(facts));
        };
    checkpoints.ended(call, record, !late.isComplete(), () -> late.collect(scheduler(), close));
    endListeners.forEach(listener -> listener.accept(record));
    LOG.debug("Call {} ended with cause {}: {}", record.id(), record.cause(), record.reason());
  }

  /** A version 7 UUID (RFC 9562): unique across nodes, and rising with time, as an index likes. */
  public String newId() {
    RandomGenerator random = environment.random();
    long high = environment.wallClock().millis() << 16 | 0x7000 | random.nextInt(0x1000);
    return new UUID(high, random.nextLong() >>> 2 | Long.MIN_VALUE).toString();
  }
}
