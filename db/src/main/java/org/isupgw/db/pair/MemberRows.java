package org.isupgw.db.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The statements by which the members of a pair tell each other how they stand. */
public final class MemberRows {
  private static final String EXCHANGE =
      """
      WITH told AS (
        INSERT INTO pair_member VALUES (:node, :member, :report, clock_timestamp())
        ON CONFLICT (node, member)
        DO UPDATE SET report = excluded.report, seen_at = excluded.seen_at)
      SELECT member, report, (EXTRACT(EPOCH FROM clock_timestamp() - seen_at) * 1000)::BIGINT AS age
      FROM pair_member WHERE node = :node ORDER BY seen_at DESC LIMIT 3
      """;

  /** What a member said, so long ago by the server's clock. */
  public record Said(String member, String report, Duration age) {}

  private final PairConnection connection;
  private final String node;

  MemberRows(PairConnection connection, String node) {
    this.connection = connection;
    this.node = node;
  }

  /** Stores a member's report. Returns those from before, its own among them, the latest first. */
  public List<Said> exchange(String member, String report) throws IOException {
    return connection.use(
        open ->
            open.createQuery(EXCHANGE)
                .bindMap(Map.of("node", node, "member", member, "report", report))
                .map(
                    (row, any) ->
                        new Said(
                            row.getString("member"),
                            row.getString("report"),
                            Duration.ofMillis(row.getLong("age"))))
                .list());
  }
}
