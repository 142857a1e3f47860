package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.HEARTBEAT_DATA;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkStatus.State;

/**
 * The BEATs of one association (RFC 4666 4.3.4.6). They find a dead peer, and they prove a {@link
 * Claim}: "alternate ASP active" would have come before the acknowledgement, on the same stream.
 */
final class Heartbeat {
  /** Every second poll of the claim. */
  private static final Duration PROBE_INTERVAL = Claim.POLL.multipliedBy(3).dividedBy(2);

  /** A peer that has never answered a BEAT, nor the first probe in this time, is taken not to. */
  private static final Duration FIRST_ANSWER = Duration.ofMillis(500);

  /** Messages with no longer gap between them are a steady flow. */
  private static final Duration LONGEST_GAP = Duration.ofSeconds(1);

  private static final int MAX_PROBES = 32;

  private final Wire wire;
  private final M3uaPeer peer;
  private final Claim claim;
  private final Supplier<State> state;
  private final Timer timer;

  /** When each unanswered BEAT was sent, by its number. */
  private final NavigableMap<Long, Long> unanswered = new TreeMap<>();

  private Duration period = Duration.ZERO;
  private long sent;
  private long probedAt;
  private long heardAt;
  private long flowingSince;
  private int silentPeriods;
  private boolean everAnswered;

  Heartbeat(Wire wire, M3uaPeer peer, Claim claim, Supplier<State> state) {
    this.wire = wire;
    this.peer = peer;
    this.claim = claim;
    this.state = state;
    timer = new Timer(wire.clock());
    heardAt = wire.clock().nanos();
    flowingSince = heardAt;
  }

  void start() {
    period = wire.settings().heartbeat();
    timer.stop();
    if (!period.isZero()) {
      timer.start(period, this::beat);
    }
  }

  void reconfigure() {
    if (!period.equals(wire.settings().heartbeat())) {
      silentPeriods = 0;
      start();
    }
  }

  boolean isAnswered(long beat) {
    return !unanswered.containsKey(beat);
  }

  void stop() {
    timer.stop();
  }

  /** Any message shows that the peer lives. */
  void heard() {
    silentPeriods = 0;
    long now = wire.clock().nanos();
    flowingSince = now - heardAt > LONGEST_GAP.toNanos() ? now : flowingSince;
    heardAt = now;
  }

  /** The association has become active. Earlier BEATs prove nothing about that. */
  void activated() {
    unanswered.clear();
    if (claim.isShared()) {
      probe();
    }
  }

  void prove() {
    long waited = wire.clock().nanos() - probedAt;
    if (everAnswered && waited >= PROBE_INTERVAL.toNanos()) {
      probe();
    } else if (!everAnswered && waited >= FIRST_ANSWER.toNanos()) {
      claim.presumed(wire);
    }
    if (everAnswered && isSlowButFlowing() && claim.isCurrent()) {
      claim.proven(wire, heardAt);
    }
  }

  /** An acknowledgement that does not echo the data is taken for that of the oldest BEAT. */
  void acknowledged(M3uaMessage ack) {
    everAnswered = true;
    byte[] data = ack.value(HEARTBEAT_DATA);
    OptionalLong echo =
        data != null && data.length == Integer.BYTES
            ? ack.word(HEARTBEAT_DATA)
            : OptionalLong.empty();
    Map.Entry<Long, Long> beat =
        echo.isPresent() ? unanswered.floorEntry(echo.getAsLong()) : unanswered.firstEntry();
    if (beat != null) {
      long sentAt = beat.getValue();
      unanswered.headMap(beat.getKey(), true).clear();
      if (state.get() == State.ACTIVE) {
        claim.proven(wire, sentAt);
      }
    }
  }

  /**
   * A peer that keeps sending would have said that another ASP is active, however late it answers
   * BEAT. What comes in one burst after a silence may be old, with that notice still behind it.
   */
  private boolean isSlowButFlowing() {
    Map.Entry<Long, Long> oldest = unanswered.firstEntry();
    return oldest != null
        && heardAt - oldest.getValue() >= FIRST_ANSWER.toNanos()
        && heardAt - flowingSince >= FIRST_ANSWER.toNanos();
  }

  private void beat() {
    if (silentPeriods++ == 2) {
      wire.close("the peer does not answer heartbeats");
      return;
    }
    if (state.get() != State.CONNECTED) {
      send();
    }
    start();
  }

  private void probe() {
    probedAt = wire.clock().nanos();
    send();
  }

  /** Sends a BEAT, and returns its number. */
  long send() {
    unanswered.put(++sent, wire.clock().nanos());
    if (unanswered.size() > MAX_PROBES) {
      unanswered.pollFirstEntry();
    }
    peer.send(M3uaMessage.of(M3uaType.BEAT).with(HEARTBEAT_DATA, sent));
    return sent;
  }
}
