package org.isupgw.media.mgcp;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Counters;
import org.isupgw.media.control.RecentTaps;
import org.isupgw.media.control.Requests;
import org.isupgw.media.control.Requests.Patience;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Sends commands until they are answered or given up (RFC 3435 3.5). */
final class Transactions {
  interface Outcome extends Requests.Outcome<Response> {}

  private static final int MAX_ID = 999_999_999;

  private static final int MAX_UNACKNOWLEDGED = 16_384;
  private static final int MAX_RANGES = 16;

  private final NavigableSet<Integer> unacknowledged = new TreeSet<>();
  private final RecentTaps taps = new RecentTaps();
  private final BiConsumer<String, ControlTap> wire;
  private final Counters<Counter> counters;
  private final Requests<Response> requests;
  private int lastId;

  Transactions(
      ScheduledExecutorService loop,
      BiConsumer<String, ControlTap> wire,
      Counters<Counter> counters,
      RandomGenerator random) {
    this.wire = wire;
    this.counters = counters;
    requests =
        new Requests<>(
            loop,
            random,
            () -> counters.count(Counter.RETRANSMISSIONS),
            () -> counters.count(Counter.TIMEOUTS));
    // After our restart the gateway must not take new commands for repeats of old ones.
    lastId = random.nextInt(MAX_ID);
  }

  void send(Command command, Patience patience, Outcome outcome) {
    Command sent = sendOnce(command, outcome.tap());
    requests.await(
        sent.transaction(), () -> wire.accept(sent.text(), outcome.tap()), patience, outcome);
  }

  /** Sends a command whose response nobody waits for, and returns it with its id. */
  Command sendOnce(Command command, ControlTap tap) {
    lastId = lastId % MAX_ID + 1;
    Command numbered = command.numbered(lastId);
    counters.count(Counter.COMMANDS_SENT);
    taps.put(lastId, tap);
    wire.accept(numbered.text(), tap);
    return numbered;
  }

  ControlTap tapOf(Response response) {
    return taps.of(response.transaction());
  }

  void receive(Response response) {
    if (response.isProvisional()) {
      requests.provisional(response.transaction());
    } else if (!requests.answer(response.transaction(), response)) {
      counters.count(Counter.DUPLICATES);
    } else if (unacknowledged.size() < MAX_UNACKNOWLEDGED
        && !response.parameters().containsKey(MgcpMessage.RESPONSE_ACK)) {
      unacknowledged.add(response.transaction());
    }
  }

  /**
   * Adds the responses that have come since the last time, which the gateway may then forget
   * (3.5.2). Only audits carry them: some gateways refuse other commands that do.
   */
  Command acknowledging(Command audit) {
    List<String> ranges = new ArrayList<>();
    while (!unacknowledged.isEmpty() && ranges.size() < MAX_RANGES) {
      int first = unacknowledged.first();
      int next = first;
      while (unacknowledged.remove(next)) {
        next++;
      }
      ranges.add(next == first + 1 ? Integer.toString(first) : first + "-" + (next - 1));
    }
    unacknowledged.clear();
    return ranges.isEmpty()
        ? audit
        : audit.with(MgcpMessage.RESPONSE_ACK, String.join(", ", ranges));
  }

  void stop() {
    requests.stop();
  }
}
