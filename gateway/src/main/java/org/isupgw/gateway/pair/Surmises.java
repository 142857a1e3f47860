package org.isupgw.gateway.pair;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.call.core.Adoption;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;

/**
 * After a takeover from a member that may have gone on without the database: the records of calls
 * that are only found to be over. They wait a while, since that member's journal may have the true
 * ones and the first to arrive counts. Meanwhile they are safe in the calls' rows. For any thread.
 */
final class Surmises {
  /** Long enough for a host to start again. */
  static final Duration LONGEST = Duration.ofMinutes(5);

  private final Consumer<CallRecord> journal;

  /** The last sign of life of each adopted call that is still up. */
  private final Map<String, Instant> lastSigns = new HashMap<>();

  private final List<CallRecord> waiting = new ArrayList<>();

  Surmises(Consumer<CallRecord> journal) {
    this.journal = journal;
  }

  synchronized void doubt(List<Adoption.Left> calls) {
    for (Adoption.Left call : calls) {
      Instant lastSign = call.record().releaseTime();
      if (call.record().type() == RecordType.INTERRUPTED && lastSign != null) {
        lastSigns.put(call.record().id(), lastSign);
      }
    }
  }

  /** Keeps the record, if it ends a doubted call at its last sign of life. */
  synchronized boolean takes(CallRecord record) {
    Instant lastSign = lastSigns.remove(record.id());
    Instant end = record.releaseTime();
    return lastSign != null && end != null && !end.isAfter(lastSign) && waiting.add(record);
  }

  /** No better record is to come. */
  synchronized void settle() {
    lastSigns.clear();
    waiting.forEach(journal);
    waiting.clear();
  }
}
