package org.isupgw.call.core;

import java.util.HashSet;
import java.util.Set;
import org.isupgw.call.Calls;
import org.isupgw.call.Checkpoints;
import org.isupgw.sip.transaction.SavedFarewell;

/** Has the journal keep the SIP releases that a peer is slow to confirm. */
final class Farewells implements SavedFarewell.Listener {
  private final Calls.RecordSink records;
  private final Checkpoints checkpoints;

  /** The ids of those that are over once the held messages have left. */
  private final Set<String> leaving = new HashSet<>();

  Farewells(Calls.RecordSink records, Checkpoints checkpoints) {
    this.records = records;
    this.checkpoints = checkpoints;
  }

  @Override
  public void lingers(SavedFarewell farewell) {
    leaving.remove(farewell.id());
    if (checkpoints.keepsCalls()) {
      records.keep(farewell.id(), farewell);
    }
  }

  /** One that was owed is over as it is sent, which may have to wait for the journal. */
  @Override
  public void over(SavedFarewell farewell) {
    String id = farewell.id();
    leaving.add(id);
    checkpoints.send(
        () -> {
          if (leaving.remove(id)) {
            records.keep(id, null);
          }
        });
  }
}
