package org.isupgw.db.pair;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.Optional;

/** The statements on a pair's lease. Renewing it is part of {@link CallRows#write}. */
public final class Leases {
  private static final String SILENT_MS =
      "GREATEST(0, EXTRACT(EPOCH FROM clock_timestamp() - renewed_at) * 1000)::BIGINT";

  private static final String READ =
      "SELECT *, "
          + SILENT_MS
          + " AS silent_ms, pid IS NULL"
          + " OR EXISTS (SELECT 1 FROM pg_stat_get_activity(COALESCE(l.pid, 0)))"
          + " AS connected FROM pair_lease l WHERE node = ?";

  private static final String BEAT = "beat = beat + 1, pid = pg_backend_pid()";

  /**
   * A member that takes its own lease again has not switched over. It will renew on another
   * connection, so the end of this one must not look like its death.
   */
  private static final String TAKE =
      """
      UPDATE pair_lease SET beat = beat + 1, pid = NULL, epoch = GREATEST(epoch + 1, :epoch),
        owner = :member, term = :term, claim = NULL, released = FALSE, unsettled = unsettled + 1,
        taken_at = CASE WHEN owner <> :member THEN clock_timestamp() ELSE taken_at END,
        taken_from = CASE WHEN owner <> :member THEN owner ELSE taken_from END,
        planned = CASE WHEN owner <> :member THEN released ELSE planned END,
        gap_ms = CASE WHEN owner <> :member THEN %s ELSE gap_ms END
      """
          .formatted(SILENT_MS);

  private final PairConnection connection;
  private final String node;

  Leases(PairConnection connection, String node) {
    this.connection = connection;
    this.node = node;
  }

  public Lease read() throws IOException {
    Optional<Lease> found =
        connection.use(open -> open.select(READ, node).map((row, any) -> lease(row)).findOne());
    if (found.isPresent()) {
      return found.get();
    }
    connection.change("INSERT INTO pair_lease (node) VALUES (?) ON CONFLICT DO NOTHING", node);
    return connection.use(open -> open.select(READ, node).map((row, any) -> lease(row)).one());
  }

  /** False if anyone has written since that was read. */
  public boolean claim(Lease seen, String term) throws IOException {
    return connection.change(
        "UPDATE pair_lease SET claim = ?, " + BEAT + " WHERE node = ? AND beat = ?",
        term,
        node,
        seen.beat());
  }

  /** False if the owner has renewed the lease, or another has claimed it. */
  public boolean renewClaim(String term) throws IOException {
    return connection.change(
        "UPDATE pair_lease SET " + BEAT + " WHERE node = ? AND claim = ?", node, term);
  }

  public void dropClaim(String term) throws IOException {
    connection.change(
        "UPDATE pair_lease SET claim = NULL WHERE node = ? AND claim = ?", node, term);
  }

  /** Begins the next epoch, and returns it; empty if the claim no longer stands. */
  public Optional<Long> take(String member, String term) throws IOException {
    return take(member, term, 0, 0, "WHERE node = :node AND claim = :term");
  }

  /**
   * For a member that is active already: takes the lease if the database has an earlier epoch, as
   * one does that has lost commits in a failover. Returns the epoch if it did.
   *
   * @param regardless takes it from whoever has it
   */
  public Optional<Long> retake(
      String member, String term, long epoch, long clockMs, boolean regardless) throws IOException {
    var unused = read();
    String condition = regardless ? "" : " AND epoch < :epoch";
    return take(member, term, epoch, clockMs, ", clock_ms = :clock WHERE node = :node" + condition);
  }

  /** The calls that this term has adopted have not crashed its member. */
  public void settle(String term) throws IOException {
    connection.change(
        "UPDATE pair_lease SET unsettled = 0 WHERE node = ? AND term = ?", node, term);
  }

  /** Leaves the lease to whoever wants it. False if it is not of that term. */
  public boolean release(String term) throws IOException {
    return connection.change(
        "UPDATE pair_lease SET released = TRUE, unsettled = 0, "
            + BEAT
            + " WHERE node = ? AND term = ?",
        node,
        term);
  }

  private Optional<Long> take(String member, String term, long epoch, long clockMs, String rest)
      throws IOException {
    Map<String, Object> values =
        Map.of("node", node, "member", member, "term", term, "epoch", epoch, "clock", clockMs);
    return connection.use(
        open ->
            open.createQuery(TAKE + rest + " RETURNING epoch")
                .bindMap(values)
                .mapTo(Long.class)
                .findOne());
  }

  private static Lease lease(ResultSet row) throws SQLException {
    OffsetDateTime takenAt = row.getObject("taken_at", OffsetDateTime.class);
    return new Lease(
        row.getLong("epoch"),
        row.getString("owner"),
        row.getString("term"),
        row.getBoolean("released"),
        row.getString("claim") != null,
        row.getLong("beat"),
        row.getBoolean("connected"),
        row.getLong("clock_ms"),
        row.getLong("silent_ms"),
        row.getInt("unsettled"),
        takenAt == null
            ? null
            : new Lease.Takeover(
                takenAt.toInstant(),
                row.getString("taken_from"),
                row.getBoolean("planned"),
                row.getLong("gap_ms")));
  }
}
