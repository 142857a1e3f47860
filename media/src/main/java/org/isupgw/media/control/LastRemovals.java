package org.isupgw.media.control;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.media.ControlTap;
import org.isupgw.runtime.Timer;

/**
 * What a stop still has to send. The first few leave at once and need no timer, since the call loop
 * may have ended. The others go through the window, if the gateway answers any of those.
 *
 * @param <Q> a command
 * @param <R> its response
 */
final class LastRemovals<Q, R> {
  /** Linux's default socket buffer holds this many with room to spare. */
  private static final int AT_ONCE = 64;

  /** When the gateway has answered none of the first for this long, the rest of them are lost. */
  private static final Duration QUIET = Duration.ofSeconds(1);

  private final Transactions<Q, R> transactions;
  private final Timer quiet;
  private final List<Removal> first = new ArrayList<>();
  private final List<Removal> others = new ArrayList<>();
  private volatile int left;

  LastRemovals(Transactions<Q, R> transactions, Timer quiet) {
    this.transactions = transactions;
    this.quiet = quiet;
  }

  void add(Q command, ControlTap tap) {
    (first.size() < AT_ONCE ? first : others).add(new Removal(command, tap));
  }

  void begin() {
    left = first.size() + others.size();
    for (int i = 0; i < first.size() && left > 0; i++) {
      transactions.sendUntimed(first.get(i).command, first.get(i));
    }
  }

  /** Nothing may be sent, so no answer is waited for. Whoever takes over clears the gateway. */
  void waive() {
    left = 0;
  }

  /** How many the gateway has not answered. Takes any thread. */
  int left() {
    return left;
  }

  void end() {
    quiet.stop();
    first.clear();
    others.clear();
  }

  private void send(List<Removal> removals) {
    removals.forEach(removal -> transactions.send(removal.command, Patience.NORMAL, removal));
    removals.clear();
  }

  private final class Removal implements Outcome<R> {
    final Q command;
    private final ControlTap tap;
    private boolean done;

    Removal(Q command, ControlTap tap) {
      this.command = command;
      this.tap = tap;
    }

    @Override
    public void answered(R response) {
      if (!done) {
        done = true;
        left = left() - 1;
      }
    }

    @Override
    public void unanswered() {}

    @Override
    public void answeredLate(R response) {
      answered(response);
      if (first.remove(this)) {
        // The others wait for the first, which take no place in the window.
        quiet.start(first.isEmpty() ? Duration.ZERO : QUIET, this::goOn);
      }
    }

    @Override
    public Urgency urgency() {
      return Urgency.RELEASE;
    }

    @Override
    public ControlTap tap() {
      return tap;
    }

    private void goOn() {
      send(first);
      send(others);
    }
  }
}
