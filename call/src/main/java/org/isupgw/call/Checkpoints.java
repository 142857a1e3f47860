package org.isupgw.call;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.db.CallRecord;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Trickle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the journal up to date with the calls. Those that an event has touched are looked at once,
 * after it, and go to the journal only if they have changed.
 */
public final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

  /**
   * After a start, so many calls are saved at once. The first messages wait for that write, as the
   * first probes must.
   */
  private static final int AT_ONCE = 100;

  private final Scheduler scheduler;
  private final Calls.RecordSink records;
  private final WriteAhead ahead;

  /** The state that the journal has of each call. */
  private final Map<Call, SavedCall> written = new HashMap<>();

  /** Each with whether its record has changed. */
  private Map<Call, Boolean> touched = new LinkedHashMap<>();

  /** Calls that the journal has as the last process, or the last configuration, left them. */
  private final Trickle putOff;

  /** Null unless a round is due. */
  private @Nullable Consumer<Boolean> seal;

  private boolean awaitsWrite;
  private boolean keepsCalls;

  Checkpoints(Environment environment, Calls.RecordSink records, boolean keepsCalls) {
    this.records = records;
    this.keepsCalls = keepsCalls;
    scheduler = environment.scheduler();
    putOff = new Trickle(scheduler);
    ahead = new WriteAhead(environment, records::whenWritten);
  }

  /** Sends a message as soon as the journal has all that led to it. */
  public void send(Runnable message) {
    ahead.send(message);
  }

  /** Gives the journal all changes now, and lets all messages go. */
  public void flush() {
    putOff.finish();
    round();
    ahead.releaseAll();
  }

  /**
   * Spreads the saving of the calls that have just been activated, which would keep the first
   * messages waiting. A call that is touched again before its turn is saved then.
   */
  public void spread() {
    for (Call call : touched.keySet().stream().skip(AT_ONCE).toList()) {
      touched.remove(call);
      putOff.add(() -> recordChanged(call));
    }
  }

  /** Whether the journal gets the calls' state, or only their records. */
  public boolean keepsCalls() {
    return keepsCalls;
  }

  /** Changes that, also for the calls in progress, whose state is saved or dropped in turn. */
  void keepCalls(boolean keep, Collection<Call> inProgress) {
    if (keep != keepsCalls) {
      keepsCalls = keep;
      inProgress.forEach(call -> putOff.add(() -> recordChanged(call)));
    }
  }

  /** Its state may change. */
  void changing(Call call) {
    if (keepsCalls) {
      touched.putIfAbsent(call, false);
      beginRound();
    }
  }

  void recordChanged(Call call) {
    touched.put(call, true);
    beginRound();
  }

  /** The journal has this of a call already. */
  void adopted(Call call, SavedCall state) {
    written.put(call, state);
  }

  /**
   * The journal keeps the legs of an ended call beside its last record until {@code then} has
   * closed it, so that a process which dies before it has told both parties leaves that to the
   * next.
   *
   * @param waits whether {@code then} will take some time
   */
  void ended(Call call, CallRecord record, boolean waits, Runnable then) {
    touched.remove(call);
    SavedCall last = written.remove(call);
    if (last != null) {
      records.note(record, last);
      beginRound();
      awaitsWrite = true;
    } else if (waits) {
      ahead.send(() -> records.note(record, null));
    }
    // Before its refusal has left, a record would be doubled by the INVITE's repetition.
    ahead.send(then);
  }

  private void beginRound() {
    if (seal == null) {
      seal = keepsCalls ? ahead.hold() : changed -> {};
      scheduler.schedule(Duration.ZERO, this::round);
    }
  }

  private void round() {
    Consumer<Boolean> due = seal;
    if (due == null) {
      return;
    }
    Map<Call, Boolean> calls = touched;
    touched = new LinkedHashMap<>();
    seal = null;
    calls.forEach(this::save);
    boolean changed = awaitsWrite;
    awaitsWrite = false;
    due.accept(changed);
  }

  /** A call whose state cannot be taken still has its record noted, and no state beside it. */
  private void save(Call call, boolean recordChanged) {
    if (!call.isUnderWay()) {
      return;
    }
    try {
      SavedCall state = null;
      try {
        state = keepsCalls ? SavedCall.of(call).orElse(null) : null;
      } finally {
        note(call, state, recordChanged);
      }
    } catch (RuntimeException e) {
      LOG.error("Call {} cannot be saved, and would not outlive a restart", call.id(), e);
    }
  }

  private void note(Call call, @Nullable SavedCall state, boolean recordChanged) {
    SavedCall before = state == null ? written.remove(call) : written.put(call, state);
    boolean changed = state == null ? before != null : !state.equals(before);
    if (changed || recordChanged) {
      records.note(call.interrupted(), state);
      awaitsWrite |= changed;
    }
  }
}
