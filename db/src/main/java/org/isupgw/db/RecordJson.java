package org.isupgw.db;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A record as a JSON object, for the journal and the export alike. */
record RecordJson(JsonNode object) implements FieldSource {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private static final String METER = "meter";

  /** Always three decimals, so that times sort as text. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  static String write(StoredRecord record) {
    return write(fields(record));
  }

  static Map<String, @Nullable Object> fields(StoredRecord record) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (Field field : Field.values()) {
      Object value = field.of(record);
      object.put(field.key(), value instanceof Instant time ? format(time) : value);
    }
    return object;
  }

  static String write(Map<?, ?> object) {
    try {
      return MAPPER.writeValueAsString(object);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the members of an object. */
  interface Members {
    void writeTo(JsonGenerator out) throws IOException;
  }

  /** In UTF-8. */
  static byte[] object(Members members) {
    ByteArrayOutputStream octets = new ByteArrayOutputStream(256);
    try (JsonGenerator out = MAPPER.createGenerator(octets)) {
      out.writeStartObject();
      members.writeTo(out);
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return octets.toByteArray();
  }

  /** Writes the fields that differ, or with no {@code before} those that are not null. */
  static void writeChanges(@Nullable StoredRecord before, StoredRecord now, JsonGenerator out)
      throws IOException {
    for (Field field : Field.STORED) {
      Object value = field.of(now);
      if (!Objects.equals(value, before == null ? null : field.of(before))) {
        out.writeFieldName(field.key());
        writeValue(value, out);
      }
    }
    String meter = now.call().meter();
    if (!Objects.equals(meter, before == null ? null : before.call().meter())) {
      out.writeStringField(METER, meter);
    }
  }

  /** The common types go past the mapper, which costs more than they do. */
  private static void writeValue(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Instant time) {
      out.writeString(format(time));
    } else if (value instanceof Number number) {
      out.writeNumber(number.longValue());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeObject(value);
    }
  }

  static String format(Instant time) {
    return TIME.format(time);
  }

  static RecordJson parse(String json) {
    try {
      return new RecordJson(MAPPER.readTree(json));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("stored text is not JSON", e);
    }
  }

  @Override
  public @Nullable String text(Field field) {
    return object.path(field.key()).textValue();
  }

  @Override
  public @Nullable String meter() {
    return object.path(METER).textValue();
  }

  @Override
  public @Nullable Long number(Field field) {
    JsonNode value = object.path(field.key());
    return value.isNumber() ? value.longValue() : null;
  }

  @Override
  public @Nullable Instant time(Field field) {
    String text = text(field);
    return text == null ? null : parseTime(text);
  }

  /**
   * Reads what {@link #format} writes by position, since a start has thousands of these to read.
   */
  private static Instant parseTime(String text) {
    if (text.length() != "2026-03-01T12:00:00.000Z".length()) {
      return Instant.parse(text);
    }
    return LocalDateTime.of(
            Integer.parseInt(text, 0, 4, 10),
            Integer.parseInt(text, 5, 7, 10),
            Integer.parseInt(text, 8, 10, 10),
            Integer.parseInt(text, 11, 13, 10),
            Integer.parseInt(text, 14, 16, 10),
            Integer.parseInt(text, 17, 19, 10),
            Integer.parseInt(text, 20, 23, 10) * 1_000_000)
        .toInstant(ZoneOffset.UTC);
  }

  @Override
  public boolean flag(Field field) {
    return object.path(field.key()).booleanValue();
  }

  @Override
  public Map<String, String> map(Field field) {
    return new RecordJson(object.path(field.key())).toMap();
  }

  Map<String, String> toMap() {
    Map<String, String> map = new LinkedHashMap<>();
    object.properties().forEach(entry -> map.put(entry.getKey(), entry.getValue().asText()));
    return map;
  }
}
