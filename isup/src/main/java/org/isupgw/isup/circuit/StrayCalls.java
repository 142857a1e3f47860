package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UCIC;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.runtime.Timer;

/**
 * Releases the calls that an earlier process had on CICs which this one does not have, and so does
 * not reset. The far exchange may have lost the CIC too, so a REL is repeated only a few times.
 */
final class StrayCalls {
  private static final Duration T1 = Duration.ofSeconds(15);
  private static final int ATTEMPTS = 4;

  /** How many RELs may await their RLC. */
  private static final int WINDOW = 32;

  private record Stray(IsupMessage rel, int attempts) {}

  private final Relation relation;
  private final Timer timer;
  private final Map<Cic, Stray> strays = new HashMap<>();
  private final Queue<Cic> waiting = new ArrayDeque<>();
  private final Set<Cic> sent = new LinkedHashSet<>();

  StrayCalls(Relation relation) {
    this.relation = relation;
    timer = new Timer(relation.scheduler);
  }

  void release(Cic cic, IsupMessage rel) {
    if (!relation.has(cic) && strays.putIfAbsent(cic, new Stray(rel, 0)) == null) {
      waiting.add(cic);
      sendMore();
    }
  }

  /** Sends again what has had no answer, after those that wait for their turn. */
  void repeat() {
    waiting.addAll(sent);
    sent.clear();
    sendMore();
  }

  /** Takes a message for a CIC that we do not have, and says whether it belongs to a release. */
  boolean takes(Cic cic, MessageType type) {
    if (!strays.containsKey(cic)) {
      return false;
    }
    if (type == REL || type == RSC) {
      relation.sendPlain(cic, IsupMessage.of(RLC));
    }
    // A REL that crosses ours leaves ours to be acknowledged (D.2.3.1 e).
    if (type == RLC || type == RSC || type == UCIC) {
      strays.remove(cic);
      sent.remove(cic);
      sendMore();
    }
    return true;
  }

  private void sendMore() {
    while (!relation.isPaused() && sent.size() < WINDOW && !waiting.isEmpty()) {
      Cic cic = waiting.remove();
      Stray stray = strays.remove(cic);
      // A reload may have brought the CIC back, which resets it.
      if (stray != null && stray.attempts() < ATTEMPTS && !relation.has(cic)) {
        strays.put(cic, new Stray(stray.rel(), stray.attempts() + 1));
        sent.add(cic);
        relation.sendPlain(cic, stray.rel());
        timer.start(T1, this::repeat);
      }
    }
    if (sent.isEmpty()) {
      timer.stop();
    }
  }
}
