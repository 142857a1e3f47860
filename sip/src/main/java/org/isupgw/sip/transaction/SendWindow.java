package org.isupgw.sip.transaction;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.PacedMessage.Kind;

/**
 * Limits the paced messages that one far socket may not have read yet.
 *
 * <p>A socket is read in order. So a reply frees the place of its own message and of all that were
 * sent before it, and a dialog whose far end never answers holds up no other.
 */
final class SendWindow {
  static final Duration T1 = Duration.ofMillis(500);

  /** Linux's default receive buffer holds 92 datagrams of full size, and 166 short ones. */
  static final int FIRST_SIZE = 64;

  private static final int LEAST_SIZE = 4;
  private static final int NEAR_SIZE = 80;
  private static final int GREATEST_SIZE = 1024;

  /** On a long path most messages are under way, and the window may grow to carry this rate. */
  private static final double PER_NANOSECOND = 800e-9;

  /** A late reply takes one place, so the window shrinks when more than one in nine is late. */
  private static final double GROWTH = 1.0 / 8;

  /** How many go beyond the window for each T1 of silence, at first and at most. */
  private static final int FEWEST_TRIALS = 8;

  private static final int MOST_TRIALS = 32;

  /** A quarter of what a connection may leave unwritten before it is closed. */
  private static final int MOST_OCTETS = 512 << 10;

  /** Timer F. */
  private static final Duration GIVE_UP = T1.multipliedBy(64);

  private final Scheduler clock;
  private final Timer silence;
  private final Set<PacedMessage> farewells = new LinkedHashSet<>();
  private final Set<PacedMessage> probes = new LinkedHashSet<>();
  private final Set<PacedMessage> repetitions = new LinkedHashSet<>();

  /** Those that hold a place, in the order of sending. */
  private final Set<PacedMessage> unread = new LinkedHashSet<>();

  /** When each message that has had no reply was first sent. */
  private final Map<PacedMessage, Long> sentAt = new HashMap<>();

  private int unreadProbes;
  private int unreadOctets;
  private double size = FIRST_SIZE;
  private long fastestReply = Long.MAX_VALUE;
  private long lastHeard;
  private int turn;

  /** How many farewells may go without a place. */
  private int credit;

  SendWindow(Scheduler clock) {
    this.clock = clock;
    silence = new Timer(clock);
    lastHeard = clock.nanos();
  }

  boolean isIdle() {
    return sentAt.isEmpty() && !hasWaiting();
  }

  /** Whether it has yet to be sent for the first time. */
  boolean holds(PacedMessage message) {
    return queueOf(message).contains(message);
  }

  /** Sends a message now, or in its turn. */
  void add(PacedMessage message) {
    queueOf(message).add(message);
    proceed();
    useCredit();
  }

  /** Sends a message that waits, whether there is a place or not. */
  void hurry(PacedMessage message) {
    if (holds(message)) {
      send(message);
      watchSilence();
    }
  }

  /** A burst of repetitions would be lost as the first copies were, so they need a place too. */
  void repeat(PacedMessage message) {
    if (!sentAt.containsKey(message)) {
      message.sender.sendAgain();
      return;
    }
    vacate(message);
    repetitions.add(message);
    if (hasPlace()) {
      send(message);
    }
    watchSilence();
  }

  /** Any reply counts, a provisional one too. */
  void replied(PacedMessage message) {
    heard();
    Long sent = sentAt.remove(message);
    if (sent != null) {
      resize(clock.nanos() - sent);
    }
    repetitions.remove(message);
    while (unread.contains(message)) {
      vacate(first(unread));
    }
    silence.stop();
    proceed();
  }

  /**
   * The peer takes part in a new call, so it can take the end of one. However it treats our
   * farewells, those of steady traffic therefore do not pile up.
   */
  void callBegun() {
    heard();
    credit = 1;
    useCredit();
  }

