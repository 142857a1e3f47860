package org.isupgw.db;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record as a JSON object, for the journal and the export alike. */
record RecordJson(JsonNode object) implements FieldSource {
  private static final ObjectMapper MAPPER = new ObjectMapper();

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

  static String quote(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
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
  public @Nullable Long number(Field field) {
    JsonNode value = object.path(field.key());
    return value.isNumber() ? value.longValue() : null;
  }

  @Override
  public @Nullable Instant time(Field field) {
    String text = text(field);
    return text == null ? null : Instant.parse(text);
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
