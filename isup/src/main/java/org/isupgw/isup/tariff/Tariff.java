package org.isupgw.isup.tariff;

import java.time.Instant;
import java.util.Optional;

/**
 * A row of the operator's price table, or what ES 201 296 says in one ChargingTariffInformation.
 *
 * @param current empty to keep the rates that apply, and only announce the next
 */
public record Tariff(Unit unit, Optional<Rates> current, Optional<Switch> next) {
  public static final Tariff FREE = of(Unit.money(""), Rates.FREE);

  /** At that instant these rates take over, without restart. One in the past applies at once. */
  public record Switch(Instant at, Rates rates) {}

  public static Tariff of(Unit unit, Rates rates) {
    return new Tariff(unit, Optional.of(rates), Optional.empty());
  }

  public Tariff switchingTo(Rates rates, Instant at) {
    return new Tariff(unit, current, Optional.of(new Switch(at, rates)));
  }

  /** The present rates of both as one tariff. Empty unless their steps fall together. */
  Optional<Tariff> plus(Tariff other) {
    return unit.pulses() == other.unit.pulses()
        ? rates().plus(other.rates()).map(sum -> of(unit, sum))
        : Optional.empty();
  }

  /** The rates that apply now. */
  public Rates rates() {
    return current.orElse(Rates.FREE);
  }
}
