package org.isupgw.media.control;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.isupgw.media.ControlTap;
import org.isupgw.runtime.Timer;

/**
 * Sends our commands at the gateway's pace, and repeats each until it is answered or given up (RFC
 * 3435 3.5, RFC 3525 D.1). Every command to a gateway and every response to one passes through
 * here.
 *
 * @param <Q> a command
 * @param <R> its response
 */
public abstract class Transactions<Q, R> {
  private static final int MAX_ABANDONED = 16_384;

  /** New calls are shed while the commands that wait would take longer than this. */
  private static final long MAX_BACKLOG = TimeUnit.SECONDS.toNanos(2);

  /** No copy is sent later than this after the first: T-MAX of RFC 3435 3.5.3. */
  private static final long T_MAX = TimeUnit.SECONDS.toNanos(20);

  private final Wiring wiring;
  private final ControlTap.Path path;
  private final int maxId;
  private final RecentTaps taps = new RecentTaps();
  private final Map<Long, Transaction> pending = new HashMap<>();
  private final Map<Long, Outcome<R>> abandoned = new LinkedHashMap<>();
  private final CommandQueue<Waiting> queue = new CommandQueue<>();

  /** Those that are lost, and wait for a place to be sent again. They go before the queue. */
  private final Set<Transaction> repeats = new LinkedHashSet<>();

  private final Window window;
  private final LastRemovals<Q, R> last;
  private BooleanSupplier maySend = () -> true;
  private boolean suspended;
  private boolean filling;
  private int lastId;

  protected Transactions(
      ControlTap.Protocol protocol, ControlSettings settings, Wiring wiring, int maxId) {
    this.wiring = wiring;
    this.maxId = maxId;
    path = new ControlTap.Path(protocol, settings.listen(), settings.address());
    window = new Window(now());
    last = new LastRemovals<>(this, new Timer(wiring.clock()));
    // After our restart the gateway must not take new commands for repeats of old ones.
    lastId = wiring.random().nextInt(maxId);
  }

  /** The message that carries the command under that transaction id. */
  protected abstract byte[] encode(Q command, int id);

  /** Where commands go now. */
  protected InetSocketAddress destination() {
    return path.remote();
  }

  /**
   * Sends a command as soon as the window has room and its {@link Outcome#urgency} gives it the
   * turn. Its patience runs from then. The outcome hears nothing from within this call.
   */
  public final void send(Q command, Patience patience, Outcome<R> outcome) {
    Waiting waiting = new Waiting(command, patience, outcome);
    Urgency urgency = outcome.urgency();
    if (urgency == Urgency.AT_ONCE) {
      begin(waiting, window.bypass(now()));
    } else if (queue.isEmpty() && repeats.isEmpty() && !suspended && window.hasRoom()) {
      begin(waiting, window.enter(now()));
    } else if (queue.add(waiting, urgency, outcome.endpoint())) {
      count(Counter.COMMANDS_DELAYED);
    } else {
      count(Counter.OVERFLOWS);
      wiring.loop().execute(outcome::unsent);
    }
  }

  /**
   * Something has happened on the endpoint. A command that waits for it is dropped if it is no
   * longer wanted, and otherwise made at least that urgent.
   */
  public final void review(String endpoint, Urgency least) {
    Waiting waiting = queue.isEmpty() ? null : queue.on(endpoint);
    if (waiting != null && waiting.outcome.isWanted()) {
      queue.raise(waiting, waiting.outcome.urgency().orAtLeast(least));
    } else if (waiting != null) {
      queue.remove(waiting);
      waiting.outcome.unsent();
    }
  }

  /**
   * The gateway is silent: until {@link #resume}, commands wait and use up no patience, but for the
   * supervision's. Those that have been sent run their course.
   */
  public final void suspend() {
    suspended = true;
  }

  public final void resume() {
    suspended = false;
    fill();
  }

  /** The gateway is down: every command that waits is {@link Outcome#unsent}. Ends a suspension. */
  public final void discard() {
    suspended = false;
    queue.drain().forEach(waiting -> waiting.outcome.unsent());
  }

