package org.isupgw.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What kind of network a SIP peer is. A procedure reads a property, and never asks for the name.
 */
@SuppressWarnings("ImmutableEnumChecker") // The set and the rows are unmodifiable.
public enum SipProfile {
  RFC3398(Preconditions.OFF, Set.of(), new int[][] {}),

  /** Its causes are those that interconnect SBCs document. */
  IMS(
      Preconditions.SUPPORTED,
      Set.of(
          Trait.CHARGING_VECTOR,
          Trait.LOCATION_NUMBER,
          Trait.GATED_EARLY_MEDIA,
          Trait.ANSWER_MAY_CHANGE),
      new int[][] {
        {1, 404, 485},
        {2, 604},
        {17, 486, 600},
        {20, 480},
        {21, 603},
        {22, 410},
        {24, 433},
        {25, 483},
        {27, 502},
        {28, 484},
        {31, 422},
        {41, 503},
        {50, 488},
        {79, 403, 417, 501},
        {88, 606},
        {95, 513},
        {102, 408, 504},
        {111, 400, 414, 416, 420, 421},
        {127, CauseRows.OTHER},
      });

  /** What a profile has or lacks. The headers of each are only for a trusted peer. */
  public enum Trait {
    /** We make and return P-Charging-Vector (RFC 7315 4.6). */
    CHARGING_VECTOR,
    /** The location number travels in P-Access-Network-Info (RFC 7315 4.4). */
    LOCATION_NUMBER,
    /** P-Early-Media opens and closes both directions, and none is the default (RFC 5009 8). */
    GATED_EARLY_MEDIA,
    /** An SBC that hides forks may have other SDP in its 200 than in its reliable 18x. */
    ANSWER_MAY_CHANGE
  }

  private final Preconditions preconditions;
  private final Set<Trait> traits;
  private final Map<Integer, Integer> causeByStatus = new HashMap<>();

  /** Each row of {@code causes} is a cause and then its statuses. */
  SipProfile(Preconditions preconditions, Set<Trait> traits, int[][] causes) {
    this.preconditions = preconditions;
    this.traits = traits;
    for (int[] row : causes) {
      Arrays.stream(row).skip(1).forEach(status -> causeByStatus.put(status, row[0]));
    }
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** The rows that replace those of RFC 3398 from status to cause, with their special cases. */
  public Optional<CauseRows> causes() {
    return causeByStatus.isEmpty()
        ? Optional.empty()
        : Optional.of(new CauseRows("profile " + spelling(), Map.of(), causeByStatus));
  }

  /** As the configuration writes it. */
  public String spelling() {
    return Parsers.spelling(this);
  }

  /** For a peer that does not say. */
  Preconditions preconditions() {
    return preconditions;
  }

  boolean needsTrust() {
    return !traits.isEmpty();
  }
}
