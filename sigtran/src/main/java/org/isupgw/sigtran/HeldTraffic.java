package org.isupgw.sigtran;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.sigtran.LinkStatus.Counter;

/** The traffic that waits while it moves to another link, so that it stays in order. */
final class HeldTraffic {
  /** From this many on, no more messages are accepted. */
  static final int FULL = 10_000;

  /** Leaves room for those that were accepted before. */
  private static final int MAX = 4 * FULL;

  private record Flow(Destination destination, int sls) {}

  /** The session that each held flow has left. */
  private final Map<Flow, Session> holders = new HashMap<>();

  private final Map<Session, List<Msu>> waiting = new HashMap<>();
  private int size;
  private volatile boolean full;

  /** May be asked from any thread. */
  boolean full() {
    return full;
  }

  /** Holds each flow that has another session in the new routing table, if its old one asks. */
  void holdMoved(Map<Destination, List<Session>> before, Map<Destination, List<Session>> after) {
    Map<Session, Set<Session>> successors = new HashMap<>();
    after.forEach(
        (destination, now) -> {
          List<Session> then = before.getOrDefault(destination, now);
          for (int sls = 0; sls < Router.SLS_VALUES; sls++) {
            Session old = then.get(sls);
            if (!old.equals(now.get(sls))
                && old.holdsBack(destination)
                && holders.putIfAbsent(new Flow(destination, sls), old) == null) {
              successors.computeIfAbsent(old, s -> new HashSet<>()).add(now.get(sls));
            }
          }
        });
    successors.forEach(Session::diverted);
  }

  /** Holds each flow that takes the session. */
  void holdAll(Session holder, Map<Destination, List<Session>> table) {
    table.forEach(
        (destination, bySls) -> {
          for (int sls = 0; sls < Router.SLS_VALUES; sls++) {
            if (bySls.get(sls).equals(holder)) {
              holders.putIfAbsent(new Flow(destination, sls), holder);
            }
          }
        });
  }

  /** Takes the message if its flow is held. */
  boolean keeps(Msu msu) {
    Session holder =
        holders.isEmpty()
            ? null
            : holders.get(new Flow(Destination.of(msu), msu.sls() % Router.SLS_VALUES));
    if (holder == null) {
      return false;
    }
    if (size == MAX) {
      holder.wire().count(Counter.UNSENT);
    } else {
      waiting.computeIfAbsent(holder, s -> new ArrayList<>()).add(msu);
      full = ++size >= FULL;
    }
    return true;
  }

  /** Frees the session's flows, and hands over their messages in order. */
  List<Msu> release(Session holder) {
    holders.values().removeIf(holder::equals);
    List<Msu> messages = waiting.remove(holder);
    if (messages == null) {
      return List.of();
    }
    size -= messages.size();
    full = size >= FULL;
    return messages;
  }
}