  /** Whether so much waits for calls that the gateway should be given no new ones. */
  final boolean isCongested() {
    int forCalls = queue.size() - queue.size(Urgency.BULK) + repeats.size();
    return window.timeFor(forCalls, now()) > MAX_BACKLOG;
  }

  /** The changes and creations that have yet to be sent. */
  final int waitingForCalls() {
    return queue.size(Urgency.CHANGE) + queue.size(Urgency.NEW_CALL);
  }

  /** Adds a command to those that {@link #stop} sends. */
  public final void sendOnce(Q command, ControlTap tap) {
    last.add(command, tap);
  }

  /** Sends one copy now, and runs no timer. A response is {@link Outcome#answeredLate}. */
  final void sendUntimed(Q command, Outcome<R> outcome) {
    int id = nextId(outcome.tap());
    abandoned.put((long) id, outcome);
    write(destination(), encode(command, id), outcome.tap());
  }

  final void fence(BooleanSupplier allowed) {
    maySend = allowed;
  }

  /** Sends a message as it is, unless the fence stops it. Every message leaves through here. */
  public final void write(InetSocketAddress to, byte[] message, ControlTap tap) {
    if (maySend.getAsBoolean()) {
      tap.message(path.to(to), true, message);
      wiring.transport().send(to, message);
    } else {
      last.waive();
    }
  }

  /** Shows a message that has come to those whom it concerns. */
  public final void show(InetSocketAddress source, byte[] message, ControlTap tap) {
    tap.message(path.to(source), false, message);
  }

  /** Of one of our transactions. */
  public final ControlTap tapOf(long id) {
    return taps.of(id);
  }

  protected final void provisional(long id) {
    Transaction transaction = pending.get(id);
    if (transaction != null) {
      transaction.slowDown();
      fill();
    }
  }

  /** Takes a final response; false if no command was waiting for it. */
  protected final boolean answer(long id, R response) {
    Transaction transaction = pending.remove(id);
    if (transaction != null) {
      transaction.timer.stop();
      transaction.heard();
      // The outcome goes first, so that its next command competes for the place.
      transaction.outcome.answered(response);
      fill();
      return true;
    }
    Outcome<R> late = abandoned.remove(id);
    if (late == null) {
      count(Counter.DUPLICATES);
      return false;
    }
    late.answeredLate(response);
    return true;
  }

  /** Gives up all commands, and begins to send the last removals. */
  final void stop() {
    forgetAll();
    last.begin();
  }

  /** How many of the last removals have not been answered. Takes any thread. */
  final int leftAtStop() {
    return last.left();
  }

  /** Gives up the last removals too. */
  final void end() {
    forgetAll();
    last.end();
  }

  private void forgetAll() {
    suspended = false;
    pending.values().forEach(Transaction::drop);
    pending.clear();
    queue.drain();
    abandoned.clear();
  }

  /** Sends as many as the window has room for. */
  private void fill() {
    if (filling) {
      return;
    }
    filling = true;
    try {
      while (window.hasRoom() && sendNext()) {}
    } finally {
      filling = false;
    }
  }

  private boolean sendNext() {
    if (!repeats.isEmpty()) {
      repeats.iterator().next().repeatInTurn();
      return true;
    }
    Waiting next = suspended ? null : queue.poll();
    if (next != null && next.outcome.isWanted()) {
      begin(next, window.enter(now()));
    } else if (next != null) {
      next.outcome.unsent();
    }
    return next != null;
  }

  private void begin(Waiting waiting, Window.Flight flight) {
    int id = nextId(waiting.outcome.tap());
    Transaction transaction = new Transaction(id, waiting, flight);
    write(destination(), transaction.octets, waiting.outcome.tap());
    pending.put(transaction.id, transaction);
    transaction.await(transaction.delay);
  }

  private long now() {
    return wiring.clock().nanos();
  }

  private int nextId(ControlTap tap) {
    lastId = lastId % maxId + 1;
    count(Counter.COMMANDS_SENT);
    taps.put(lastId, tap);
    return lastId;
  }

  private void count(Counter counter) {
    wiring.counters().count(counter);
  }

