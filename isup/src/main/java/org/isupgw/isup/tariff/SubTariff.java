package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.time.Duration;

/**
 * One element of a communication charge sequence (ES 201 296). Times count in whole milliseconds.
 *
 * @param per the time that the price buys; zero for a one-time charge
 * @param step the time that is charged at once, as it begins; zero for a one-time charge
 * @param duration how long it applies; zero for no limit
 */
public record SubTariff(BigDecimal price, Duration per, Duration step, Duration duration) {
  public static final Duration UNLIMITED = Duration.ZERO;

  public SubTariff {
    if (price.signum() < 0 || per.isNegative() || step.isNegative() || duration.isNegative()) {
      throw new IllegalArgumentException("a price or a time is negative");
    }
    if ((per.toMillis() == 0) != (step.toMillis() == 0)) {
      throw new IllegalArgumentException("a periodic charge needs a time unit and a step");
    }
  }

  /** The price for each time unit that begins. */
  public static SubTariff periodic(BigDecimal price, Duration unit, Duration duration) {
    return new SubTariff(price, unit, unit, duration);
  }

  /** The price once, as the sub-tariff begins. */
  public static SubTariff oneTime(BigDecimal price, Duration duration) {
    return new SubTariff(price, Duration.ZERO, Duration.ZERO, duration);
  }

  SubTariff at(BigDecimal otherPrice) {
    return new SubTariff(otherPrice, per, step, duration);
  }

  public boolean isOneTime() {
    return step.toMillis() == 0;
  }

  public boolean isUnlimited() {
    return duration.toMillis() == 0;
  }
}
