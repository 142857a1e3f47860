package org.isupgw.db.pair;

import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The statements on a pair's saved calls. */
public final class CallRows {
  /** A row that has ended stays for so long on the pair's clock, so that the standby sees it. */
  public static final Duration ENDED_STAY = Duration.ofSeconds(10);

  private static final int PAGE = 1000;

  /**
   * One statement, so that no row is written without the lease. The clock keeps one that was given
   * up for lost, and arrives after all, from undoing later ones.
   */
  private static final String WRITE =
      """
      WITH held AS (
        UPDATE pair_lease SET beat = beat + 1, pid = pg_backend_pid(), claim = NULL,
          released = FALSE, clock_ms = ?, renewed_at = clock_timestamp()
        WHERE node = ? AND term = ? AND clock_ms <= ? RETURNING node, epoch, beat),
      written AS (
        INSERT INTO pair_call (node, epoch, beat, kind, id, at_ms, ended, record, state)
        SELECT * FROM held,
          unnest(?::TEXT[], ?::TEXT[], ?::BIGINT[], ?::BOOLEAN[], ?::TEXT[], ?::TEXT[])
        ON CONFLICT (node, kind, id) DO UPDATE SET epoch = excluded.epoch, beat = excluded.beat,
          at_ms = excluded.at_ms, ended = excluded.ended, record = excluded.record,
          state = excluded.state)
      SELECT 1 FROM held
      """;

  private static final String CHANGES =
      """
      SELECT beat, kind, id, at_ms, ended, state, CASE WHEN NOT ended THEN record END AS record
      FROM pair_call
      WHERE node = ? AND kind IN ('call', 'kept') AND beat BETWEEN ? AND ?
        AND (beat, kind, id) > (?, ?, ?)
      ORDER BY beat, kind, id LIMIT ?
      """;

  /** A subquery with a limit, so that each call is looked up by the index whatever the plan. */
  private static final String BILLED =
      "((SELECT 1 FROM call_record r WHERE r.id = p.id AND r.seq > 0 LIMIT 1) IS NOT NULL)";

  /** Only the member that had a call to its end gives it a final record with an answer. */
  private static final String STRAYS =
      """
      INSERT INTO pair_call (node, kind, id, epoch, beat, at_ms, ended, state)
      SELECT ?, 'stray', s.id, 0, 0, 0, FALSE, s.state
      FROM unnest(?::TEXT[], ?::TEXT[]) AS s (id, state)
      WHERE (SELECT 1 FROM pair_call p
          WHERE p.node = ? AND p.kind = 'call' AND p.id = s.id
            AND p.record LIKE '%"answerTime":%'
            AND (p.state LIKE '%"standing":%' OR p.record LIKE '%"recordType":"final"%')) IS NULL
        AND (SELECT 1 FROM call_record r WHERE r.id = s.id AND r.record_type = 'final'
            AND r.answer_time IS NOT NULL LIMIT 1) IS NULL
      ON CONFLICT DO NOTHING
      """;

  private record Place(long beat, PairRow row) {}

  private final PairConnection connection;
  private final String node;

  CallRows(PairConnection connection, String node) {
    this.connection = connection;
    this.node = node;
  }

  /** Renews the lease and writes the rows, or does neither if the lease is not of that term. */
  public boolean write(String term, long clockMs, List<PairRow> rows) throws IOException {
    // Without JDBI, as this runs several times for each call.
    return connection.send(
        rows.stream().mapToLong(row -> length(row.record()) + length(row.state())).sum(),
        open -> {
          try (PreparedStatement write = open.getConnection().prepareStatement(WRITE)) {
            write.setLong(1, clockMs);
            write.setString(2, node);
            write.setString(3, term);
            write.setLong(4, clockMs);
            write.setObject(5, texts(rows, row -> row.key().kind().word()));
            write.setObject(6, texts(rows, row -> row.key().id()));
            write.setObject(7, rows.stream().mapToLong(PairRow::atMs).toArray());
            write.setObject(8, rows.stream().map(PairRow::ended).toArray(Boolean[]::new));
            write.setObject(9, texts(rows, PairRow::record));
            write.setObject(10, texts(rows, PairRow::state));
            try (ResultSet held = write.executeQuery()) {
              return held.next();
            }
          }
        });
  }

