package org.isupgw.gateway.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.db.pair.CallRows;
import org.isupgw.db.pair.Lease;
import org.isupgw.db.pair.PairRow;
import org.jspecify.annotations.Nullable;

/** The standby's copy of the saved calls. It is for one thread. */
final class Follower {
  /** Most states are outdated within this time, so reading them sooner is wasted. */
  private static final Duration RIPE = Duration.ofSeconds(1);

  /** The lease must be looked at in between. */
  private static final Duration READING_TIME = Duration.ofMillis(25);

  private final Map<PairRow.Key, Saved> read = new LinkedHashMap<>();

  /** In the order of their last change. */
  private final Map<PairRow.Key, PairRow> unread = new LinkedHashMap<>();

  /** As of the last rows that were fetched; null if all must be fetched anew. */
  private @Nullable Lease position;

  private int calls;

  int calls() {
    return calls;
  }

  /** The database has failed, and may have lost commits. The copy stays until there is a better. */
  void doubt() {
    position = null;
  }

  /** Fetches all that was written up to that state of the lease. */
  void catchUp(CallRows rows, Lease lease) throws IOException {
    if (position == null || mayHaveMissedAnEnd(position, lease)) {
      position = null;
      List<PairRow> all = new ArrayList<>();
      rows.changes(0, lease.beat(), all::add);
      read.clear();
      unread.clear();
      calls = 0;
      all.forEach(this::apply);
    } else if (lease.beat() > position.beat()) {
      rows.changes(position.beat() + 1, lease.beat(), this::apply);
    }
    position = lease;
  }

  /** Reads some of the states that have stood for a while. */
  void readRipe(long clockMs) {
    long began = System.nanoTime();
    readWhile(
        row ->
            row.atMs() <= clockMs - RIPE.toMillis()
                && Waits.since(began).compareTo(READING_TIME) < 0);
  }

  /** All that is open, but for the calls with those ids. */
  Map<PairRow.Key, Saved> without(Set<String> ids) {
    readWhile(row -> true);
    Map<PairRow.Key, Saved> all = new LinkedHashMap<>(read);
    ids.forEach(id -> all.remove(Saved.ofCall(id)));
    return all;
  }

  private static boolean mayHaveMissedAnEnd(Lease before, Lease now) {
    long passed = now.clockMs() - before.clockMs();
    return now.beat() < before.beat() || passed < 0 || passed > CallRows.ENDED_STAY.toMillis() / 2;
  }

  private void apply(PairRow row) {
    boolean had = read.remove(row.key()) != null;
    had |= unread.remove(row.key()) != null;
    if (!row.ended()) {
      unread.put(row.key(), row);
    }
    count(row.key(), (row.ended() ? 0 : 1) - (had ? 1 : 0));
  }

  private void readWhile(Predicate<PairRow> due) {
    for (Iterator<PairRow> rows = unread.values().iterator(); rows.hasNext(); ) {
      PairRow row = rows.next();
      if (!due.test(row)) {
        return;
      }
      rows.remove();
      SavedText.read(row)
          .ifPresentOrElse(saved -> read.put(row.key(), saved), () -> count(row.key(), -1));
    }
  }

  private void count(PairRow.Key key, int change) {
    calls += key.kind() == PairRow.Kind.CALL ? change : 0;
  }
}
