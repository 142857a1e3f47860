package org.isupgw.isup.service;

import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.Source;

/** The band table's word on a call, which must not contradict a price that an SCP has set. */
final class TableBand {
  /** 163 TR 75.98 3.103. */
  private static final int NO_CHARGE = 0;

  private TableBand() {}

  /**
   * Empty if the table has no band, or the SCP has a price of its own. A call that the SCP has made
   * free still gets a band, since its origin would release it without one (2.1.9.5).
   */
  static Optional<Integer> of(ServiceCall call, String number, Instant at) {
    return call.user.tariffs().band(number, at).flatMap(band -> beside(call.user.meter(), band));
  }

  private static Optional<Integer> beside(Meter meter, int band) {
    boolean byScp = meter.charge().filter(charge -> charge.source() == Source.SCP).isPresent();
    return meter
        .tariff()
        .filter(any -> byScp)
        .map(set -> Optional.of(NO_CHARGE).filter(any -> set.rates().equals(Rates.FREE)))
        .orElse(Optional.of(band));
  }
}