  /**
   * Gives the rows whose last write lies in a range of beats, both included. One that has ended
   * comes without its record.
   */
  public void changes(long first, long last, Consumer<PairRow> each) throws IOException {
    List<Place> page = page(first, last, "", "");
    page.forEach(place -> each.accept(place.row()));
    while (page.size() == PAGE) {
      Place end = page.get(PAGE - 1);
      page = page(end.beat(), last, end.row().key().kind().word(), end.row().key().id());
      page.forEach(place -> each.accept(place.row()));
    }
  }

  /** The ids of the calls that have their record, though their rows say that they go on. */
  public Set<String> billedButOpen() throws IOException {
    String query =
        "SELECT id FROM pair_call p WHERE node = ? AND kind = 'call' AND NOT ended AND " + BILLED;
    return connection.use(open -> open.select(query, node).mapTo(String.class).set());
  }

  /** The records of calls that ended in earlier epochs, and are not yet among the call records. */
  public List<String> unbilledBefore(long epoch) throws IOException {
    String query =
        "SELECT record FROM pair_call p WHERE node = ? AND kind = 'call' AND ended AND epoch < ?"
            + " AND record IS NOT NULL AND NOT "
            + BILLED;
    return connection.use(open -> open.select(query, node, epoch).mapTo(String.class).list());
  }

  /** The keys of the rows that have not ended. */
  public List<PairRow.Key> openKeys() throws IOException {
    String query =
        "SELECT kind, id FROM pair_call WHERE node = ? AND kind IN ('call', 'kept') AND NOT ended";
    return connection.use(open -> open.select(query, node).map((row, any) -> key(row)).list());
  }

  /** The records in the rows of those calls. */
  public List<String> records(List<String> ids) throws IOException {
    String query =
        "SELECT record FROM pair_call WHERE node = ? AND kind = 'call' AND id = ANY (?)"
            + " AND record IS NOT NULL";
    return connection.send(
        ids.stream().mapToLong(String::length).sum(),
        open ->
            open.select(query, node).bindArray(1, String.class, ids).mapTo(String.class).list());
  }

  /** Deletes the rows that ended {@link #ENDED_STAY} ago, but none of a call without a record. */
  public void sweep(long clockMs) throws IOException {
    connection.change(
        "DELETE FROM pair_call p WHERE node = ? AND ended AND at_ms < ? AND (kind <> 'call' OR "
            + BILLED
            + ")",
        node,
        clockMs - ENDED_STAY.toMillis());
  }

  /**
   * Leaves those of these answered calls to be cleared, of whose answer the pair never heard.
   *
   * @param states by the ids of the calls
   * @return how many those are
   */
  public int offerStrays(Map<String, String> states) throws IOException {
    return connection.send(
        states.values().stream().mapToLong(String::length).sum(),
        open ->
            open.createUpdate(STRAYS)
                .bind(0, node)
                .bindArray(1, String.class, states.keySet())
                .bindArray(2, String.class, states.values())
                .bind(3, node)
                .execute());
  }

  /** Removes some strays, and returns their states. */
  public List<String> takeStrays() throws IOException {
    String query =
        "DELETE FROM pair_call WHERE node = ? AND kind = 'stray' AND id IN (SELECT id FROM"
            + " pair_call WHERE node = ? AND kind = 'stray' LIMIT ?) RETURNING state";
    return connection.use(open -> open.select(query, node, node, PAGE).mapTo(String.class).list());
  }

  private List<Place> page(long first, long last, String kind, String id) throws IOException {
    return connection.use(
        open ->
            open.select(CHANGES, node, first, last, first, kind, id, PAGE)
                .map((row, any) -> new Place(row.getLong("beat"), row(row)))
                .list());
  }

  private static PairRow row(ResultSet row) throws SQLException {
    return new PairRow(
        key(row),
        row.getLong("at_ms"),
        row.getBoolean("ended"),
        row.getString("record"),
        row.getString("state"));
  }

  private static PairRow.Key key(ResultSet row) throws SQLException {
    String kind = row.getString("kind").toUpperCase(Locale.ROOT);
    return new PairRow.Key(PairRow.Kind.valueOf(kind), row.getString("id"));
  }

  private static long length(@Nullable String text) {
    return text == null ? 0 : text.length();
  }

  private static @Nullable String[] texts(
      List<PairRow> rows, Function<PairRow, @Nullable String> column) {
    return rows.stream().map(column).toArray(String[]::new);
  }
}
