package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Estate;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordText;
import org.isupgw.db.pair.PairRow;
import org.isupgw.sip.transaction.SavedFarewell;

/** A row of the pair's table as a value: a call, a SIP release or a hold, or the end of one. */
sealed interface Saved {
  /** When it was so, on the pair's clock. */
  long atMs();

  /** As it is stored, with the state in that version. */
  PairRow toRow(PairRow.Key key, int version);

  default boolean hasEnded() {
    return false;
  }

  /** A call that has no record yet. */
  record Open(CallRecord record, Optional<SavedCall> state, long atMs) implements Saved {
    @Override
    public PairRow toRow(PairRow.Key key, int version) {
      String text = state.map(call -> SavedText.write(call, version)).orElse(null);
      return new PairRow(key, atMs, false, RecordText.write(record), text);
    }
  }

  /** A SIP release that is being repeated. */
  record Farewell(SavedFarewell farewell, long atMs) implements Saved {
    @Override
    public PairRow toRow(PairRow.Key key, int version) {
      return new PairRow(key, atMs, false, null, SavedForms.write(farewell, version).toString());
    }
  }

  /** A circuit that is held for a trace. */
  record Held(SavedHold hold, long atMs) implements Saved {
    @Override
    public PairRow toRow(PairRow.Key key, int version) {
      return new PairRow(key, atMs, false, null, SavedForms.write(hold, version).toString());
    }
  }

  /** The end of any. A call's record goes with it, as the member's journal may never be read. */
  record Ended(Optional<CallRecord> record, long atMs) implements Saved {
    @Override
    public PairRow toRow(PairRow.Key key, int version) {
      return new PairRow(key, atMs, true, record.map(RecordText::write).orElse(null), null);
    }

    @Override
    public boolean hasEnded() {
      return true;
    }
  }

  static PairRow.Key ofCall(String id) {
    return new PairRow.Key(PairRow.Kind.CALL, id);
  }

  static PairRow.Key ofFarewell(String id) {
    return new PairRow.Key(PairRow.Kind.KEPT, id);
  }

  /** What these leave to an adoption, if the last sign of life was at that time. */
  static Estate estate(
      Map<PairRow.Key, Saved> all, long lastSignMs, boolean detached, Duration gap) {
    List<Adoption.Left> calls = new ArrayList<>();
    Map<String, Optional<SavedFarewell>> farewells = new LinkedHashMap<>();
    List<SavedHold> holds = new ArrayList<>();
    all.forEach(
        (key, saved) -> {
          if (saved instanceof Open call) {
            long quiet = Math.max(0, lastSignMs - call.atMs());
            CallRecord record = call.record().lengthened(quiet);
            calls.add(new Adoption.Left(record, call.state(), Duration.ofMillis(quiet)));
          } else if (saved instanceof Farewell kept) {
            farewells.put(key.id(), Optional.of(kept.farewell()));
          } else if (saved instanceof Held held) {
            holds.add(held.hold());
          }
        });
    long since = System.nanoTime();
    return new Estate(calls, farewells, holds, detached, () -> gap.plus(Waits.since(since)));
  }
}
