package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The arithmetic of a communication charge sequence. Times are milliseconds since the sequence
 * began. A step is charged as it begins, so one that would begin just as the call ends is not.
 */
final class Steps {
  /** So fine that the one rounding of the sum is that of the exact fraction. */
  static final int SCALE = 30;

  /**
   * What a stretch of time costs.
   *
   * @param paidUntil the end of the last periodic step that had a price, or else zero
   */
  record Cost(BigDecimal price, long paidUntil) {}

  private Steps() {}

  /** A periodic sub-tariff that is entered midway, at {@code from}, counts its steps from there. */
  static Cost between(Rates rates, long from, long to) {
    long cycle = cycle(rates);
    if (cycle == 0 || to <= from) {
      return round(rates, 0, from, to);
    }
    long first = from / cycle;
    long last = (to - 1) / cycle;
    Cost head = round(rates, first * cycle, from, to);
    if (first == last) {
      return head;
    }
    BigDecimal whole =
        round(rates, 0, 0, cycle).price().multiply(BigDecimal.valueOf(last - first - 1));
    Cost tail = round(rates, last * cycle, from, to);
    return new Cost(head.price().add(whole).add(tail.price()), tail.paidUntil());
  }

  /** Zero unless the sequence repeats. */
  static long cycle(Rates rates) {
    return rates.cyclic() && rates.sequence().stream().noneMatch(SubTariff::isUnlimited)
        ? rates.sequence().stream().mapToLong(part -> part.duration().toMillis()).sum()
        : 0;
  }

  /** One pass through the sequence, which begins at {@code start}. */
  private static Cost round(Rates rates, long start, long from, long to) {
    BigDecimal price = BigDecimal.ZERO;
    long paidUntil = 0;
    long begins = start;
    for (SubTariff part : rates.sequence()) {
      long ends = part.isUnlimited() ? Long.MAX_VALUE : begins + part.duration().toMillis();
      long entered = Math.max(begins, from);
      long spent = Math.min(ends, to) - entered;
      if (spent > 0 && part.isOneTime()) {
        price = entered == begins ? price.add(part.price()) : price;
      } else if (spent > 0 && part.price().signum() > 0) {
        long step = part.step().toMillis();
        long charged = (spent + step - 1) / step * step;
        BigDecimal per = BigDecimal.valueOf(part.per().toMillis());
        BigDecimal product = part.price().multiply(BigDecimal.valueOf(charged));
        price = price.add(product.divide(per, SCALE, RoundingMode.HALF_EVEN));
        paidUntil = Math.min(entered + charged, ends);
      }
      if (ends >= to) {
        break;
      }
      begins = ends;
    }
    return new Cost(price, paidUntil);
  }
}
