package org.isupgw.gateway.flow;

import java.util.List;
import java.util.Set;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.SavedForms;

/** The other member of a pair takes over from saved calls that are behind what was signalled. */
abstract class TakeoverFlowTest extends FlowTest {
  static final String NUMBER = "+4930123456";

  /** The open calls of the old member's own journal, as it was at the takeover. */
  List<SavedCall> oldMembersCalls = List.of();

  private Runnable backToTheMirror;
  private long partitionedAt;
  private int recorded;
  private Set<String> mirrored;

  /** The active member goes on, but the standby hears no more of its calls. */
  void partition() {
    advance(0);
    backToTheMirror = journal.mirror();
    mirrored = Set.copyOf(notes.keySet());
    partitionedAt = clock.nanos();
    recorded = records.size();
  }

  /**
   * The record of a call that the pair had is the new member's to write, and any other the old's.
   */
  void takeOver() {
    advance(1);
    kill();
    oldMembersCalls =
        journal.states.values().stream()
            .map(json -> SavedForms.call("", json).orElseThrow())
            .toList();
    records.addAll(notes.values());
    records.subList(recorded, records.size()).removeIf(record -> mirrored.contains(record.id()));
    backToTheMirror.run();
    lastSignAt(partitionedAt);
    standBy(config());
    open(true);
    linkAndMediaComeUp();
  }

  void handOverStrays() {
    oldMembersCalls.forEach(adoption::clearStray);
  }
}
