package org.isupgw.media.mgcp;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.isupgw.media.Counters;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Sends commands until they are answered or given up (RFC 3435 3.5). */
final class Transactions {
  /** Hears either "answered" or "unanswered", once. */
  interface Outcome {
    void answered(Response response);

    void unanswered();

    /** A final response has come after all. */
    default void answeredLate(Response response) {}
  }

  /** How long a command is tried: the first wait doubles with each retransmission (3.5.3). */
  record Patience(long firstWait, int retransmissions) {
    /** Gives up after 3.2 to 6.2 s, well within T-MAX, since a caller is waiting. */
    static final Patience NORMAL = new Patience(200, 4);

    static final Patience ONE_SECOND = new Patience(1000, 0);
  }

  /** LONGTRAN-TIMER (3.5.6), and as many retransmissions with it as end within T-MAX. */
  private static final Patience AFTER_PROVISIONAL = new Patience(5000, 2);

  private static final int MAX_ID = 999_999_999;
  private static final int MAX_ABANDONED = 16_384;

  private final ScheduledExecutorService loop;
  private final Consumer<String> wire;
  private final Counters<Counter> counters;
  private final RandomGenerator random;
  private final Map<Integer, Transaction> pending = new HashMap<>();
  private final Map<Integer, Outcome> abandoned = new LinkedHashMap<>();
  private int lastId;

  Transactions(
      ScheduledExecutorService loop,
      Consumer<String> wire,
      Counters<Counter> counters,
      RandomGenerator random) {
    this.loop = loop;
    this.wire = wire;
    this.counters = counters;
    this.random = random;
    // After our restart the gateway must not take new commands for repeats of old ones.
    lastId = random.nextInt(MAX_ID);
  }

  void send(Command command, Patience patience, Outcome outcome) {
    Transaction transaction = new Transaction(sendOnce(command), patience, outcome);
    pending.put(transaction.command.transaction(), transaction);
    transaction.await(patience.firstWait());
  }

  /** Sends a command whose response nobody waits for, and returns it with its id. */
  Command sendOnce(Command command) {
    lastId = lastId % MAX_ID + 1;
    Command numbered = command.numbered(lastId);
    counters.count(Counter.COMMANDS_SENT);
    wire.accept(numbered.text());
    return numbered;
  }

  void receive(Response response) {
    int id = response.transaction();
    Transaction transaction = pending.get(id);
    if (response.isProvisional()) {
      if (transaction != null) {
        transaction.slowDown();
      }
    } else if (transaction != null) {
      pending.remove(id);
      transaction.timer.stop();
      transaction.outcome.answered(response);
    } else {
      Outcome late = abandoned.remove(id);
      if (late != null) {
        late.answeredLate(response);
      } else {
        counters.count(Counter.DUPLICATES);
      }
    }
  }

  void stop() {
    pending.values().forEach(transaction -> transaction.timer.stop());
    pending.clear();
    abandoned.clear();
  }

  private final class Transaction {
    final Command command;
    final Outcome outcome;
    final Timer timer = new Timer(loop);
    long delay;
    int left;
    boolean provisional;

    Transaction(Command command, Patience patience, Outcome outcome) {
      this.command = command;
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
      counters.count(Counter.RETRANSMISSIONS);
      wire.accept(command.text());
      delay *= 2;
      await(provisional ? AFTER_PROVISIONAL.firstWait() : random.nextLong(delay / 2, delay + 1));
    }

    private void abandon() {
      counters.count(Counter.TIMEOUTS);
      pending.remove(command.transaction());
      if (abandoned.size() == MAX_ABANDONED) {
        abandoned.remove(abandoned.keySet().iterator().next());
      }
      abandoned.put(command.transaction(), outcome);
      outcome.unanswered();
    }
  }
}
