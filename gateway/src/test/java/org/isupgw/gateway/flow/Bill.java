package org.isupgw.gateway.flow;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Counts a call's charge unit by unit, by the rules of docs/charging.md and with none of the
 * meter's code. Times are in milliseconds, and sums in sixtieths, so that nothing is divided before
 * the end.
 */
final class Bill {
  private static final BigDecimal SIXTY = BigDecimal.valueOf(60);

  /** So many sixtieths for so long. */
  record Unit(BigDecimal price, long ms) {}

  /** {@code pulse} is what a pulse costs if the figures count pulses, and else null. */
  record Price(BigDecimal setUp, Unit first, Unit further, BigDecimal pulse) {
    static Price once(BigDecimal amount) {
      return perUnit(ZERO, 1, 1).withSetUp(amount);
    }

    static Price perMinute(BigDecimal amount, int firstSeconds, int furtherSeconds) {
      return new Price(ZERO, share(amount, firstSeconds), share(amount, furtherSeconds), null);
    }

    static Price perUnit(BigDecimal amount, long firstMs, long furtherMs) {
      BigDecimal price = amount.multiply(SIXTY);
      return new Price(ZERO, new Unit(price, firstMs), new Unit(price, furtherMs), null);
    }

    Price withSetUp(BigDecimal amount) {
      return new Price(amount.multiply(SIXTY), first, further, pulse);
    }

    Price inPulsesOf(BigDecimal amount) {
      return new Price(setUp, first, further, amount);
    }

    private static Unit share(BigDecimal perMinute, int seconds) {
      return new Unit(perMinute.multiply(BigDecimal.valueOf(seconds)), 1000L * seconds);
    }
  }

  /** The amount has no trailing zeros. */
  record Total(BigDecimal amount, long pulses) {
    Total {
      amount = amount.stripTrailingZeros();
    }
  }

  /** Whether the gateway has zoned the call, and no exchange has given it a band since. */
  boolean followsTable = true;

  private BigDecimal money = ZERO;
  private BigDecimal pulses = ZERO;
  private Price price;
  private boolean answered;

  /** A start or stop of ES 201 296 is nothing to a call that has only had bands. */
  private boolean hasOperator;

  private boolean stopped;
  private boolean running;
  private boolean setUpCharged;
  private long now;
  private long startedAt;
  private long nextUnitAt;

  /** Charges each unit that begins before that time. */
  void runTo(long time) {
    now = time;
    while (running && nextUnitAt < now) {
      if (price.further().price().signum() == 0) {
        nextUnitAt = now;
      } else if (nextUnitAt == startedAt) {
        charge(price.first());
      } else {
        charge(price.further());
      }
    }
  }

  void answer() {
    answered = true;
    begin();
  }

  /** A call that has cost nothing so far starts anew. */
  void band(Price next) {
    if (money.signum() == 0) {
      running = false;
      setUpCharged = false;
    }
    take(next, false, false);
  }

  void tariff(Price next, boolean restart, boolean awaitsStart) {
    hasOperator = true;
    take(next, restart, awaitsStart);
  }

  private void take(Price next, boolean restart, boolean awaitsStart) {
    price = next;
    stopped = awaitsStart && !running;
    running &= !restart;
    begin();
  }

  void addOn(BigDecimal amount) {
    hasOperator = true;
    money = money.add(amount.multiply(SIXTY));
  }

  void start() {
    stopped = false;
    begin();
  }

  void stop() {
    stopped |= hasOperator;
    running &= !hasOperator;
  }

  Total total() {
    return new Total(money.divide(SIXTY, 7, RoundingMode.HALF_UP), pulses.longValue() / 60);
  }

  private void begin() {
    if (answered && price != null && !stopped && !running) {
      running = true;
      startedAt = now;
      nextUnitAt = now;
      add(setUpCharged ? ZERO : price.setUp());
      setUpCharged = true;
    }
  }

  private void charge(Unit unit) {
    add(unit.price());
    nextUnitAt += unit.ms();
  }

  private void add(BigDecimal figure) {
    money = money.add(price.pulse() == null ? figure : figure.multiply(price.pulse()));
    pulses = pulses.add(price.pulse() == null ? ZERO : figure);
  }
}
