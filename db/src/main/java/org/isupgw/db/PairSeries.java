package org.isupgw.db;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.Handle;

/**
 * The one series of a pair, which is numbered as records arrive from either member's journal. Each
 * call gets one last record in it.
 */
final class PairSeries {
  /** Whether the member :member of the node :node speaks for the pair. */
  static final String IS_OWNER =
      "(:alone OR NOT EXISTS (SELECT FROM pair_lease WHERE node = :node AND owner <> :member))";

  /** No plan made while a table is small may read it whole, for it is kept while that grows. */
  private static final String SESSION =
      "SET default_transaction_isolation = 'read committed'; SET enable_seqscan = off;"
          + " SET jit = off; SET idle_in_transaction_session_timeout = '6s'";

  private static final String LAST =
      """
      SELECT
        GREATEST(0, (SELECT MAX(seq) FROM call_record WHERE node = :node), last_deleted) AS calls,
        -LEAST(0, (SELECT MIN(seq) FROM call_record WHERE node = :node), lowest_deleted) AS interims,
        filed_calls, filed_interims, COALESCE(last_deleted, 0) AS deleted_calls,
        COALESCE(-lowest_deleted, 0) AS deleted_interims
      FROM (SELECT) one LEFT JOIN record_series r ON r.node = :node
        LEFT JOIN pair_series p ON p.node = :node
      """;

  /**
   * What bars records of some calls, for {@link #admit}. It is one statement, and so one snapshot:
   * a row of pair_call goes after the record has come, and a record after pair_deleted has its id.
   * The subqueries are kept apart, so that each call is looked up by its id whatever the
   * statistics.
   */
  private static final String BARRED =
      """
      SELECT barred.what || ' ' || asked.id FROM unnest(:ids) AS asked (id), LATERAL (
        SELECT CASE WHEN seq > 0 THEN 'last' ELSE duration_ms::TEXT END
          FROM (SELECT node, seq, duration_ms FROM call_record WHERE id = asked.id OFFSET 0) known
          WHERE node = :node
        UNION ALL SELECT 'any' FROM pair_deleted WHERE id = asked.id
        UNION ALL SELECT CASE WHEN NOT %s THEN 'saved' ELSE 'unanswered' END FROM pair_call
          WHERE node = :node AND kind = 'call' AND id = asked.id
            AND (NOT %<s OR record LIKE '%%"answerTime":%%')
        OFFSET 0) AS barred (what)
      """
          .formatted(IS_OWNER);

  private static final String LOADED =
      """
      WITH counted AS (
        UPDATE pair_series SET numbered = numbered + :added WHERE node = :node AND :added > 0)
      INSERT INTO pair_journal VALUES (:node, :member, :segment, :octet, :id)
      ON CONFLICT (node, member) DO UPDATE SET segment = :segment, octet = :octet, id = :id
      """;

  /** The margin is for clocks that differ, and for records that were on their way. */
  private static final String REMEMBER =
      """
      INSERT INTO pair_deleted SELECT id, node, seq FROM call_record r
      WHERE id = ANY (:ids) AND seq > 0 AND EXISTS (
        SELECT FROM pair_member m WHERE m.node = r.node
          AND r.setup_time < m.seen_at + INTERVAL '10 min'
          AND COALESCE(r.release_time, r.setup_time) > m.seen_at - INTERVAL '10 min')
      ON CONFLICT DO NOTHING
      """;

  private static final String FORGET =
      "DELETE FROM pair_deleted WHERE node = :node"
          + " AND seq < (SELECT MAX(seq) FROM pair_deleted WHERE node = :node) - 1000000";

  private static final Set<String> PARTIES = Set.of("caller", "callee");

  /** More than the segments hold that are replayed while the database keeps up. */
  private static final int MOST_GIVEN = 32_768;

  /** How far the series, billing and retention have come. */
  private record Reach(Numbering last, Numbering filed, Numbering deleted) {}

  private final Membership self;
  private final Path ledgerFile;

  /** The latest numbers, by the provisional ones, in case the database loses commits. */
  private final Map<Long, Long> given = new LinkedHashMap<>();

  PairSeries(Membership self, Path dataDir) {
    this.self = self;
    ledgerFile = Ledger.path(dataDir, self.node());
  }

  PairLedger ledger(Database database) {
    return new PairLedger(database, self, ledgerFile);
  }

  /** Readies a new connection, and tells the database what this data folder knows. */
  void join(Handle connection) {
    connection.createScript(SESSION).executeAsSeparateStatements();
    SeriesLock.holding(
        connection,
        self.node(),
        open -> PairLedger.offer(open, self, ledgerFile, last(open).calls()));
  }

