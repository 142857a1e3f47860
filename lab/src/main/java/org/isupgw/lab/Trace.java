package org.isupgw.lab;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest messages that one party sent and received, with their times. */
public final class Trace {
  private static final int CAPACITY = 4096;

  /**
   * One message.
   *
   * @param sent whether the party sent it, as against received it
   * @param label a few words for a ladder
   */
  public record Entry(Instant time, boolean sent, String label, byte[] octets) {}

  private final Deque<Entry> entries = new ArrayDeque<>();

  public void sent(String label, byte[] octets) {
    note(true, label, octets);
  }

  public void received(String label, byte[] octets) {
    note(false, label, octets);
  }

  /** Hands over what has been noted since the last call, oldest first. */
  public synchronized List<Entry> drain() {
    List<Entry> drained = List.copyOf(entries);
    entries.clear();
    return drained;
  }

  private synchronized void note(boolean sent, String label, byte[] octets) {
    if (entries.size() == CAPACITY) {
      entries.removeFirst();
    }
    entries.addLast(new Entry(Instant.now(), sent, label.replaceAll("[^ -~]", "?"), octets));
  }
}
