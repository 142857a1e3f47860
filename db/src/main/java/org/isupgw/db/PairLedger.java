package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a pair's ledger in the database. Each member's data folder has a copy, which outlives a
 * database that is restored or replaced.
 */
final class PairLedger implements LedgerKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(PairLedger.class);

  private static final String READ =
      """
      SELECT filed_calls, filed_interims, s.turn, awaited, %s AS is_owner,
        f.path, f.turn AS file_turn, f.member
      FROM pair_series s LEFT JOIN pair_file f USING (node) WHERE node = :node ORDER BY f.turn
      """
          .formatted(PairSeries.IS_OWNER);

  private static final String BEGIN =
      "UPDATE pair_series SET turn = turn + 1 WHERE node = :node AND turn = :turn"
          + " AND filed_calls = :calls AND filed_interims = :interims AND awaited = 0 AND "
          + PairSeries.IS_OWNER;

  private static final String ENTER =
      """
      WITH entered AS (
        UPDATE pair_series SET filed_calls = :calls, filed_interims = :interims
        WHERE node = :node AND turn = :turn RETURNING node, turn)
      INSERT INTO pair_file SELECT node, turn, :member, :path FROM entered
      """;

  private static final String SETTLE =
      "DELETE FROM pair_file WHERE node = :node AND turn = :turn AND path = :path";

  /** Records beyond those of the pair are a single node's, which may have filed them. */
  private static final String NOTICE =
      """
      INSERT INTO pair_series AS s (node, numbered, awaited) VALUES (:node, :last, :last)
      ON CONFLICT (node) DO UPDATE SET numbered = :last,
        awaited = CASE WHEN :last > s.numbered THEN :last ELSE s.awaited END,
        heard = CASE WHEN :last > s.numbered THEN NULL ELSE s.heard END
      """;

  /** No other ledger is to come once that node's folder, or else both members, have been heard. */
  private static final String MERGE =
      """
      UPDATE pair_series SET heard = :member,
        awaited = CASE WHEN :alone OR heard <> :member OR GREATEST(:calls, :taken) >= awaited
          THEN 0 ELSE awaited END,
        turn = turn + (:calls > filed_calls OR :interims > filed_interims)::INTEGER,
        filed_calls = GREATEST(filed_calls, :calls),
        filed_interims = GREATEST(filed_interims, :interims)
      WHERE node = :node
      """;

  private record Reading(State state, boolean awaits) {}

  private final Database database;
  private final Membership self;
  private final Path copy;

  PairLedger(Database database, Membership self, Path copy) {
    this.database = database;
    this.self = self;
    this.copy = copy;
  }

  /**
   * Takes a data folder's ledger into the database's, under the {@link SeriesLock}.
   *
   * @param last the last record of the series
   * @return false if that ledger cannot be read
   */
  static boolean offer(Handle connection, Membership self, Path file, long last) {
    connection.createUpdate(NOTICE).bind("node", self.node()).bind("last", last).execute();
    Ledger local;
    try {
      local = Ledger.read(file);
    } catch (IOException e) {
      LOG.warn("Cannot tell which records billing has had: {}", Trouble.describe(e));
      return false;
    }
    connection
        .createUpdate(MERGE)
        .bind("calls", local.filed().calls())
        .bind("interims", local.filed().interims())
        .bindMap(self.names())
        .execute();
    Path pending = local.pending();
    if (pending != null) {
      connection.execute(
          "INSERT INTO pair_file VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
          self.node(),
          NO_TURN,
          self.member(),
          pending.toString());
    }
    return true;
  }

  /** Fails for the owner while the ledger of the single node that became this pair is missing. */
  @Override
  public State read() throws IOException {
    Reading now = database.use(this::select);
    if (!now.awaits()) {
      keepCopy(now.state());
      return now.state();
    }
    if (now.state().inCharge()) {
      throw new IOException(
          "it is not known which records were filed before the pair; start the member that has"
              + " the single node's dataDir, with its "
              + copy.getFileName());
    }
    // Without a turn no hidden file is rubbish, as that ledger may name one.
    return new State(now.state().filed(), now.state().pending(), NO_TURN, false);
  }

  @Override
  public @Nullable State begin(State seen) throws IOException {
    // Nothing has been entered since it was seen, so no file is pending that it lacks.
    return change(BEGIN, seen.turn(), seen.filed(), "")
        ? new State(seen.filed(), seen.pending(), seen.turn() + 1, true)
        : null;
  }

  @Override
  public boolean enter(Entry entry, Numbering filed) throws IOException {
    return change(ENTER, entry.turn(), filed, entry.file().toString());
  }

  @Override
  public void settle(Entry entry) throws IOException {
    change(SETTLE, entry.turn(), Numbering.NONE, entry.file().toString());
  }

  private boolean change(String sql, long turn, Numbering filed, String path) throws IOException {
    Map<String, Object> file =
        Map.of("turn", turn, "calls", filed.calls(), "interims", filed.interims(), "path", path);
    return database.use(
        connection ->
            SeriesLock.holding(
                connection,
                self.node(),
                open -> open.createUpdate(sql).bindMap(self.names()).bindMap(file).execute() > 0));
  }

  private Reading select(Handle connection) {
    List<Entry> pending = new ArrayList<>();
    return connection
        .createQuery(READ)
        .bindMap(self.names())
        .map(
            (row, any) -> {
              String path = row.getString("path");
              if (path != null) {
                boolean own = row.getString("member").equals(self.member());
                pending.add(new Entry(Path.of(path), row.getLong("file_turn"), own));
              }
              Numbering filed =
                  new Numbering(row.getLong("filed_calls"), row.getLong("filed_interims"));
              return new Reading(
                  new State(
                      filed, List.copyOf(pending), row.getLong("turn"), row.getBoolean("is_owner")),
                  row.getLong("awaited") > 0);
            })
        .stream()
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** Retention reads too, on a thread of its own. */
  private synchronized void keepCopy(State state) throws IOException {
    Ledger before;
    try {
      before = Ledger.read(copy);
    } catch (IOException damaged) {
      new Ledger(state.filed(), null).write(copy);
      return;
    }
    Ledger now = new Ledger(before.filed().furthest(state.filed()), null);
    if (!now.equals(before)) {
      now.write(copy);
    }
  }
}
