package org.isupgw.lab.load;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls in progress, by id. Its monitor guards all the state of a generator. */
final class Calls {
  private static final int MOST = 500_000;

  private final Map<Integer, Call> byId = new HashMap<>();
  private final Timers timers;
  private final boolean throughGateway;
  private final Consumer<EndedCall> listener;
  private int lastId;
  private @Nullable Run guests;

  Calls(Timers timers, boolean throughGateway, Consumer<EndedCall> listener) {
    this.timers = timers;
    this.throughGateway = throughGateway;
    this.listener = listener;
  }

  Timers timers() {
    return timers;
  }

  boolean throughGateway() {
    return throughGateway;
  }

  /** The run of the calls that another program makes, if the SIP side is not ours. */
  @Nullable Run guests() {
    return guests;
  }

  void guests(Run run) {
    guests = run;
  }

  boolean full() {
    return byId.size() > MOST;
  }

  Call begin(Run run, boolean fromSip, Kind kind, long scheduled) {
    lastId = lastId % (Numbers.IDS - 1) + 1;
    Call call = new Call(run, lastId, fromSip, kind, scheduled, this);
    byId.put(call.id, call);
    return call;
  }

  /** Joins a called party to the call with this id, if that is waiting for one. */
  @Nullable Call reach(int id, End callee) {
    Call call = guests == null ? byId.get(id) : guests.admit(id);
    return call != null && call.reaches(callee) ? call : null;
  }

  void ended(EndedCall call) {
    byId.remove(call.id());
    listener.accept(call);
  }
}
