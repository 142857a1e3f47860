package org.isupgw.gateway.pair;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordText;
import org.isupgw.db.pair.PairRow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saved states as the text in the pair's table. One that is at fault costs only its own call. */
final class SavedText {
  private static final Logger LOG = LoggerFactory.getLogger(SavedText.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  private SavedText() {}

  /** Null if it cannot be written. */
  static @Nullable String write(SavedCall call, int version) {
    try {
      return JSON.writeValueAsString(SavedForms.write(call, version));
    } catch (JsonProcessingException | RuntimeException e) {
      LOG.error("The state of a call cannot be saved, and will not outlive a takeover", e);
      return null;
    }
  }

  static Optional<SavedCall> call(String id, @Nullable String state) {
    return json(state).flatMap(json -> SavedForms.call(id, json));
  }

  static Optional<CallRecord> record(@Nullable String text) {
    try {
      return Optional.ofNullable(text).map(RecordText::read);
    } catch (RuntimeException e) {
      LOG.error("The record of a saved call cannot be read: {}", e.toString());
      return Optional.empty();
    }
  }

  /** A row that has not ended. */
  static Optional<Saved> read(PairRow row) {
    if (row.key().kind() == PairRow.Kind.KEPT) {
      Optional<JsonNode> kept = json(row.state());
      return kept.flatMap(SavedForms::hold)
          .<Saved>map(hold -> new Saved.Held(hold, row.atMs()))
          .or(
              () ->
                  kept.flatMap(SavedForms::farewell).map(it -> new Saved.Farewell(it, row.atMs())));
    }
    return record(row.record())
        .map(record -> new Saved.Open(record, call(record.id(), row.state()), row.atMs()));
  }

  private static Optional<JsonNode> json(@Nullable String text) {
    try {
      return text == null ? Optional.empty() : Optional.of(JSON.readTree(text));
    } catch (JsonProcessingException e) {
      LOG.warn("A saved state is no JSON, and is passed over");
      return Optional.empty();
    }
  }
}
