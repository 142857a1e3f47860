package org.isupgw.db;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;

/**
 * A sign of life: the gateway ran then, and every call that had ended is written as such.
 *
 * @param clockMs on the {@link JournalClock}
 * @param wallMs since the epoch
 * @param detached whether the process then left on purpose
 */
record Sign(long clockMs, long wallMs, boolean detached) {
  static Sign read(JsonNode fields) {
    return new Sign(
        fields.path("alive").asLong(),
        fields.path("wall").asLong(),
        fields.path("detached").asBoolean());
  }

  void writeFields(JsonGenerator out) throws IOException {
    out.writeNumberField("alive", clockMs);
    out.writeNumberField("wall", wallMs);
    if (detached) {
      out.writeBooleanField("detached", true);
    }
  }

  /** Never negative, even if the wall clock has been set back. */
  long ageMs(long nowWallMs) {
    return Math.max(0, nowWallMs - wallMs);
  }
}
