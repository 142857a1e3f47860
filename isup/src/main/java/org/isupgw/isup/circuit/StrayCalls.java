package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UCIC;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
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

  private record Stray(IsupMessage rel, int attempts, Timer t1) {}

  private final Relation relation;
  private final Map<Cic, Stray> strays = new LinkedHashMap<>();

  StrayCalls(Relation relation) {
    this.relation = relation;
  }

  void release(Cic cic, IsupMessage rel) {
    if (!relation.has(cic) && !strays.containsKey(cic)) {
      strays.put(cic, new Stray(rel, 0, new Timer(relation.scheduler)));
      sendInTurn(cic);
    }
  }

  int size() {
    return strays.size();
  }

  /** The far exchange can be reached. */
  void resume() {
    strays.keySet().forEach(this::sendInTurn);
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
      relation.clearing.acknowledged(cic);
      forget(cic);
    }
    return true;
  }

  private void sendInTurn(Cic cic) {
    if (!relation.isPaused()) {
      relation.clearing.repeat(cic, () -> send(cic));
    }
  }

  private void send(Cic cic) {
    Stray stray = Objects.requireNonNull(strays.get(cic));
    // A reload may have brought the CIC back, which resets it.
    if (stray.attempts() == ATTEMPTS || relation.has(cic)) {
      forget(cic);
    } else {
      strays.put(cic, new Stray(stray.rel(), stray.attempts() + 1, stray.t1()));
      relation.sendPlain(cic, stray.rel());
      stray.t1().start(T1, () -> sendInTurn(cic));
    }
  }

  private void forget(Cic cic) {
    Objects.requireNonNull(strays.remove(cic)).t1().stop();
    relation.clearing.remove(cic);
  }
}