  /** A command that has not been sent. It has no id yet, so that ids go out in their order. */
  private final class Waiting {
    final Q command;
    final Patience patience;
    final Outcome<R> outcome;

    Waiting(Q command, Patience patience, Outcome<R> outcome) {
      this.command = command;
      this.patience = patience;
      this.outcome = outcome;
    }
  }

  private enum Stage {
    SENT_ONCE,
    /** Sent again because nothing came at all: the gateway may only have become slower. */
    REPEATED,
    /** Sent again because later commands were answered. */
    REPLACED,
    /** The gateway has said that it is working on it. */
    PROVISIONAL
  }

  /** Times are in nanoseconds. */
  private final class Transaction {
    final long id;
    final byte[] octets;
    final Outcome<R> outcome;
    final Timer timer = new Timer(wiring.clock());
    final long began = now();
    final long firstWait;
    Window.Flight flight;
    Stage stage = Stage.SENT_ONCE;
    long delay;
    int left;

    Transaction(int id, Waiting waiting, Window.Flight flight) {
      this.id = id;
      this.flight = flight;
      octets = encode(waiting.command, id);
      outcome = waiting.outcome;
      firstWait = waiting.patience.firstWait(window.roundTrip().limit());
      delay = firstWait;
      left = waiting.patience.retransmissions();
    }

    void await(long nanos) {
      timer.start(Duration.ofNanos(nanos), this::expire);
    }

    /** The first response has come, or the final one after it. */
    void heard() {
      if (stage == Stage.PROVISIONAL) {
        return;
      }
      repeats.remove(this);
      window.answered(flight, now());
      if (stage == Stage.SENT_ONCE) {
        window.measure(flight, now(), wiring.transport().lag(), !queue.isEmpty());
      } else if (stage == Stage.REPEATED) {
        window.roundTrip().backOff(firstWait);
      }
    }

    /** Only the first provisional response counts, so that none can keep a command alive. */
    void slowDown() {
      if (stage != Stage.PROVISIONAL) {
        heard();
        stage = Stage.PROVISIONAL;
        left = Patience.AFTER_PROVISIONAL.retransmissions();
        await(Patience.AFTER_PROVISIONAL.firstWait(0));
      }
    }

    void repeatInTurn() {
      repeats.remove(this);
      if (isTooOld()) {
        abandon();
      } else {
        stage = Stage.REPLACED;
        flight = window.enter(now());
        repeat();
      }
    }

    void drop() {
      timer.stop();
      repeats.remove(this);
      window.leave(flight);
    }

    private void expire() {
      boolean overtaken = window.isOvertaken(flight);
      long quiet = now() - window.answeredAt();
      if (stage == Stage.SENT_ONCE && !overtaken && quiet < firstWait && !isTooOld()) {
        // The gateway is working through the commands before it, and a copy would add to those.
        await(firstWait - quiet);
      } else if (left-- == 0 || isTooOld()) {
        abandon();
      } else if (stage == Stage.PROVISIONAL) {
        repeat();
      } else if (overtaken && flight.load() > 0) {
        window.lost(flight, now());
        repeats.add(this);
      } else {
        if (stage != Stage.SENT_ONCE && window.isLast(flight)) {
          // One more may go, in case the gateway ignores only the commands that fill the window.
          window.leave(flight);
        }
        stage = Stage.REPEATED;
        repeat();
      }
      fill();
    }

    private boolean isTooOld() {
      return now() - began > T_MAX;
    }

    private void repeat() {
      count(Counter.RETRANSMISSIONS);
      write(destination(), octets, outcome.tap());
      delay = Math.min(2 * delay, RoundTrip.MAX_WAIT);
      await(
          stage == Stage.PROVISIONAL
              ? Patience.AFTER_PROVISIONAL.firstWait(0)
              : wiring.random().nextLong(delay / 2, delay + 1));
    }

    private void abandon() {
      count(Counter.TIMEOUTS);
      drop();
      pending.remove(id);
      if (abandoned.size() == MAX_ABANDONED) {
        abandoned.remove(abandoned.keySet().iterator().next());
      }
      abandoned.put(id, outcome);
      outcome.unanswered();
    }
  }
}
