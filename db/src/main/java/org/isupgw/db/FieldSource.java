package org.isupgw.db;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stored form of a record (a journal entry, a database row), read field by field. */
interface FieldSource {
  @Nullable String text(Field field);

  @Nullable Long number(Field field);

  @Nullable Instant time(Field field);

  boolean flag(Field field);

  Map<String, String> map(Field field);

  /** Throws IllegalArgumentException if a field that every record has is missing. */
  default StoredRecord toRecord() {
    CallRecord call =
        new CallRecord(
            required(text(Field.ID)),
            text(Field.DIRECTION),
            text(Field.FROM),
            text(Field.TO),
            text(Field.CALLING),
            flag(Field.CALLING_RESTRICTED),
            text(Field.CALLED),
            required(time(Field.SETUP_TIME)),
            time(Field.ALERT_TIME),
            time(Field.ANSWER_TIME),
            time(Field.RELEASE_TIME),
            required(number(Field.DURATION_MS)),
            integer(Field.CAUSE),
            text(Field.CAUSE_LOCATION),
            integer(Field.SIP_STATUS),
            text(Field.RELEASED_BY),
            text(Field.REASON),
            text(Field.TRUNK_GROUP),
            integer(Field.CIC),
            text(Field.PEER),
            text(Field.CALL_ID),
            map(Field.DETAILS));
    return new StoredRecord(required(text(Field.NODE)), required(number(Field.SEQUENCE)), call);
  }

  private @Nullable Integer integer(Field field) {
    Long number = number(field);
    return number == null ? null : number.intValue();
  }

  private static <T> T required(@Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException("a stored record lacks a required field");
    }
    return value;
  }
}
