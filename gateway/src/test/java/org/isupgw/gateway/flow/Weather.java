package org.isupgw.gateway.flow;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.isupgw.runtime.FakeClock;

/** The dice, the clock and the log of one {@link Run}, and what befalls its messages. */
final class Weather {
  final FakeClock clock = new FakeClock();
  final Random random;
  final Wiretap tap = new Wiretap(this);
  final KeyWitness keys = new KeyWitness(this);

  /** How often each thing of note has happened. */
  final Map<String, Long> counts = new TreeMap<>();

  final List<IsupWitness> exchanges = new ArrayList<>();

  /** Whether the log is kept, which costs time and changes nothing. */
  final boolean logs;

  /** Whether messages may go missing, so that a party may never learn of its call's end. */
  final boolean lossy;

  final boolean reloads;

  /** Whether the gateway is killed and detached. */
  final boolean restarts;

  /** Whether the configuration has an {@code in} section. */
  final boolean intelligent;

  /** Whether the configuration bars some calls, and checks the callers of one peer. */
  final boolean screens;

  /** Whether the west is in a network of its own, with the point code and CICs of the east. */
  final boolean twoNetworks;

  /** Whether every ISUP message reaches a circuit that exists, so that no excuse is taken. */
  final boolean isupIsExact;

  /** The per cent of messages that are lost, and of those that are doubled. */
  int faultPercent;

  int longestDelayMs = 1;

  /** The gateway; null between two of its processes. */
  Incarnation process;

  /** When the latest process began. */
  long startedAt;

  private final List<String> log = new ArrayList<>();
  private long digest;
  private long ticks;
  private int ports;
  private int serials;
  private final List<Runnable> settledChecks = new ArrayList<>();
  private boolean stirred;

  Weather(long seed, boolean logs) {
    this.logs = logs;
    // Neighbouring seeds would begin with the same rolls.
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    lossy = chance(50);
    reloads = chance(20);
    restarts = chance(50);
    intelligent = Math.floorMod(seed, 3) != 2;
    screens = Math.floorMod(seed, 4) == 1;
    twoNetworks = Math.floorMod(seed, 2) == 1;
    isupIsExact = !lossy && !reloads;
  }

  boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  <T> T oneOf(List<T> choice) {
    return choice.get(random.nextInt(choice.size()));
  }

  Duration delay() {
    return Duration.ofMillis(random.nextInt(chance(80) ? 1 + longestDelayMs / 20 : longestDelayMs));
  }

  void pass(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  Instant now() {
    return FlowTest.START.plusNanos(clock.nanos());
  }

  /** Whether a process other than the first began within that time, or none runs. */
  boolean hasRestartedWithin(Duration time) {
    return process == null || (startedAt > 0 && clock.nanos() - startedAt < time.toNanos());
  }

  /** See {@link Incarnation#inTurn}. */
  void inTurn(Runnable task) {
    if (process == null) {
      task.run();
    } else {
      process.inTurn(task);
    }
  }

  /** A number that is greater than all before it, for the order of events at one instant. */
  long tick() {
    return ++ticks;
  }

  /** Two octets that tell a neighbour's message from all others in this run. */
  int newSerial() {
    return 0x1000 + ++serials;
  }

  /** An RTP port that nobody in this run has had. */
  int newPort() {
    return 4000 + 2 * ports++;
  }

  /**
   * Runs after each instant in which something has happened, once all its tasks are done and its
   * messages have left.
   */
  void whenSettled(Runnable check) {
    settledChecks.add(check);
  }

  /** Something has reached the gateway, or left it. */
  void stir() {
    if (!stirred) {
      stirred = true;
      clock.schedule(
          Duration.ofNanos(1),
          () -> {
            stirred = false;
            if (process != null && !process.isHolding()) {
              settledChecks.forEach(Runnable::run);
            }
          });
    }
  }

  void count(String what) {
    counts.merge(what, 1L, Long::sum);
  }

  /** Counts a case that a witness has looked at, and once more if its call has met a restart. */
  void checked(String what, boolean restarted) {
    count("checked " + what);
    if (restarted) {
      count("checked " + what + ", with a restart");
    }
  }

  /** Counts and logs an event. */
  void happen(String what, Object where) {
    count(what);
    note(() -> what + " " + where);
  }

  void note(Supplier<String> text) {
    if (logs) {
      log.add(String.format(Locale.ROOT, "%9.3f %s", clock.nanos() / 1e9, text.get()));
    }
  }

  List<String> log() {
    return log;
  }

  /** Adds something that the gateway has put out, and its time, to the digest. */
  void sent(byte[] octets) {
    digest = (digest + clock.nanos()) * 0x100000001B3L + Arrays.hashCode(octets);
    stir();
  }

  long digest() {
    return digest;
  }

  /** One direction between the gateway and a neighbour. */
  final class Way {
    private final String protocol;
    private final String name;
    private final boolean keepsOrder;
    private final boolean reliable;
    private long lastDue;
    private long stalledUntil;

    Way(String protocol, String name, boolean keepsOrder, boolean reliable) {
      this.protocol = protocol;
      this.name = name;
      this.keepsOrder = keepsOrder;
      this.reliable = reliable;
    }

    /** Holds back all that is sent within that time, until its end. */
    void stall(Duration time) {
      if (clock.nanos() >= stalledUntil) {
        happen(protocol + " stalled", name + " for " + time);
        stalledUntil = clock.nanos() + time.toNanos();
      }
    }

    /** Until then, all that is sent is held back. */
    long stalledUntil() {
      return stalledUntil;
    }

    void carry(Supplier<String> message, Runnable arrive) {
      if (!reliable && chance(faultPercent)) {
        count(protocol + " lost");
        note(() -> name + " LOST " + message.get());
        return;
      }
      deliver(message, arrive);
      if (!reliable && chance(faultPercent)) {
        count(protocol + " doubled");
        deliver(message, arrive);
      }
    }

    private void deliver(Supplier<String> message, Runnable arrive) {
      long sent = clock.nanos();
      long due = Math.max(sent, stalledUntil) + delay().toNanos();
      if (due < lastDue && !keepsOrder) {
        count(protocol + " overtook");
      }
      lastDue = keepsOrder ? Math.max(lastDue, due) : due;
      clock.schedule(
          Duration.ofNanos(lastDue - sent),
          () -> {
            note(
                () ->
                    name
                        + " (sent "
                        + Duration.ofNanos(sent).toMillis() / 1e3
                        + ") "
                        + message.get());
            arrive.run();
            stir();
          });
    }
  }
}
