package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * What a call has cost.
 *
 * @param amount without trailing zeros; empty if there are only pulses, of no known price
 * @param currency an ISO 4217 code, or empty if nobody has named one
 * @param pulses empty unless a tariff or an add-on charge was in pulses
 * @param source of the latest tariff, or of the add-on charge if there was no tariff
 */
public record Charge(
    Optional<BigDecimal> amount, String currency, Optional<Long> pulses, Source source) {
  /** The finest currency scale of ES 201 296. A sum is rounded to it once, half up. */
  public static final int DECIMALS = 7;

  public boolean isFree() {
    return amount.map(BigDecimal::signum).orElse(0) == 0 && pulses.orElse(0L) == 0;
  }
}
