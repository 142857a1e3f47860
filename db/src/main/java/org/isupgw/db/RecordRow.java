package org.isupgw.db;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import org.jdbi.v3.core.argument.Argument;
import org.jspecify.annotations.Nullable;

/** A record as a row of the {@code call_record} table. */
record RecordRow(ResultSet row) implements FieldSource {
  /** The value of a {@link Field}, ready to bind. */
  static Argument argument(@Nullable Object value) {
    return (position, statement, context) -> statement.setObject(position, toJdbc(value));
  }

  private static @Nullable Object toJdbc(@Nullable Object value) {
    if (value instanceof Instant time) {
      return time.atOffset(ZoneOffset.UTC);
    }
    return value instanceof Map<?, ?> map ? RecordJson.write(map) : value;
  }

  @Override
  public @Nullable String text(Field field) {
    return column(field, String.class);
  }

  @Override
  public @Nullable Long number(Field field) {
    // PostgreSQL's driver does not widen an INTEGER when it is asked for a Long.
    try {
      long number = row.getLong(field.column());
      return row.wasNull() ? null : number;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** JDBI's own mappers go through the local time zone, where an hour a year is ambiguous. */
  @Override
  public @Nullable Instant time(Field field) {
    OffsetDateTime time = column(field, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }

  @Override
  public boolean flag(Field field) {
    return Boolean.TRUE.equals(column(field, Boolean.class));
  }

  @Override
  public Map<String, String> map(Field field) {
    String json = text(field);
    return json == null ? Map.of() : RecordJson.parse(json).toMap();
  }

  private <T> @Nullable T column(Field field, Class<T> type) {
    try {
      return row.getObject(field.column(), type);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
