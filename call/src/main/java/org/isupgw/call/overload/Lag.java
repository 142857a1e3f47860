package org.isupgw.call.overload;

import java.time.Duration;
import org.isupgw.runtime.Backlog;

/**
 * Tells from the queue in front of the loop whether a new call is one too many. It is slow to
 * begin, so that a pause or a burst is simply worked off. From then on a call is taken just if it
 * has not waited long: the queue stays short but never empty, whatever the machine can do.
 */
final class Lag {
  private static final long TARGET = Duration.ofMillis(50).toNanos();

  /** Fewer have waited for a busy host to run us, which no refusal would mend. */
  private static final int TARGET_WAITING = 32;

  /** Under SIP's T1, beyond which retransmissions would add to the load. */
  private static final long ONSET = Duration.ofMillis(300).toNanos();

  private static final long ONSET_WHILE_COLD = Duration.ofMillis(1500).toNanos();
  private static final long ONSET_LASTS = Duration.ofMillis(100).toNanos();

  /** Fewer are soon worked off, however long they have waited. */
  private static final int ONSET_WAITING = 500;

  /** Until about this many, calls run in the interpreter, at many times their later cost. */
  private static final int COLD_CALLS = 2000;

  private static final long FAR_BEHIND = Duration.ofSeconds(1).toNanos();
  private static final long CALM = Duration.ofSeconds(2).toNanos();

  private final Backlog backlog;
  private int warmth;
  private boolean late;
  private long lateSince;
  private boolean shedding;
  private long lastShed;

  Lag(Backlog backlog) {
    this.backlog = backlog;
  }

  /** To be asked once for each new call. */
  boolean refuses(long now) {
    shedding &= now - lastShed < CALM;
    boolean refuses = backlog.isHalfFull() || (shedding ? stands() : due(now));
    if (refuses) {
      shedding = true;
      late = false;
      lastShed = now;
    } else if (warmth < COLD_CALLS) {
      warmth++;
    }
    return refuses;
  }

  /** Whether a call in the place of the message in hand would be refused. It changes nothing. */
  boolean wouldRefuse(long now) {
    return backlog.isHalfFull() || (shedding && now - lastShed < CALM && stands());
  }

  /** Whether nothing may be spent on a refusal, since callers are about to give up. */
  boolean isFarBehind() {
    return backlog.delayNanos() > FAR_BEHIND;
  }

  private boolean stands() {
    return backlog.delayNanos() > TARGET && backlog.waiting() >= TARGET_WAITING;
  }

  private boolean due(long now) {
    if (!late) {
      lateSince = now;
    }
    long onset = warmth < COLD_CALLS ? ONSET_WHILE_COLD : ONSET;
    late = backlog.delayNanos() > onset && backlog.waiting() >= ONSET_WAITING;
    return late && now - lateSince >= ONSET_LASTS;
  }
}
