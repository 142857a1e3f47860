package org.isupgw.db;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which records are wanted. A null part does not narrow the choice.
 *
 * @param from the earliest set-up time
 * @param to the first set-up time that is too late
 * @param number the calling or called number, or with a * at the end its beginning
 * @param trunkGroup on either leg
 * @param peer on either leg
 * @param failed whether the call was not answered
 * @param chargingId the call's, or the other one that its callee gave
 * @param interim whether interim records are included
 * @param withheld whether withheld numbers are found and shown, rather than masked
 */
public record RecordFilter(
    @Nullable Instant from,
    @Nullable Instant to,
    @Nullable String number,
    @Nullable String trunkGroup,
    @Nullable String peer,
    @Nullable Integer cause,
    @Nullable Boolean failed,
    @Nullable String node,
    @Nullable String chargingId,
    boolean interim,
    boolean withheld) {
  private static final Instant END_OF_TIME = Instant.parse("+10000-01-01T00:00:00Z");

  /** Text is cleaned as in a record, so that it finds what that text became. */
  public RecordFilter {
    from = withinReach(from);
    to = withinReach(to);
    number = "*".equals(number) ? null : Storable.word(number);
    trunkGroup = Storable.word(trunkGroup);
    peer = Storable.word(peer);
    node = Storable.word(node);
    chargingId = Storable.sentence(chargingId);
  }

  /** All records of a time, unmasked. */
  public static RecordFilter between(@Nullable Instant from, @Nullable Instant to) {
    return new RecordFilter(from, to, null, null, null, null, null, null, null, true, true);
  }

  private static @Nullable Instant withinReach(@Nullable Instant bound) {
    if (bound == null) {
      return null;
    }
    if (bound.isBefore(Instant.EPOCH)) {
      return Instant.EPOCH;
    }
    return bound.isAfter(END_OF_TIME) ? END_OF_TIME : bound;
  }
}
