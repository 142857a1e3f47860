package org.isupgw.isup.tariff;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.util.List;

/**
 * The prices of a tariff: a TariffCurrencyFormat or TariffPulseFormat of ES 201 296.
 *
 * @param attempt charged only for a call that is not answered
 * @param setUp charged once, at the start of charging
 * @param cyclic whether the sequence begins again after its last element. If not, the rest is free
 */
public record Rates(
    BigDecimal attempt, BigDecimal setUp, List<SubTariff> sequence, boolean cyclic) {
  public static final Rates FREE = new Rates(ZERO, ZERO, List.of(), false);

  public Rates {
    if (attempt.signum() < 0 || setUp.signum() < 0) {
      throw new IllegalArgumentException("a price is negative");
    }
    sequence = List.copyOf(sequence);
  }

  public boolean isFree() {
    return attempt.signum() == 0
        && setUp.signum() == 0
        && sequence.stream().allMatch(part -> part.price().signum() == 0);
  }
}
