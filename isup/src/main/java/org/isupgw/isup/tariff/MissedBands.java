package org.isupgw.isup.tariff;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The changes of the band table that a call of our own zoning has missed while no process ran. */
public record MissedBands(Tariffs tables, String number, int lastBand) {
  /** Gives the meter each of them as of its time. {@code now} is read from the wall clock. */
  public void applyTo(Meter meter, Duration gap, Instant now) {
    int band = lastBand;
    for (Instant time = now.minus(gap);
        time.isBefore(now);
        time = tables.nextChange(number, time).orElse(now)) {
      int due = tables.band(number, time).orElse(band);
      if (due != band) {
        Instant then = meter.now().minusMillis(Duration.between(time, now).toMillis());
        Optional<Meter.State> before = meter.saved();
        tables
            .tariff(due)
            .flatMap(it -> before.map(state -> with(state, it, then)))
            .ifPresent(meter::restore);
        band = due;
      }
    }
  }

  private Meter.State with(Meter.State state, Tariff tariff, Instant then) {
    Unit unit = tariff.unit().completedBy(tables);
    Tariff whole = Tariff.of(unit, tariff.rates());
    List<Share> shares = new ArrayList<>(state.shares());
    shares.replaceAll(
        share ->
            share.map(
                account ->
                    account.isSetBy(Source.TABLE) && account.admits(unit, Source.TABLE, then)
                        ? account.apply(whole, Source.TABLE, false, false, then)
                        : account));
    return new Meter.State(shares);
  }
}
