package org.isupgw.db;

import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.argument.Argument;
import org.jspecify.annotations.Nullable;

/** A query for records, put together from fixed SQL. Values only ever go in as parameters. */
final class Select {
  private final List<String> conditions = new ArrayList<>(List.of("TRUE"));
  private final List<Argument> arguments = new ArrayList<>();

  Select where(String condition, Object... values) {
    conditions.add(condition);
    for (Object value : values) {
      arguments.add(RecordRow.argument(value));
    }
    return this;
  }

  /** Adds a condition with one parameter, unless there is no value for it. */
  Select whereGiven(String condition, @Nullable Object value) {
    return value == null ? this : where(condition, value);
  }

  List<StoredRecord> records(Handle connection, String table, String order, int limit) {
    String sql = sql(Database.COLUMNS, table) + " ORDER BY " + order + " LIMIT " + limit;
    return connection
        .select(sql, arguments.toArray())
        .map((row, context) -> new RecordRow(row).toRecord())
        .list();
  }

  /** Stops counting at the limit. */
  int count(Handle connection, String table, String order, int limit) {
    String rows = sql("1 AS one", table) + " ORDER BY " + order + " LIMIT " + limit;
    return connection
        .select("SELECT COUNT(*) FROM (" + rows + ") found", arguments.toArray())
        .mapTo(Integer.class)
        .one();
  }

  private String sql(String columns, String table) {
    return "SELECT " + columns + " FROM " + table + " WHERE " + String.join(" AND ", conditions);
  }
}