  boolean isOwner(Handle connection) {
    return connection
        .createQuery("SELECT " + IS_OWNER)
        .bindMap(self.names())
        .mapTo(boolean.class)
        .one();
  }

  Numbering last(Handle connection) {
    return reach(connection).last();
  }

  /**
   * The last record of this member's that has been judged. None up to there is judged again: one
   * that was passed over would be taken once this member is the owner, and so would one that
   * retention has deleted.
   */
  Bookmark bookmark(Handle connection) {
    return connection
        .createQuery("SELECT * FROM pair_journal WHERE node = :node AND member = :member")
        .bindMap(self.names())
        .map(
            (row, any) ->
                new Bookmark(row.getLong("segment"), row.getLong("octet"), row.getString("id")))
        .findOne()
        .orElse(Bookmark.START);
  }

  /** One transaction, which numbers and inserts the records that are not to be passed over. */
  boolean load(Handle connection, List<StoredRecord> records, Bookmark end) {
    given.putAll(SeriesLock.holding(connection, self.node(), open -> insert(open, records, end)));
    while (given.size() > MOST_GIVEN) {
      given.remove(given.keySet().iterator().next());
    }
    return true;
  }

  /** Before retention deletes these calls, notes those that an absent member may have too. */
  void rememberDeleted(Handle connection, List<String> ids) {
    if (connection.createUpdate(REMEMBER).bindArray("ids", String.class, ids).execute() > 0) {
      connection.createUpdate(FORGET).bindMap(self.names()).execute();
    }
  }

  private Map<Long, Long> insert(Handle connection, List<StoredRecord> records, Bookmark end) {
    Reach reach = reach(connection);
    Set<String> barred = barred(connection, records);
    Numbering used = reach.filed().past(self.dropped());
    Numbering last = reach.last();
    List<StoredRecord> taken = new ArrayList<>();
    Map<Long, Long> numbers = new LinkedHashMap<>();
    for (StoredRecord record : records) {
      CallRecord call = record.call();
      boolean provisional = record.node().equals(Membership.PROVISIONAL);
      if (!provisional && !record.node().equals(self.node())) {
        taken.add(record);
        continue;
      }
      // A record that has had a number is from before the pair, or from a commit that was lost.
      long had = provisional ? given.getOrDefault(record.sequence(), 0L) : record.sequence();
      if (reach.deleted().has(had) || !admit(call, barred)) {
        continue;
      }
      long sequence = used.has(had) && !last.has(had) ? had : last.furthest(used).next(call.type());
      last = last.past(sequence);
      taken.add(new StoredRecord(self.node(), sequence, call));
      if (provisional) {
        numbers.put(record.sequence(), sequence);
      }
    }
    if (!taken.isEmpty()) {
      Database.insert(connection, taken);
    }
    connection
        .createUpdate(LOADED)
        .bindMap(self.names())
        .bind("added", last.calls() - reach.last().calls())
        .bind("segment", end.segment())
        .bind("octet", end.offset())
        .bind("id", end.id())
        .execute();
    return numbers;
  }

  /**
   * Whether nothing bars the record, which then bars its like. An interrupted record without an
   * answer yields to a saved call that has one, since a power cut can take the journal's last
   * notes. A call that a party has released is over, whichever member saw that.
   */
  private static boolean admit(CallRecord call, Set<String> barred) {
    boolean unanswered = call.type() == RecordType.INTERRUPTED && call.answerTime() == null;
    String own = call.type() == RecordType.INTERIM ? Long.toString(call.durationMs()) : "last";
    boolean released =
        call.type() == RecordType.FINAL && PARTIES.contains(String.valueOf(call.releasedBy()));
    return !barred.contains("any " + call.id())
        && (released || !barred.contains("saved " + call.id()))
        && !(unanswered && barred.contains("unanswered " + call.id()))
        && barred.add(own + " " + call.id());
  }

  private Set<String> barred(Handle connection, List<StoredRecord> records) {
    List<String> ids = records.stream().map(record -> record.call().id()).distinct().toList();
    return new HashSet<>(
        connection
            .createQuery(BARRED)
            .bindMap(self.names())
            .bindArray("ids", String.class, ids)
            .mapTo(String.class)
            .list());
  }

  private Reach reach(Handle connection) {
    return connection
        .createQuery(LAST)
        .bindMap(self.names())
        .map(
            (row, any) ->
                new Reach(
                    new Numbering(row.getLong("calls"), row.getLong("interims")),
                    new Numbering(row.getLong("filed_calls"), row.getLong("filed_interims")),
                    new Numbering(row.getLong("deleted_calls"), row.getLong("deleted_interims"))))
        .one();
  }
}
