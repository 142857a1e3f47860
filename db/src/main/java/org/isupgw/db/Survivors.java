package org.isupgw.db;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What earlier processes left to this one.
 *
 * @param calls the store's list parses a call each time it is asked for it, so that the JSON of all
 *     calls is never in memory at once. Go through it once; a parallel stream may do that
 * @param gap on the wall clock, from the last sign of life until these were handed out; never
 *     negative
 * @param detached whether the process that gave that sign left on purpose
 * @param lastSign when that was
 */
public record Survivors(
    List<Survivor> calls,
    Map<String, JsonNode> kept,
    Duration gap,
    boolean detached,
    Instant lastSign) {}
