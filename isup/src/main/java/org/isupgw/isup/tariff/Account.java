package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * The state of a meter, as a value. Each change adds what has accrued to the sum, so its size does
 * not grow with the number of changes.
 *
 * @param settled all that was charged before {@code run}, and the one-off charges since
 * @param source empty until there is a tariff or an add-on charge
 * @param run present while time is being charged
 * @param setUpCharged whether charging has ever started
 */
public record Account(
    Sum settled,
    Optional<Source> source,
    Optional<Tariff> tariff,
    Hold hold,
    Optional<Run> run,
    boolean answered,
    boolean setUpCharged) {
  static final Account EMPTY =
      new Account(
          Sum.NOTHING,
          Optional.empty(),
          Optional.empty(),
          Hold.NONE,
          Optional.empty(),
          false,
          false);

  /** What keeps an answered call with a tariff from being charged. */
  public enum Hold {
    NONE,
    UNTIL_START,
    STOPPED,
    /** Stopped, and the attempt is not charged either. */
    WAIVED
  }

  /**
   * A time of charging under one tariff.
   *
   * @param origin when the sequence of sub-tariffs began
   * @param from when this tariff's steps begin: at the change, or when the step then paid ends
   */
  public record Run(Instant origin, Instant from) {
    private long since(Instant time) {
      return Duration.between(origin, time).toMillis();
    }
  }

  /** What is due if the call ended at that time. */
  Sum sum(Instant end) {
    Account last = at(end).settle(end);
    boolean attempted = !answered && hold != Hold.WAIVED;
    return last.tariff
        .map(t -> last.settled.plus(t.unit(), attempted ? t.rates().attempt() : BigDecimal.ZERO))
        .orElse(last.settled);
  }

  /** With the switch-over applied, if its time has come. */
  Account at(Instant now) {
    Optional<Tariff.Switch> due = tariff.flatMap(Tariff::next).filter(s -> !s.at().isAfter(now));
    return due.map(s -> settle(s.at()).with(Tariff.of(tariff.orElseThrow().unit(), s.rates())))
        .orElse(this);
  }

  boolean admits(Unit unit, Source from, Instant now) {
    return (from == Source.SCP || !isSetBy(Source.SCP)) && settle(now).settled.admits(unit);
  }

  boolean isSetBy(Source who) {
    return tariff.isPresent() && source.equals(Optional.of(who));
  }

  boolean isSetByBand() {
    return isSetBy(Source.BAND) || isSetBy(Source.TABLE);
  }

  Account apply(Tariff given, Source from, boolean restart, boolean awaitsStart, Instant now) {
    boolean keepsRates = given.current().isEmpty();
    Account before = keepsRates ? this : settle(now);
    // After a free band, as for a queue, charging starts with the first band that has a price.
    boolean starts = (from == Source.BAND || from == Source.TABLE) && before.settled.isZero();
    boolean midway =
        from != Source.APM
            && !starts
            && !restart
            && before.run.filter(going -> going.from().isAfter(going.origin())).isPresent();
    Tariff whole =
        new Tariff(
            given.unit(),
            given
                .current()
                .map(rates -> midway ? rates.withoutFirstUnit() : rates)
                .or(() -> tariff.flatMap(Tariff::current)),
            given.next().map(s -> s.at().isBefore(now) ? new Tariff.Switch(now, s.rates()) : s));
    return new Account(
            before.settled,
            Optional.of(from),
            Optional.of(whole),
            awaitsStart && run.isEmpty() ? Hold.UNTIL_START : Hold.NONE,
            before
                .run
                .filter(any -> !starts)
                .map(going -> restart && !keepsRates ? new Run(now, now) : going),
            answered,
            setUpCharged && !starts)
        .at(now)
        .begin(now);
  }

  Account addOn(Unit unit, BigDecimal amount, Source from) {
    Optional<Source> named = tariff.isPresent() ? source : Optional.of(from);
    return new Account(
        settled.plus(unit, amount), named, tariff, hold, run, answered, setUpCharged);
  }

  Account answer(Instant now) {
    return new Account(settled, source, tariff, hold, run, true, setUpCharged).begin(now);
  }

  Account start(Instant now) {
    return new Account(settled, source, tariff, Hold.NONE, run, answered, setUpCharged).begin(now);
  }

  Account stop(Hold why, Instant now) {
    Sum sum = settle(now).settled;
    return new Account(sum, source, tariff, why, Optional.empty(), answered, setUpCharged);
  }

  /** What has been charged stays. */
  Account withoutTariff(Instant now) {
    Sum sum = settle(now).settled;
    return new Account(
        sum, source, Optional.empty(), hold, Optional.empty(), answered, setUpCharged);
  }

  /** The same, and the set-up of the next callee is due. */
  Account withoutCallee(Instant now) {
    Sum sum = settle(now).settled;
    return new Account(sum, source, Optional.empty(), hold, Optional.empty(), answered, false);
  }

  /** Starts charging, if nothing is missing for that. */
  private Account begin(Instant now) {
    Optional<Rates> rates = tariff.flatMap(Tariff::current);
    if (run.isPresent() || !answered || hold != Hold.NONE || tariff.isEmpty()) {
      return this;
    }
    Sum sum =
        rates
            .filter(any -> !setUpCharged)
            .map(first -> settled.plus(tariff.orElseThrow().unit(), first.setUp()))
            .orElse(settled);
    return new Account(sum, source, tariff, hold, Optional.of(new Run(now, now)), true, true);
  }

  /** Adds the steps that began before now. The next one begins when the last of them ends. */
  private Account settle(Instant now) {
    if (run.isEmpty() || !now.isAfter(run.get().from())) {
      return this;
    }
    Run going = run.get();
    Tariff applied = tariff.orElseThrow();
    long to = going.since(now);
    Steps.Cost cost = Steps.between(applied.rates(), going.since(going.from()), to);
    Run next = new Run(going.origin(), going.origin().plusMillis(Math.max(to, cost.paidUntil())));
    Sum sum = settled.plus(applied.unit(), cost.price());
    return new Account(sum, source, tariff, hold, Optional.of(next), answered, setUpCharged);
  }

  private Account with(Tariff next) {
    return new Account(settled, source, Optional.of(next), hold, run, answered, setUpCharged);
  }
}
