package org.isupgw.db;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page of the records that pass a filter, unmasked.
 *
 * @param after the last record of the page before
 */
record Search(
    Engine engine, RecordFilter filter, boolean newestFirst, @Nullable RecordKey after, int size) {
  /** A prefix with fewer records is read whole and sorted. More are soon met in order of time. */
  static final int RARE = 3000;

  private static final String BY_SETUP = "call_record_by_setup";

  /** Each number has its own index and query: with OR, neither database would read in order. */
  List<StoredRecord> page(Handle connection) {
    String number = filter.number();
    if (number == null) {
      return read(connection, conditions(), BY_SETUP, "setup_time");
    }
    Select calling =
        filter.withheld() ? conditions() : conditions().where("NOT calling_restricted");
    List<StoredRecord> found = new ArrayList<>(byNumber(connection, calling, "calling", number));
    found.addAll(byNumber(connection, conditions(), "called", number));
    Comparator<StoredRecord> order = Comparator.comparing(RecordKey::of, RecordKey.ORDER);
    found.sort(newestFirst ? order.reversed() : order);
    return found.stream().distinct().limit(size).toList();
  }

  private List<StoredRecord> byNumber(
      Handle connection, Select select, String party, String number) {
    String column = party + "_number";
    String index = "call_record_by_" + party;
    if (!number.endsWith("*")) {
      return read(connection, select.where(column + " = ?", number), index, column, "setup_time");
    }
    String prefix = number.substring(0, number.length() - 1);
    startsWith(select, column, prefix);
    Select all = startsWith(new Select(), column, prefix);
    if (all.count(connection, engine.tableBy(index), column, RARE) < RARE) {
      // No index has the order of a sum, so the planner cannot prefer the one by time.
      return read(connection, select, index, "setup_time + INTERVAL '0' SECOND");
    }
    return read(connection, select, BY_SETUP, "setup_time");
  }

  /** A range, not LIKE, so that no character of the prefix has a meaning. */
  private static Select startsWith(Select select, String column, String prefix) {
    int last = prefix.codePointBefore(prefix.length());
    int next = Math.min(last + 1, Character.MAX_CODE_POINT);
    String end =
        prefix.substring(0, prefix.length() - Character.charCount(last)) + Character.toString(next);
    return select.where(column + " >= ? AND " + column + " < ?", prefix, end);
  }

  private List<StoredRecord> read(Handle connection, Select select, String index, String... first) {
    String order =
        Stream.concat(Stream.of(first), Stream.of("node", "seq", "id"))
            .map(column -> newestFirst ? column + " DESC" : column)
            .collect(joining(", "));
    return select.records(connection, engine.tableBy(index), order, size);
  }

  /** A detail as the column has it. Quotes within a value are escaped, so none can pass for it. */
  private static String member(String key, String value) {
    String object = RecordJson.write(Map.of(key, value));
    return object.substring(1, object.length() - 1);
  }

  private Select conditions() {
    Select select =
        new Select()
            .whereGiven("setup_time >= ?", filter.from())
            .whereGiven("setup_time < ?", filter.to())
            .whereGiven("? IN (trunk_group, from_name, to_name)", filter.trunkGroup())
            .whereGiven("? IN (peer, from_name, to_name)", filter.peer())
            .whereGiven("cause = ?", filter.cause())
            .whereGiven("(answer_time IS NULL) = ?", filter.failed())
            .whereGiven("node = ?", filter.node());
    String chargingId = filter.chargingId();
    if (chargingId != null) {
      select.where(
          "(POSITION(? IN details) > 0 OR POSITION(? IN details) > 0)",
          member(ImsDetails.CHARGING_ID, chargingId),
          member(ImsDetails.PEER_CHARGING_ID, chargingId));
    }
    if (!filter.interim()) {
      // Not seq > 0, for which a planner might leave the order of time.
      select.where("SIGN(seq) > 0");
    }
    if (after != null) {
      Instant time = after.setupTime();
      String onward = newestFirst ? "<" : ">";
      select
          .where("setup_time " + onward + "= ?", time)
          .where(
              "(setup_time, node, seq, id) " + onward + " (?, ?, ?, ?)",
              time,
              after.node(),
              after.sequence(),
              after.id());
    }
    return select;
  }
}
