package org.isupgw.db;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;

/**
 * A call that an earlier process left open, with its state.
 *
 * @param record of type interrupted, and extended to the call's last sign of life; or the final
 *     one, of a call that was being released
 * @param quiet from the call's last note to {@link Survivors#lastSign}
 */
public record Survivor(CallRecord record, JsonNode state, Duration quiet) {}
