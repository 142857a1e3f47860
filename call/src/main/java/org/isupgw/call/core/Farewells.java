package org.isupgw.call.core;

import org.isupgw.call.Calls;
import org.isupgw.sip.transaction.SavedFarewell;

/** Has the journal keep the SIP releases that a peer is slow to confirm. */
record Farewells(Calls.RecordSink records) implements SavedFarewell.Listener {
  @Override
  public void lingers(SavedFarewell farewell) {
    records.keep(farewell.id(), farewell);
  }

  @Override
  public void over(SavedFarewell farewell) {
    records.keep(farewell.id(), null);
  }
}
