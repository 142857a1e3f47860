package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A meter as an exchange would build it, which ticks once a second and shares no arithmetic with
 * {@link Meter}. It counts in sixtieths, so time units must divide a minute.
 */
final class TickingMeter {
  private static final BigDecimal SIXTY = BigDecimal.valueOf(60);

  private BigDecimal sixtieths = BigDecimal.ZERO;
  private Rates rates;
  private Rates next;
  private long switchAt;
  private long now;
  private boolean answered;
  private boolean held;
  private boolean waived;
  private boolean running;
  private boolean setUp;

  /** Seconds since the sequence began, and those still to come of the step that is paid. */
  private long elapsed;

  private long credit;

  void apply(Rates current, Rates following, long in, boolean restart, boolean awaitsStart) {
    if (current != null) {
      rates = current;
      if (restart) {
        elapsed = 0;
        credit = 0;
      }
    }
    next = following;
    switchAt = now + in;
    held = awaitsStart && !running;
    waived = false;
    switchIfDue();
    begin();
  }

  void addOn(BigDecimal amount) {
    sixtieths = sixtieths.add(amount.multiply(SIXTY));
  }

  void answer() {
    answered = true;
    begin();
  }

  void start() {
    held = false;
    waived = false;
    begin();
  }

  void stop(boolean attemptApplies) {
    held = true;
    waived = !attemptApplies;
    running = false;
  }

  void tick() {
    if (running) {
      if (credit == 0) {
        chargeThisSecond();
      }
      credit = Math.max(0, credit - 1);
      elapsed++;
    }
    now++;
    switchIfDue();
  }

  BigDecimal charge() {
    BigDecimal attempt = answered || waived || rates == null ? BigDecimal.ZERO : rates.attempt();
    return sixtieths.add(attempt.multiply(SIXTY)).divide(SIXTY, 7, RoundingMode.HALF_UP);
  }

  private void chargeThisSecond() {
    long into = elapsed;
    for (int i = 0; i < rates.sequence().size(); ) {
      SubTariff part = rates.sequence().get(i);
      long length = part.duration().toSeconds();
      if (length == 0 || into < length) {
        charge(part, into, length == 0 ? Long.MAX_VALUE : length - into);
        return;
      }
      into -= length;
      i = rates.cyclic() ? (i + 1) % rates.sequence().size() : i + 1;
    }
  }

  private void charge(SubTariff part, long into, long left) {
    long step = part.step().toSeconds();
    if (step == 0 && into == 0) {
      addOn(part.price());
    } else if (step > 0 && part.price().signum() > 0) {
      long share = step * 60 / part.per().toSeconds();
      sixtieths = sixtieths.add(part.price().multiply(BigDecimal.valueOf(share)));
      credit = Math.min(step, left);
    }
  }

  private void switchIfDue() {
    if (next != null && switchAt <= now) {
      rates = next;
      next = null;
    }
  }

  private void begin() {
    if (!running && answered && !held && rates != null) {
      running = true;
      elapsed = 0;
      credit = 0;
      if (!setUp) {
        addOn(rates.setUp());
      }
      setUp = true;
    }
  }
}
