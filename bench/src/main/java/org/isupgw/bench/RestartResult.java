package org.isupgw.bench;

import java.util.ArrayList;
import java.util.List;

/**
 * What {@link RestartBench} has measured. Its components are the fields of {@code --json}.
 *
 * @param calls those that were up
 * @param lost those of them that were dropped, or could not be hung up at the end
 * @param clean whether the last check of records, circuits, dialogs and connections found no fault
 */
record RestartResult(
    long calls, boolean pair, boolean killed, List<Outage> restarts, long lost, boolean clean) {
  /**
   * One restart, in milliseconds from the request to end the process.
   *
   * @param goneMs until that process had gone, or at a switchover had closed its links
   * @param linksMs until every exchange had its signalling route again
   * @param withoutSignallingMs until, besides, an adopted call had been hung up from each side
   * @param newCallsMs until a new call from each side had been answered
   */
  record Outage(long goneMs, long linksMs, long withoutSignallingMs, long newCallsMs) {
    String text() {
      return "%d ms without signalling (gone after %d ms, links up after %d ms);"
              .formatted(withoutSignallingMs, goneMs, linksMs)
          + " new calls after %d ms".formatted(newCallsMs);
    }
  }

  boolean sound() {
    return lost == 0 && clean;
  }

  String text() {
    List<String> lines = new ArrayList<>();
    String planned = pair ? "switchover" : "detach and restart";
    String unplanned = pair ? "kill -9 and takeover" : "kill -9 and restart";
    lines.add((killed ? unplanned : planned) + " with " + calls + " calls up:");
    restarts.forEach(outage -> lines.add("  " + outage.text()));
    lines.add("calls lost: " + lost);
    lines.add("records, circuits, dialogs and connections: " + (clean ? "right" : "FAULTY"));
    return String.join(System.lineSeparator(), lines);
  }
}
