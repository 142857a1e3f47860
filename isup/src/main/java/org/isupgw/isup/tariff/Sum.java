package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;

/**
 * Money and pulses that have been added up, and not yet rounded.
 *
 * @param money empty until something was counted in money, or in pulses of a known price
 * @param pulses empty until something was counted in pulses
 */
public record Sum(Optional<BigDecimal> money, String currency, Optional<BigDecimal> pulses) {
  static final Sum NOTHING = new Sum(Optional.empty(), "", Optional.empty());

  /** Amounts in two currencies cannot be added. */
  boolean admits(Unit unit) {
    return !hasMoney() || isSameOrOpen(currency, unit.currency());
  }

  static boolean isSameOrOpen(String currency, String other) {
    return currency.isEmpty() || other.isEmpty() || currency.equals(other);
  }

  Sum plus(Unit unit, BigDecimal count) {
    Optional<BigDecimal> worth =
        unit.pulses() ? unit.pulsePrice().map(count::multiply) : Optional.of(count);
    boolean keepsCurrency = unit.currency().isEmpty() || (hasMoney() && !currency.isEmpty());
    return new Sum(
        worth.map(more -> add(money, more)).or(() -> money),
        keepsCurrency ? currency : unit.currency(),
        unit.pulses() ? Optional.of(add(pulses, count)) : pulses);
  }

  Sum plus(Sum other) {
    return new Sum(
        other.money.map(more -> add(money, more)).or(() -> money),
        currency.isEmpty() || (!hasMoney() && !other.currency.isEmpty())
            ? other.currency
            : currency,
        other.pulses.map(more -> add(pulses, more)).or(() -> pulses));
  }

  Charge rounded(Source source) {
    boolean onlyPulses = !hasMoney() && hasPulses();
    return new Charge(
        money
            .or(() -> pulses.isEmpty() ? Optional.of(BigDecimal.ZERO) : Optional.empty())
            .filter(any -> !onlyPulses)
            .map(amount -> round(amount, Charge.DECIMALS)),
        onlyPulses ? "" : currency,
        pulses.map(count -> round(count, 0).longValue()),
        source);
  }

  boolean isZero() {
    return !hasMoney() && !hasPulses();
  }

  private boolean hasPulses() {
    return pulses.filter(count -> count.signum() > 0).isPresent();
  }

  private boolean hasMoney() {
    return money.filter(amount -> amount.signum() > 0).isPresent();
  }

  private static BigDecimal add(Optional<BigDecimal> sum, BigDecimal more) {
    return plain(sum.orElse(BigDecimal.ZERO).add(more));
  }

  /** The first rounding removes what the divisions have left, which could tip an exact half. */
  private static BigDecimal round(BigDecimal value, int decimals) {
    BigDecimal exact = value.setScale(Steps.SCALE - 10, RoundingMode.HALF_UP);
    return plain(exact.setScale(decimals, RoundingMode.HALF_UP));
  }

  private static BigDecimal plain(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }
}
