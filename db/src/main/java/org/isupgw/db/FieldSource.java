package org.isupgw.db;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stored form of a record (a journal entry, a database row), read field by field. */
interface FieldSource {
  @Nullable String text(Field field);

  @Nullable Long number(Field field);

  @Nullable Instant time(Field field);

  boolean flag(Field field);

  Map<String, String> map(Field field);

  /** See {@link CallRecord#meter}. */
  default @Nullable String meter() {
    return null;
  }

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
            map(Field.DETAILS),
            RecordType.of(Objects.requireNonNullElse(text(Field.RECORD_TYPE), "final")),
            time(Field.ATTEMPT_TIME),
            Objects.requireNonNullElse(integer(Field.ATTEMPTS), 0),
            new Parties(
                text(Field.CALLING_RECEIVED),
                integer(Field.CALLING_RECEIVED_NATURE),
                text(Field.CALLED_RECEIVED),
                integer(Field.CALLED_RECEIVED_NATURE)),
            new Parties(
                text(Field.CALLING_SENT),
                integer(Field.CALLING_SENT_NATURE),
                text(Field.CALLED_SENT),
                integer(Field.CALLED_SENT_NATURE)),
            text(Field.PRESENTATION),
            integer(Field.CATEGORY),
            text(Field.BEARER),
            new Diversion(
                text(Field.REDIRECTING),
                text(Field.ORIGINAL_CALLED),
                text(Field.DIVERSION_REASON),
                flag(Field.DIVERSION_RESTRICTED)),
            meter());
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
