package org.isupgw.media.control;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.random.RandomGenerator;
import org.isupgw.media.ControlTap;

/** Repeats requests until they are answered with an R, or given up (RFC 3435 3.5, RFC 3525 D.1). */
public final class Requests<R> {
  /** Hears either "answered" or "unanswered", once. */
  public interface Outcome<R> {
    void answered(R response);

    void unanswered();

    /** A final response has come after all. */
    default void answeredLate(R response) {}

    /** Who is shown the request and its responses. */
    default ControlTap tap() {
      return ControlTap.NONE;
    }
  }

  /** How long a command is tried: the first wait doubles with each retransmission. */
  public record Patience(long firstWait, int retransmissions) {
    /** Gives up after 3.2 to 6.2 s, well within T-MAX, since a caller is waiting. */
    public static final Patience NORMAL = new Patience(200, 4);

    public static final Patience ONE_SECOND = new Patience(1000, 0);
  }

  /** LONGTRAN-TIMER (RFC 3435 3.5.6), and as many retransmissions with it as end within T-MAX. */
  private static final Patience AFTER_PROVISIONAL = new Patience(5000, 2);

  private static final int MAX_ABANDONED = 16_384;

  private final ScheduledExecutorService loop;
  private final RandomGenerator random;
  private final Runnable onRepeat;
  private final Runnable onTimeout;
  private final Map<Long, Transaction> pending = new HashMap<>();
  private final Map<Long, Outcome<R>> abandoned = new LinkedHashMap<>();

  public Requests(
      ScheduledExecutorService loop,
      RandomGenerator random,
      Runnable onRepeat,
      Runnable onTimeout) {
    this.loop = loop;
    this.random = random;
    this.onRepeat = onRepeat;
    this.onTimeout = onTimeout;
  }

  /** Waits for the response to a request that has been sent once. */
  public void await(long id, Runnable transmit, Patience patience, Outcome<R> outcome) {
    Transaction transaction = new Transaction(id, transmit, patience, outcome);
    pending.put(id, transaction);
    transaction.await(patience.firstWait());
  }

  public void provisional(long id) {
    Transaction transaction = pending.get(id);
    if (transaction != null) {
      transaction.slowDown();
    }
  }

  /** Takes a final response; false if no request was waiting for it. */
  public boolean answer(long id, R response) {
    Transaction transaction = pending.remove(id);
    if (transaction != null) {
      transaction.timer.stop();
      transaction.outcome.answered(response);
      return true;
    }
    Outcome<R> late = abandoned.remove(id);
    if (late != null) {
      late.answeredLate(response);
    }
    return late != null;
  }

  public void stop() {
    pending.values().forEach(transaction -> transaction.timer.stop());
    pending.clear();
    abandoned.clear();
  }

  private final class Transaction {
    final long id;
    final Runnable transmit;
    final Outcome<R> outcome;
    final Timer timer = new Timer(loop);
    long delay;
    int left;
    boolean provisional;

    Transaction(long id, Runnable transmit, Patience patience, Outcome<R> outcome) {
      this.id = id;
      this.transmit = transmit;
      this.outcome = outcome;
      delay = patience.firstWait();
      left = patience.retransmissions();
    }

    void await(long millis) {
      timer.start(millis, this::expire);
    }

    /** Only the first provisional response counts, so that none can keep a command alive. */
    void slowDown() {
      if (!provisional) {
        provisional = true;
        left = AFTER_PROVISIONAL.retransmissions();
        await(AFTER_PROVISIONAL.firstWait());
      }
    }

    private void expire() {
      if (left-- == 0) {
        abandon();
        return;
      }
      onRepeat.run();
      transmit.run();
      delay *= 2;
      await(provisional ? AFTER_PROVISIONAL.firstWait() : random.nextLong(delay / 2, delay + 1));
    }

    private void abandon() {
      onTimeout.run();
      pending.remove(id);
      if (abandoned.size() == MAX_ABANDONED) {
        abandoned.remove(abandoned.keySet().iterator().next());
      }
      abandoned.put(id, outcome);
      outcome.unanswered();
    }
  }
}
