package org.isupgw.gateway;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.Executor;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordStore;
import org.isupgw.db.Savable;
import org.isupgw.sip.transaction.SavedFarewell;
import org.jspecify.annotations.Nullable;

/** The record store as the calls see it. Their states become JSON on the journal's thread. */
record StoreSink(RecordStore store, Executor loop) implements Calls.RecordSink {
  @Override
  public boolean isAccepting() {
    return store.status().accepting();
  }

  @Override
  public boolean isBehind() {
    return store.isBehind();
  }

  @Override
  public void append(CallRecord record) {
    store.append(record);
  }

  @Override
  public void appendInterim(CallRecord record) {
    store.append(record);
  }

  @Override
  public void note(CallRecord record, @Nullable SavedCall state) {
    store.note(record, state == null ? null : new State(state));
  }

  @Override
  public void keep(String id, @Nullable SavedFarewell farewell) {
    store.keep(id, farewell == null ? null : () -> SavedForms.write(farewell));
  }

  @Override
  public void keepHold(String id, @Nullable SavedHold hold) {
    store.keep(id, hold == null ? null : () -> SavedForms.write(hold, SavedForms.newest()));
  }

  @Override
  public void whenWritten(Runnable task) {
    store.whenWritten(() -> loop.execute(task));
  }

  /** A record, so that the journal can tell that it has not changed. */
  private record State(SavedCall call) implements Savable {
    @Override
    public ObjectNode toJson() {
      return SavedForms.write(call);
    }
  }
}