  /** Its transaction is over. */
  void remove(PacedMessage message) {
    queueOf(message).remove(message);
    repetitions.remove(message);
    sentAt.remove(message);
    vacate(message);
    proceed();
  }

  private void useCredit() {
    if (credit > 0 && !farewells.isEmpty() && unreadOctets < MOST_OCTETS) {
      credit--;
      hurry(first(farewells));
    }
  }

  private void heard() {
    lastHeard = clock.nanos();
  }

  /** A reply is late if a repetition was due before it, unless the path itself is that long. */
  private void resize(long replyTime) {
    fastestReply = Math.min(fastestReply, replyTime);
    boolean late = replyTime >= T1.toNanos() && replyTime > 2 * fastestReply;
    double most = Math.min(GREATEST_SIZE, Math.max(NEAR_SIZE, fastestReply * PER_NANOSECOND));
    size = Math.max(LEAST_SIZE, Math.min(most, late ? size - 1 : size + GROWTH));
  }

  private void proceed() {
    for (Set<PacedMessage> next = nextQueue(); mayGo(next); next = nextQueue()) {
      send(first(next));
    }
    watchSilence();
  }

  /** Repetitions take turns with new messages, since they may be for far ends that are dead. */
  private Set<PacedMessage> nextQueue() {
    Set<PacedMessage> fresh = farewells.isEmpty() ? probes : farewells;
    return !repetitions.isEmpty() && (turn % 2 == 0 || fresh.isEmpty()) ? repetitions : fresh;
  }

  /** Probes use half the window, and take no place from a farewell. */
  private boolean mayGo(Set<PacedMessage> queue) {
    return !queue.isEmpty()
        && hasPlace()
        && (first(queue).kind != Kind.PROBE || unread.size() < (int) size / 2);
  }

  private boolean hasPlace() {
    return unread.size() - unreadProbes < (int) size && unreadOctets < MOST_OCTETS;
  }

  private void send(PacedMessage message) {
    turn++;
    unread.add(message);
    unreadOctets += message.octets.length;
    unreadProbes += message.kind == Kind.PROBE ? 1 : 0;
    if (repetitions.remove(message)) {
      message.sender.sendAgain();
    } else {
      queueOf(message).remove(message);
      sentAt.put(message, clock.nanos());
      message.sender.start();
    }
  }

  private void vacate(PacedMessage message) {
    if (unread.remove(message)) {
      unreadOctets -= message.octets.length;
      unreadProbes -= message.kind == Kind.PROBE ? 1 : 0;
    }
  }

  private void watchSilence() {
    if (hasWaiting()) {
      silence.startUnlessRunning(T1, () -> silent(FEWEST_TRIALS, clock.nanos() - T1.toNanos()));
    } else {
      silence.stop();
    }
  }

  /** All that hold a place may be for dead far ends, so others are tried. */
  private void silent(int trials, long since) {
    if (clock.nanos() - Math.max(since, lastHeard) >= GIVE_UP.toNanos()) {
      giveUp();
      return;
    }
    for (int i = 0; i < trials && hasWaiting() && unreadOctets < MOST_OCTETS; i++) {
      send(first(nextQueue()));
    }
    if (hasWaiting()) {
      silence.start(T1, () -> silent(Math.min(MOST_TRIALS, 2 * trials), since));
    }
  }

  private void giveUp() {
    List<PacedMessage> unsent = new ArrayList<>(farewells);
    unsent.addAll(probes);
    farewells.clear();
    probes.clear();
    repetitions.clear();
    for (PacedMessage message : unsent) {
      message.sender.giveUp("not sent, since " + message.flow + " has been silent for 32 s");
    }
  }

  private boolean hasWaiting() {
    return !farewells.isEmpty() || !probes.isEmpty() || !repetitions.isEmpty();
  }

  private Set<PacedMessage> queueOf(PacedMessage message) {
    return message.kind == Kind.PROBE ? probes : farewells;
  }

  private static PacedMessage first(Set<PacedMessage> queue) {
    return queue.iterator().next();
  }
}
