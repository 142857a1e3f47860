package org.isupgw.call.trace;

import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.tariff.Charge;
import org.jspecify.annotations.Nullable;

/**
 * How a call in progress stands.
 *
 * @param direction as in a call record
 * @param to null until it has been routed
 * @param withheld whether the calling number is
 * @param charge if the call ended now
 */
public record LiveCall(
    @Nullable String from,
    @Nullable String direction,
    @Nullable String to,
    @Nullable String calling,
    boolean withheld,
    @Nullable String called,
    boolean alerted,
    @Nullable Instant answerTime,
    Optional<Charge> charge) {}
