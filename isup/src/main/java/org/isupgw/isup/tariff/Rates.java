package org.isupgw.isup.tariff;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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

  /** Empty unless one has no sequence, or the two differ only in their prices. */
  Optional<Rates> plus(Rates other) {
    Rates longer = sequence.isEmpty() ? other : this;
    List<SubTariff> sum = new ArrayList<>(longer.sequence);
    if (!sequence.isEmpty() && !other.sequence.isEmpty()) {
      boolean endless = sequence.stream().anyMatch(SubTariff::isUnlimited);
      if (!times().equals(other.times()) || (cyclic != other.cyclic && !endless)) {
        return Optional.empty();
      }
      for (int i = 0; i < sum.size(); i++) {
        sum.set(i, sum.get(i).at(sum.get(i).price().add(other.sequence.get(i).price())));
      }
    }
    return Optional.of(
        new Rates(attempt.add(other.attempt), setUp.add(other.setUp), sum, longer.cyclic));
  }

  /** As for a call that is past the first unit of increments such as 60/1. */
  Rates withoutFirstUnit() {
    boolean has = sequence.size() == 2 && sequence.get(0).step().equals(sequence.get(0).duration());
    return has ? new Rates(attempt, setUp, sequence.subList(1, 2), cyclic) : this;
  }

  private List<SubTariff> times() {
    return sequence.stream().map(part -> part.at(ZERO)).toList();
  }

  /**
   * A place in the sequence.
   *
   * @param left how long that part still applies; empty if it does for ever
   */
  public record Position(SubTariff part, Optional<Duration> left) {}

  /** Empty once the sequence has run out. */
  public Optional<Position> at(Duration sinceStart) {
    long cycle = Steps.cycle(this);
    Duration within = cycle == 0 ? sinceStart : Duration.ofMillis(sinceStart.toMillis() % cycle);
    for (SubTariff part : sequence) {
      if (part.isUnlimited()) {
        return Optional.of(new Position(part, Optional.empty()));
      } else if (within.compareTo(part.duration()) < 0) {
        return Optional.of(new Position(part, Optional.of(part.duration().minus(within))));
      }
      within = within.minus(part.duration());
    }
    return Optional.empty();
  }

  public boolean isFree() {
    return attempt.signum() == 0
        && setUp.signum() == 0
        && sequence.stream().allMatch(part -> part.price().signum() == 0);
  }
}
