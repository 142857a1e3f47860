package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * What the prices of a tariff count: money or meter pulses.
 *
 * @param currency an ISO 4217 code, or empty if none is indicated
 * @param pulsePrice what one pulse costs in that currency, if the prices are pulses and it is known
 */
public record Unit(boolean pulses, String currency, Optional<BigDecimal> pulsePrice) {
  /** The meter gives them the operator's price of a pulse. */
  public static final Unit PULSES = new Unit(true, "", Optional.empty());

  /** With an empty code, the meter takes the operator's currency. */
  public static Unit money(String currency) {
    return new Unit(false, currency, Optional.empty());
  }

  /** Fills what the sender has left open with what the operator has set. */
  Unit completedBy(Tariffs tables) {
    if (!pulses) {
      return currency.isEmpty() ? money(tables.currency()) : this;
    }
    return pulsePrice.isPresent()
        ? this
        : tables
            .pulsePrice()
            .map(price -> new Unit(true, tables.currency(), Optional.of(price)))
            .orElse(PULSES);
  }
}
