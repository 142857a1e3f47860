package org.isupgw.call.trace;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.isupgw.config.TracingConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.SparseLog;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Finds the call of each message, and keeps the traces. It belongs to the call loop. */
public final class Tracer {
  /** The silence after which an ended call hears no more SIP: longer than 64*T1. */
  private static final long LINGER = Duration.ofSeconds(35).toNanos();

  private static final Duration SWEEP = Duration.ofSeconds(5);

  /** Takes each message of each call as it passes. It must not block. */
  public interface Export {
    void message(String callId, Instant time, Entry entry);
  }

  /** A call in progress. */
  public record Row(String id, Instant began, LiveCall call, @Nullable Cic cic) {}

  /** The newest of the calls that were asked for, and how many there are in all. */
  public record Rows(int total, List<Row> newest) {}

  final SparseLog log;
  private final Scheduler scheduler;
  private final TraceStore store = new TraceStore(this::evicted);
  private final IsupIndex isup = new IsupIndex(this);
  private final SipIndex sip = new SipIndex(this);
  private final AtomicLong evictions;

  /** Ended calls that may yet hear something, the longest silent first. */
  private final Set<Trace> lingering = new LinkedHashSet<>();

  private final Set<HeldCircuit> held = new LinkedHashSet<>();
  private @Nullable Export export;
  private boolean sweeping;

  public Tracer(Environment environment) {
    scheduler = environment.scheduler();
    log = new SparseLog(LoggerFactory.getLogger(Tracer.class), scheduler);
    evictions = environment.counters().named("trace.evicted");
    store.configure(TracingConfig.DEFAULT);
  }

  public void configure(TracingConfig config) {
    store.configure(config);
  }

  public void exportTo(@Nullable Export to) {
    export = to;
  }

  public IsupIndex isup() {
    return isup;
  }

  public SipIndex sip() {
    return sip;
  }

  /** Begins the trace of a call, and makes the call with it. */
  public <S extends Trace.Subject> S begin(String id, Instant now, Function<Trace, S> call) {
    return begin(new Trace(this, id, now, nanos()), call);
  }

  /** The same for a call that an earlier process left. Its messages have gone with that one. */
  public <S extends Trace.Subject> S adopt(
      CallRecord record, Timeline time, Restart restart, Function<Trace, S> call) {
    long age = Duration.between(record.setupTime(), time.now()).toNanos();
    Trace trace = new Trace(this, record.id(), record.setupTime(), nanos() - age);
    S subject = begin(trace, call);
    add(trace, new Entry.Adoption(nanos(), restart));
    return subject;
  }

  private <S extends Trace.Subject> S begin(Trace trace, Function<Trace, S> call) {
    S subject = call.apply(trace);
    trace.subject = subject;
    store.begin(trace);
    return subject;
  }

  /** The call is over. Its trace goes on to take what completes the release. */
  public void ended(Trace trace, CallRecord record) {
    trace.subject = null;
    trace.record = record;
    trace.withheld = record.callingRestricted();
    trace.failed = record.answerTime() == null || !isNormal(record.cause());
    linger(trace);
    store.ended(trace);
  }

  public Optional<Trace.Snapshot> find(String id) {
    return Optional.ofNullable(store.find(id)).map(Trace::snapshot);
  }

  /** The calls in progress that pass the filter, which is null if all do. */
  public Rows live(@Nullable Predicate<LiveCall> filter, int limit) {
    List<Trace> all = store.live();
    List<Row> newest = new ArrayList<>();
    int total = 0;
    for (int i = all.size() - 1; i >= 0 && (filter != null || total < limit); i--) {
      Trace trace = all.get(i);
      LiveCall call = Objects.requireNonNull(trace.subject).status();
      if ((filter == null || filter.test(call)) && total++ < limit) {
        newest.add(new Row(trace.id, trace.began, call, trace.cic()));
      }
    }
    return new Rows(filter == null ? all.size() : total, newest);
  }

  /** Releases a call, or the circuits that it has left held. False if there is neither. */
  public boolean release(String id) {
    List<HeldCircuit> circuits = heldFor(id);
    Optional<Trace.Subject> call = subject(id);
    call.ifPresent(Trace.Subject::releaseByOperator);
    circuits.forEach(HeldCircuit::releaseByOperator);
    return call.isPresent() || !circuits.isEmpty();
  }

  /** Whether that call is in progress, or has left a circuit held. */
  public boolean isAtHand(String id) {
    return subject(id).isPresent() || !heldFor(id).isEmpty();
  }

  /** Starts a malicious call trace. Empty unless the call is at hand, and allows one. */
  public Optional<TraceReport> identify(String id) {
    return subject(id)
        .flatMap(Trace.Subject::identify)
        .or(() -> heldFor(id).stream().flatMap(held -> held.identify().stream()).findFirst());
  }

  /** The circuits that are held for a malicious call trace, the oldest first. */
  public Set<HeldCircuit> held() {
    return held;
  }

  private Optional<Trace.Subject> subject(String id) {
    return Optional.ofNullable(store.find(id)).map(trace -> trace.subject);
  }

  private List<HeldCircuit> heldFor(String id) {
    return held.stream().filter(circuit -> circuit.callId().equals(id)).toList();
  }

  /** How many entries the indexes hold: none, some time after the last call. */
  public int indexed() {
    return isup.size() + sip.size() + lingering.size();
  }

  /** About how many octets of the heap the traces take. */
  public long size() {
    return store.size();
  }

  long nanos() {
    return scheduler.nanos();
  }

  void add(Trace trace, Entry entry) {
    if (export != null) {
      export.message(trace.id, trace.began.plusNanos(entry.nanos() - trace.beganNanos), entry);
    }
    if (trace.subject == null && lingering.remove(trace)) {
      linger(trace);
    }
    store.add(trace, entry);
  }

  /** One timer serves all calls, and runs only while there is something to forget. */
  void sweepSoon() {
    if (!sweeping) {
      sweeping = true;
      scheduler.schedule(SWEEP, this::sweep);
    }
  }

  private void linger(Trace trace) {
    trace.lastNanos = nanos();
    lingering.add(trace);
    sweepSoon();
  }

  private void sweep() {
    sweeping = false;
    long silentSince = nanos() - LINGER;
    for (Iterator<Trace> each = lingering.iterator(); each.hasNext(); ) {
      Trace trace = each.next();
      if (trace.lastNanos - silentSince > 0) {
        break;
      }
      each.remove();
      unlink(trace);
    }
    if (isup.forgetOffers(silentSince) || !lingering.isEmpty()) {
      sweepSoon();
    }
  }

  /** An export still wants the last messages of a call whose trace is not kept. */
  private void evicted(Trace trace) {
    evictions.incrementAndGet();
    if (export == null && lingering.remove(trace)) {
      unlink(trace);
    }
  }

  private static void unlink(Trace trace) {
    trace.unlinks.forEach(Runnable::run);
    trace.unlinks.clear();
    trace.record = null;
  }

  private static boolean isNormal(@Nullable Integer cause) {
    return cause != null
        && (cause == CauseValue.NORMAL_CLEARING.value()
            || cause == CauseValue.NORMAL_UNSPECIFIED.value());
  }
}
